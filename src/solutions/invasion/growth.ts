// A state without its invader has closures of 0/0, and no Jacobian. But with the residents held still the invader's
// equations are homogeneous: its shape settles, and its size grows at a definite rate.
import { changesState, fastestRate, slowestRate, type ModelEvent } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import { nameRule } from '../../model/format/words.js';
import { readsNetwork } from '../../model/rates/expression.js';
import { Failure } from '../../numerics/failure.js';
import { addScaled, entrywise } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { Trajectory } from '../course/trajectory.js';
import { kindSizes, without } from '../readings.js';
import { APART, MEASURABLE, SEED_SHARE, WIDEST_GAP } from '../tolerances.js';

/** A state with some kinds at a vanishing size. */
export interface Seeded extends State {
  invading: boolean[];
}

export interface Growth {
  rate: number;
  error: number;
  /** What was asked for. */
  accuracy: number;
  /** The rule whose events multiply fastest. */
  rule: number;
  shape: Seeded;
  /** Whether every rule had a part in the shape. */
  isWhole: boolean;
}

/** Where an invader fades, or a rule is switched off, parts of its shape die out that other rates would need. */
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

/** The residents with a trace of these states and of their links, or by default of every kind that is absent. */
export function seeded(
  truncation: Truncation,
  problem: Problem,
  residents: State,
  invaders?: readonly number[],
): Seeded {
  const { length } = problem.model.states;
  const [sizes, invading] = [kindSizes(problem, residents), absentKinds(problem, residents)];
  const weights = sizes
    .slice(0, length)
    .map((share, state) =>
      share > 0 ? Math.max(share, SEED_SHARE) : (invaders?.includes(state) ?? true) ? SEED_SHARE : 0,
    );
  const total = weights.reduce((sum, weight) => sum + weight);
  const mixture = { degrees: problem.start.degrees, shares: weights.map((weight) => weight / total) };
  const system = truncation.containing(residents.system, mixture);
  const isSeeded = problem.schema.kindStates.map(
    (states, kind) => invading[kind] && (!invaders || states.some((state) => invaders.includes(state))),
  );
  const trace = without(
    { system, y: system.initial(mixture) },
    invading.map((is, kind) => is && !isSeeded[kind]),
  ).y;
  const y = addScaled(
    system.adopt(residents.y, residents.system),
    Math.exp(-WIDEST_GAP),
    entrywise(trace, system.involvement.involving(isSeeded)),
  );
  // A system that was made for an active state is mostly empty here.
  return { ...(truncation.pruned?.({ system, y }, 0, problem) ?? { system, y }), invading };
}

/** A rate such as sqrt(share(I)) gives a trace more cases for its size the smaller it is. */
function checkProportional(problem: Problem, { system, y, invading }: Seeded): void {
  if (!problem.expressions.some(readsNetwork)) return;
  const isInvader = system.involvement.involving(invading);
  const [none, less, more] = [0, 1e-10, 1].map((factor) =>
    system.eventRates(
      0,
      y.map((value, at) => (isInvader[at] ? factor * value : value)),
      problem,
    ),
  );
  const rule = problem.events.find(
    (each, at) => changesState(each) && none[at] === 0 && less[at] > 1.001e-10 * more[at],
  );
  if (!rule) return;
  throw new Failure(
    'outgrows',
    `A rare state has no growth rate here: under ${nameRule(problem.model, rule.declared)} a trace multiplies the faster the smaller it is.`,
  );
}

/** For each rule that reads the neighbourhood, the size of the invading kind that its events need most. */
function sourceSizes(problem: Problem, seed: Seeded, events: readonly number[]): number[] {
  const sizes = kindSizes(problem, seed);
  const reads = problem.events.map((rule) => rule.isLocal && changesState(rule));
  if (!reads.includes(true)) return reads.map(() => 0);
  // Only links are taken out, since links without their nodes are no network.
  const links = [...sizes.keys()]
    .slice(problem.model.states.length)
    .filter((kind) => seed.invading[kind] && sizes[kind] > 0);
  const eventsLeft = links.map((kind) => {
    const isGone = sizes.map((_, each) => each === kind);
    return seed.system.eventRates(0, without(seed, isGone).y, problem);
  });
  return problem.events.map(({ actor: node }, at) => {
    if (!reads[at]) return 0;
    if (seed.invading[node]) return sizes[node];
    const left = eventsLeft.map((each) => each[at]);
    const least = Math.min(...left);
    return least < events[at] ? sizes[links[left.indexOf(least)]] : 0;
  });
}

/** For each rule whose events need an invading kind, the rate at which they multiply just now. */
function presentGrowth(problem: Problem, { system, y, invading }: Seeded): Map<number, number> {
  const isInvader = system.involvement.involving(invading);
  const slope = new Float64Array(y.length);
  system.derivative(0, y, problem, slope);
  const step = 1e-5 / fastestRate(problem);
  const [before, now, after] = [-step, 0, step].map((time) =>
    system.eventRates(0, addScaled(y.slice(), time, entrywise(slope, isInvader)), problem),
  );
  const sources = sourceSizes(problem, { system, y, invading }, now);
  return new Map(
    problem.events.flatMap((rule, at) => {
      const opportunities = now[at] / problem.rates[at];
      // A rate that reads the neighbourhood may be left with a dwindling few of a kind's classes.
      const isMeasurable =
        changesState(rule) && opportunities > MEASURABLE * sources[at] && opportunities < Math.exp(-WIDEST_GAP / 2);
      return isMeasurable ? [[at, (after[at] - before[at]) / (2 * step * now[at])]] : [];
    }),
  );
}

/**
 * The rate at which the seed's changes of state multiply in the long run: the largest over the rules that `counts`, or
 * undefined if none of them fires. `accuracy` is relative to that rate, or to the model's slowest where it is near 0.
 */
export function growthOf(
  truncation: Truncation,
  problem: Problem,
  seed: Seeded,
  accuracy: number,
  counts: (rule: ModelEvent) => boolean = () => true,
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
    for (const [rule, rate] of presentGrowth(problem, shape)) if (counts(problem.events[rule])) latest.set(rule, rate);
    const [rule, rate] = [...latest].reduce((best, entry) => (entry[1] > best[1] ? entry : best), [NONE, -Infinity]);
    changes = [changes[1], Math.abs(rate - previous)];
    previous = rate;
    if (rule !== NONE) {
      const { actor, slot } = problem.events[rule];
      const { logs } = trajectory;
      const leader = logs[problem.schema.kindOf(actor, slot)];
      const isBehind = logs.map((log, kind) => invading[kind] && leader < -APART && log < leader - APART);
      hasLost ||= isBehind.some((is, kind) => is && logs[kind] > -Infinity);
      trajectory.drop(isBehind);
    }
    // Until every rule has had its say, a slow one may yet turn a decline into growth.
    if (until < 4 / Math.max(slowest, rate)) continue;
    if (rule === NONE) return undefined;
    const allowed = accuracy * Math.max(Math.abs(rate), slowest);
    // The boundary is judged once the errors of the first steps have died away.
    if (!(changes[1] <= 30 * allowed)) continue;
    if (!trajectory.expand() && changes[1] <= allowed && changes[0] <= 1000 * allowed)
      return { rate, rule, shape, accuracy, isWhole: isWhole(), error: Math.max(changes[1], allowed / 2) };
  }
  return giveUp();
}
