// A state without its invader has closures of 0/0, and no Jacobian. But with the residents held still the invader's
// equations are homogeneous: its shape settles, and its size grows at a definite rate.
import { changesState, fastestRate, slowestRate, type ModelEvent } from '../../model/compile/events.js';
import { NONE, type StateId } from '../../model/format/schema.js';
import { nameRule } from '../../model/format/words.js';
import { Failure } from '../../numerics/failure.js';
import { addScaled, entrywise } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { Trajectory } from '../course/trajectory.js';
import { kindSizes, without } from '../readings.js';
import { APART, MEASURABLE, WIDEST_GAP } from '../tolerances.js';

/** A state with some kinds at a vanishing size. */
export interface Seeded extends State {
  invading: boolean[];
}

export interface Growth {
  rate: number;
  error: number;
  /** What was asked for. */
  accuracy: number;
  /** The event that multiplies fastest, or NONE if the abundance does. */
  event: number;
  shape: Seeded;
  /** Whether every event had a part in the shape. */
  isWhole: boolean;
}

/** What a growth rate is that of: the largest over these events, and over the sum of these states' shares. */
export interface Measure {
  events?(event: ModelEvent): boolean;
  abundanceOf?: readonly StateId[];
}

/** The least weight of a resident state among a seed's neighbours, so that the seed does not fall apart into two scales. */
const LEAST_NEIGHBOURS = 1e-3;
const EPSILON = Math.exp(-WIDEST_GAP);

/** Where an invader fades, or an event is switched off, parts of its shape die out that other rates would need. */
export function reusableShape(growth: Growth | undefined, accuracy: number): Seeded | undefined {
  return growth?.isWhole && growth.rate > 0 && growth.accuracy <= accuracy ? growth.shape : undefined;
}

/** The truncation that is enough for a growth rate of this accuracy. */
export function forAccuracy(truncation: Truncation, accuracy: number): Truncation {
  return truncation.withOptions({ tolerance: Math.max(truncation.tolerance, accuracy) });
}

export function absentKinds(problem: Problem, state: State): boolean[] {
  return kindSizes(problem, state).map((size) => size === 0);
}

/**
 * The residents with a trace of these states and of their links, or by default of every kind that is absent. The trace
 * is of first order: its nodes are scattered at random, so none has another for a neighbour.
 */
export function seeded(
  truncation: Truncation,
  problem: Problem,
  residents: State,
  invaders?: readonly StateId[],
): Seeded {
  const { states, kindStates } = problem.schema;
  const [sizes, invading] = [kindSizes(problem, residents), absentKinds(problem, residents)];
  const isInvader = (state: StateId): boolean => invaders?.includes(state) ?? true;
  const weights = states.map((_, state) =>
    sizes[state] > 0 ? Math.max(sizes[state], LEAST_NEIGHBOURS) : isInvader(state) ? EPSILON : 0,
  );
  const total = weights.reduce((sum, weight) => sum + weight);
  const mixture = { degrees: problem.start.degrees, shares: weights.map((weight) => weight / total) };
  const system = truncation.containing(residents.system, mixture);
  // Links that are absent between two resident states have no small share to make them rare.
  const factors = kindStates.map((ends, kind) => {
    const absent = ends.filter((state) => invading[state]).length;
    return !ends.some(isInvader) || absent > 1 ? 0 : absent === 1 ? 1 : invading[kind] ? EPSILON : 0;
  });
  const factorOf = system.involvement.spread((kinds) => {
    // A class that is rare already is not made rarer, or a link would count for more at one end than at the other.
    const rare = kinds.filter((kind) => invading[kind]).map((kind) => factors[kind]);
    return rare.includes(0) ? 0 : Math.max(0, ...rare);
  });
  const y = addScaled(system.adopt(residents.y, residents.system), 1, entrywise(system.initial(mixture), factorOf));
  // A system that was made for an active state is mostly empty here.
  return { ...(truncation.pruned?.({ system, y }, 0, problem) ?? { system, y }), invading };
}

/** How often each event happens if the trace is this many times as large. */
function eventRatesAt(problem: Problem, { system, y, invading }: Seeded, factor: number): number[] {
  const isRare = system.involvement.involving(invading);
  return system.eventRates(
    0,
    y.map((value, at) => (isRare[at] ? factor * value : value)),
    problem,
  );
}

/** A rate such as sqrt(share(I)) gives a trace more cases for its size the smaller it is, and a fixed rate of linking to it more links. */
function checkProportional(problem: Problem, seed: Seeded): void {
  const [none, less, more] = [0, 1e-10, 1].map((factor) => eventRatesAt(problem, seed, factor));
  const event = problem.events.find(
    (each, at) => (changesState(each) || each.addsLink) && none[at] === 0 && less[at] > 1.001e-10 * more[at],
  );
  if (!event) return;
  throw new Failure(
    'outgrows',
    `A rare state has no growth rate here: under ${nameRule(problem.model, event.declared)} a trace gains the faster the smaller it is.`,
  );
}

