// A rate such as 1 − exp(−share(I)) is lost in rounding once I is rare, just where its growth is decided. So each value
// is kept in two parts: what it would be without the rare kinds, and what they add to that.
import { OPERATIONS, readsNetwork, type Expression, type Operation, type Reading } from './expression.js';

export type Traced = readonly [base: number, trace: number];

/** Bases that agree this closely are equal but for rounding. */
const CANCELLED = 1e-11;

const whole = ([base, trace]: Traced): number => base + trace;
const negated = ([base, trace]: Traced): Traced => [-base, -trace];

function sum([a, da]: Traced, [b, db]: Traced): Traced {
  return [Math.abs(a + b) < CANCELLED * Math.abs(a) ? 0 : a + b, da + db];
}

const logarithm =
  (ofBase: number) =>
  ([a, da]: Traced): Traced | false =>
    Math.abs(da) < a / 2 && [Math.log(a) / ofBase, Math.log1p(da / a) / ofBase];

function power([a, da]: Traced, [b, db]: Traced): Traced | false {
  return Math.abs(da) < a / 2 && exponential(a ** b, (b + db) * Math.log1p(da / a) + db * Math.log(a));
}

/** `base` times e^`trace`. */
function exponential(base: number, trace: number): Traced | false {
  return Math.abs(trace) < 1 && base < Infinity && [base, base * Math.expm1(trace)];
}

const compared =
  (op: Operation) =>
  (a: Traced, b: Traced): Traced => [OPERATIONS[op](whole(sum(a, negated(b))), 0, 0), 0];
const isBelow = (a: Traced, b: Traced): boolean => whole(sum(a, negated(b))) < 0;

/** Each gives false where the trace is not small against its base, and nothing can be lost. */
const TRACED: Partial<Record<Operation, (a: Traced, b: Traced, c: Traced) => Traced | false>> = {
  add: sum,
  subtract: (a, b) => sum(a, negated(b)),
  unaryMinus: negated,
  multiply: ([a, da], [b, db]) => Number.isFinite(a * b) && [a * b, a * db + da * (b + db)],
  divide: ([a, da], [b, db]) => Math.abs(db) < Math.abs(b) / 2 && [a / b, (da - (a / b) * db) / (b + db)],
  pow: power,
  sqrt: (a) => power(a, [0.5, 0]),
  exp: ([a, da]) => exponential(Math.exp(a), da),
  log: logarithm(1),
  log2: logarithm(Math.LN2),
  log10: logarithm(Math.LN10),
  sin: ([a, da]) => [Math.sin(a), 2 * Math.cos(a + da / 2) * Math.sin(da / 2)],
  cos: ([a, da]) => [Math.cos(a), -2 * Math.sin(a + da / 2) * Math.sin(da / 2)],
  tanh: ([a, da]) => [Math.tanh(a), Math.tanh(da) * (1 - Math.tanh(a) * Math.tanh(a + da))],
  abs: (a) => (whole(a) < 0 ? negated(a) : a),
  min: (a, b) => !Number.isNaN(whole(a) + whole(b)) && (isBelow(a, b) ? a : b),
  max: (a, b) => !Number.isNaN(whole(a) + whole(b)) && (isBelow(a, b) ? b : a),
  choose: (a, b, c) => !Number.isNaN(whole(a)) && (whole(a) === 0 ? c : b),
  smaller: compared('smaller'),
  smallerEq: compared('smallerEq'),
  larger: compared('larger'),
  largerEq: compared('largerEq'),
  equal: compared('equal'),
  unequal: compared('unequal'),
};

const NOTHING: Traced = [0, 0];

function traced(expression: Expression, read: (reading: Reading) => Traced): Traced {
  if (expression.op === 'number') return [expression.value, 0];
  if (!('operands' in expression)) return read(expression);
  const { op, operands } = expression;
  const [a, b = NOTHING, c = NOTHING] = operands.map((operand) => traced(operand, read));
  const parts = (a[1] !== 0 || b[1] !== 0 || c[1] !== 0 || op === 'add' || op === 'subtract') && TRACED[op]?.(a, b, c);
  if (parts) return parts;
  const value = OPERATIONS[op](whole(a), whole(b), whole(c));
  // A power of a trace, or a trace over a trace, has no base of its own.
  return a[0] === 0 && Math.abs(value) < CANCELLED ? [0, value] : [value, 0];
}

export function evaluateWithTraces(expression: Expression, read: (reading: Reading) => Traced): number {
  return whole(traced(expression, read));
}

const SAFE: readonly Operation[] = ['multiply', 'divide', 'pow', 'sqrt', 'exp', 'unaryMinus'];

/** Whether what a rare share or density adds to a rate could be lost in rounding. */
export function mayCancel(expression: Expression): boolean {
  if (!('operands' in expression) || !readsNetwork(expression)) return false;
  return !SAFE.includes(expression.op) || expression.operands.some(mayCancel);
}
