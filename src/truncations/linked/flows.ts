import type { ModelEvent, Rates } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import { Closures } from '../../moments/closures.js';
import { changesType, isLoss, type LinkTerm, type Moment, type Operator } from '../../moments/terms.js';
import { frontRates, type Surroundings } from '../../moments/varying-rates.js';
import { Weightings } from '../../moments/weighting.js';
import { addScaled, dot, entrywise } from '../../numerics/vectors.js';
import type { EndShares } from './end-shares.js';
import type { Grid } from './grid.js';
import type { Pairs } from './pairs.js';
import type { ClassTerm, LinkedTerms } from './terms.js';

/** Nodes at the cut-off gain no link. The others gain more in their place, by at most this factor. */
const LARGEST_BOOST = 1e9;

/** The terms that share an operator, and the rate that they give each class. */
export interface Move {
  equation: number;
  source: number;
  operator: Operator;
  countsLink: boolean;
  terms: number[];
  rate: Float64Array;
  isOn: boolean;
}

/** The rate of every move for every class. This is where the linked closure differs from the paper's. */
export class Flows {
  readonly moves: Move[];
  /** How far the classes' own means are from the mean over all, as a share of it. */
  contrast = 0;
  private readonly closures: Closures;
  private readonly moments: Moment[] = [];
  private coefficients: number[] = [];
  /** For each event whose rate reads the neighbourhood, its value at each class. */
  private local: Float64Array[] = [];
  private readonly weightings: Weightings;
  private relayed: Float64Array[] = [];
  private y!: Float64Array;
  private readonly atFarEnds: Float64Array;
  private readonly farMeans: Float64Array;
  private readonly means: Float64Array;

  constructor(
    private readonly grid: Grid,
    private readonly events: readonly ModelEvent[],
    private readonly terms: LinkedTerms,
    private readonly shares: EndShares,
    private readonly pairs: Pairs,
  ) {
    const moves = new Map<string, Move>();
    terms.classTerms.forEach((term, index) => {
      const { equation, operator, countsLink } = term;
      const key = JSON.stringify([equation, operator, countsLink]);
      const rate = moves.get(key)?.rate ?? new Float64Array(grid.ends.classes.points.size);
      const earlier = moves.get(key)?.terms ?? [];
      const source = operator.from;
      moves.set(key, { equation, source, operator, countsLink, terms: [...earlier, index], rate, isOn: false });
    });
    this.moves = [...moves.values()];
    const placeOf = (moment: Moment): number => {
      const known = this.moments.findIndex((other) => JSON.stringify(other) === JSON.stringify(moment));
      return known >= 0 ? known : this.moments.push(moment) - 1;
    };
    this.closures = new Closures([...terms.classTerms, ...terms.linkTerms], placeOf, Infinity);
    this.weightings = new Weightings(grid.ends.space, events);
    this.atFarEnds = new Float64Array(grid.ends.size);
    [this.farMeans, this.means] = [new Float64Array(grid.cells.count), new Float64Array(grid.cells.count)];
  }

  /** The shares and the pairs must have read y. */
  read(y: Float64Array, rates: Rates, surroundings: Surroundings): void {
    const { space, classes } = this.grid.ends;
    [this.y, this.relayed] = [y, []];
    this.local = this.weightings.at(rates, surroundings).map(([{ weight }]) => weight);
    const sums = Float64Array.from(this.moments, ({ type, slots, event }) => {
      const block = space.block(y, type);
      return dot(classes.momentWeights(slots), event === undefined ? block : entrywise(block, this.local[event]));
    });
    this.coefficients = this.closures.coefficients(sums, frontRates(this.events, rates, surroundings));

    const tallies = new Map<string, Tally>();
    for (const move of this.moves) {
      const { operator } = move;
      const key = changesType(operator) ? `${isLoss(operator)}` : `${operator.lost} ${operator.gained === NONE}`;
      this.readMove(move, tallies.get(key) ?? tallies.set(key, { flow: 0, deviation: 0 }).get(key)!);
    }
    // Rates that are not negative differ from their mean by at most twice that mean. Any more is rounding.
    const contrasts = [...tallies.values()].map(({ flow, deviation }) => Math.min(2, deviation / flow || 0));
    this.contrast = Math.max(0, ...contrasts);
  }

  /** A link term's rate is `coefficient` times the class's weight. */
  ofLink(index: number): { coefficient: number; weights: Float64Array } {
    const term = this.terms.linkTerms[index];
    const weights = this.ownWeights(term);
    const boost = term.far === NONE ? this.boost(term.state, weights) : 1;
    return { coefficient: boost * this.coefficients[this.terms.classTerms.length + index], weights };
  }

  private ownWeights({ event, rateIn }: ClassTerm | LinkTerm): Float64Array {
    return rateIn === 'classes' ? this.local[event] : this.grid.ends.classes.ones;
  }

