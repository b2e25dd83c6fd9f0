import { Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import { invaderHint } from '../../problem/residents.js';
import { noThreshold } from '../../problem/vary.js';
import type { Solved } from '../../truncations/truncation.js';
import { pathDependenceWarnings } from './path-dependence.js';
import { follow, amplitudeSlope, reversed } from './path.js';
import type { Scan } from './scan.js';
import { findFolds } from './special-points.js';

const FRACTIONS = [0.5, 0.25, 0.75, 0.05, 0.95, 0, 1, 0.005, 0.995];

/** Follows the active branch to where it meets the absorbing states. */
export function findThreshold(
  scan: Scan,
  options: Interval,
): { value: number; uncertainty: number; solved: Omit<Solved, 'y'>; warnings: string[] } {
  const first = scan.findActive(FRACTIONS);
  if (!first)
    throw (
      scan.firstFailure() ??
      noThreshold(
        options,
        `this start ends in an absorbing state throughout. Use branch to see which.${invaderHint(scan.truncation.problem)}`,
      )
    );
  const fading = amplitudeSlope(first) < 0 ? first : reversed(first);
  const folds: string[] = [];
  for (const start of [fading, reversed(fading)]) {
    const { points, transcritical, cutShort } = follow(start, 0.15, 0.15);
    if (cutShort) throw new Failure('unconverged', cutShort);
    folds.push(...findFolds(points).map(({ point }) => `${options.vary} = ${point.value.toPrecision(6)}`));
    if (!transcritical) continue;
    const { state, value, uncertainty } = transcritical;
    const hysteresis = `The active branch folds at ${folds.join(' and ')}, so the transition has hysteresis. Use branch to see it.`;
    const solved = { ...scan.truncation.solved(state), error: points.at(-1)!.error || undefined };
    const warnings = [...(folds.length > 0 ? [hysteresis] : []), ...pathDependenceWarnings(scan, first, points)];
    return { value, uncertainty, solved, warnings };
  }
  const turning = folds.length > 0 ? `folds at ${folds.join(' and ')}, and leaves the interval` : 'spans the interval';
  throw noThreshold(
    options,
    `the active branch ${turning} without meeting the absorbing states. Widen it, or use branch.${invaderHint(scan.truncation.problem)}`,
  );
}
