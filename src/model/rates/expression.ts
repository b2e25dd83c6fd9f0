// A rate as plain data. Only these operations exist, so nothing else in a user's text can ever run.
import { Schema, type LinkEnd, type Slot, type StateId } from '../format/schema.js';
import type { Parameters } from '../format/types.js';

const truth = (holds: boolean): number => (holds ? 1 : 0);
/** A comparison with NaN must not hide it as a 0. */
const comparison = (holds: (a: number, b: number) => boolean) => (a: number, b: number) =>
  Number.isNaN(a) || Number.isNaN(b) ? NaN : truth(holds(a, b));

export const OPERATIONS = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => (a === 0 && b === 0 ? 0 : a / b),
  pow: Math.pow,
  unaryMinus: (a) => -a,
  abs: Math.abs,
  exp: Math.exp,
  log: Math.log,
  log2: Math.log2,
  log10: Math.log10,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tanh: Math.tanh,
  floor: Math.floor,
  mod: (a, b) => (b === 0 ? a : a - b * Math.floor(a / b)),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  smaller: comparison((a, b) => a < b),
  smallerEq: comparison((a, b) => a <= b),
  larger: comparison((a, b) => a > b),
  largerEq: comparison((a, b) => a >= b),
  equal: comparison((a, b) => a === b),
  unequal: comparison((a, b) => a !== b),
  and: (a, b) => (a === 0 ? 0 : Math.abs(Math.sign(a) * Math.sign(b))),
  or: (a, b) => (a === 0 ? Math.abs(Math.sign(b)) : Math.abs(Math.sign(a))),
  not: (a) => 1 - Math.abs(Math.sign(a)),
  choose: (a, b, c) => (Number.isNaN(a) ? NaN : a === 0 ? c : b),
} satisfies Record<string, (a: number, b: number, c: number) => number>;

export type Operation = keyof typeof OPERATIONS;

/** What a rate reads, with states by name. */
export type NamedReading =
  | { op: 'time' }
  | { op: 'degree' }
  | { op: 'neighbours'; state: string }
  | { op: 'share'; state: string }
  | { op: 'links'; state: string; other: string };

/** A density in the whole network. That of links is their ends in a slot, over the multiplicity. */
export type NetworkReading = { op: 'share'; state: StateId } | ({ op: 'links'; multiplicity: number } & LinkEnd);

/** What a rate reads while the model runs. */
export type Reading = { op: 'time' } | { op: 'degree' } | { op: 'neighbours'; slot: Slot } | NetworkReading;

/** A rate as written: with parameters, and with states or patterns by name. */
export type Formula =
  | { op: 'number'; value: number }
  | { op: 'parameter'; name: string }
  | NamedReading
  | { op: Operation; operands: Formula[] };

/** A rate at given parameters, with all that is constant worked out. Each operation has one, two or three operands. */
export type Expression = { op: 'number'; value: number } | Reading | { op: Operation; operands: Expression[] };

export const constant = (value: number): { op: 'number'; value: number } => ({ op: 'number', value });

/** The formula must name states, and no patterns. */
export function bind(formula: Formula, parameters: Parameters, schema: Schema): Expression {
  const idOf = (name: string): StateId => schema.states.indexOf(name);
  switch (formula.op) {
    case 'number':
    case 'time':
    case 'degree':
      return formula;
    case 'parameter':
      return constant(parameters[formula.name]);
    case 'neighbours':
      return { op: 'neighbours', slot: schema.slotOf(idOf(formula.state)) };
    case 'share':
      return { op: 'share', state: idOf(formula.state) };
    case 'links': {
      const [state, slot] = [idOf(formula.state), schema.slotOf(idOf(formula.other))];
      return { op: 'links', state, slot, multiplicity: schema.multiplicity(state, slot) };
    }
  }
  return folded(formula.op, ...formula.operands.map((operand) => bind(operand, parameters, schema)));
}

/** An operation, worked out as far as its constant operands decide it. */
export function folded(op: Operation, ...operands: Expression[]): Expression {
  const values = operands.map((operand) => (operand.op === 'number' ? operand.value : undefined));
  const [a, b, c] = values as number[];
  if (!values.includes(undefined)) return constant(OPERATIONS[op](a, b, c));
  // A parameter of 0 switches a rule off, whatever else its rate reads.
  if ((op === 'multiply' && values.includes(0)) || (op === 'divide' && a === 0)) return constant(0);
  return op === 'choose' && Number.isFinite(a) ? operands[a === 0 ? 2 : 1] : { op, operands };
}

export function leavesOf<Tree extends Formula | Expression>(tree: Tree): Exclude<Tree, { op: Operation }>[] {
  return ('operands' in tree ? (tree.operands as Tree[]).flatMap(leavesOf) : [tree]) as Exclude<
    Tree,
    { op: Operation }
  >[];
}

/** The same formula with each leaf replaced. */
export function mapLeaves(formula: Formula, replace: (leaf: Exclude<Formula, { op: Operation }>) => Formula): Formula {
  if (!('operands' in formula)) return replace(formula);
  return { ...formula, operands: formula.operands.map((operand) => mapLeaves(operand, replace)) };
}

/** The same expression with each reading replaced. */
export function substitute(expression: Expression, replace: (reading: Reading) => Expression): Expression {
  if (expression.op === 'number') return expression;
  if (!('operands' in expression)) return replace(expression);
  return folded(expression.op, ...expression.operands.map((operand) => substitute(operand, replace)));
}

export function statesNamed(formula: Formula): string[] {
  return leavesOf(formula).flatMap((leaf) =>
    'other' in leaf ? [leaf.state, leaf.other] : 'state' in leaf ? leaf.state : [],
  );
}

export function statesRead(expression: Expression, { slots }: Schema): StateId[] {
  return leavesOf(expression).flatMap((leaf) => [
    ...('state' in leaf ? [leaf.state] : []),
    ...('slot' in leaf ? [slots[leaf.slot].state] : []),
  ]);
}

export function parametersRead(formula: Formula): string[] {
  return [...new Set(leavesOf(formula).flatMap((leaf) => (leaf.op === 'parameter' ? leaf.name : [])))];
}

function reads(...ops: string[]): (tree: Formula | Expression | undefined) => boolean {
  const test = (tree: Formula | Expression | undefined): boolean =>
    tree !== undefined && ('operands' in tree ? tree.operands.some(test) : ops.includes(tree.op));
  return test;
}

export const readsTime = reads('time');
export const readsNeighbourhood = reads('degree', 'neighbours');
export const readsNetwork = reads('share', 'links');
export const varies = reads('time', 'degree', 'neighbours', 'share', 'links');

export function evaluate(expression: Expression, read: (reading: Reading) => number): number {
  if (expression.op === 'number') return expression.value;
  if (!('operands' in expression)) return read(expression);
  const [a, b, c] = expression.operands;
  return OPERATIONS[expression.op](evaluate(a, read), b ? evaluate(b, read) : 0, c ? evaluate(c, read) : 0);
}

export function jumpsWithNetwork(rate: Expression | undefined): boolean {
  if (!rate || !('operands' in rate) || !readsNetwork(rate)) return false;
  return (
    ['smaller', 'smallerEq', 'larger', 'largerEq', 'floor'].includes(rate.op) || rate.operands.some(jumpsWithNetwork)
  );
}
