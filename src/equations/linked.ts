// The equations of the linked closure, from the terms that are solved.
import { compile } from '../model/compile/compile.js';
import { NONE } from '../model/format/schema.js';
import type { Model } from '../model/format/types.js';
import { fullExpansion } from '../moments/derive.js';
import { changesType, isLoss, type LinkTerm } from '../moments/terms.js';
import { linkedTerms, type ClassTerm, type NeighbourMean } from '../truncations/linked/terms.js';
import type { Equations, EquationTerm } from './derivation.js';
import { describeEvent, groupByEvent, roman } from './events.js';
import { odeForm, type Definition } from './forms.js';
import {
  balance,
  bracketed,
  called,
  enclosed,
  groupBy,
  joined,
  plain,
  product,
  ratio,
  subscripted,
  sum,
  timeDerivative,
  type Markup,
  type Typeset,
} from './markup.js';
import { Notation } from './notation.js';
import { closuresOf, definitionsOf, frontOf, layOut } from './typeset.js';

/** One kind of event: in the equation of a state's nodes or, with `far`, at their ends of the links to that state. */
export interface LinkedEquationTerm extends EquationTerm {
  far?: string;
}

export type LinkedEquations = Equations<LinkedEquationTerm>;

/** Added to the indices: 1 for each entry that is a state, and −1 for each that comes from `oneFewer`. */
type Shift = readonly number[];

interface Line {
  term: ClassTerm | LinkTerm;
  state: number;
  far: number;
  label: string;
  event: string;
  isNegative: boolean;
  operator: Markup;
}

const one = (state: number): Shift => (state === NONE ? [] : [state]);
const oneFewer = (state: number): Shift => (state === NONE ? [] : [-2 - state]);
const primedSum = ({ latex, text }: Markup): Markup => ({
  latex: `{\\textstyle\\sum'} ${latex}`,
  text: `sum_(${text})`,
});

class LinkedWriter {
  readonly notation: Notation;
  readonly lines: Line[] = [];
  private readonly primed: Markup[];
  private readonly meanNames: Markup[];
  private readonly means: { key: string; term: ClassTerm; state: number; mean: NeighbourMean }[] = [];

  constructor(private readonly model: Model) {
    const { classTerms, linkTerms } = linkedTerms(fullExpansion(compile(model)));
    this.notation = new Notation(model, [...classTerms, ...linkTerms], false);
    this.primed = this.notation.indices.map(({ latex, text }) => ({ latex: `${latex}'`, text: `${text}_` }));
    this.meanNames = this.notation.numbered('a', 2 * classTerms.length);
    const events = groupByEvent(this.notation, classTerms) as { label: string; terms: ClassTerm[] }[];
    const states = [...model.states.keys()];
    for (const [state, far] of [
      ...states.map((each) => [each, NONE]),
      ...states.flatMap((a) => states.map((b) => [a, b])),
    ]) {
      const own = events.filter(({ terms }) => terms[0].equation === state);
      for (const { label, terms } of own) for (const term of terms) this.addClassTerm(term, far, label);
      linkTerms
        .filter((term) => term.state === state && far !== NONE)
        .flatMap((term) => this.linkLines(term, far))
        .forEach((line, at) => this.lines.push({ ...line, state, far, label: roman(own.length + at + 1) }));
    }
  }

  /** The left-hand side. */
  side(state: number, far: number): Markup {
    return far === NONE ? timeDerivative(this.notation.share(state)) : this.pairs(state, far, [], 'H');
  }

  /** The equation of the pairs, and the means that these lines use. */
  definitions(lines: readonly Line[], withSides: boolean): Definition[] {
    const { notation } = this;
    const used = new Set(lines.flatMap(({ term }) => ('mean' in term && term.mean ? this.meansOf(term) : [])));
    const means = [...used].sort((a, b) => a - b).map((index) => this.defineMean(index));
    const terms = lines.map(({ term }) => term);
    const kinds = groupBy(
      lines.filter(({ far }) => far !== NONE && withSides),
      ({ state, far }) => [state, far].sort().join(),
    );
    const sums = kinds.map(([{ state, far }]) => ({
      name: timeDerivative(this.pairs(state, far)),
      value: sum([this.pairs(state, far, [], 'H'), this.pairs(far, state, [], 'H', true)]),
    }));
    return [...sums, ...means, ...definitionsOf(notation, odeForm(notation), terms)];
  }

  private indices(shift: Shift, base = this.notation.indices): Markup[] {
    return base.map((index, axis) => {
      const by = shift.reduce((total, step) => total + Number(step === axis) - Number(step === -2 - axis), 0);
      return joined([index, plain(by === 0 ? '' : by > 0 ? `+${by}` : String(by))], '');
    });
  }

  private count(axis: number, shift: Shift = []): Markup {
    const index = this.indices(shift)[axis];
    return index.text === this.notation.indices[axis].text ? index : enclosed(index);
  }

  private called(name: Markup, shift: Shift, base?: Markup[]): Markup {
    return called(name, joined(this.indices(shift, base), ','));
  }

  private nodes(state: number, shift: Shift, base?: Markup[]): Markup {
    return subscripted(this.notation.stateName(state), joined(this.indices(shift, base), ','));
  }

  /** Its indices count the other neighbours of the first end, and then those of the second. */
  private pairs(state: number, far: number, shift: Shift = [], letter = 'E', isSwapped = false): Markup {
    const lists = [this.indices(shift), this.primed].map((list) => joined(list, ','));
    const list = joined(isSwapped ? lists.reverse() : lists, ';\\,', ', ');
    const { latex, text } = this.notation.stateList([state, far]);
    return subscripted({ latex: `\\mathcal{${letter}}^{${latex}}`, text: `${letter}_${text}` }, list);
  }

