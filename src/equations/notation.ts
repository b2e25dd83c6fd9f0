import { compile } from '../model/compile/compile.js';
import type { CompiledModel, ModelEvent } from '../model/compile/events.js';
import { NONE, Schema, type NodeType, type StateId } from '../model/format/schema.js';
import { IDENTIFIER, type Model } from '../model/format/types.js';
import { leavesOf, type Formula, type NamedReading } from '../model/rates/expression.js';
import { isUnity, type Closure, type Coefficient, type Moment, type Term } from '../moments/terms.js';
import {
  bracketed,
  called,
  enclosed,
  joined,
  latexText,
  type Markup,
  plain,
  subscripted,
  sum,
  symbol,
} from './markup.js';
import { BINDING, rateMarkup, type LeafMarkup } from './rates.js';

/** The paper's closures, each as the state and neighbours of its numerator and of its denominator. */
const PAPER_CLOSURES: Record<string, string> = {
  '100/10': 'alpha',
  '001/00': 'beta',
  '01/0': 'gamma',
  '011/01': 'delta',
  '101/11': 'epsilon',
  '10/1': 'zeta',
};
const ORDER = Object.values(PAPER_CLOSURES);

/** TeX without what does not show, so that c_1 and c_{1} are one symbol. */
const look = (latex: string): string => latex.replace(/[\s{}]/g, '').replace('\\var', '\\');

const shifted = (index: Markup, by: number): Markup =>
  by === 0 ? index : joined([index, plain(by > 0 ? `+${by}` : String(by))], '');

/** The symbols of a model's equations: its own and the paper's where they fit, and never one for two things. */
export class Notation implements CompiledModel {
  readonly schema: Schema;
  readonly events: readonly ModelEvent[];
  /** One for each slot. */
  readonly indices: Markup[];
  readonly variables: Markup[];
  /** The one function of the scalar form, and the variable whose power marks the state. */
  readonly scalar: { name: Markup; variable: Markup };
  readonly closures: { name: Markup; closure: Closure }[] = [];
  private readonly isPapers: boolean;
  private readonly parameters = new Map<string, Markup>();
  private readonly closureNames = new Map<string, Markup>();
  /** The names of the rates that read the neighbourhood. Equal rates share one. */
  private readonly rateNames: (Markup | undefined)[];

  constructor(
    readonly model: Model,
    terms: readonly Pick<Term, 'closures'>[],
    reduced: boolean,
  ) {
    const { states } = model;
    this.nameParameters();
    ({ schema: this.schema, events: this.events } = compile(model));
    const slotCount = this.schema.slots.length;
    // Where a rate reads k, that is the degree and no index.
    const readsDegree = this.events.flatMap(({ formula }) => leavesOf(formula)).some(({ op }) => op === 'degree');
    this.indices = this.freeSymbols(slotCount, ['k', 'l', 'm', 'n'].slice(Number(readsDegree)));
    this.variables = this.freeSymbols(slotCount, ['x', 'y', 'z', 'w']);
    this.scalar = {
      name: this.freeSymbols(1, ['G'])[0],
      variable: this.freeSymbols(1, [slotCount < 3 ? 'z' : 'u'])[0],
    };
    this.isPapers = states.join() === 'A,B' && this.areFree(['Q', 'R']);

    const keys = this.events.map(({ isLocal, formula }) => isLocal && JSON.stringify(formula));
    const local = [...new Set(keys.filter(Boolean))];
    const names = this.numbered('f', local.length);
    this.rateNames = keys.map((key) => names[local.indexOf(key)]);
    this.nameClosures(terms, reduced);
  }

  /** The rule that a term comes from, as users number it. */
  ruleNumber({ event }: Coefficient): number {
    return this.events[event].declared + 1;
  }

  closureName(closure: Closure): Markup | undefined {
    return this.closureNames.get(this.keyOf(closure));
  }

  stateName(state: StateId): Markup {
    const name = this.model.states[state];
    return {
      latex: /^[A-Z]$/.test(name) ? name : `{${latexText(name)}}`,
      text: IDENTIFIER.test(name) ? name : JSON.stringify(name),
    };
  }

  /** The indices (k, l, …), with a neighbour more for each entry of `more`, and one less in the slot `fewer`. */
  neighbourhood(more: readonly number[] = [], fewer: number = NONE, indices = this.indices): Markup {
    const change = (slot: number): number => more.filter((each) => each === slot).length - Number(slot === fewer);
    const moved = indices.map((index, slot) => shifted(index, change(slot)));
    return joined(moved, ',');
  }

  /** The neighbours in a slot as a factor, such as k or (k + 1). There is none for NONE. */
  count(slot: number, by = 0): Markup | undefined {
    const index = this.indices[slot];
    return index && by !== 0 ? enclosed(shifted(index, by)) : index;
  }

  /** The share of the nodes of a type that have this neighbourhood. */
  share(type: NodeType, at = this.neighbourhood()): Markup {
    return subscripted(this.stateName(this.schema.stateOf(type)), at);
  }

  /** The name of a rate that reads the neighbourhood. */
  rateName(event: number): Markup | undefined {
    return this.rateNames[event];
  }

  /** An event's rate at that neighbourhood, by name, if it reads one. */
  localRate(event: number | undefined, at = this.neighbourhood()): Markup | undefined {
    const name = this.rateNames[event ?? -1];
    return name && called(name, at);
  }

