// What a cut-off that the user gives means for the start and for the result.
import { InputError } from '../../errors.js';
import { LatticeSystem } from '../../moments/lattice-system.js';
import type { Layout } from '../../moments/layout.js';
import { bisect } from '../../numerics/bisection.js';
import { degreeProbabilities, type DegreeDistribution } from '../../problem/degrees.js';
import { someEvent, type Problem } from '../../problem/problem.js';
import type { Stats } from '../../problem/results.js';
import type { Start } from '../../problem/start.js';
import { option } from '../../spelling.js';
import type { State, Truncation, TruncationRequest } from '../truncation.js';

/** The start with no degree above the cut-off. */
export function belowCutoff(start: Start, maxDegree: number): Start {
  checkCutoff(start, maxDegree);
  const { degrees } = start;
  if (degrees.probabilities && degrees.probabilities.length <= maxDegree + 1) return start;
  return { ...start, degrees: { ...degrees, probabilities: tiltedHead(degrees, maxDegree) } };
}

/** The share of the nodes that have this many neighbours. */
export function massAtDegree({ system, y }: State, degree: number): number {
  const { space } = system as LatticeSystem;
  let mass = 0;
  space.bases.forEach(({ points: { levels }, orders, isCounted }, type) => {
    for (let point = levels.length - 1; levels[point] >= degree && isCounted.includes(true); point--) {
      if (levels[point] === degree && orders[point] === 0) mass += y[space.offsets[type] + point];
    }
  });
  return Math.max(0, (mass * space.schema.nodeTypes.length) / space.bases.length);
}

/** The share of a start's listed degrees that a cut-off takes away. If it falls into a gap, no node at it shows that. */
export function shareAbove({ degrees }: Start, maxDegree: number): number {
  return degrees.probabilities?.slice(maxDegree + 1).reduce((sum, share) => sum + share, 0) ?? 0;
}

/** Whether a node may have, or come to have, more neighbours than this. If not, the nodes at it lose nothing. */
export function canExceed(problem: Problem, degree: number): boolean {
  const largest = problem.start.degrees.probabilities?.findLastIndex((share) => share > 0) ?? Infinity;
  return largest > degree || someEvent(problem, (event) => event.addsLink);
}

export function givenCutoffStats(
  { problem, tolerance }: Truncation,
  maxDegree: number,
  massAtCutoff: number,
): Partial<Stats> {
  if (!canExceed(problem, maxDegree)) return { maxDegree, massAtCutoff: 0 };
  const [share, where] =
    massAtCutoff > tolerance ? [massAtCutoff, 'sits at'] : [shareAbove(problem.start, maxDegree), 'starts above'];
  const warning = `A share of ${share.toPrecision(2)} of the nodes ${where} the cut-off ${maxDegree}, which distorts the result. Raise ${option('maxDegree')}, or leave it out.`;
  return { maxDegree, massAtCutoff, ...(share > tolerance && { warnings: [warning] }) };
}

/** A system whose starts are cut off too. */
export class CutOffSystem extends LatticeSystem {
  constructor(
    layout: Layout,
    { problem, work }: TruncationRequest,
    private readonly maxDegree: number,
  ) {
    super(layout, problem, work);
  }

  override initial(start: Start): Float64Array {
    return super.initial(belowCutoff(start, this.maxDegree));
  }
}

function checkCutoff({ degrees, network }: Start, maxDegree: number): void {
  const largest = (degrees.probabilities?.length ?? Infinity) - 1;
  if (maxDegree >= largest) return;
  if (network)
    throw new InputError(
      `${option('maxDegree')} is ${maxDegree}, but must be at least ${largest}, the network's largest degree.`,
    );
  const smallest = degrees.probabilities?.findIndex((share) => share > 0) ?? 0;
  if (maxDegree <= degrees.mean || maxDegree <= smallest) {
    throw new InputError(`${option('maxDegree')} is ${maxDegree}, but must be above the mean degree, ${degrees.mean}.`);
  }
}

/** The distribution up to the cut-off, tilted by e^(θk) so that it keeps its mean: the nearest one with all the links. */
function tiltedHead(degrees: DegreeDistribution, maxDegree: number): Float64Array {
  const head = degreeProbabilities(degrees, maxDegree);
  const tilted = (tilt: number): Float64Array => {
    const logarithms = head.map((share, degree) => Math.log(share) + tilt * degree);
    const peak = Math.max(...logarithms);
    const weights = logarithms.map((logarithm) => Math.exp(logarithm - peak));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  };
  const shortfall = (tilt: number): number =>
    tilted(tilt).reduce((sum, share, degree) => sum - degree * share, degrees.mean);
  if (shortfall(0) <= 1e-14 * degrees.mean) return tilted(0);
  const [, high] = bisect([0, 32], (tilt) => shortfall(tilt) > 0, 1e-14);
  if (shortfall(high) > 1e-9) {
    throw new InputError(
      `${option('maxDegree')} is ${maxDegree}, but the degrees below it cannot have the mean ${degrees.mean}. Raise it.`,
    );
  }
  return tilted(high);
}
