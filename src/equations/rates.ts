// Rates as mathematics, with no more brackets than they need.
import { algebra } from '#libraries';
import { InputError } from '../errors.js';
import { leavesOf, mapLeaves, type Formula, type NamedReading, type Operation } from '../model/rates/expression.js';
import { parseRate } from '../model/rates/parse.js';
import { bracketed, plain, type Language, type Markup } from './markup.js';

/** How tightly a form holds together. */
export const BINDING = { choice: 0, logic: 1, comparison: 2, sum: 3, product: 4, power: 5, atom: 6 } as const;

/** A name, or with `binding` a longer form such as k + l. */
export type LeafMarkup = (leaf: { op: 'parameter'; name: string } | NamedReading) => Markup & { binding?: number };

interface Form {
  written: string;
  binding: number;
}

const COMPARISONS: Partial<Record<Operation, Markup>> = {
  smaller: plain('<'),
  larger: plain('>'),
  smallerEq: { latex: '\\le', text: '<=' },
  largerEq: { latex: '\\ge', text: '>=' },
  equal: { latex: '=', text: '==' },
  unequal: { latex: '\\ne', text: '!=' },
};
const FUNCTION_NAMES: Partial<Record<Operation, string>> = {
  log: '\\ln',
  log2: '\\log_2',
  log10: '\\log_{10}',
  mod: '\\operatorname{mod}',
};
const FENCES: Partial<Record<Operation, string[]>> = {
  abs: ['\\left|', '\\right|'],
  floor: ['\\left\\lfloor ', '\\right\\rfloor '],
  sqrt: ['\\sqrt{', '}'],
};

const isLogical = ({ op }: Formula): boolean => op in COMPARISONS || ['and', 'or', 'not'].includes(op);

function numberMarkup(value: number): Markup & { binding?: number } {
  if (value === Math.PI) return { latex: '\\pi ', text: 'pi' };
  if (value === Math.E) return { latex: '\\mathrm{e}', text: 'e' };
  const [text, [digits, exponent]] = [String(value), String(value).split('e')];
  if (exponent === undefined) return plain(text);
  return { latex: `${digits} \\cdot 10^{${Number(exponent)}}`, text, binding: BINDING.product };
}

