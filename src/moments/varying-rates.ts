// Rates that read the time, the network or the neighbourhood, as the equations evaluate them.
import { fastestRate, type ModelEvent, type Rates } from '../model/compile/events.js';
import { badRate, isRate } from '../model/compile/parameters.js';
import { Schema } from '../model/format/schema.js';
import {
  leavesOf,
  OPERATIONS,
  readsNeighbourhood,
  readsNetwork,
  readsTime,
  type Expression,
  type NetworkReading,
  type Reading,
} from '../model/rates/expression.js';
import { evaluateWithTraces, mayCancel, type Traced } from '../model/rates/perturbation.js';
import { densityOf, type Moments } from '../problem/observables.js';
import type { Problem } from '../problem/problem.js';

export interface Surroundings {
  t: number;
  observe(reading: NetworkReading): number;
  /** A reading without the rare kinds, and what they add to it. */
  traced?(reading: NetworkReading): Traced;
}

/** A kind below this counts as a trace. Above it, rounding leaves its part in a rate ten digits. */
const TRACE = 1e-5;

/**
 * Rounding must not take a share outside the range in which a rate such as sqrt(share(I)) is defined. `schema` is
 * given where the shares sum to 1.
 */
export function surroundingsOf(t: number, moments: Moments, schema?: Schema): Surroundings {
  const observe = (reading: NetworkReading): number =>
    Math.min(reading.op === 'share' ? 1 : Infinity, Math.max(0, densityOf(reading, moments)));
  if (!schema) return { t, observe };
  const apart = (value: number): Traced => (value < TRACE ? [0, value] : [value, 0]);
  let shares: Traced[] | undefined;
  const allShares = (): Traced[] => {
    const all = schema.states.map((_, state) => apart(observe({ op: 'share', state })));
    if (all.every(([base]) => base > 0)) return all;
    // The commonest state is what the others leave, which its own number is too coarse to show.
    const commonest = all.reduce((best, [base], state) => (base > all[best][0] ? state : best), 0);
    const others = all.toSpliced(commonest, 1);
    return all.with(
      commonest,
      others.reduce<Traced>(([a, da], [b, db]) => [a - b, da - db], [1, 0]),
    );
  };
  return {
    t,
    observe,
    traced: (reading) => (reading.op === 'share' ? (shares ??= allShares())[reading.state] : apart(observe(reading))),
  };
}

/** The shares and densities on which these rates depend. One that may cancel can depend on every share. */
export function networkReadings({ expressions }: Rates, { states }: Schema): NetworkReading[] {
  const everyShare = states.map((_, state): NetworkReading => ({ op: 'share', state }));
  const readings = expressions.flatMap((rate) => {
    const own = rate ? (leavesOf(rate).filter(readsNetwork) as NetworkReading[]) : [];
    return own.some(({ op }) => op === 'share') && mayCancel(rate!) ? [...own, ...everyShare] : own;
  });
  return [...new Map(readings.map((reading) => [JSON.stringify(reading), reading])).values()];
}

/** The classes at which a rate is evaluated. `counts` needs only the slots that it reads. */
export interface Classes {
  counts: readonly (Float64Array | undefined)[];
  levels: ArrayLike<number>;
}

/** The rate at every class, or one number where it is the same for all. The array may be one of the counts. */
export function rateAt(
  expression: Expression,
  surroundings: Surroundings,
  classes?: Classes,
): number | ArrayLike<number> {
  return rateWithTraces(expression, surroundings, classes) ?? plainRate(expression, surroundings, classes);
}

/** The slower way, for a rate that may cancel in a kind that is rare or absent. */
function rateWithTraces(
  expression: Expression,
  { t, observe, traced }: Surroundings,
  classes?: Classes,
): number | ArrayLike<number> | undefined {
  if (!traced || !mayCancel(expression)) return undefined;
  const readings = leavesOf(expression).filter(readsNetwork) as NetworkReading[];
  const parts = new Map<Reading, Traced>(readings.map((reading) => [reading, traced(reading)]));
  const isPlain = readings.every((reading) => traced(reading)[1] === 0 && traced(reading)[0] === observe(reading));
  if (isPlain && readsNeighbourhood(expression)) return undefined;
  const at = (place: number): number =>
    evaluateWithTraces(expression, (reading) => {
      if (reading.op === 'degree') return [classes!.levels[place], 0];
      if (reading.op === 'neighbours') return [classes!.counts[reading.slot]![place], 0];
      return parts.get(reading) ?? [t, 0];
    });
  return readsNeighbourhood(expression) ? Float64Array.from(classes!.levels, (_, place) => at(place)) : at(0);
}

