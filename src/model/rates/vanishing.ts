// Where a rate is zero, proved from its syntax tree: absent states are set to 0, like terms cancel, and interval
// arithmetic bounds the rest. What cannot be proved counts as possible.
import { Schema, type StateId } from '../format/schema.js';
import { bounds, type Range } from './bounds.js';
import {
  constant,
  folded,
  leavesOf,
  readsNeighbourhood,
  substitute,
  type Expression,
  type Reading,
} from './expression.js';

const COMPARISONS = ['smaller', 'smallerEq', 'larger', 'largerEq', 'equal', 'unequal'];
/** Like terms whose sum is this small a part of them have cancelled but for rounding. */
const CANCELLED = 1e-12;

const sumOf = (parts: readonly Expression[]): Expression =>
  parts.length === 0 ? constant(0) : parts.reduce((sum, part) => folded('add', sum, part));

/** An expression as a sum of multiples of its parts that are not sums. */
function summands(expression: Expression, weight = 1): [part: Expression, weight: number][] {
  if (expression.op === 'number') return [[constant(1), weight * expression.value]];
  if (!('operands' in expression)) return [[expression, weight]];
  const { op, operands } = expression;
  const [a, b] = operands;
  if (op === 'add' || op === 'subtract')
    return [...summands(a, weight), ...summands(b, op === 'add' ? weight : -weight)];
  if (op === 'unaryMinus') return summands(a, -weight);
  if (op === 'multiply' && a.op === 'number') return summands(b, weight * a.value);
  if (op === 'multiply' && b.op === 'number') return summands(a, weight * b.value);
  return op === 'divide' && b.op === 'number' ? summands(a, weight / b.value) : [[expression, weight]];
}

function collected(expression: Expression): Expression {
  const alike = new Map<string, [Expression, number]>();
  for (const [part, weight] of summands(expression)) {
    const sum = weight + (alike.get(JSON.stringify(part))?.[1] ?? 0);
    alike.set(JSON.stringify(part), [part, Math.abs(sum) < CANCELLED * Math.abs(weight) ? 0 : sum]);
  }
  return sumOf(
    [...alike.values()].flatMap(([part, weight]) =>
      weight === 0 ? [] : weight === 1 ? part : folded('multiply', constant(weight), part),
    ),
  );
}

/** Interval arithmetic does not see that x − x is 0, or that x / x is 1. */
function cancelled(expression: Expression): Expression {
  if (!('operands' in expression)) return expression;
  const [{ op }, operands] = [expression, expression.operands.map(cancelled)];
  const [a, b] = operands;
  if (op === 'divide' && JSON.stringify(a) === JSON.stringify(b)) return folded('unequal', a, constant(0));
  if (COMPARISONS.includes(op)) return folded(op, collected(folded('subtract', a, b)), constant(0));
  return collected(folded(op, ...operands));
}

/** The rate in a network that has these states alone. In it, `degree` counts the neighbours that it does not name. */
function restricted(
  rate: Expression,
  { slots }: Schema,
  present: readonly StateId[],
): { rate: Expression; counts: Reading[] } {
  const leaves = leavesOf(rate);
  const open = [...slots.keys()].filter((slot) => present.includes(slots[slot].state));
  const named = open.filter((slot) => leaves.some((leaf) => leaf.op === 'neighbours' && leaf.slot === slot));
  const counts = named.map((slot): Reading => ({ op: 'neighbours', slot }));
  if (named.length < open.length) counts.push({ op: 'degree' });
  const sumsToOne = present.every((state) => leaves.some((leaf) => leaf.op === 'share' && leaf.state === state));
  const otherShares = (): Expression => sumOf(present.slice(1).map((state) => ({ op: 'share', state })));
  const replace = (reading: Reading): Expression => {
    if (reading.op === 'degree') return sumOf(counts);
    if ('slot' in reading && !open.includes(reading.slot)) return constant(0);
    if ('state' in reading && !present.includes(reading.state)) return constant(0);
    const isDetermined = reading.op === 'share' && sumsToOne && reading.state === present[0];
    return isDetermined ? folded('subtract', constant(1), otherShares()) : reading;
  };
  return { rate: cancelled(substitute(rate, replace)), counts };
}

const anyValue = ({ op }: Reading): Range => [0, op === 'share' ? 1 : Infinity];

/** Whether a rate is 0 at all times, at every node that has a link, in any network that has these states alone. */
export function vanishesAmong(whole: Expression, schema: Schema, present: readonly StateId[]): boolean {
  const { rate, counts } = restricted(whole, schema, present);
  const isZeroWith = (count: Reading): boolean =>
    bounds(rate, (reading) =>
      JSON.stringify(reading) === JSON.stringify(count) ? [1, Infinity] : anyValue(reading),
    )[1] <= 0;
  return counts.every(isZeroWith);
}

/** Whether a rate can be positive at a node without links. */
export function actsWithoutLinks(whole: Expression, schema: Schema, present: readonly StateId[]): boolean {
  const alone = substitute(whole, (reading) => (readsNeighbourhood(reading) ? constant(0) : reading));
  return bounds(restricted(alone, schema, present).rate, anyValue)[1] > 0;
}
