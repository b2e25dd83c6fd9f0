// Most courses forget their errors. One that swings on and on adds them up, and one that passes a saddle multiplies them.
// Such a course is solved twice.
import { largestDifference } from '../../numerics/vectors.js';
import type { Sample } from '../../problem/results.js';
import { option } from '../../spelling.js';
import { SaddlePassage } from './monitors/saddle-passage.js';
import { TurningPoints } from './monitors/turning-points.js';

/** The swings, and the gain in speed, from which on a course is sensitive. */
const SENSITIVE = { swings: 6, speedUp: 30 };
/** The second solution has this many times the tolerance. */
export const LOOSER = 10;
/** An error of this many times the tolerance is reported. */
const REPORTED = 10;

export function isSensitive({ swingCount }: TurningPoints, { speedUp }: SaddlePassage): boolean {
  return swingCount > SENSITIVE.swings || speedUp > SENSITIVE.speedUp;
}

const numbersOf = ({ nodes, links }: Sample): number[] => [...Object.values(nodes), ...Object.values(links)];

/** What the difference from a solution at a looser tolerance says of a course's error. */
export function driftWarnings(series: readonly Sample[], looser: readonly Sample[], tolerance: number): string[] {
  // Errors fall about as the tolerance does. Half of that gain is kept in reserve.
  const errors = series.map((sample, at) => (2 * largestDifference(numbersOf(sample), numbersOf(looser[at]))) / LOOSER);
  const first = errors.findIndex((error) => error > REPORTED * tolerance);
  if (first < 0) return [];
  const largest = errors.reduce((a, b) => Math.max(a, b));
  return [
    `This course magnifies small errors. From t = ${Number(series[first].t.toPrecision(3))} on it may be off by more than its tolerance, by up to about ${largest.toExponential(0)}. Lower ${option('tolerance')} to check it.`,
  ];
}
