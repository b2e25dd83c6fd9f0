// Links can go on moving while the totals of nodes and links stand still, as when a regular network is rewired.
import type { Problem } from '../../problem/problem.js';
import type { State } from '../../truncations/truncation.js';
import { VANISHED } from '../tolerances.js';

/** The rates of the rules that still move, cut or make links. */
export function ratesOfMixing(problem: Problem, { system, y }: State): number[] {
  const events = system.eventRates(0, y, problem);
  return problem.rates.filter((rate, at) => problem.events[at].movesLinks && events[at] > VANISHED * rate);
}

/** Whether each such rule has had its turn by time t, and the neighbourhoods are as they were at half that time. */
export function hasMixed(problem: Problem, t: number, now: State, before: State, tolerance: number): boolean {
  const rates = ratesOfMixing(problem, now);
  if (rates.length === 0) return true;
  const earlier = now.system.adopt(before.y, before.system);
  return (
    t * Math.min(...rates) >= 1 &&
    now.y.every((value, at) => Math.abs(value - earlier[at]) <= tolerance * Math.max(1, Math.abs(value)))
  );
}
