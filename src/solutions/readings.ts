// From a state of the equations to the numbers that are checked, compared and reported.
import { changesState } from '../model/compile/events.js';
import { firstMoments, meanDegreeOf, observe, type Moments } from '../problem/observables.js';
import { keepsLinks, type Problem } from '../problem/problem.js';
import type { Observables } from '../problem/results.js';
import { checkInvariants } from '../truncations/invariants.js';
import type { State } from '../truncations/truncation.js';
import { RATIO_SOFTENING } from './tolerances.js';

/** The share of each state, then the link ends of each kind. */
export function kindSizes({ schema }: Problem, { system, y }: State): number[] {
  return firstMoments(schema, system.moments(y));
}

/** The opportunities for a change of state, each counted by its rate over the rule's typical one. */
export function activityOf(problem: Problem, { system, y }: State): number {
  const events = system.eventRates(0, y, problem);
  return problem.events.reduce(
    (sum, event, at) => (changesState(event) && problem.rates[at] > 0 ? sum + events[at] / problem.rates[at] : sum),
    0,
  );
}

export function totalEventRate(problem: Problem, { system, y }: State): number {
  return system.eventRates(0, y, problem).reduce((sum, rate) => sum + Math.abs(rate), 0);
}

/** The same state without these kinds. */
export function without({ system, y }: State, isGone: readonly boolean[]): State {
  const involved = system.involvement.involving(isGone);
  return { system, y: y.map((value, unknown) => (involved[unknown] ? 0 : value)) };
}

/** The same, with the rest scaled up to as many nodes and links as there were, or as are conserved. */
export function replacing(problem: Problem, state: State, isGone: readonly boolean[]): State {
  const { model, start } = problem;
  const { system, y } = without(state, isGone);
  if (!isGone.includes(true)) return { system, y };
  const [before, after] = [system.moments(state.y), system.moments(y.slice())];
  const sum = (term: (state: number) => number): number => model.states.reduce((all, _, each) => all + term(each), 0);
  const endsOf = (of: Moments): number => meanDegreeOf(problem.schema, of);
  const nodes = sum(before) / sum(after) || 0;
  const ends = (keepsLinks(problem) ? start.degrees.mean : endsOf(before)) / endsOf(after) || 0;
  system.restore?.(y, (each, ...other) => after(each, ...other) * (other.length > 0 ? ends : nodes));
  return { system, y };
}

/** How fast each kind would change if the marked ones were taken out. */
export function feedsWithout(problem: Problem, state: State, isMarked: readonly boolean[], t: number): number[] {
  const { system } = state;
  const slope = new Float64Array(system.size);
  system.derivative(t, without(state, isMarked).y, problem, slope);
  return kindSizes(problem, { system, y: slope });
}

/** Those of the marked kinds that would stay away if they were taken out, because nothing else feeds them. */
export function unfed(problem: Problem, state: State, isMarked: readonly boolean[], t = 0): readonly boolean[] {
  if (!isMarked.includes(true)) return isMarked;
  const feeds = feedsWithout(problem, state, isMarked, t);
  const left = isMarked.map((is, kind) => is && feeds[kind] === 0);
  return left.every((is, kind) => is === isMarked[kind]) ? left : unfed(problem, state, left, t);
}

/** The observables of a state that has passed its checks. */
export function report(problem: Problem, state: State, t?: number): Observables {
  checkInvariants(problem, state, t);
  const moment = state.system.moments(state.y);
  return observe(problem.schema, (...which) => Math.max(0, moment(...which)));
}

/** The reported numbers, which must agree between two orders of a series. */
export function reportedNumbers(problem: Problem, state: State): number[] {
  const { motifs = {} } = observe(problem.schema, state.system.moments(state.y), RATIO_SOFTENING);
  return [...kindSizes(problem, state), ...Object.values<number>(motifs)];
}