function plainRate(
  expression: Expression,
  { t, observe }: Surroundings,
  classes?: Classes,
): number | ArrayLike<number> {
  const valueOf = (part: Expression): number | ArrayLike<number> => {
    if (part.op === 'number') return part.value;
    if (part.op === 'time') return t;
    if (part.op === 'degree') return classes!.levels;
    if (part.op === 'neighbours') return classes!.counts[part.slot]!;
    if (!('operands' in part)) return observe(part);
    const [a, b = 0, c = 0] = part.operands.map(valueOf);
    const operate: (a: number, b: number, c: number) => number = OPERATIONS[part.op];
    if (typeof a === 'number' && typeof b === 'number' && typeof c === 'number') return operate(a, b, c);
    const values = new Float64Array(classes!.levels.length);
    for (let at = 0; at < values.length; at++) {
      values[at] = operate(
        typeof a === 'number' ? a : a[at],
        typeof b === 'number' ? b : b[at],
        typeof c === 'number' ? c : c[at],
      );
    }
    return values;
  };
  return valueOf(expression);
}

export const usableRate = (value: number): number => (value > 0 && value < Infinity ? value : 0);

/** A node that acts this many times faster than the fastest typical rate does so at once, as far as anything else can tell. */
const INSTANT = 1e9;

/**
 * The rate of each event that stands in front of its terms. An event beyond the given rates is off.
 *
 * A rate such as doses / share(S) empties its state in a finite time, which no step could reach. So the rates of one
 * state that read the network are slowed to `INSTANT` together, which keeps their proportions.
 */
export function frontRates(events: readonly ModelEvent[], given: Rates, surroundings: Surroundings): number[] {
  const { rates, expressions } = given;
  const totals: number[] = [];
  const front = events.map(({ isLocal, actor }, event) => {
    const expression = expressions[event];
    if (isLocal || !expression) return isLocal ? NaN : (rates[event] ?? 0);
    const rate = usableRate(rateAt(expression, surroundings) as number);
    if (rate > rates[event] && readsNetwork(expression)) totals[actor] = (totals[actor] ?? 0) + rate;
    return rate;
  });
  const largest = totals.length > 0 ? INSTANT * fastestRate(given) : Infinity;
  if (!totals.some((total) => total > largest)) return front;
  return front.map((rate, event) => {
    const total = readsNetwork(expressions[event]) ? totals[events[event].actor] : 0;
    return total > largest ? (rate * largest) / total : rate;
  });
}

/** A rate that has come to zero, such as 2 − links(S, S), may be this far below it by the integrator's error. */
const RATE_ERROR = 1e-6;
/** A rate need not be valid for classes that hold less than this of their state. */
const FEWEST_OF_A_STATE = 1e-9;

/**
 * Throws for the first rate that is not valid. `classesOf` gives a local event's classes, and their shares of its state.
 * An event that is valid on these classes at any time and in any state joins `alwaysValid`, and is not checked again.
 */
export function checkVaryingRates(
  { model, events }: Pick<Problem, 'model' | 'events'>,
  { rates, expressions }: Rates,
  surroundings: Surroundings,
  classesOf: (event: number) => Classes & { shares: ArrayLike<number> },
  alwaysValid = new Set<number>(),
): void {
  expressions.forEach((expression, index) => {
    if (!expression || alwaysValid.has(index)) return;
    let isAlways = !readsTime(expression) && !readsNetwork(expression);
    const event = events[index];
    const slack = readsNetwork(expression) ? RATE_ERROR * rates[index] : 1e-12 * rates[index];
    const classes = readsNeighbourhood(expression) ? classesOf(index) : undefined;
    const values = rateAt(expression, surroundings, classes);
    if (typeof values === 'number') {
      const hasActors = (): boolean => surroundings.observe({ op: 'share', state: event.actor }) > 0;
      if (!isRate(values + slack) && hasActors()) throw badRate(model, event, values, surroundings.t);
      return;
    }
    const { counts, shares } = classes!;
    for (let at = 0; at < values.length; at++) {
      // A rate per neighbour is not evaluated at a node that has no such neighbour.
      if (isRate(values[at] + slack) || counts[event.slot]?.[at] === 0) continue;
      isAlways = false;
      if (!(shares[at] > FEWEST_OF_A_STATE)) continue;
      throw badRate(
        model,
        event,
        values[at],
        surroundings.t,
        counts.map((axis) => axis?.[at]),
      );
    }
    if (isAlways) alwaysValid.add(index);
  });
}
