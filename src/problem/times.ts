import { checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { described, option } from '../spelling.js';
import type { RunOptions } from './options.js';

/** The times to report, rising. A grid runs from `startTime` to `until`, both included. */
export function sampleTimes({
  times,
  until,
  every,
  startTime: from = 0,
}: Pick<RunOptions, 'times' | 'until' | 'every' | 'startTime'>): number[] {
  const range = { min: from, max: LIMITS.time };
  if (times !== undefined) {
    if (until !== undefined || every !== undefined)
      throw new InputError(`Give ${option('times')}, or ${option('until')} and ${option('every')}, not both.`);
    if (!Array.isArray(times)) throw new InputError(`times is ${quote(times)}, but must be a list, such as [1, 10].`);
    checkNumber('The number of sample times', times.length, { min: 1, max: LIMITS.sampleTimes, integer: true });
    const name = described('A sample time', 'times');
    return [...new Set(Array.from(times, (t) => checkNumber(name, t, range)))].sort((a, b) => a - b);
  }
  if (until === undefined)
    throw new InputError(`Say how long to run: give ${option('until')}, or a list of ${option('times')}.`);
  const span = checkNumber('until', until, range) - from;
  if (every !== undefined) checkNumber('every', every, { above: 0 });
  if (span === 0) return [until];
  const spacing = every ?? span / 100;
  const intervals = Math.max(1, Math.ceil(span / spacing - 1e-9));
  const count = `The number of sample times (${option('until')} / ${option('every')})`;
  checkNumber(count, intervals, { min: 1, max: LIMITS.sampleTimes });
  // Rounding turns 3 × 0.1 into the 0.3 that was meant.
  return [...Array.from({ length: intervals }, (_, index) => Number((from + index * spacing).toPrecision(14))), until];
}
