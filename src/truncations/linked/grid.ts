import { Involvement } from '../../moments/involvement.js';
import type { Cells } from './cells.js';
import type { Ends } from './ends.js';

/** The unknowns: the share P of each class, and then the lower triangle of the pairs E. */
export class Grid {
  readonly stateCount: number;
  /** The side of the matrix of pairs, and its number of rows. */
  readonly side: number;
  readonly rowCount: number;
  readonly pairCount: number;
  readonly size: number;

  /** Link ends that are a smaller part of their kind than `faint` are too near a step's error to have means of their own. */
  constructor(
    readonly ends: Ends,
    readonly cells: Cells,
    readonly faint: number,
  ) {
    this.stateCount = ends.stateCount;
    this.side = this.stateCount * cells.count;
    this.rowCount = this.side * this.stateCount;
    this.pairCount = (this.side * (this.side + 1)) / 2;
    this.size = ends.space.size + this.pairCount;
  }

  /** The row of the ends with this state, in this cell, that lead to the state `far`. */
  row(state: number, cell: number, far: number): number {
    return (state * this.cells.count + cell) * this.stateCount + far;
  }

  classPart(y: Float64Array): Float64Array {
    return y.subarray(0, this.ends.space.size);
  }

  pairPart(y: Float64Array): Float64Array {
    return y.subarray(this.ends.space.size, this.size);
  }

  /** Visits each kind of link end. */
  forEachKind(visit: (state: number, far: number, kind: number) => void): void {
    const { stateCount } = this;
    for (let kind = 0; kind < stateCount ** 2; kind++) visit(Math.floor(kind / stateCount), kind % stateCount, kind);
  }

  /** A pair involves its own link, and all that each of its nodes does. */
  involvement(): Involvement {
    const { stateCount, side, cells, ends } = this;
    const { setOf, sets } = ends.space.involvement;
    const sorts = stateCount << stateCount;
    const sortOf = Int32Array.from(
      { length: side },
      (_, at) => (Math.floor(at / cells.count) << stateCount) | cells.present[at % cells.count],
    );
    const keys = new Int32Array(this.size);
    setOf.forEach((set, unknown) => (keys[unknown] = -1 - set));
    for (let row = 0, at = setOf.length; row < side; row++)
      for (let column = 0; column <= row; column++) keys[at++] = sortOf[row] * sorts + sortOf[column];
    const kindsOf = (sort: number): number[] => {
      const state = sort >> stateCount;
      const present = [...ends.classOf.keys()].filter((other) => sort & (1 << other));
      return [state, ...present.map((other) => ends.schema.kindOf(state, other))];
    };
    return new Involvement(keys, (key) => {
      if (key < 0) return sets[-1 - key];
      const [first, second] = [Math.floor(key / sorts), key % sorts].map(kindsOf);
      return [...new Set([...first, ...second, ends.schema.kindOf(first[0], second[0])])];
    });
  }
}