  /** A rate written out, by default as a factor. */
  rate(formula: Formula, binding?: number): Markup {
    return rateMarkup(formula, this.leaf, binding);
  }

  /** The share of a state, or the links per node between two. */
  observable(reading: Extract<NamedReading, { op: 'share' | 'links' }>): Markup {
    const named = reading.op === 'share' ? [reading.state] : [reading.state, reading.other];
    const states = named.map((name) => this.model.states.indexOf(name)).sort((a, b) => a - b);
    const list = this.stateList(states);
    let text = `${reading.op}_${list.text}`;
    while (this.parameters.has(text)) text += '_';
    return { latex: `[${list.latex}]`, text };
  }

  /** States as part of a longer name. In plain text they go by number, unless all their names are letters. */
  stateList(states: readonly number[]): Markup {
    const isPlain = this.model.states.every((name) => /^[A-Za-z]+$/.test(name));
    return {
      latex: states.map((state) => this.stateName(state).latex).join('\\,'),
      text: states.map((state) => (isPlain ? this.model.states[state] : state + 1)).join('_'),
    };
  }

  /** The generating function of a type, or the scalar one, differentiated by these variables. */
  derivative(type: NodeType | undefined, by: readonly Markup[]): Markup {
    const base = type === undefined ? this.scalar.name : this.functionOf(this.schema.stateOf(type));
    if (by.length === 0) return base;
    const latex = type === undefined && base.latex.includes('_') ? `{${base.latex}}` : base.latex;
    return {
      latex: `${latex}_{${by.map(({ latex }) => latex).join(' ')}}`,
      text: `${base.text}_${by.map(({ text }) => text).join('')}`,
    };
  }

  private functionOf(state: StateId): Markup {
    const name = this.stateName(state);
    return this.isPapers ? plain('QR'[state]) : { latex: `G^{${name.latex}}`, text: `G${name.text}` };
  }

  private readonly leaf: LeafMarkup = (leaf) => {
    if (leaf.op === 'parameter') return this.parameters.get(leaf.name)!;
    if (leaf.op === 'time') return plain('t');
    if (leaf.op === 'degree') return { ...sum(this.indices), binding: BINDING.sum };
    return leaf.op === 'neighbours'
      ? this.indices[this.schema.slotOf(this.model.states.indexOf(leaf.state))]
      : this.observable(leaf);
  };

  /** Plain text keeps the names that set the parameters. So does LaTeX, where a symbol would stand for two things. */
  private nameParameters(): void {
    const { parameters, symbols = {} } = this.model;
    const names = Object.keys(parameters);
    const wished = names.map((name) => (Object.hasOwn(symbols, name) ? symbols[name] : symbol(name).latex));
    const taken = ['t', ...wished.map(look)];
    names.forEach((name, at) => {
      const isShared = taken.filter((other) => other === look(wished[at])).length > 1;
      const { latex } = isShared ? symbol(name) : plain(wished[at]);
      const isSum = /[+-]/.test(latex.replace(/[_^](\{[^{}]*\}|.)/g, ''));
      this.parameters.set(name, { latex: isSum ? bracketed(plain(latex)).latex : latex, text: name });
    });
  }

  private nameClosures(terms: readonly Pick<Term, 'closures'>[], reduced: boolean): void {
    const closures = new Map(
      terms.flatMap((term) => term.closures.filter((one) => !isUnity(one)).map((one) => [this.keyOf(one), one])),
    );
    const isPaper = this.model.states.length === 2 && this.areFree(ORDER);
    const greek = Object.entries(isPaper ? { ...PAPER_CLOSURES, ...(reduced && { '011/01': 'alpha' }) } : {})
      .filter(([key]) => closures.has(key))
      .sort(([, a], [, b]) => ORDER.indexOf(a) - ORDER.indexOf(b));
    for (const [key, name] of greek) this.closureNames.set(key, symbol(name));
    const others = [...closures.keys()].filter((key) => !this.closureNames.has(key));
    this.numbered('c', others.length).forEach((name, at) => this.closureNames.set(others[at], name));
    for (const [key, name] of this.closureNames) this.closures.push({ name, closure: closures.get(key)! });
  }

  private keyOf({ numerator, denominator }: Closure): string {
    const key = ({ type, slots, event }: Moment): string => [type, ...slots, this.localRate(event)?.text].join('');
    return [numerator, denominator].map((moments) => moments.map(key).join('+')).join('/');
  }

  private areFree(names: readonly string[]): boolean {
    const taken = [...this.parameters.values()].flatMap(({ latex, text }) => [latex, symbol(text).latex].map(look));
    return names.every((name) => !taken.includes(look(symbol(name).latex)));
  }

  private freeSymbols(count: number, letters: string[]): Markup[] {
    const wanted = letters.slice(0, count);
    return count <= letters.length && this.areFree(wanted) ? wanted.map(symbol) : this.numbered(letters[0], count);
  }

  /** Symbols with this letter that the model does not use. */
  numbered(letter: string, count: number): Markup[] {
    for (let first = 1; ; first += 10) {
      const names = Array.from({ length: count }, (_, at) => `${letter}${first + at}`);
      if (this.areFree(names)) return names.map(symbol);
    }
  }
}
