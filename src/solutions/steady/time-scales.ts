// Newton's method and the eigenvalues take a very slow mode for a conserved quantity.
import { changesState, fastestRate } from '../../model/compile/events.js';
import { reachable, transitionsOf } from '../../model/compile/transitions.js';
import { Failure } from '../../numerics/failure.js';
import { NEUTRAL_RATE } from '../../numerics/newton.js';
import type { Problem } from '../../problem/problem.js';

/** The largest ratios of the fastest rate to the bottleneck: for those methods, and for integration alone. */
export const WIDEST_SPAN = { newton: 0.1 / NEUTRAL_RATE, integration: 1e10 };

/** The slowest rate that nodes need to reach all the states that they can. A slower rule only opens a second way. */
export function bottleneck(problem: Problem): number {
  const { model, events, rates } = problem;
  const reachAt = (least: number): number => {
    const steps = transitionsOf({ ...problem, rates: rates.map((rate) => (rate >= least ? rate : 0)) });
    return model.states.reduce((sum, _, state) => sum + reachable(steps, state).size, 0);
  };
  const changes = rates.filter((rate, at) => rate > 0 && changesState(events[at])).sort((a, b) => b - a);
  return changes.find((rate) => reachAt(rate) === reachAt(0)) ?? fastestRate(problem);
}

export function needsIntegration(problem: Problem): boolean {
  return fastestRate(problem) / bottleneck(problem) > WIDEST_SPAN.newton;
}

export function checkSpanOfRates(problem: Problem, widest: number): void {
  const [slow, fast] = [bottleneck(problem), fastestRate(problem)];
  if (fast / slow <= widest) return;
  throw new Failure(
    'rates apart',
    `The rates range from about ${slow.toExponential(0)} to ${fast.toExponential(0)}, and rest cannot be told from slow change where they are more than ${widest.toExponential(0)} times apart. Set the slowest to 0, lower the fastest, or use run.`,
  );
}
