import { nodeDegrees } from '../../network/measures.js';
import type { Network } from '../../network/types.js';
import { addScaled } from '../../numerics/vectors.js';
import type { EndShares } from './end-shares.js';
import type { Grid } from './grid.js';
import type { Pairs } from './pairs.js';

/** The links by the degrees at their two ends. A fixed network keeps them for ever, and in others they change slowly. */
export class DegreePairs {
  readonly count: number;
  /** For each cell, the place of its degree. */
  readonly placeOf: Int32Array;
  private readonly places: Map<number, number>;

  constructor(private readonly grid: Grid) {
    const { degrees } = grid.ends;
    this.places = new Map(degrees.map((degree, place) => [degree, place]));
    this.count = degrees.length;
    this.placeOf = grid.cells.firstEnd.map((_, cell) => this.places.get(grid.cells.degreeOf(cell))!);
  }

  ofNetwork(network: Network): Float64Array {
    const { ends, linkCount, nodeCount } = network;
    const places = nodeDegrees(network).map((degree) => this.places.get(degree)!);
    const links = new Float64Array(this.count ** 2);
    for (let end = 0; end < 2 * linkCount; end++) links[places[ends[end]] * this.count + places[ends[end ^ 1]]]++;
    return links.map((number) => number / nodeCount);
  }

  /** Those of a random network with these link ends. */
  byChance({ ofRow }: EndShares): Float64Array {
    const { count } = this;
    const ends = new Float64Array(count);
    ofRow.forEach((share, row) => (ends[this.placeOfRow(row)] += share));
    const total = ends.reduce((sum, part) => sum + part) || 1;
    return new Float64Array(count ** 2).map((_, at) => (ends[Math.floor(at / count)] * ends[at % count]) / total);
  }

  placeOfRow(row: number): number {
    return this.placeOf[Math.floor(row / this.grid.stateCount) % this.placeOf.length];
  }

  ofPairs(pairs: Pairs): Float64Array {
    const { count, placeOf, grid } = this;
    const { stateCount } = grid;
    const links = new Float64Array(count ** 2);
    for (let cell = 0; cell < placeOf.length; cell++) {
      for (let state = 0; state < stateCount; state++)
        for (let far = 0; far < stateCount; far++) pairs.add(grid.row(state, cell, far), 1);
      // Cells come in the order of their degrees.
      if (placeOf[cell + 1] === placeOf[cell]) continue;
      pairs.write(pairs.anyRow);
      const [sums, first] = [pairs.view(pairs.anyRow), placeOf[cell] * count];
      for (let other = 0; other < sums.length; other++) links[first + placeOf[other]] += sums[other];
    }
    return links;
  }

  /** Adds `factor` times these links to the pairs, with no correlation but that of their degrees. */
  spread(links: Float64Array, { typical, totals }: EndShares, factor: number, pairs: Pairs, firstRow = 0): void {
    const { grid, count, placeOf } = this;
    const { stateCount } = grid;
    const byDegree = typical.map((parts) => {
      const sums = new Float64Array(count);
      for (let cell = 0; cell < parts.length; cell++) sums[placeOf[cell]] += parts[cell];
      return sums;
    });
    const ratios = new Float64Array(count ** 2);
    grid.forEachKind((state, far, kind) => {
      for (let place = 0; place < count; place++)
        addScaled(ratios, totals[kind] * byDegree[kind][place], byDegree[far * stateCount + state], place * count);
    });
    for (let at = 0; at < ratios.length; at++) ratios[at] = ratios[at] > 0 ? links[at] / ratios[at] : 0;
    const row = pairs.view(pairs.anyRow);
    grid.forEachKind((state, far, kind) => {
      const others = typical[far * stateCount + state];
      for (let cell = 0; cell < row.length; cell++) {
        if (cell === 0 || placeOf[cell] !== placeOf[cell - 1])
          for (let other = 0; other < row.length; other++)
            row[other] = others[other] * ratios[placeOf[cell] * count + placeOf[other]];
        const target = firstRow + grid.row(state, cell, far);
        pairs.add(target, 1);
        pairs.add(pairs.anyRow, factor * totals[kind] * typical[kind][cell]);
        pairs.write(target);
      }
    });
  }
}
