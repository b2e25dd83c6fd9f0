// Newton's method on the steady equations, with the truncation kept good enough for what it finds.
import { atRates, type MomentSystem } from '../../moments/system.js';
import { findRoot, newtonStep } from '../../numerics/newton.js';
import { addScaled } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import { brokenInvariant } from '../../truncations/invariants.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { activityOf } from '../readings.js';

/** The steady state near a guess, if it is a possible one and has not slid towards the absorbing states. */
export function rootNear(problem: Problem, guess: State, isAllowed?: (state: State) => boolean): State | undefined {
  const { system } = guess;
  const y = findRoot(atRates(system, problem), guess.y, isAllowed && ((trial) => isAllowed({ system, y: trial })));
  const root = y && { system, y };
  return root && !brokenInvariant(problem, root) && activityOf(problem, root) > activityOf(problem, guess) / 2
    ? root
    : undefined;
}

export function needsExpansion(truncation: Truncation, problem: Problem, state: State): boolean {
  return (truncation.boundaryFlux?.(state, 0, problem) ?? 0) > 1;
}

/** The same steady state in a system whose boundary blocks little enough. One of Newton's steps shows whether it does. */
export function expandedRoot(truncation: Truncation, problem: Problem, root: State): State | undefined {
  let state: State | undefined = root;
  for (let round = 0; state && needsExpansion(truncation, problem, state); round++) {
    const { system, y }: State = truncation.expanded!(state, 0, problem, undefined, round > 0);
    state = { system, y: addScaled(y, 1, newtonStep(atRates(system, problem), y).step) };
    if (!needsExpansion(truncation, problem, state)) state = rootNear(problem, state);
  }
  return state;
}

/** The same state at another order. The difference from the start is carried over, so conserved quantities are the start's. */
export function carryOver(problem: Problem, { system: from, y }: State, system: MomentSystem): State | undefined {
  const difference = system.adopt(addScaled(y.slice(), -1, from.initial(problem.start)), from);
  return rootNear(problem, { system, y: addScaled(difference, 1, system.initial(problem.start)) });
}
