import { Aggregation } from '../numerics/aggregation.js';
import { SparseLu } from '../numerics/sparse-lu.js';
import { patternOfDiagonals, type Pattern } from '../numerics/sparse.js';
import type { Band } from './bands.js';
import type { Stencil } from './basis.js';
import { dissectionOrder, type Points } from './point-set.js';
import type { Space } from './space.js';

/** The bands at fixed coefficients as one sparse matrix, with the plan of its factorisation. */
export class BandMatrix {
  readonly pattern: Pattern;
  readonly lu: SparseLu;
  /** By type and degree, where the factors are not exact. */
  readonly aggregation: Aggregation | undefined;
  /** For each stencil, after each part of its band's weighting: where each point's entry is. */
  private readonly places: Int32Array[];

  /** Only the targets of `weightings` matter here. */
  constructor(
    space: Space,
    private readonly bands: readonly Band[],
    weightings: readonly Stencil[][],
  ) {
    const { offsets, bases, size } = space;
    const diagonals: { rows: Int32Array; firstColumn: number }[] = [];
    this.forEachPair(weightings, ({ operator: { from }, equation }, { target }, first) => {
      const rows = new Int32Array(bases[from].points.size);
      for (let point = 0; point < rows.length; point++) {
        const middle = first?.target ? first.target[point] : point;
        rows[point] = offsets[equation] + (target ? target[middle] : middle);
      }
      diagonals.push({ rows, firstColumn: offsets[from] });
    });
    ({ pattern: this.pattern, places: this.places } = patternOfDiagonals(size, diagonals));

    const unknownsOf = (orderOf: (points: Points) => number[]): Int32Array => {
      const order = new Int32Array(size);
      let rank = 0;
      // The few moments that all classes feed come last.
      for (const basis of [...new Set(bases)].sort((a, b) => b.points.size - a.points.size)) {
        const starts = offsets.filter((_, type) => bases[type] === basis);
        for (const point of orderOf(basis.points)) for (const start of starts) order[rank++] = start + point;
      }
      return order;
    };
    // A series is too ill-conditioned for an incomplete factorisation, as long as an exact one can be had at all.
    const isSeries = bases.every(({ isCounted }) => !isCounted.includes(true));
    const exactOrder = isSeries || size < LARGEST_EXACT ? unknownsOf(dissectionOrder) : undefined;
    this.lu = new SparseLu(
      this.pattern,
      unknownsOf(({ levels }) => Array.from(levels.keys()).reverse()),
      exactOrder,
      isSeries ? 20_000 : Math.max(2000, 4e6 / size),
    );
    if (this.lu.exact || isSeries) return;
    const groups = space.levels();
    bases.forEach(({ points }, type) => {
      for (let at = offsets[type]; at < offsets[type] + points.size; at++)
        groups[at] = groups[at] * bases.length + type;
    });
    this.aggregation = new Aggregation(this.pattern, groups);
  }

  values(coefficients: readonly number[], weightings: readonly Stencil[][]): Float64Array {
    const values = new Float64Array(this.pattern.columns.length);
    let pair = 0;
    this.forEachPair(weightings, (_, { sign, weight }, first, band) => {
      const [place, coefficient] = [this.places[pair++], sign * coefficients[band]];
      if (coefficient === 0) return;
      if (!first)
        for (let point = 0; point < place.length; point++) values[place[point]] += coefficient * weight[point];
      else
        place.forEach(
          (at, point) => (values[at] += coefficient * first.weight[point] * weight[first.target?.[point] ?? point]),
        );
    });
    return values;
  }

  private forEachPair(
    weightings: readonly Stencil[][],
    visit: (band: Band, stencil: Stencil, first: Stencil | undefined, index: number) => void,
  ): void {
    this.bands.forEach((band, index) => {
      for (const first of weightings[band.weighted] ?? [undefined])
        for (const stencil of band.stencils) visit(band, stencil, first, index);
    });
  }
}

const LARGEST_EXACT = 1500;