  private readMove(move: Move, tally: Tally): void {
    const { source, operator, rate } = move;
    const { ends } = this.grid;
    const addsLink = operator.lost === NONE && operator.gained !== NONE;
    let far = NONE;
    rate.fill(0);
    move.isOn = false;
    for (const index of move.terms) {
      const [term, coefficient] = [this.terms.classTerms[index], this.coefficients[index]];
      if (coefficient === 0) continue;
      move.isOn = true;
      if (term.mean) {
        if (far === NONE) this.atFarEnds.fill(0);
        far = term.mean.state;
        this.addFarValues(term, source, coefficient);
        continue;
      }
      const weights = this.ownWeights(term);
      addScaled(rate, coefficient * (addsLink ? this.boost(source, weights) : 1), weights);
    }
    if (far !== NONE) this.addMeans(source, far, this.atFarEnds, rate, tally);
    if (addsLink) rate.fill(0, ends.classes.points.levels.indexOf(ends.classes.points.top));
  }

  private boost(state: number, weights: Float64Array): number {
    const { space, classes } = this.grid.ends;
    const { levels, top } = classes.points;
    const block = space.block(this.y, state);
    const [whole, free] = [dot(weights, block), dot(weights.subarray(0, levels.indexOf(top)), block)];
    return whole > 0 ? Math.min(LARGEST_BOOST, whole / Math.max(0, free)) : 1;
  }

  /** Adds what the term averages, at each end that leads back to `state`. */
  private addFarValues({ event, mean }: ClassTerm, state: number, coefficient: number): void {
    const { ends } = this.grid;
    const { atFarEnds } = this;
    const weights = !this.events[event].isLocal
      ? ends.classes.ones
      : mean!.of === 'relayed'
        ? (this.relayed[event] ??= this.meanRateOfConverters(event))
        : this.local[event];
    const [classOf, contacts] = [ends.classOf[state], ends.others.points.counts[mean!.via] ?? ends.others.ones];
    for (let end = 0; end < classOf.length; end++)
      atFarEnds[end] += coefficient * contacts[end] * weights[classOf[end]];
  }

  private meanRateOfConverters(event: number): Float64Array {
    const { actor, neighbour } = this.events[event];
    const [classOf, rate] = [this.grid.ends.classOf[neighbour], this.local[event]];
    const [values, means] = [new Float64Array(classOf.length), new Float64Array(rate.length)];
    for (let end = 0; end < values.length; end++) values[end] = rate[classOf[end]];
    this.addMeans(neighbour, actor, values, means, { flow: 0, deviation: 0 });
    return means;
  }

  /**
   * Adds to each class of `state` the mean of these values over its neighbours in the state `far`. The means are made to
   * sum to what the classes alone give. They do so anyway in exact arithmetic, and this way no error of a step can
   * create or destroy a link.
   */
  private addMeans(state: number, far: number, values: Float64Array, rate: Float64Array, tally: Tally): void {
    const { grid, shares, pairs, farMeans, means, y } = this;
    const { ends, cells, stateCount } = grid;
    const { cellOf } = cells;
    const [kind, first] = [state * stateCount + far, grid.row(state, 0, far)];
    const [inCell, typical] = [shares.inCell[far * stateCount + state], shares.typical[kind]];
    const [farClassOf, farOthers] = [ends.classOf[state], ends.others.points.counts[state]];
    const farOffset = ends.space.offsets[far];
    let [flow, largest] = [0, 0];
    farMeans.fill(0);
    for (let end = 0; end < values.length; end++) {
      farMeans[cellOf[end]] += inCell[end] * values[end];
      flow += (farOthers[end] + 1) * y[farOffset + farClassOf[end]] * values[end];
      largest = Math.max(largest, values[end]);
    }
    const total = shares.totals[kind];
    if (!(total > 0)) return;
    pairs.view(pairs.anyRow).set(farMeans);

    const overall = Math.min(largest, Math.max(0, flow / total));
    let [found, deviation] = [0, 0];
    for (let cell = 0, row = first; cell < means.length; cell++, row += stateCount) {
      const trust = shares.trust[row];
      const excess = pairs.dot(row, pairs.anyRow) - overall * pairs.sums[row];
      const mean = trust > 0 ? overall + (trust * excess) / shares.ofRow[row] : overall;
      means[cell] = Math.min(largest, Math.max(0, mean));
      found += shares.ofRow[row] * means[cell];
      deviation += typical[cell] * Math.abs(means[cell] - overall);
    }
    let ownEnds = 0;
    for (let cell = 0; cell < means.length; cell++) ownEnds += shares.ofRow[first + cell * stateCount];
    const shift = ownEnds > 0 ? Math.min(largest, Math.max(-largest, (flow - found) / ownEnds)) : 0;
    const classOf = ends.classOf[far];
    for (let end = 0; end < classOf.length; end++) rate[classOf[end]] += means[cellOf[end]] + shift;
    tally.flow += total * overall;
    tally.deviation += total * deviation;
  }
}

interface Tally {
  flow: number;
  deviation: number;
}
