import { isGreek } from '../model/format/symbols.js';

/** A piece of mathematics in both of its forms. The text is an expression that mathjs can read. */
export interface Markup {
  latex: string;
  text: string;
  /** For a form in brackets: what they hold. */
  inner?: Markup;
}

export type Language = 'latex' | 'text';

/** Something that `show` typesets. `toLatex` gives the body of a displayed equation. */
export interface Typeset {
  toLatex(): string;
  toString(): string;
}

export const plain = (both: string): Markup => ({ latex: both, text: both });

export function joined(parts: readonly Markup[], latex: string, text = latex): Markup {
  return { latex: parts.map((part) => part.latex).join(latex), text: parts.map((part) => part.text).join(text) };
}

export const ONE = plain('1');

export function product(...factors: (Markup | undefined)[]): Markup {
  const [first = ONE, ...rest] = factors.flatMap((factor) => (factor && factor.text !== '1' ? [factor] : []));
  return rest.reduce((a, b) => joined([a, b], /^\d/.test(b.latex) ? ' \\cdot ' : '\\,', ' * '), first);
}

export function power({ latex, text }: Markup, exponent: number): Markup {
  if (exponent === 0) return ONE;
  return exponent === 1 ? { latex, text } : { latex: `${latex}^{${exponent}}`, text: `${text}^${exponent}` };
}

export const sum = (parts: readonly Markup[]): Markup => joined(parts, ' + ');
export const difference = (a: Markup, b: Markup): Markup => joined([a, b], ' - ');
export const bracketed = (inner: Markup): Markup => ({
  latex: `\\left(${inner.latex}\\right)`,
  text: `(${inner.text})`,
  inner,
});
export const sumAsFactor = (parts: readonly Markup[]): Markup => (parts.length > 1 ? bracketed(sum(parts)) : parts[0]);

/** In brackets that do not grow, as for k + 1. */
export const enclosed = ({ latex, text }: Markup): Markup => ({ latex: `(${latex})`, text: `(${text})` });
/** What flows in, less what flows out. */
export function balance(gain: Markup, loss: Markup): Markup {
  const { latex, text } = difference(gain, loss);
  return { latex: `\\left[${latex}\\right]`, text: `(${text})` };
}
export const called = (name: Markup, list: Markup): Markup => joined([name, enclosed(list)], '');
/** Plain text has no subscripts, so there it is a call. */
export const subscripted = (name: Markup, list: Markup): Markup => ({
  latex: `${name.latex}_{${list.latex}}`,
  text: called(name, list).text,
});
export const timeDerivative = ({ latex, text }: Markup): Markup => ({
  latex: `\\frac{\\mathrm{d}${latex}}{\\mathrm{d}t}`,
  text: `d${text}/dt`,
});
export const ratio = (top: Markup, bottom: Markup): Markup => ({
  latex: `\\frac{${top.latex}}{${bottom.latex}}`,
  text: `(${top.text}) / (${bottom.text})`,
});

const SPELLED: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
};

/** Any text, to be typeset as written. TeX's own characters stand outside \text, where every renderer takes their escapes. */
export function latexText(text: string): string {
  const pieces = text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').split(/([_$%#&{}])/);
  const spell = (piece: string): string =>
    piece.replace(/[\\^~]/g, (mark) => SPELLED[mark]).replace(/([-'`])(?=\1)/g, '$1{}');
  return pieces.map((piece, at) => (at % 2 === 1 ? `\\${piece}` : piece && `\\text{${spell(piece)}}`)).join('');
}

export function symbol(name: string): Markup {
  if (isGreek(name)) return { latex: name === 'epsilon' ? '\\varepsilon ' : `\\${name} `, text: name };
  const [, letter, index] = /^([A-Za-z])_?(\d*)$/.exec(name) ?? [];
  return { latex: letter ? letter + (index && `_{${index}}`) : latexText(name), text: name };
}

/** A ratio of whole numbers, in its lowest terms. */
export function fraction(top: number, bottom: number): Markup {
  let [common, rest] = [top, bottom];
  while (rest > 0) [common, rest] = [rest, common % rest];
  const [a, b] = [top / common, bottom / common];
  return b === 1 ? plain(String(a)) : { latex: `\\tfrac{${a}}{${b}}`, text: `${a}/${b}` };
}

/** The items with equal keys, in the order in which the keys first come. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}
