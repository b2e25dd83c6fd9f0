// The period with which rates repeat in the long run, from their syntax trees.
import { bounds, type Range } from './bounds.js';
import { constant, folded, readsNeighbourhood, readsNetwork, readsTime, type Expression } from './expression.js';

/** Periods whose ratio needs larger whole numbers than this have no common multiple that could be followed. */
const MOST_REPEATS = 2000;

/** slope × t, plus something that repeats with each of these periods' common multiples. */
interface Drift {
  slope: number;
  periods: number[];
}

export interface Periods {
  /** The least common multiple, and the shortest of the parts. */
  whole: number;
  shortest: number;
}

/** The rate with a constant in place of each part that has at most the share `slack` of its change left after `from`. */
function lastingForm(whole: Expression, from: number, slack: number): Expression {
  if (!('operands' in whole) || !readsTime(whole)) return whole;
  const part = folded(whole.op, ...whole.operands.map((operand) => lastingForm(operand, from, slack)));
  if (readsNeighbourhood(part) || readsNetwork(part)) return part;
  const [[least, most], [low, high]] = [0, from].map((t) => bounds(part, (): Range => [t, Infinity]));
  return high - low <= slack * Math.min(1, most - least) ? constant(low <= 0 && high >= 0 ? 0 : low) : part;
}

function driftOf(part: Expression): Drift | undefined {
  if (!('operands' in part)) return { slope: Number(part.op === 'time'), periods: [] };
  const drifts = part.operands.map(driftOf);
  if (drifts.includes(undefined)) return undefined;
  const periods = drifts.flatMap((drift) => drift!.periods);
  const [a, b = 0, c = 0] = drifts.map((drift) => drift!.slope);
  if (a === 0 && b === 0 && c === 0) return { slope: 0, periods };

  const [first, second] = part.operands.map((operand) => (operand.op === 'number' ? operand.value : NaN));
  const sloped = (slope: number, ...own: number[]): Drift | undefined => {
    const isLevel = Math.abs(slope) < 1e-12 * Math.min(Math.abs(a), Math.abs(b));
    const drift = { slope: isLevel ? 0 : slope, periods: [...periods, ...own.map(Math.abs)] };
    return [slope, ...own].every(Number.isFinite) ? drift : undefined;
  };
  switch (part.op) {
    case 'add':
      return sloped(a + b);
    case 'subtract':
      return sloped(a - b);
    case 'unaryMinus':
      return sloped(-a);
    case 'multiply':
      return sloped(a === 0 ? first * b : a * second);
    case 'divide':
      return sloped(a / second);
    case 'floor':
      return sloped(a, 1 / a);
    case 'mod':
      return sloped(0, second / a);
    case 'sin':
    case 'cos':
      return sloped(0, (2 * Math.PI) / a);
    default:
      return undefined;
  }
}

function commonMultiple(a: number, b: number): number {
  const [short, long] = a < b ? [a, b] : [b, a];
  for (let times = 1; times * long <= MOST_REPEATS * short; times++) {
    const repeats = (times * long) / short;
    if (Math.abs(repeats - Math.round(repeats)) < 1e-9 * repeats) return times * long;
  }
  return Infinity;
}

/**
 * How these rates depend on the time after `from`, apart from transients that are within `slack` of their end. They are aperiodic while a
 * trend or a switch is still to come, and where their periods have no common multiple.
 */
export function periodsOf(
  rates: readonly (Expression | undefined)[],
  from: number,
  slack: number,
): Periods | 'constant' | 'aperiodic' {
  const drifts = rates.filter(readsTime).map((rate) => driftOf(lastingForm(rate!, from, slack)));
  if (drifts.some((drift) => drift?.slope !== 0)) return 'aperiodic';
  const periods = drifts.flatMap((drift) => drift!.periods);
  if (periods.length === 0) return 'constant';
  const whole = periods.reduce((a, b) => (a === Infinity ? a : commonMultiple(a, b)));
  return whole === Infinity ? 'aperiodic' : { whole, shortest: Math.min(...periods) };
}
