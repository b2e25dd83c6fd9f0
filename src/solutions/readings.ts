// From a state of the equations to the numbers that are checked, compared and reported.
import { changesState } from '../model/compile/events.js';
import { Failure } from '../numerics/failure.js';
import { firstMoments, meanDegreeOf, observe, type Moments } from '../problem/observables.js';
import { keepsLinks, type Problem } from '../problem/problem.js';
import type { Observables } from '../problem/results.js';
import type { State } from '../truncations/truncation.js';
import { CONSERVED, NOT_NEGATIVE, RATIO_SOFTENING } from './tolerances.js';

/** The share of each state, then the link ends of each kind. */
export function kindSizes({ schema }: Problem, { system, y }: State): number[] {
  return firstMoments(schema, system.moments(y));
}

/** The opportunities for a change of state, each counted by its rate over the rule's typical one. */
export function activityOf(problem: Problem, { system, y }: State): number {
  const events = system.eventRates(0, y, problem);
  return problem.events.reduce(
    (sum, rule, at) => (changesState(rule) && problem.rates[at] > 0 ? sum + events[at] / problem.rates[at] : sum),
    0,
  );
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

/** What is wrong with a state, if it is impossible or breaks what the model conserves. */
export function brokenInvariant(problem: Problem, state: State): string | undefined {
  const {
    model: { states },
    start,
  } = problem;
  const moment = state.system.moments(state.y);
  const sizes = kindSizes(problem, state);
  const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
  if (!sizes.every((size) => size > -NOT_NEGATIVE && size < Infinity)) return 'an impossible number of nodes or links';
  if (Math.abs(sum(sizes.slice(0, states.length)) - 1) > CONSERVED) return 'shares that do not sum to 1';
  const ends = meanDegreeOf(problem.schema, moment);
  const slack = CONSERVED * Math.max(1, ends);
  if (
    problem.schema.linkKinds.some(
      ({ ends: [a, b] }) => Math.abs(moment(a.state, a.slot) - moment(b.state, b.slot)) > slack,
    )
  )
    return 'links that differ when counted from either end';
  return keepsLinks(problem) && Math.abs(ends - start.degrees.mean) > slack
    ? 'a number of links that has changed, though no rule changes it'
    : undefined;
}

export function checkInvariants(problem: Problem, state: State, t?: number): void {
  const broken = brokenInvariant(problem, state);
  if (broken)
    throw new Failure(
      'unphysical',
      `The truncated equations give ${broken}${t === undefined ? '' : ` at t = ${t.toPrecision(4)}`}.`,
    );
}

/** The observables of a state that has passed its checks. */
export function report(problem: Problem, state: State, t?: number): Observables {
  checkInvariants(problem, state, t);
  const moment = state.system.moments(state.y);
  return observe(problem.schema, (...which) => Math.max(0, moment(...which)));
}

/** The reported numbers, which must agree between two orders of a series. */
export function fingerprint(problem: Problem, state: State): number[] {
  const { motifs = {} } = observe(problem.schema, state.system.moments(state.y), RATIO_SOFTENING);
  return [...kindSizes(problem, state), ...Object.values<number>(motifs)];
}
