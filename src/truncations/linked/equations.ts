import { fastestRate, type Rates } from '../../model/compile/events.js';
import { changesType, isLoss, type Expansion } from '../../moments/terms.js';
import type { Surroundings } from '../../moments/varying-rates.js';
import type { Network } from '../../network/types.js';
import { addScaled, scale } from '../../numerics/vectors.js';
import { DegreePairs } from './degree-pairs.js';
import { EndShares } from './end-shares.js';
import { Flows } from './flows.js';
import { Generator } from './generator.js';
import type { Grid } from './grid.js';
import { Pairs } from './pairs.js';
import type { LinkedTerms } from './terms.js';

/**
 * dP/dt, and dE/dt = H + Hᵀ with H for what happens at the first end.
 *
 * The rows of E sum to the link ends of P, and on a fixed network its sums by degree never change. Each such sum would
 * be an eigenvalue 0 and would collect the errors of all steps, so H also holds terms that draw them back to their
 * values. Those vanish on every solution.
 */
export class LinkedEquations {
  readonly shares: EndShares;
  readonly pairs: Pairs;
  readonly flows: Flows;
  readonly generator: Generator;
  readonly degreePairs: DegreePairs;
  readonly keepsDegrees: boolean;
  /** The multiplications of one evaluation. */
  readonly cost: number;
  private readonly measured: Float64Array | undefined;
  /** For each row: its weight of a typical far end, and of a new partner. */
  private readonly restoring: Float64Array;
  private readonly made: Float64Array;

  /** `pull` is the rate of drawing back, as a multiple of the fastest. `fixed` is given if no link ever moves. */
  constructor(
    readonly grid: Grid,
    events: Expansion['events'],
    private readonly terms: LinkedTerms,
    private readonly pull: number,
    fixed?: { network?: Network },
  ) {
    this.degreePairs = new DegreePairs(grid);
    this.keepsDegrees = fixed !== undefined;
    this.measured = fixed?.network && this.degreePairs.ofNetwork(fixed.network);
    this.shares = new EndShares(grid);
    this.pairs = new Pairs(grid);
    this.flows = new Flows(grid, events, terms, this.shares, this.pairs);
    this.generator = new Generator(grid, this.flows, terms.linkTerms);
    [this.restoring, this.made] = [new Float64Array(grid.rowCount), new Float64Array(grid.rowCount)];
    const perPair = 3 + grid.stateCount + (fixed ? 2 : 0);
    this.cost = this.generator.values.length * grid.cells.count + perPair * grid.side ** 2 + 3 * this.generator.cost;
  }

  restoringRate(rates: Rates): number {
    return this.pull * fastestRate(rates);
  }

  /** Works out the rates of all classes. The pairs must be in use. */
  read(y: Float64Array, rates: Rates, surroundings: Surroundings): void {
    this.shares.read(y);
    this.pairs.read(y);
    this.flows.read(y, rates, surroundings);
  }

  /** After `read`. */
  changeOfClasses(y: Float64Array, out: Float64Array): void {
    const { classes, space } = this.grid.ends;
    out.fill(0, 0, space.size);
    for (const { isOn, operator, source, equation, rate } of this.flows.moves) {
      if (!isOn) continue;
      const [read, written] = [space.offsets[source], space.offsets[equation]];
      const counts = classes.points.counts[operator.lost] ?? classes.ones;
      if (changesType(operator)) {
        const sign = isLoss(operator) ? -1 : 1;
        for (let at = 0; at < rate.length; at++) out[written + at] += sign * rate[at] * counts[at] * y[read + at];
        continue;
      }
      const targets = classes.shifted(classes.step(operator.lost, operator.gained));
      for (let at = 0; at < rate.length; at++) {
        if (targets[at] < 0) continue;
        const flow = rate[at] * counts[at] * y[read + at];
        out[written + at] -= flow;
        out[written + targets[at]] += flow;
      }
    }
  }

  /** After `read`. */
  changeOfPairs(y: Float64Array, rates: Rates, out: Float64Array): void {
    const { grid, shares, pairs, generator, restoring, made } = this;
    const { stateCount, cells } = grid;
    const pull = this.restoringRate(rates);
    generator.assemble(shares);
    this.readNewLinks(y);
    pairs.setTypical(shares);
    for (let row = 0; row < restoring.length; row++) restoring[row] = pull * (shares.ofRow[row] - pairs.sums[row]);
    shares.uncorrelated(restoring);

    const { rowStarts, columns } = generator.pattern;
    for (let row = 0; row < grid.rowCount; row++) {
      const far = row % stateCount;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) pairs.add(columns[at], generator.values[at]);
      pairs.add(pairs.spareRow(0, Math.floor(row / (stateCount * cells.count)) * stateCount + far), restoring[row]);
      pairs.add(pairs.spareRow(1, far), made[row]);
      pairs.write(pairs.second + row);
    }
    if (this.keepsDegrees) {
      const { degreePairs, measured = degreePairs.byChance(shares) } = this;
      degreePairs.spread(addScaled(degreePairs.ofPairs(pairs), -1, measured), shares, -pull / 2, pairs, pairs.second);
    }
    pairs.writeSum(pairs.second, out);
  }

  /** The rate at which each row gains links, and the cells of the nodes that are chosen for them. */
  private readNewLinks(y: Float64Array): void {
    const { grid, flows, pairs, made } = this;
    const { ends, cells, stateCount } = grid;
    const { cellOf } = cells;
    const { offsets } = ends.space;
    const isChosen: boolean[] = [];
    made.fill(0);
    this.terms.linkTerms.forEach(({ action, state, far, to }, index) => {
      if (action !== 'makes') return;
      const { coefficient, weights } = flows.ofLink(index);
      if (coefficient === 0) return;
      isChosen[to] = true;
      const [classOf, first] = [ends.classOf[far] ?? ends.classBefore, grid.row(state, 0, to)];
      const counts = ends.classes.points.counts[far] ?? ends.classes.ones;
      for (let end = 0; end < cellOf.length; end++) {
        const at = classOf[end];
        made[first + cellOf[end] * stateCount] += coefficient * weights[at] * counts[at] * y[offsets[state] + at];
      }
    });
    isChosen.forEach((_, state) => {
      const partners = pairs.view(pairs.spareRow(1, state)).fill(0);
      let total = 0;
      for (let end = 0; end < cellOf.length; end++) {
        const share = y[offsets[state] + ends.classBefore[end]];
        partners[cellOf[end]] += share;
        total += share;
      }
      scale(partners, total > 0 ? 1 / total : 0);
    });
  }
}
