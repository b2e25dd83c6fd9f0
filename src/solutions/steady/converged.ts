import { Truncation } from '../../truncations/truncation.js';
import { reportedNumbers } from '../readings.js';
import { approach, type Equilibrium } from './approach.js';
import { isIsolated } from './isolation.js';
import { carryOver } from './root.js';

/** A larger series takes its eigenvalues from the last order that the start was integrated at. */
const LARGEST_SPECTRUM = 6000;

/** Another order inherits all that this state conserves, so the two would agree on any error in that. */
export function canCarry(truncation: Truncation, settled: Equilibrium): boolean {
  return !settled.absorbing && !settled.hasCleared && isIsolated(truncation, settled);
}

/** The steady state that the start approaches, at the truncation's tolerance. */
export function converged(truncation: Truncation): Equilibrium {
  const { problem } = truncation;
  const { states } = problem.model;
  let integrated: Equilibrium | undefined;
  return truncation.converge<Equilibrium>(
    (system, previous) => {
      const carried = previous && canCarry(truncation, previous) && carryOver(problem, previous, system);
      if (!carried) return (integrated = approach(truncation, system));
      return { ...previous, ...carried, analysis: system.size > LARGEST_SPECTRUM ? integrated?.analysis : undefined };
    },
    (settled) => {
      // Just below a threshold two poor orders may agree that nothing is active. Their degrees tell them apart.
      const moment = settled.system.moments(settled.y);
      const weight = settled.absorbing ? 0.1 / (1 + problem.start.degrees.mean) : 0;
      const degrees = states.flatMap((_, state) =>
        problem.schema.slots.flatMap((_, a, slots) => slots.map((_, b) => weight * moment(state, a, b))),
      );
      return [...reportedNumbers(problem, settled), ...degrees];
    },
  );
}