/** For each event that reads the neighbourhood, the size of the invading kind that it needs most. */
function sourceSizes(problem: Problem, seed: Seeded, events: readonly number[]): number[] {
  const sizes = kindSizes(problem, seed);
  const reads = problem.events.map((event) => event.isLocal && changesState(event));
  if (!reads.includes(true)) return reads.map(() => 0);
  // Only links are taken out, since links without their nodes are no network.
  const links = [...sizes.keys()]
    .slice(problem.model.states.length)
    .filter((kind) => seed.invading[kind] && sizes[kind] > 0);
  const eventsLeft = links.map((kind) => {
    const isGone = sizes.map((_, each) => each === kind);
    return seed.system.eventRates(0, without(seed, isGone).y, problem);
  });
  return problem.events.map(({ actor }, at) => {
    if (!reads[at]) return 0;
    if (seed.invading[actor]) return sizes[actor];
    const left = eventsLeft.map((each) => each[at]);
    const least = Math.min(...left);
    return least < events[at] ? sizes[links[left.indexOf(least)]] : 0;
  });
}

/** d ln x / dt just now, for each change of state that is of first order in the trace, and under NONE for the abundance. */
function presentGrowth(
  problem: Problem,
  seed: Seeded,
  { events: counts = () => true, abundanceOf }: Measure,
): Map<number, number> {
  const { system, y, invading } = seed;
  const slope = new Float64Array(y.length);
  system.derivative(0, y, problem, slope);
  slope.set(entrywise(slope, system.involvement.involving(invading)));
  const step = 1e-5 / fastestRate(problem);
  const [before, now, after] = [-step, 0, step].map((time) =>
    system.eventRates(0, addScaled(y.slice(), time, slope), problem),
  );
  const [sources, doubled] = [sourceSizes(problem, seed, now), eventRatesAt(problem, seed, 2)];
  const rates = new Map<number, number>();
  problem.events.forEach((event, at) => {
    const isFirstOrder = Math.abs(doubled[at] / now[at] - 2) < 0.1;
    // A rate that reads the neighbourhood may be left with a dwindling few of a kind's classes.
    const isMeasurable = isFirstOrder && now[at] / problem.rates[at] > MEASURABLE * sources[at];
    // A slaved kind of link only mirrors its source, and is not resolved. Links between two seeds are often such.
    const isSlaved = (seed.toleranceWeights?.[problem.schema.kindOf(event.actor, event.slot)] ?? 1) > 1;
    if (changesState(event) && counts(event) && isMeasurable && !isSlaved)
      rates.set(at, (after[at] - before[at]) / (2 * step * now[at]));
  });
  const abundance = (of: Float64Array): number =>
    abundanceOf?.reduce<number>((sum, state) => sum + system.moments(of)(state), 0) ?? 0;
  return abundance(y) > 0 ? rates.set(NONE, abundance(slope) / abundance(y)) : rates;
}

/**
 * The rate at which a seed multiplies in the long run, or undefined if nothing that is measured happens. By default all
 * changes of state count. `accuracy` is relative to that rate, or to the model's slowest where it is near 0.
 */
export function growthOf(
  truncation: Truncation,
  problem: Problem,
  seed: Seeded,
  accuracy: number,
  measure: Measure = {},
): Growth | undefined {
  const { invading } = seed;
  checkProportional(problem, seed);
  const slowest = slowestRate(problem);
  // Errors in the shape die away with everything else that is not the leading mode, so the steps may be rough.
  const trajectory = new Trajectory(forAccuracy(truncation, accuracy), seed, {
    problem,
    invading,
    accuracy: Math.min(1e-3, 30 * accuracy),
  });
  const latest = new Map<number, number>();
  let [previous, changes] = [NaN, [Infinity, Infinity]];
  const giveUp = (): never => {
    throw new Failure(
      'unconverged',
      `The growth rate of a rare state had not settled by t = ${trajectory.t.toPrecision(3)}.`,
    );
  };
  const isWhole = (): boolean =>
    !hasLost &&
    !problem.rates.includes(0) &&
    [...latest.values()].every((rate) => Math.abs(rate - previous) < 0.01 * slowest);
  let [steps, hasLost] = [0, false];
  for (let until = 0.5 / fastestRate(problem); until < 1e12 / slowest; until *= 2) {
    trajectory.advance(until, { isOpenEnded: true }, () => ++steps > 5000 && giveUp());
    const shape = { ...trajectory.stored, invading };
    for (const [event, rate] of presentGrowth(problem, shape, measure)) latest.set(event, rate);
    const [event, rate] = [...latest].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [NONE, -Infinity]);
    changes = [changes[1], Math.abs(rate - previous)];
    previous = rate;
    if (latest.size > 0) {
      const [{ logs }, leading] = [trajectory, problem.events[event]];
      const kinds = leading ? [problem.schema.kindOf(leading.actor, leading.slot)] : measure.abundanceOf!;
      const leader = Math.max(...kinds.map((kind) => logs[kind]));
      const isBehind = logs.map((log, kind) => invading[kind] && leader < -APART && log < leader - APART);
      hasLost ||= isBehind.some((is, kind) => is && logs[kind] > -Infinity);
      trajectory.drop(isBehind);
    }
    // Until every event has had its say, a slow one may yet turn a decline into growth.
    if (until < 4 / Math.max(slowest, rate)) continue;
    if (latest.size === 0) return undefined;
    const allowed = accuracy * Math.max(Math.abs(rate), slowest);
    // The boundary is judged once the errors of the first steps have died away.
    if (!(changes[1] <= 30 * allowed)) continue;
    if (!trajectory.expand() && changes[1] <= allowed && changes[0] <= 1000 * allowed)
      return { rate, event, shape, accuracy, isWhole: isWhole(), error: Math.max(changes[1], allowed / 2) };
  }
  return giveUp();
}
