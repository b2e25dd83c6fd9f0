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
  called,
  groupBy,
  joined,
  type Markup,
  product,
  ratio,
  subscripted,
  sum,
  sumAsFactor,
  timeDerivative,
  type Typeset,
} from './markup.js';
import { Notation } from './notation.js';
import { coefficientOf, definitionsOf, layOut } from './typeset.js';

/** One kind of event: in the equation of a state's nodes or, with `far`, at their ends of the links to that state. */
export interface LinkedEquationTerm extends EquationTerm {
  far?: string;
}

export type LinkedEquations = Equations<LinkedEquationTerm>;

interface Line {
  term: ClassTerm | LinkTerm;
  state: number;
  far: number;
  label: string;
  event: string;
  isNegative: boolean;
  operator: Markup;
}

const primedSum = ({ latex, text }: Markup): Markup => ({
  latex: `{\\textstyle\\sum'} ${latex}`,
  text: `sum_(${text})`,
});

class LinkedWriter {
  readonly notation: Notation;
  readonly lines: Line[] = [];
  /** The indices of a node, and those of the other end of its link. */
  private readonly here: Markup;
  private readonly primed: Markup[];
  private readonly meanNames: Markup[];
  private readonly means: { key: string; term: ClassTerm; state: number; mean: NeighbourMean }[] = [];

  constructor(model: Model) {
    const { classTerms, linkTerms } = linkedTerms(fullExpansion(compile(model)));
    this.notation = new Notation(model, [...classTerms, ...linkTerms], false);
    this.here = this.notation.neighbourhood();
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
    return far === NONE ? timeDerivative(this.notation.share(state)) : this.pairs(state, far, { letter: 'H' });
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
      value: sum([this.pairs(state, far, { letter: 'H' }), this.pairs(far, state, { letter: 'H', isSwapped: true })]),
    }));
    return [...sums, ...means, ...definitionsOf(notation, odeForm(notation), terms)];
  }

  /** Its indices count the other neighbours of the first end, and then those of the second. */
  private pairs(state: number, far: number, { at = this.here, letter = 'E', isSwapped = false } = {}): Markup {
    const lists = [at, joined(this.primed, ',')];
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
    const pairs = this.pairs(state, mean.state, { at: this.notation.neighbourhood([], mean.state) });
    const there = this.notation.neighbourhood([state], NONE, this.primed);
    const weighted = product(this.primed[mean.via], name && called(name, there), pairs);
    return { name: called(this.meanNames[index], this.here), value: ratio(primedSum(weighted), primedSum(pairs)) };
  }

  /** The part of a term's rate that depends on the node's class. */
  private rateAt(term: ClassTerm | LinkTerm, at: Markup): Markup | undefined {
    if ('mean' in term && term.mean) return called(this.meanNames[this.meansOf(term).at(-1)!], at);
    return term.rateIn === 'classes' ? this.notation.localRate(term.event, at) : undefined;
  }

  private addClassTerm(term: ClassTerm, far: number, label: string): void {
    const { notation } = this;
    const { operator, equation: state } = term;
    const { from, lost, gained } = operator;
    const flow = (count: Markup | undefined, more: number = NONE, fewer: number = NONE): Markup => {
      const at = notation.neighbourhood([more], fewer);
      const source = far === NONE ? notation.share(from, at) : this.pairs(from, far, { at });
      return product(count, this.rateAt(term, notation.neighbourhood([more, far], fewer)), source);
    };
    const written = changesType(operator)
      ? flow(notation.count(lost, term.countsLink && lost === far ? 1 : 0))
      : balance(flow(notation.count(lost, 1), lost, gained), flow(notation.count(lost)));
    const event = describeEvent(notation, term) + (far === NONE || changesType(operator) ? '' : ', along another link');
    this.lines.push({ term, state, far, label, event, isNegative: isLoss(operator), operator: written });
  }

  private linkLines(term: LinkTerm, far: number): Pick<Line, 'term' | 'event' | 'isNegative' | 'operator'>[] {
    const { notation } = this;
    const { states } = notation.model;
    const { action, state, to } = term;
    const withLink = notation.neighbourhood([term.far]);
    const rate = this.rateAt(term, withLink);
    if (action === 'makes') {
      if (far !== to) return [];
      const [own, chosen] = [notation.schema.typeOf(state), notation.schema.typeOf(to)];
      const candidates = odeForm(notation).moment({ type: chosen, slots: [] });
      const partner = ratio(notation.share(chosen, joined(this.primed, ',')), candidates);
      const operator = product(notation.count(term.far, 1), rate, notation.share(own, withLink), partner);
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
  const typeset = (rows: readonly Line[][], withSides: boolean, withSources: boolean): Typeset => {
    const written = rows.map((alike) => {
      const [{ state, far, label, event, isNegative, operator }] = alike;
      const body = product(sumAsFactor(alike.map(({ term }) => coefficientOf(notation, term))), operator);
      const source = withSources ? `(${label}) rule ${ruleOf(alike[0])}` : undefined;
      return { side: writer.side(state, far), isNegative, body, source, event };
    });
    return layOut(written, writer.definitions(rows.flat(), withSides), withSides);
  };
  const singly = (some: readonly Line[]): Line[][] => some.map((line) => [line]);
  const terms = groupBy(lines, ({ state, far, label }) => [state, far, label].join()).map((event) => ({
    state: model.states[event[0].state],
    ...(event[0].far !== NONE && { far: model.states[event[0].far] }),
    label: event[0].label,
    rules: [...new Set(event.map(ruleOf))].sort((a, b) => a - b),
    description: event[0].event,
    ...typeset(singly(event), false, true),
  }));
  const keyOf = ({ state, far, isNegative, operator }: Line): string => [state, far, isNegative, operator.text].join();
  const collected = (): Typeset => typeset(groupBy(lines, keyOf), true, false);
  return { model, terms, collected, ...typeset(singly(lines), true, true) };
}
