// Finding where a rate turns negative, NaN or infinite, by interval bisection.
import { bounds, type Range } from '../model/rates/bounds.js';
import { evaluate, type Expression, type Reading } from '../model/rates/expression.js';
import type { ModelEvent } from '../model/compile/events.js';
import { timeResolution } from './fluctuation-intervals.js';

/** How far below zero rounding may take a rate such as 1 − share(A) − share(B). */
export const ROUNDING = 1e-12;
/** Enough to bisect any stretch of time twice over. */
const MOST_STEPS = 256;

export const isValidRate = ([low, high]: Range): boolean => low >= -ROUNDING && high < Infinity;

/** Thrown where the model is not at hand. The process turns it into the user's error. */
export class BadRate extends Error {
  constructor(
    readonly reaction: ModelEvent,
    readonly node: number,
    readonly value: number,
    readonly t: number,
  ) {
    super('A rate is negative or not finite.');
  }
}

/** The first time in a range at which a rate is negative, NaN or infinite, if all else stays as it is. */
export function firstInvalidRate(
  expression: Expression,
  read: (reading: Exclude<Reading, { op: 'time' }>) => number,
  times: Range,
): { t: number; value: number } | undefined {
  const valueAt = (t: number): number => evaluate(expression, (reading) => (reading.op === 'time' ? t : read(reading)));
  const blowsUp = (t: number, away: number): boolean => valueAt(t) > Math.max(1000, 4 * Math.abs(valueAt(t + away)));
  const pending = [times];
  for (let step = 0; step < MOST_STEPS && pending.length > 0; step++) {
    const [from, to] = pending.pop()!;
    const range = bounds(expression, (reading) =>
      reading.op === 'time' ? [from, to] : [read(reading), read(reading)],
    );
    if (isValidRate(range)) continue;
    if (to - from > timeResolution(from)) {
      const middle = (from + to) / 2;
      pending.push([middle, to], [from, middle]);
      continue;
    }
    // A pole falls between two floating-point numbers as a rule, so it is known by its flanks.
    const away = 1000 * timeResolution(from);
    if (range[1] === Infinity && (blowsUp(from, -away) || blowsUp(to, away))) return { t: to, value: Infinity };
    const value = valueAt(to);
    if (!isValidRate([value, value])) return { t: to, value };
  }
  return undefined;
}
