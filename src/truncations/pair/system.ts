import type { Rates } from '../../model/compile/events.js';
import { NONE, type NodeType, type Slot } from '../../model/format/schema.js';
import { Closures } from '../../moments/closures.js';
import { slotsNamed } from '../../moments/counted-axes.js';
import type { Involvement } from '../../moments/involvement.js';
import { Lattice } from '../../moments/lattice.js';
import { Space } from '../../moments/space.js';
import { degreeCoefficients, expandStart } from '../../moments/starts.js';
import type { MomentSystem } from '../../moments/system.js';
import { eventRate, type Moment } from '../../moments/terms.js';
import {
  checkVaryingRates,
  frontRates,
  rateAt,
  surroundingsOf,
  type Surroundings,
} from '../../moments/varying-rates.js';
import { denseJacobian, type Jacobian } from '../../numerics/jacobian.js';
import { memoise } from '../../numerics/memoise.js';
import type { Work } from '../../numerics/work.js';
import type { DegreeDistribution } from '../../problem/degrees.js';
import { firstMoments, type Moments } from '../../problem/observables.js';
import type { Start } from '../../problem/start.js';
import type { TruncationRequest } from '../truncation.js';
import { flowsOf, type MomentFlow } from './flows.js';
import { Multinomial } from './multinomial.js';

const LARGEST_MEAN_DEGREE = 1e5;
/** The places and weights of a central difference. */
const DIFFERENCES = [
  [1, 2 / 3],
  [-1, -2 / 3],
  [2, -1 / 12],
  [-2, 1 / 12],
];

/** ⟨k(k − 1)⟩ / ⟨k⟩², which is 1 for Poisson degrees. */
export function kappaOf(degrees: DegreeDistribution): number {
  const [, mean, pairs] = degreeCoefficients(degrees, 1, 2);
  return degrees.probabilities && mean > 0 ? (2 * pairs) / mean ** 2 : 1;
}

/**
 * The pair approximation: what the terms do to the nodes and link ends of each state, closed by
 * [i X j] = κ [i X][X j] / [X]. A rate that reads the neighbourhood is averaged over multinomial neighbours.
 */
export class PairSystem implements MomentSystem {
  readonly level = 1;
  readonly size: number;
  readonly work: Work;
  readonly involvement: Involvement;
  private readonly space: Space;
  private readonly kappa: number;
  /** Well above the mean degree that any state can have. */
  private readonly degreeBound: number;
  private readonly needed: Moment[] = [];
  private readonly closures: Closures;
  private readonly flows: MomentFlow[][];
  private readonly multinomials: (Multinomial | undefined)[];
  /** Links are eliminated before nodes, whose own pivots may be zero. */
  private readonly order: Int32Array;

  constructor(
    private readonly request: TruncationRequest,
    degrees: DegreeDistribution,
  ) {
    const { schema, events, terms, equationCount } = request.expansion;
    this.space = Space.uniform(schema, new Lattice(schema.slots.length, 1), false, equationCount);
    ({ size: this.size, involvement: this.involvement } = this.space);
    this.work = request.work;
    this.kappa = kappaOf(degrees);
    this.degreeBound = degrees.probabilities ? 10 * degrees.probabilities.length : LARGEST_MEAN_DEGREE;
    this.closures = new Closures(terms, memoisedPlace(this.needed), LARGEST_MEAN_DEGREE);
    this.flows = terms.map((term) => flowsOf(term, schema, (type, slot) => this.placeOf(type, slot)));
    this.multinomials = events.map((event) => {
      const named = [...new Set([...slotsNamed(schema, event), event.slot])].filter((slot) => slot !== NONE);
      return event.isLocal ? new Multinomial(degrees, schema.slots.length, named) : undefined;
    });
    const levels = this.space.levels();
    this.order = Int32Array.from(levels.keys()).sort((a, b) => levels[b] - levels[a]);
  }

  initial(start: Start): Float64Array {
    return expandStart(this.space, start);
  }

  adopt(y: Float64Array): Float64Array {
    return y.slice();
  }

  moments(y: Float64Array): Moments {
    const { schema, represent } = this.request.expansion;
    return (state, ...slots) => this.closed(y, represent({ type: schema.typeOf(state), slots }));
  }

  restore(y: Float64Array, wanted: Moments): void {
    this.space.restore(y, wanted);
  }

  symmetrise(y: Float64Array): boolean {
    return this.request.expansion.isBalanced && this.space.symmetrise(y);
  }