function write(rate: Formula, language: Language, leafMarkup: LeafMarkup, binding: number): string {
  const isLatex = language === 'latex';
  const operand = (part: Formula, binding: number = BINDING.choice): string => {
    const form = value(part);
    return form.binding >= binding ? form.written : bracketed(plain(form.written))[language];
  };

  function condition(part: Formula, binding: number): string {
    if (!isLogical(part)) return operand(part, BINDING.sum) + (isLatex ? ' \\ne 0' : '');
    const { op, operands } = part as Extract<Formula, { operands: Formula[] }>;
    if (op in COMPARISONS)
      return operands.map((side) => operand(side, BINDING.sum)).join(` ${COMPARISONS[op]![language]} `);
    const word = isLatex ? `\\text{${op}}\\;` : `${op} `;
    const written =
      op === 'not'
        ? word + bracketed(plain(condition(operands[0], BINDING.logic)))[language]
        : operands.map((side) => condition(side, BINDING.comparison)).join((isLatex ? '\\;' : ' ') + word);
    return binding > BINDING.logic ? bracketed(plain(written))[language] : written;
  }

  function value(part: Formula): Form {
    if (!('operands' in part)) {
      const markup = part.op === 'number' ? numberMarkup(part.value) : leafMarkup(part);
      return { written: markup[language], binding: markup.binding ?? BINDING.atom };
    }
    const form = (binding: keyof typeof BINDING, written: string): Form => ({ written, binding: BINDING[binding] });
    if (isLogical(part)) {
      const written = condition(part, BINDING.logic);
      return isLatex ? form('power', `\\mathbf{1}\\left\\{${written}\\right\\}`) : form('logic', written);
    }
    const { op, operands } = part;
    const [a, b, c] = operands;
    switch (op) {
      case 'add':
        return form(
          'sum',
          `${operand(a, BINDING.sum)} + ${operand(b, b.op === 'add' ? BINDING.sum : BINDING.product)}`,
        );
      case 'subtract':
        return form('sum', `${operand(a, BINDING.sum)} - ${operand(b, BINDING.product)}`);
      case 'unaryMinus':
        return form('sum', `-${operand(a, BINDING.product)}`);
      case 'multiply': {
        const [left, right] = operands.map((factor) => operand(factor, BINDING.product));
        const needsDot = /^(\d|\\text)/.test(right) || (/\d$/.test(left) && right.startsWith('\\frac'));
        return form('product', left + (!isLatex ? ' * ' : needsDot ? ' \\cdot ' : '\\,') + right);
      }
      case 'divide':
        if (isLatex) return form('power', `\\frac{${operand(a)}}{${operand(b)}}`);
        return form('product', `${operand(a, BINDING.product)} / ${operand(b, BINDING.power)}`);
      case 'pow': {
        const base = operand(a, BINDING.atom);
        return form('power', isLatex ? `{${base}}^{${operand(b)}}` : `${base} ^ ${operand(b, BINDING.atom)}`);
      }
      case 'choose': {
        const test = condition(a, BINDING.logic);
        if (!isLatex) return form('choice', `${test} ? ${operand(b, BINDING.logic)} : ${operand(c)}`);
        const rest =
          c.op === 'choose'
            ? operand(c).replace(/^\\begin\{cases\}|\\end\{cases\}$/g, '')
            : `${operand(c)} & \\text{otherwise}`;
        return form('choice', `\\begin{cases}${operand(b)} & \\text{if } ${test} \\\\ ${rest}\\end{cases}`);
      }
    }
    const list = operands.map((argument) => operand(argument)).join(', ');
    if (!isLatex) return form('atom', `${op}(${list})`);
    const [open, close] = FENCES[op] ?? [`${FUNCTION_NAMES[op] ?? `\\${op}`}\\left(`, '\\right)'];
    return form('atom', open + list + close);
  }
  return operand(rate, binding);
}

/** A rate, in brackets if it holds together less tightly than `binding` asks. By default it is to be a factor. */
export function rateMarkup(rate: Formula, leafMarkup: LeafMarkup, binding: number = BINDING.product): Markup {
  return { latex: write(rate, 'latex', leafMarkup, binding), text: write(rate, 'text', leafMarkup, binding) };
}

/** The sum of several rates, as short as mathjs can make it. */
export function sumOfRates(rates: readonly Formula[]): Formula {
  const whole = rates.reduce((a, b): Formula => ({ op: 'add', operands: [a, b] }));
  if (rates.length === 1) return whole;
  // mathjs sees each parameter and reading under a name that means nothing to it.
  const leaves = [...new Set(leavesOf(whole).map((leaf) => JSON.stringify(leaf)))];
  const names = leaves.map((_, at) => `a${at}`);
  const { text } = rateMarkup(whole, (leaf) => plain(names[leaves.indexOf(JSON.stringify(leaf))]));
  const math = algebra();
  const distribute = ['(n1 - n2) / n3 -> n1 / n3 - n2 / n3', '(n1 + n2) / n3 -> n1 / n3 + n2 / n3'];
  const forms = [math.simplify(text), math.simplify(math.simplify(text, distribute))].map(String);
  const shortest = forms.reduce((best, form) => (form.length < best.length ? form : best));
  try {
    return mapLeaves(parseRate(shortest, names, 'A sum of rates'), (leaf) =>
      leaf.op === 'parameter' ? JSON.parse(leaves[names.indexOf(leaf.name)]) : leaf,
    );
  } catch (error) {
    // The result may be too long for a rate, or use more of mathjs than rates may.
    if (error instanceof InputError) return whole;
    throw error;
  }
}
