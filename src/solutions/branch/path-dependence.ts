// Where steady states form a continuum, a branch keeps what its first state conserves. The start may lead elsewhere.
import { Failure } from '../../numerics/failure.js';
import { largestDifference } from '../../numerics/vectors.js';
import { kindSizes } from '../readings.js';
import { isIsolated } from '../steady/isolation.js';
import { NOTICEABLE } from '../tolerances.js';
import type { ContinuedPoint } from './family.js';
import { Scan } from './scan.js';

/** Solves from the start halfway along these points, and warns if that gives another state. */
export function pathDependenceWarnings(first: ContinuedPoint, points: readonly ContinuedPoint[]): string[] {
  const { truncation, interval } = first.family;
  if (isIsolated(truncation, first.family.state(first), first.family.problemAt(first.value))) return [];
  const away = ({ value }: ContinuedPoint): number => Math.abs(value - first.value);
  const half = Math.max(...points.map(away)) / 2;
  const point = points.reduce((a, b) => (Math.abs(away(b) - half) < Math.abs(away(a) - half) ? b : a));
  const scan = new Scan(truncation, interval);
  const reached = scan.steadyAt(scan.fractionOf(point.value));
  const sizes = kindSizes(truncation.problem, point.family.state(point));
  const distance = reached instanceof Failure ? NaN : largestDifference(kindSizes(truncation.problem, reached), sizes);
  if (distance <= NOTICEABLE * truncation.tolerance) return [];
  const at = ({ value }: ContinuedPoint): string => `${interval.vary} = ${Number(value.toPrecision(5))}`;
  const elsewhere =
    distance > 0 ? `a state that differs from it by ${distance.toPrecision(2)}` : 'no state that was found';
  return [
    `This model's steady states depend on the way to them. The branch keeps the memory of the way at ${at(first)}, ` +
      `but at ${at(point)} the start leads to ${elsewhere}. Use steady at each value, as in a sweep.`,
  ];
}
