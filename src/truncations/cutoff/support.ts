import { Schema } from '../../model/format/schema.js';
import { measuredClasses } from '../../moments/measured.js';
import {
  degreeCoefficients,
  logBinomial,
  logFactorial,
  slotShares,
  timesLog,
  uncountedShare,
} from '../../moments/starts.js';
import type { DegreeDistribution } from '../../problem/degrees.js';
import type { Start } from '../../problem/start.js';

/**
 * Visits the neighbourhoods, on the counted axes, that hold more than `least` of a kind of node or link at the start.
 * A hub counts for more than its share, as it does in the closures.
 */
export function visitSupport(
  schema: Schema,
  start: Start,
  isCounted: readonly boolean[],
  least: number,
  visit: (point: number[]) => void,
): void {
  const classes = measuredClasses(start);
  if (classes)
    return classes.forEach(({ neighbours }) => visit(neighbours.map((count, axis) => (isCounted[axis] ? count : 0))));

  const [shares, { degrees }] = [slotShares(schema, start), start];
  const axes = [...shares.keys()].filter((axis) => isCounted[axis] && shares[axis] > 0);
  const point = shares.map(() => 0);
  const sharesFrom = (at: number): number => axes.slice(at).reduce((sum, axis) => sum + shares[axis], 0);

  /** Deals `left` neighbours to the axes from `at` on. `rarest` is the size of the rarest kind of link so far. */
  function deal(at: number, left: number, weight: number, rarest: number): void {
    if (at === axes.length) return left === 0 ? visit(point) : undefined;
    const axis = axes[at];
    const [own, others] = [shares[axis] / sharesFrom(at), sharesFrom(at + 1) / sharesFrom(at)];
    for (let count = others > 0 ? 0 : left; count <= left; count++) {
      const chance = Math.exp(logBinomial(left, count) + timesLog(count, own) + timesLog(left - count, others));
      const unit = count > 0 ? Math.min(rarest, shares[axis] * degrees.mean) : rarest;
      point[axis] = count;
      // With rare neighbours alone still to come, their own unit decides.
      const later = count < left ? Math.min(unit, sharesFrom(at + 1) * degrees.mean) : unit;
      if (weight * chance >= least * later) deal(at + 1, left - count, weight * chance, unit);
    }
  }

  const top = largestDegree(degrees, least);
  degreeCoefficients(degrees, uncountedShare(isCounted, shares), top).forEach((coefficient, level) => {
    const weight = coefficient * sharesFrom(0) ** level * Math.max(1, level / (1 + degrees.mean)) ** 2;
    if (weight > 0) deal(0, level, weight, 1);
  });
}

/** The degree above which fewer than about `least` of the nodes are. */
export function largestDegree({ mean, probabilities }: DegreeDistribution, least: number): number {
  if (probabilities) return probabilities.findLastIndex((share) => share > least * 1e-3);
  let degree = Math.ceil(mean) + 1;
  while (timesLog(degree, mean) - mean - logFactorial(degree) > Math.log(least * Math.min(1, mean)) - 3) degree++;
  return degree;
}
