// Interval arithmetic: what a rate can come to while its readings stay within ranges.
import { OPERATIONS, type Expression, type Operation, type Reading } from './expression.js';

export type Range = [low: number, high: number];

/** The range of a value that may be NaN. It spreads through every operation. */
const UNDEFINED: Range = [NaN, NaN];

const span = (...values: number[]): Range => [Math.min(...values), Math.max(...values)];
const holdsZero = ([low, high]: Range): boolean => low <= 0 && high >= 0;
const isZero = ([low, high]: Range): boolean => low === 0 && high === 0;
const negative = ([low, high]: Range): Range => [-high, -low];
const magnitude = (a: Range): Range => [holdsZero(a) ? 0 : Math.min(...a.map(Math.abs)), Math.max(-a[0], a[1])];
const truth = (a: Range): Range => [holdsZero(a) ? 0 : 1, isZero(a) ? 0 : 1];
const not = (a: Range): Range => [isZero(a) ? 1 : 0, holdsZero(a) ? 1 : 0];

/** For an operation that is monotonic in each operand. */
const atCorners =
  (operation: (a: number, b: number) => number) =>
  (a: Range, b: Range): Range =>
    span(operation(a[0], b[0]), operation(a[0], b[1]), operation(a[1], b[0]), operation(a[1], b[1]));

const rising =
  (operation: (a: number, b: number) => number) =>
  (a: Range, b: Range): Range => [operation(a[0], b[0]), operation(a[1], b[1])];

/** An infinite end is a limit, so 0 × ∞ counts as 0. */
const multiply = atCorners((a, b) => (a === 0 || b === 0 ? 0 : a * b));

function divide(a: Range, b: Range): Range {
  if (isZero(a)) return a;
  if (b[0] < 0 && b[1] >= 0) return [-Infinity, Infinity];
  if (b[1] < 0) return divide(negative(a), negative(b));
  return atCorners((top, bottom) => (top === 0 || bottom === Infinity ? 0 : top / Math.abs(bottom)))(a, b);
}

function pow(a: Range, b: Range): Range {
  const power = atCorners((base, exponent) => (base === 1 ? 1 : base ** exponent));
  if (a[0] >= 0) return power(a, b);
  if (b[0] !== b[1] || !Number.isInteger(b[0])) return UNDEFINED;
  if (b[0] % 2 === 0) return power(magnitude(a), b);
  return b[0] < 0 && holdsZero(a) ? [-Infinity, Infinity] : power(a, b);
}

/** For a wave of period 2π that is 1 at `crest`. */
const wave =
  (operation: (a: number) => number, crest: number) =>
  ([low, high]: Range): Range => {
    const passes = (phase: number): boolean =>
      Math.floor((high - phase) / (2 * Math.PI)) >= Math.ceil((low - phase) / (2 * Math.PI));
    const ends = span(operation(low), operation(high));
    return [passes(crest + Math.PI) ? -1 : ends[0], passes(crest) ? 1 : ends[1]];
  };

function mod(a: Range, b: Range): Range {
  const turns = rising(Math.floor)(divide(a, b), b);
  if (b[0] === b[1] && turns[0] === turns[1]) return rising(OPERATIONS.mod)(a, b);
  return span(0, ...b, ...(holdsZero(b) ? a : []));
}

const equal = (a: Range, b: Range): Range => [0, a[0] <= b[1] && b[0] <= a[1] ? 1 : 0];

const RANGES: Record<Exclude<Operation, 'choose'>, (a: Range, b: Range) => Range> = {
  add: rising(OPERATIONS.add),
  subtract: (a, b) => [a[0] - b[1], a[1] - b[0]],
  multiply,
  divide,
  pow,
  unaryMinus: negative,
  abs: magnitude,
  exp: rising(Math.exp),
  log: rising(Math.log),
  log2: rising(Math.log2),
  log10: rising(Math.log10),
  sqrt: rising(Math.sqrt),
  sin: wave(Math.sin, Math.PI / 2),
  cos: wave(Math.cos, 0),
  tanh: rising(Math.tanh),
  floor: rising(Math.floor),
  mod,
  min: rising(Math.min),
  max: rising(Math.max),
  smaller: atCorners(OPERATIONS.smaller),
  smallerEq: atCorners(OPERATIONS.smallerEq),
  larger: atCorners(OPERATIONS.larger),
  largerEq: atCorners(OPERATIONS.largerEq),
  equal,
  unequal: (a, b) => not(equal(a, b)),
  and: (a, b) => rising(Math.min)(truth(a), truth(b)),
  or: (a, b) => rising(Math.max)(truth(a), truth(b)),
  not,
};

const mayBeNaN = ([low, high]: Range): boolean => !(low <= high);

function rangeOf(expression: Expression, read: (reading: Reading) => Range): Range {
  if (expression.op === 'number') return [expression.value, expression.value];
  if (!('operands' in expression)) return read(expression);
  const { op, operands } = expression;
  const a = rangeOf(operands[0], read);
  if (mayBeNaN(a)) return UNDEFINED;
  if (op === 'choose') {
    const [ifTrue, ifFalse] = [
      isZero(a) ? [] : rangeOf(operands[1], read),
      holdsZero(a) ? rangeOf(operands[2], read) : [],
    ];
    return span(...ifTrue, ...ifFalse);
  }
  if ((op === 'and' && isZero(a)) || (op === 'or' && !holdsZero(a))) return truth(a);
  const b = operands.length > 1 ? rangeOf(operands[1], read) : a;
  if (mayBeNaN(b)) return UNDEFINED;
  return a[0] === a[1] && b[0] === b[1] ? span(OPERATIONS[op](a[0], b[0])) : RANGES[op](a, b);
}

/**
 * A range that holds the expression's value for all readings within their ranges, whose ends may be infinite. It may be
 * wider than need be, but is exact where each range is one point. Where the value may be NaN, it is the whole line.
 */
export function bounds(expression: Expression, read: (reading: Reading) => Range): Range {
  const range = rangeOf(expression, read);
  return mayBeNaN(range) ? [-Infinity, Infinity] : range;
}