  derivative(t: number, y: Float64Array, rates: Rates, out: Float64Array): void {
    const { terms, events } = this.request.expansion;
    const surroundings = surroundingsOf(t, this.moments(y), this.space.schema);
    const valueOf = this.ratedMoments(y, rates, surroundings);
    const coefficients = this.closures.coefficients(this.needed.map(valueOf), frontRates(events, rates, surroundings));
    out.fill(0);
    for (let term = 0; term < terms.length; term++) {
      if (coefficients[term] === 0) continue;
      for (const { moment, changes } of this.flows[term]) {
        const moved = coefficients[term] * valueOf(moment);
        for (const { place, sign } of changes) out[place] += sign * moved;
      }
    }
    this.work.evaluations++;
    this.work.add(300 * terms.length);
  }

  /**
   * By differences in proportion to each unknown, which are as good for a rare kind as for a common one. Rounding breaks
   * what the equations conserve, and a slow mode magnifies that, so the steps are long and the formula of fourth order.
   */
  jacobian(t: number, y: Float64Array, rates: Rates): Jacobian {
    const { size } = this;
    const [values, slope] = [new Float64Array(size * size), new Float64Array(size)];
    y.forEach((value, column) => {
      const step = 1e-3 * value;
      for (const [steps, weight] of step === 0 ? [] : DIFFERENCES) {
        this.derivative(t, y.with(column, value + steps * step), rates, slope);
        for (let row = 0; row < size; row++) values[row * size + column] += (weight * slope[row]) / step;
      }
    });
    return denseJacobian(
      values,
      this.order,
      this.work,
      this.involvement.units(firstMoments(this.space.schema, this.moments(y))),
    );
  }

  eventRates(t: number, y: Float64Array, rates: Rates): number[] {
    const { schema, events } = this.request.problem;
    const surroundings = surroundingsOf(t, this.moments(y), this.space.schema);
    const [valueOf, front] = [this.ratedMoments(y, rates, surroundings), frontRates(events, rates, surroundings)];
    return events.map((event, index) =>
      eventRate(schema, event, this.moments(y), (moment) =>
        event.isLocal ? valueOf({ ...moment, event: index }) : front[index] * valueOf(moment),
      ),
    );
  }

  checkRates(t: number, y: Float64Array, rates: Rates): void {
    const { problem } = this.request;
    checkVaryingRates(problem, rates, surroundingsOf(t, this.moments(y), this.space.schema), (event) => {
      const type = problem.schema.typeOf(problem.events[event].actor);
      const classes = this.multinomials[event]!.classes(this.meansOf(y, type));
      return y[this.placeOf(type)] > 0 ? classes : { ...classes, shares: [] };
    });
  }

  /** A lattice of the first order lists the slots in reverse. */
  private placeOf(type: NodeType, slot?: Slot): number {
    return this.space.offsets[type] + (slot === undefined ? 0 : this.space.schema.slots.length - slot);
  }

  /** As a state dies out, rounding may take its nodes to zero before its links. The closure must not divide by that. */
  private closingShare(y: Float64Array, type: NodeType): number {
    let ends = 0;
    for (let slot = 0; slot < this.space.schema.slots.length; slot++) ends += y[this.placeOf(type, slot)];
    return Math.max(y[this.placeOf(type)], ends / this.degreeBound, 0);
  }

  private meansOf(y: Float64Array, type: NodeType): number[] {
    const nodes = this.closingShare(y, type);
    return this.space.schema.slots.map((_, slot) => nodes && Math.max(0, y[this.placeOf(type, slot)]) / nodes);
  }

  private closed(y: Float64Array, { type, slots }: Moment): number {
    const value = y[this.placeOf(type, slots[0])];
    if (slots.length < 2) return value;
    const nodes = this.closingShare(y, type);
    return nodes && this.kappa * value * (y[this.placeOf(type, slots[1])] / nodes);
  }

  private ratedMoments(
    y: Float64Array,
    { rates, expressions }: Rates,
    surroundings: Surroundings,
  ): (moment: Moment) => number {
    const averages: ((slots: readonly Slot[]) => number)[] = [];
    return (moment) => {
      const represented = this.request.expansion.represent(moment);
      const { type, slots, event } = represented;
      const expression = event === undefined ? undefined : expressions[event];
      if (!expression) return (event === undefined ? 1 : rates[event]) * this.closed(y, represented);
      averages[event!] ??= this.multinomials[event!]!.weighted(this.meansOf(y, type), (classes) => {
        this.work.add(100 * classes.levels.length);
        return rateAt(expression, surroundings, classes);
      });
      return this.closingShare(y, type) * averages[event!](slots);
    };
  }
}

/** Lists each distinct moment once, and gives its place. */
function memoisedPlace(list: Moment[]): (moment: Moment) => number {
  const placeOf = memoise((key: string) => list.push(JSON.parse(key)) - 1);
  return (moment) => placeOf(JSON.stringify(moment));
}
