// The Taylor series of the generating functions at 1. It has no boundary at which to watch its error, which shows only
// in a comparison of two orders.
import { checkNumber } from '../../checks.js';
import { checkPolynomial } from '../../generating/derivatives.js';
import { LIMITS } from '../../limits.js';
import type { MomentSystem } from '../../moments/system.js';
import { attempt, Failure } from '../../numerics/failure.js';
import { largestDifference } from '../../numerics/vectors.js';
import type { Stats } from '../../problem/results.js';
import { option } from '../../spelling.js';
import { checkInvariants } from '../invariants.js';
import { largestLevel, simplexSystem } from '../simplex.js';
import { Truncation, type Convergence, type Solved, type State, type TruncationRequest } from '../truncation.js';
import { refineOrder } from './refinement.js';

const LARGE_ERROR = 0.02;
const USE_ODES = 'Use the ODEs (method ode), which need no series to converge, or with large hubs a simulation.';

abstract class Series extends Truncation {
  override readonly allowsRoughPass = false;
  override readonly isConservative = false;
  protected readonly largest = largestLevel(this.request, LIMITS.order, LIMITS.taylorUnknowns);

  constructor(request: TruncationRequest) {
    super(request);
    for (const rates of [this.problem, ...this.problem.schedule])
      checkPolynomial(this.problem.model, rates, 'Taylor series');
  }

  atOrder(order: number): MomentSystem {
    if (order <= this.largest) return simplexSystem(this.request, order, false);
    throw new Failure(
      'unconverged',
      `The Taylor series has not settled by order ${this.largest}, the largest within the limits.`,
    );
  }

  containing({ level }: MomentSystem): MomentSystem {
    return this.atOrder(level);
  }

  override checkStep(state: State, t: number): void {
    checkInvariants(this.problem, state, t);
  }

  stats({ system, error }: Omit<Solved, 'y'>): Partial<Stats> {
    return { order: system.level, ...(error !== undefined && { error }) };
  }
}

class AutomaticOrder extends Series {
  readonly advice = USE_ODES;

  /** Orders below the mean degree tend to be unstable. */
  first(): MomentSystem {
    const { mean } = this.problem.start.degrees;
    return this.atOrder(Math.max(2, Math.min(LIMITS.order / 2, Math.ceil(mean) + 3, this.largest - 3)));
  }

  /** Orders go up in odd steps: errors alternate in sign, so neighbours then bracket the answer. */
  override finer(
    { level }: MomentSystem,
    levels = Math.max(3, Math.round(level / (2 * this.problem.schema.slots.length)) | 1),
  ): MomentSystem {
    return this.atOrder(level + levels);
  }

  override converge<Solution extends object>(...[solve, measure]: Convergence<Solution>): Solution & { error: number } {
    return refineOrder(this, solve, measure);
  }
}

/** A series that is cut at the user's order. It may have unstable modes that the model has not. */
export class GivenOrder extends Series {
  readonly order = checkNumber(
    `With ${this.problem.model.states.length} states, ${option('order')}`,
    this.request.options.order,
    { min: 2, max: this.largest, integer: true },
  );
  readonly advice = `The Taylor series of order ${this.order} did not converge. ${USE_ODES}`;

  first(): MomentSystem {
    return this.atOrder(this.order);
  }

  /** Errors alternate in sign, so the difference from the next order bounds them. */
  override converge<Solution extends object>(
    ...[solve, measure]: Convergence<Solution>
  ): Solution & { error?: number } {
    const solution = solve(this.first(), undefined);
    const next = attempt(() => solve(this.atOrder(this.order + 1), solution));
    return next instanceof Failure
      ? solution
      : { ...solution, error: largestDifference(measure(solution), measure(next)) };
  }

  override stats(solved: Omit<Solved, 'y'>): Partial<Stats> {
    const [stats, { error }] = [super.stats(solved), solved];
    if (error! < LARGE_ERROR) return stats;
    const evidence =
      error === undefined ? 'has no error estimate' : `differs from a higher one by ${error.toPrecision(2)}`;
    const warning = `Order ${stats.order} ${evidence}, so it may not have converged. Leave ${option('order')} out, or use the method ode.`;
    return { ...stats, warnings: [warning] };
  }
}

export function seriesTruncation(request: TruncationRequest): Truncation {
  return request.options.order === undefined ? new AutomaticOrder(request) : new GivenOrder(request);
}
