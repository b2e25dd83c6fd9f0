import { expressionParser } from '#libraries';
import type {
  ConditionalNode,
  ConstantNode,
  FunctionNode,
  MathNode,
  OperatorNode,
  ParenthesisNode,
  RelationalNode,
  SymbolNode,
} from 'mathjs';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { OPERATIONS, type Formula, type Operation } from './expression.js';
import type { Rate } from '../format/types.js';

const LONGEST_RATE = 500;

/** The number of arguments that each takes. 0 means any. */
const FUNCTIONS = new Map<string, number>([
  ...['abs', 'exp', 'log', 'log2', 'log10', 'sqrt', 'sin', 'cos', 'tanh', 'floor', 'n', 'share'].map(
    (name) => [name, 1] as const,
  ),
  ...['pow', 'mod', 'links'].map((name) => [name, 2] as const),
  ['min', 0],
  ['max', 0],
]);

const NAMES = new Map<string, Formula>([
  ['pi', { op: 'number', value: Math.PI }],
  ['e', { op: 'number', value: Math.E }],
  ['k', { op: 'degree' }],
  ['t', { op: 'time' }],
]);

const ALLOWED = `Use numbers, parameters, k, t, + - * / ^, comparisons, brackets and the functions ${[...FUNCTIONS.keys()].join(', ')}.`;

const trees = new Map<string, MathNode>();

function parseExpression(text: string): MathNode {
  if (!trees.has(text)) trees.set(text, expressionParser()(text));
  return trees.get(text)!;
}

/** Translates the text of a rate. `declared` are the model's parameters, which hide any other meaning of their names. */
export function parseRate(rate: Rate, declared: readonly string[], where: string): Formula {
  if (typeof rate === 'number') return { op: 'number', value: rate };
  if (declared.includes(rate)) return { op: 'parameter', name: rate };

  const refuse = (problem: string, fix = ALLOWED): never => {
    throw new InputError(`${where}: the rate ${quote(rate)} ${problem}. ${fix}`);
  };

  function translateSymbol(name: string): Formula {
    if (declared.includes(name)) return { op: 'parameter', name };
    const others = declared.length > 0 ? `, or use one of: ${declared.join(', ')}` : '';
    return NAMES.get(name) ?? refuse(`uses the unknown name ${quote(name)}`, `Declare it under "parameters"${others}.`);
  }

  function stateOf(node: MathNode): string {
    const name: unknown = node.type === 'SymbolNode' ? (node as SymbolNode).name : (node as ConstantNode).value;
    return typeof name === 'string'
      ? name
      : refuse(
          `has ${quote(node.toString())} where a state is needed`,
          'A state that is not a plain name goes in quotes.',
        );
  }

  function translateCall({ fn: { name }, args }: FunctionNode): Formula {
    const isFactor = declared.includes(name) || NAMES.has(name);
    const count =
      FUNCTIONS.get(name) ??
      refuse(
        `is not plain arithmetic (there is no function ${quote(name)})`,
        isFactor ? `For a product, write ${name} * (…).` : ALLOWED,
      );
    if (args.length !== (count || Math.max(1, args.length))) {
      refuse(`gives ${name} ${args.length} arguments`, `It takes ${count || 'at least 1'}.`);
    }
    if (name === 'n' || name === 'share' || name === 'links') {
      if (declared.includes(name))
        refuse(`calls ${name}, which the parameter of that name hides`, 'Rename the parameter.');
      const [state, other] = args.map(stateOf);
      return name === 'links' ? { op: name, state, other } : { op: name === 'n' ? 'neighbours' : name, state };
    }
    const [op, operands] = [name as Operation, args.map(translate)];
    return count > 0 ? { op, operands } : operands.reduce((a, b) => ({ op, operands: [a, b] }));
  }

  function translate(node: MathNode): Formula {
    switch (node.type) {
      case 'ParenthesisNode':
        return translate((node as ParenthesisNode).content);
      case 'SymbolNode':
        return translateSymbol((node as SymbolNode).name);
      case 'FunctionNode':
        if ((node as FunctionNode).fn.type === 'SymbolNode') return translateCall(node as FunctionNode);
        break;
      case 'ConstantNode': {
        const { value } = node as ConstantNode;
        if (typeof value === 'number') return { op: 'number', value };
        break;
      }
      case 'ConditionalNode': {
        const { condition, trueExpr, falseExpr } = node as ConditionalNode;
        return { op: 'choose', operands: [condition, trueExpr, falseExpr].map(translate) };
      }
      case 'RelationalNode': {
        const { conditionals, params } = node as RelationalNode;
        return conditionals
          .map((op, at): Formula => ({ op: op as Operation, operands: params.slice(at, at + 2).map(translate) }))
          .reduce((a, b) => ({ op: 'and', operands: [a, b] }));
      }
      case 'OperatorNode': {
        const { fn, args } = node as OperatorNode;
        if (fn === 'unaryPlus') return translate(args[0]);
        if (Object.hasOwn(OPERATIONS, fn)) return { op: fn as Operation, operands: args.map(translate) };
      }
    }
    return refuse('is not plain arithmetic');
  }

  if (rate.trim() === '') refuse('is empty');
  if (rate.length > LONGEST_RATE) refuse(`is longer than ${LONGEST_RATE} characters`, 'Shorten it.');
  if (rate.replace(/"[^"]*"|'[^']*'/g, '').includes('#')) refuse('is not plain arithmetic');
  let tree: MathNode;
  try {
    tree = parseExpression(rate);
  } catch (error) {
    return refuse(`is not plain arithmetic (${(error as Error).message})`);
  }
  return translate(tree);
}
