// The lines of a diagram that are not followed but sampled: absorbing states, and a start's own residents.
import { findZero } from '../../numerics/bisection.js';
import { Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import type { Problem } from '../../problem/problem.js';
import type { BranchPoint, SpecialPoint } from '../../problem/results.js';
import { valueAt } from '../../problem/vary.js';
import type { Truncation } from '../../truncations/truncation.js';
import type { Growth } from '../invasion/growth.js';
import { report } from '../readings.js';
import { analyse } from '../steady/analysis.js';
import type { Equilibrium } from '../steady/approach.js';
import { invaderOf, invasionOf, stabilityOf } from '../steady/stability.js';
import { DIAGRAM_ACCURACY } from '../tolerances.js';
import type { TranscriticalPoint } from './path.js';
import type { Scan } from './scan.js';
import { rateOf } from './special-points.js';

export interface Line {
  points: BranchPoint[];
  thresholds: SpecialPoint[];
}

export const fractions = (count: number): number[] => Array.from({ length: count + 1 }, (_, index) => index / count);

/** Such a line is straight or nearly so, and each of its points costs an integration, so it has few. */
export const linePoints = ({ isCheap, problem }: Truncation): number[] =>
  fractions(isCheap || problem.model.states.length <= 2 ? 8 : 4);

export function absorbingPoint(point: SpecialPoint, growth: number): BranchPoint {
  return { ...point, absorbing: true, stable: growth <= 0, leading: { re: growth, im: 0 } };
}

export function inOrder({ from, to }: Interval, points: BranchPoint[]): BranchPoint[] {
  return points.sort((a, b) => (a.value - b.value) * (to - from));
}

export function settledPoint(
  truncation: Truncation,
  problem: Problem,
  value: number,
  settled: Equilibrium,
): BranchPoint {
  const { spectrum, invasion } = analyse(truncation, settled, problem);
  return { value, ...report(problem, settled), absorbing: settled.absorbing, ...stabilityOf(spectrum, invasion) };
}

/** The absorbing state at the end of a branch, whose degrees are such that it loses its stability just there. */
export function lineThrough({ family, state, value: critical }: TranscriticalPoint): BranchPoint[] {
  const { truncation, interval } = family;
  const here = report(truncation.problem, state);
  let growth: Growth | Failure | undefined;
  const line = linePoints(truncation)
    .map((fraction) => valueAt(interval, fraction))
    .filter((value) => value !== critical)
    .map((value): BranchPoint => {
      growth = invasionOf(truncation, family.problemAt(value), state, DIAGRAM_ACCURACY, growth);
      return { value, ...here, absorbing: true, ...stabilityOf([], growth) };
    });
  return inOrder(interval, [...line, absorbingPoint({ value: critical, ...here }, 0)]);
}

/** The states that a start leads to across the interval, as far as they are `wanted`, and where an absent state can first invade them. */
export function sampledLine(scan: Scan, interval: Interval, wanted: (settled: Equilibrium) => boolean): Line {
  const { truncation } = scan;
  const found = linePoints(truncation).map((fraction) => {
    const settled = scan.steadyAt(fraction);
    if (settled instanceof Failure || !wanted(settled)) return undefined;
    const problem = scan.problemAt(fraction);
    const analysis = analyse(truncation, settled, problem);
    return {
      fraction,
      invasion: analysis.invasion,
      point: settledPoint(truncation, problem, valueAt(interval, fraction), { ...settled, analysis }),
    };
  });
  const clear = found.filter((sample) => !sample?.point.undetermined);
  const thresholds = clear.slice(1).flatMap((after, at): SpecialPoint[] => {
    const pair = [clear[at], after];
    const ends = pair.map((sample) => ({ x: sample?.fraction ?? NaN, value: rateOf(sample?.invasion) }));
    if (!(ends[0].value * ends[1].value < 0)) return [];
    const growthAt = (fraction: number): number => rateOf(scan.exactInvasion(fraction)) || 0;
    const { x, width } = findZero(growthAt, ends, (left) => left < truncation.tolerance);
    const uncertainty = (width + truncation.tolerance) * Math.abs(interval.to - interval.from);
    const invader = invaderOf(truncation.problem, pair[Number(ends[1].value > 0)]!.invasion as Growth);
    return [
      {
        value: valueAt(interval, x),
        ...report(scan.problemAt(x), scan.steadyAt(x) as Equilibrium),
        uncertainty,
        ...(invader && { invader }),
      },
    ];
  });
  const points = found.flatMap((sample) => sample?.point ?? []);
  const marginal = thresholds.map(({ value, nodes, links, motifs }) => ({
    ...absorbingPoint({ value, nodes, links, ...(motifs && { motifs }) }, 0),
    absorbing: points[0].absorbing,
  }));
  return { points: inOrder(interval, [...points, ...marginal]), thresholds };
}
