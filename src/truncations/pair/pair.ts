import type { MomentSystem } from '../../moments/system.js';
import { SECOND, Work } from '../../numerics/work.js';
import { resolveDegrees } from '../../problem/degrees.js';
import { linksMove } from '../../problem/problem.js';
import type { Stats } from '../../problem/results.js';
import { Truncation, type TruncationRequest } from '../truncation.js';
import { kappaOf, PairSystem } from './system.js';

/** A start whose κ is further than this from 1 is not like a Poisson one. */
const NEARLY_POISSON = 0.03;

/** The pair approximation, which has one level. */
export class PairTruncation extends Truncation {
  override readonly isCheap = true;
  override readonly allowsRoughPass = false;
  readonly advice = 'Use the method ode or simulation.';
  /** A network that never changes keeps the degrees of its start. Moving links make them more like Poisson ones. */
  private readonly keepsDegrees = !linksMove(this.problem);

  first(): MomentSystem {
    return new PairSystem(this.request, this.keepsDegrees ? this.problem.start.degrees : resolveDegrees());
  }

  containing(): MomentSystem {
    return this.first();
  }

  stats(): Partial<Stats> {
    const kappa = kappaOf(this.problem.start.degrees);
    if (this.keepsDegrees || Math.abs(kappa - 1) < NEARLY_POISSON) return {};
    const shape = `${kappa > 1.5 ? 'far wider' : kappa > 1 ? 'wider' : 'narrower'} (κ = ${kappa.toPrecision(3)})`;
    return {
      warnings: [
        `Where links move, however slowly, the pair approximation takes the degrees as Poisson (κ = 1), but those of the start are ${shape}. Check it against the ODEs or a simulation.`,
      ],
    };
  }
}

/** The pair approximation of another truncation's request, with a fraction of a second's work of its own. */
export function briefPair(request: TruncationRequest): PairTruncation {
  const create = (own: TruncationRequest): PairTruncation => new PairTruncation(own);
  return create({ ...request, create, work: new Work(SECOND / 2), status: {} });
}
