import { mean } from '../../numerics/statistics.js';
import { bounds } from './bounds.js';
import { evaluate, readsTime, type Expression, type Reading } from './expression.js';

/** Values that are this far below a rate's peak lie in the tail of a pulse or of a switch. */
const IN_THE_TAIL = 1e-6;
const TRIALS = [1, 2, 3, 4, 5, 6];
/** These also have shares next to 0 and of 1. */
const WIDER_TRIALS = [0.01, ...TRIALS, 7];

const isUsable = (value: number): boolean => value > 0 && value < Infinity;

function madeUp(reading: Reading, trial: number): number {
  if (reading.op === 'time') return trial ** 2 / 3;
  if (reading.op === 'degree') return 4;
  return reading.op === 'neighbours' ? 1 + (Math.round(trial * (1 + reading.slot)) % 3) : trial / 7;
}

/** A large value that a bounded rate takes at some time. The bounds only steer the search, since they may be far too wide. */
function peakInTime(expression: Expression, trial: number): number {
  const highest = (from: number, to: number): number =>
    bounds(expression, (reading) =>
      reading.op === 'time' ? [from, to] : [madeUp(reading, trial), madeUp(reading, trial)],
    )[1];
  if (highest(0, Infinity) === Infinity) return 0;
  let [from, to] = [0, readsTime(expression) ? 1e9 : 0];
  while (to - from > 1e-6) {
    const middle = (from + to) / 2;
    [from, to] = highest(from, middle) >= highest(middle, to) ? [from, middle] : [middle, to];
  }
  return highest(to, to);
}

/**
 * The usual size of a rate where it is not zero, from a few made-up surroundings. It only sets scales of time. Seeded
 * simulations depend on those, so it must keep giving the same numbers.
 */
export function typicalValue(expression: Expression): number {
  const values = TRIALS.map((trial) => evaluate(expression, (reading) => madeUp(reading, trial))).filter(isUsable);
  if (values.length === 0) return 1;
  const peak = Math.max(0, ...WIDER_TRIALS.map((trial) => peakInTime(expression, trial)).filter(isUsable));
  return mean(values) < IN_THE_TAIL * peak ? peak : mean(values);
}
