import { checkNumber } from '../../checks.js';
import { LIMITS } from '../../limits.js';
import type { MomentSystem } from '../../moments/system.js';
import type { Stats } from '../../problem/results.js';
import { option } from '../../spelling.js';
import { largestLevel, simplexSystem, unknownsAt } from '../simplex.js';
import { Truncation, type Solved, type State, type TruncationRequest } from '../truncation.js';
import { FiniteStateProjection } from './projection.js';
import { belowCutoff, CutOffSystem, givenCutoffStats, massAtDegree } from './given.js';

/** Above this, a steady state is found among the classes that hold mass. */
const LARGEST_WORTH_KEEPING_WHOLE = 1500;

/** The neighbourhood ODEs as in the paper: every class up to a given degree. */
class WholeTruncation extends Truncation {
  readonly advice = `Leave ${option('maxDegree')} out, or use the method simulation or the rougher pair.`;
  private readonly maxDegree: number;

  constructor(request: TruncationRequest) {
    super(request);
    const max = largestLevel(request, LIMITS.maxDegree, LIMITS.odeUnknowns);
    this.maxDegree = checkNumber(
      `With ${this.problem.model.states.length} states, ${option('maxDegree')}`,
      request.options.maxDegree,
      { min: 1, max, integer: true },
    );
    belowCutoff(this.problem.start, this.maxDegree);
  }

  first(): MomentSystem {
    return new CutOffSystem(simplexSystem(this.request, this.maxDegree, true).layout, this.request, this.maxDegree);
  }

  containing(): MomentSystem {
    return this.first();
  }

  override massAtCutoff(state: State): number {
    return massAtDegree(state, this.maxDegree);
  }

  override sparing(): Truncation | undefined {
    if (unknownsAt(this.request, this.maxDegree) <= LARGEST_WORTH_KEEPING_WHOLE) return undefined;
    const options = { ...this.request.options, tolerance: this.tolerance / 10 };
    return new FiniteStateProjection({
      ...this.request,
      options,
      create: (request) => new FiniteStateProjection(request),
    });
  }

  stats({ massAtCutoff }: Omit<Solved, 'y'>): Partial<Stats> {
    return givenCutoffStats(this, this.maxDegree, massAtCutoff);
  }
}

export function cutoffTruncation(request: TruncationRequest): Truncation {
  return request.options.maxDegree === undefined ? new FiniteStateProjection(request) : new WholeTruncation(request);
}
