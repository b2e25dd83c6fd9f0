import { checkNumber } from '../checks.js';
import { checkPolynomial } from '../generating/derivatives.js';
import { LIMITS } from '../limits.js';
import type { MomentSystem } from '../moments/system.js';
import { Failure } from '../numerics/failure.js';
import type { Stats } from '../problem/results.js';
import { option } from '../spelling.js';
import { largestLevel, simplexSystem } from './simplex.js';
import { Truncation, type Solved } from './truncation.js';

const LARGE_ERROR = 0.02;

/** The Taylor series of the generating functions at 1, up to an order. */
export class OrderTruncation extends Truncation {
  override readonly automatic = this.request.options.order === undefined;
  override readonly isSeries = true;
  readonly advice = 'Use the ODEs (method ode), which need no series to converge, or with large hubs a simulation.';
  private readonly largest = largestLevel(this.request, LIMITS.order, LIMITS.taylorUnknowns);
  private readonly firstOrder = this.startingOrder();

  first(): MomentSystem {
    return simplexSystem(this.request, this.firstOrder, false);
  }

  holding({ level }: MomentSystem): MomentSystem {
    return simplexSystem(this.request, level, false);
  }

  /** Orders go up in odd steps: errors alternate in sign, so neighbours then bracket the answer. */
  override finer(
    { level }: MomentSystem,
    levels = Math.max(3, Math.round(level / (2 * this.problem.model.states.length)) | 1),
  ): MomentSystem {
    if (level + levels <= this.largest) return simplexSystem(this.request, level + levels, false);
    throw new Failure(
      'too large',
      `The Taylor series has not settled by order ${level}, the largest within the limits.`,
    );
  }

  stats({ system, error }: Omit<Solved, 'y'>): Partial<Stats> {
    const stats = { order: system.level, ...(error !== undefined && { error }) };
    if (this.automatic || error! < LARGE_ERROR) return stats;
    const evidence =
      error === undefined ? 'has no error estimate' : `differs from a higher one by ${error.toPrecision(2)}`;
    return {
      ...stats,
      warnings: [
        `Order ${system.level} ${evidence}, so it may not have converged. Leave ${option('order')} out, or use the method ode.`,
      ],
    };
  }

  /** Orders below the mean degree tend to be unstable. */
  private startingOrder(): number {
    const { model, start, schedule } = this.problem;
    for (const rates of [this.problem, ...schedule]) checkPolynomial(model, rates, 'Taylor series');
    if (this.automatic)
      return Math.max(2, Math.min(LIMITS.order / 2, Math.ceil(start.degrees.mean) + 3, this.largest - 3));
    return checkNumber(`With ${model.states.length} states, ${option('order')}`, this.request.options.order, {
      min: 2,
      max: this.largest,
      integer: true,
    });
  }
}