  /** The number of the mean that a term uses, after that of any mean within it. */
  private meansOf(term: ClassTerm): number[] {
    const place = (state: number, mean: NeighbourMean): number => {
      const key = JSON.stringify([state, mean, this.notation.rateName(term.event)?.text]);
      const known = this.means.findIndex((other) => other.key === key);
      return known >= 0 ? known : this.means.push({ key, term, state, mean }) - 1;
    };
    const mean = term.mean!;
    const isNested = mean.of === 'relayed' && this.notation.rateName(term.event);
    const inner = isNested ? [place(mean.state, { state: mean.via, of: 'rate', via: NONE })] : [];
    return [...inner, place(term.operator.from, mean)];
  }

  private defineMean(index: number): Definition {
    const { term, state, mean } = this.means[index];
    const rateName = this.notation.rateName(term.event);
    const name = rateName && mean.of === 'relayed' ? this.meanNames[this.meansOf(term)[0]] : rateName;
    const pairs = this.pairs(state, mean.state, oneFewer(mean.state));
    const weighted = product(this.primed[mean.via], name && this.called(name, one(state), this.primed), pairs);
    return { name: this.called(this.meanNames[index], []), value: ratio(primedSum(weighted), primedSum(pairs)) };
  }

  /** The part of a term's rate that depends on the node's class. */
  private rateAt(term: ClassTerm | LinkTerm, shift: Shift): Markup | undefined {
    if ('mean' in term && term.mean) return this.called(this.meanNames[this.meansOf(term).at(-1)!], shift);
    return term.rateIn === 'classes' ? this.called(this.notation.rateName(term.event)!, shift) : undefined;
  }

  private addClassTerm(term: ClassTerm, far: number, label: string): void {
    const { operator, equation: state } = term;
    const source = term.operator.from;
    const flow = (count: Markup | undefined, shift: Shift): Markup =>
      product(
        count,
        this.rateAt(term, [...shift, ...one(far)]),
        far === NONE ? this.nodes(source, shift) : this.pairs(source, far, shift),
      );
    const { lost, gained } = operator;
    const count = (shift: Shift): Markup | undefined => (lost === NONE ? undefined : this.count(lost, shift));
    const written = changesType(operator)
      ? flow(count(term.countsLink ? one(far) : []), [])
      : balance(flow(count(one(lost)), [...one(lost), ...oneFewer(gained)]), flow(count([]), []));
    const event =
      describeEvent(this.notation, term) + (far === NONE || changesType(operator) ? '' : ', along another link');
    this.lines.push({ term, state, far, label, event, isNegative: isLoss(operator), operator: written });
  }

  private linkLines(term: LinkTerm, far: number): Pick<Line, 'term' | 'event' | 'isNegative' | 'operator'>[] {
    const { states } = this.model;
    const { action, state, to } = term;
    const rate = this.rateAt(term, one(term.far));
    if (action === 'makes') {
      if (far !== to) return [];
      const partner = ratio(
        this.nodes(to, [], this.primed),
        odeForm(this.notation).moment({ type: this.notation.schema.typeOf(to), slots: [] }),
      );
      const count = term.far === NONE ? undefined : this.count(term.far, one(term.far));
      const operator = product(count, rate, this.nodes(state, one(term.far)), partner);
      return [{ term, event: 'it makes this link', isNegative: false, operator }];
    }
    if (far !== term.far && far !== to) return [];
    const event =
      action === 'breaks' ? 'it breaks this link' : `it turns the other end from ${states[term.far]} to ${states[to]}`;
    return [{ term, event, isNegative: far === term.far, operator: product(rate, this.pairs(state, term.far)) }];
  }
}

export function linkedEquations(model: Model): LinkedEquations {
  const writer = new LinkedWriter(model);
  const { notation, lines } = writer;
  const ruleOf = ({ term }: Line): number => notation.ruleNumber(term);
  const coefficientOf = ({ term }: Line): Markup =>
    product(notation.rate(frontOf(notation, term)), closuresOf(notation, term));
  const typeset = (rows: readonly Line[][], withSides: boolean, withSources: boolean): Typeset =>
    layOut(
      { rateOfChange: (row) => writer.side(rows[row][0].state, rows[row][0].far) },
      rows.map((alike, equation) => {
        const [line] = alike;
        const coefficient = alike.length > 1 ? bracketed(sum(alike.map(coefficientOf))) : coefficientOf(line);
        const source = withSources ? `(${line.label}) rule ${ruleOf(line)}` : undefined;
        return {
          equation,
          isNegative: line.isNegative,
          body: product(coefficient, line.operator),
          source,
          event: line.event,
        };
      }),
      writer.definitions(rows.flat(), withSides),
      withSides,
    );
  const singly = (some: readonly Line[]): Line[][] => some.map((line) => [line]);
  const terms = groupBy(lines, ({ state, far, label }) => [state, far, label].join()).map((event) => ({
    state: model.states[event[0].state],
    ...(event[0].far !== NONE && { far: model.states[event[0].far] }),
    label: event[0].label,
    rules: [...new Set(event.map(ruleOf))].sort((a, b) => a - b),
    description: event[0].event,
    ...typeset(singly(event), false, true),
  }));
  const collected = (): Typeset =>
    typeset(
      groupBy(lines, ({ state, far, isNegative, operator }) => [state, far, isNegative, operator.text].join()),
      true,
      false,
    );
  return { model, terms, collected, ...typeset(singly(lines), true, true) };
}
