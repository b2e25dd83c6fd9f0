import { attempt, Failure } from '../../numerics/failure.js';
import { largestDifference } from '../../numerics/vectors.js';
import { option } from '../../spelling.js';
import { GivenOrder } from '../../truncations/series/series.js';
import type { State } from '../../truncations/truncation.js';
import { kindSizes, reportedNumbers } from '../readings.js';
import { SAME_STATE } from '../tolerances.js';
import { analyse } from './analysis.js';
import { approach, type Equilibrium } from './approach.js';
import { canCarry, converged } from './converged.js';
import { carryOver } from './root.js';

/**
 * A low order has unstable modes of its own, so time may lead it nowhere, or to a state that is not the model's. Its
 * result therefore counts at once only if the next order confirms it. Otherwise the converged series says which of the
 * order's steady states is meant, and how far off that is.
 */
export function atGivenOrder(truncation: GivenOrder): Equilibrium {
  const { problem } = truncation;
  const distance = (a: State, b: State, measure = kindSizes): number =>
    largestDifference(measure(problem, a), measure(problem, b));
  const outcome = attempt(() => approach(truncation, truncation.first()));
  const reached = outcome instanceof Failure ? undefined : outcome;
  const system = truncation.first();
  const neighbour =
    reached &&
    canCarry(truncation, reached) &&
    attempt(() => carryOver(problem, reached, truncation.atOrder(truncation.order + 1)));
  if (
    neighbour &&
    !(neighbour instanceof Failure) &&
    distance(reached, neighbour) <= SAME_STATE &&
    (reached.analysis!.spectrum?.[0].re ?? NaN) <= 0
  ) {
    return { ...reached, error: distance(reached, neighbour, reportedNumbers) };
  }

  const automatic = truncation.withOptions({ order: undefined, tolerance: 1e-3 });
  const truth = converged(automatic);
  const lowered = (): Equilibrium | undefined => {
    // Directly, or by way of the next order of the same parity.
    const direct = carryOver(problem, truth, system);
    const halfway = direct ? undefined : carryOver(problem, truth, truncation.atOrder(truncation.order + 2));
    const root = direct ?? (halfway && carryOver(problem, halfway, system));
    return root && { ...truth, ...root };
  };
  const own =
    truth.absorbing || (reached && distance(reached, truth) <= SAME_STATE)
      ? reached
      : (lowered() ?? (reached?.absorbing ? reached : undefined));
  // Every order has the absorbing states, but nothing says that this one would end in them.
  if (!own && truth.absorbing) return { ...truth, system, y: system.adopt(truth.y, truth.system), error: undefined };
  if (!own)
    throw new Failure(
      'unconverged',
      `It has no steady state near the true one. Raise ${option('order')}, or leave it out.`,
    );
  if (own.absorbing !== truth.absorbing) return { ...own, error: distance(own, truth) };
  return { ...own, error: distance(own, truth, reportedNumbers), analysis: analyse(automatic, truth) };
}
