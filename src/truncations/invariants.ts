// What any state of the equations must satisfy.
import { Failure } from '../numerics/failure.js';
import { firstMoments, meanDegreeOf } from '../problem/observables.js';
import { keepsLinks, type Problem } from '../problem/problem.js';
import type { State } from './truncation.js';

/** How far a result may be from what the model conserves, and how far below 0 a share may be. */
const CONSERVED = 1e-6;
const NOT_NEGATIVE = 1e-7;

/** What is wrong with a state, if it is impossible or breaks what the model conserves. */
export function brokenInvariant(problem: Problem, { system, y }: State): string | undefined {
  const [{ schema, start }, moment] = [problem, system.moments(y)];
  const sizes = firstMoments(schema, moment);
  if (!sizes.every((size) => size > -NOT_NEGATIVE && size < Infinity)) return 'an impossible number of nodes or links';
  const nodes = schema.states.reduce((sum, _, state) => sum + sizes[state], 0);
  if (Math.abs(nodes - 1) > CONSERVED) return 'shares that do not sum to 1';
  const ends = meanDegreeOf(schema, moment);
  const slack = CONSERVED * Math.max(1, ends);
  if (schema.linkKinds.some(({ ends: [a, b] }) => Math.abs(moment(a.state, a.slot) - moment(b.state, b.slot)) > slack))
    return 'links that differ when counted from either end';
  return keepsLinks(problem) && Math.abs(ends - start.degrees.mean) > slack
    ? 'a number of links that has changed, though no rule changes it'
    : undefined;
}

export function checkInvariants(problem: Problem, state: State, t?: number): void {
  const broken = brokenInvariant(problem, state);
  const when = t === undefined ? '' : ` at t = ${t.toPrecision(4)}`;
  if (broken) throw new Failure('unphysical', `The truncated equations give ${broken}${when}.`);
}
