import { LIMITS } from '../../limits.js';
import { attempt, Failure } from '../../numerics/failure.js';
import { largestDifference } from '../../numerics/vectors.js';
import { inSeconds, SECOND } from '../../numerics/work.js';
import { option } from '../../spelling.js';
import { Truncation, type Convergence } from '../truncation.js';

/** Orders in a row that fail, or come no closer to their predecessor, before the series is given up. */
const PATIENCE = 4;
/** The seconds of work in which a series must show that it converges, or this share of a `maxWork` if that is more. */
const TRIAL = { seconds: 4, share: 0.01 };

/** Order refinement: solves at rising orders until two in a row agree. Their difference overstates the error of the higher. */
export function refineOrder<Solution extends object>(
  truncation: Truncation,
  ...[solve, measure]: Convergence<Solution>
): Solution & { error: number } {
  const { problem, work, tolerance, request } = truncation;
  // Below about twice the mean degree an order may well fail, and says nothing about those above.
  const hopeful = 2 * problem.start.degrees.mean + 4;
  const [{ budget }, trial] = [work, SECOND * Math.max(TRIAL.seconds, TRIAL.share * (request.options.maxWork ?? 0))];
  let [system, previous, smallestError, cause] = [truncation.first(), undefined as Solution | undefined, Infinity, ''];
  let latest: { level: number; error: number } | undefined;
  try {
    work.budget = Math.min(budget, work.spent + trial);
    for (let setbacks = 0; ; system = truncation.finer!(system)) {
      const before = work.spent;
      const solution = attempt(() => solve(system, previous));
      let error = Infinity;
      if (solution instanceof Failure) {
        if (solution.isFinding) throw solution;
        [previous, cause] = [undefined, solution.message];
      } else {
        if (previous) error = largestDifference(measure(solution), measure(previous));
        if (error <= tolerance) return { ...solution, error };
        if (previous) cause = `The last two orders differ by ${error.toPrecision(2)}.`;
        previous = solution;
      }
      if (latest && error < latest.error) {
        // error ∝ rⁿ at the order n, and work ∝ n^(slots + 1).
        const needed =
          system.level + ((system.level - latest.level) * Math.log(error / tolerance)) / Math.log(latest.error / error);
        const cost = (work.spent - before) * (needed / system.level) ** (problem.schema.slots.length + 1);
        if (needed <= LIMITS.order && work.spent + 2 * cost < budget) work.budget = budget;
      }
      if (error < Infinity) latest = { level: system.level, error };
      setbacks = error < smallestError || system.level < hopeful ? 0 : setbacks + 1;
      smallestError = Math.min(smallestError, error);
      if (setbacks === PATIENCE) break;
    }
  } catch (failure) {
    if (!(failure instanceof Failure) || failure.reason !== 'out of work' || work.budget === budget) throw failure;
    cause += ` After ${inSeconds(trial)} of work it shows no sign of doing so within the budget (${option('maxWork')}).`;
  } finally {
    work.budget = budget;
  }
  throw new Failure(
    'unconverged',
    `The Taylor series did not converge by order ${system.level}. ${cause.trim()}`.trim(),
  );
}
