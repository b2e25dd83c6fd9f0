import { bind, leavesOf, type Formula, type NetworkReading } from '../model/rates/expression.js';
import { isLoss, type Coefficient, type Term } from '../moments/terms.js';
import { describeEvent, type EventTerms } from './events.js';
import type { Definition, Form } from './forms.js';
import { fraction, groupBy, latexText, type Markup, product, ratio, sum, sumAsFactor, type Typeset } from './markup.js';
import type { Notation } from './notation.js';
import { sumOfRates } from './rates.js';

interface Line {
  /** The left-hand side of its equation. */
  side: Markup;
  isNegative: boolean;
  body: Markup;
  /** The label and the rule, and what happens. */
  source?: string;
  event?: string;
}

/** What the names in these terms stand for: what the rates read of the network, the form's own, and the closures. */
export function definitionsOf(notation: Notation, form: Form, terms: readonly Coefficient[]): Definition[] {
  const { schema, events } = notation;
  const observables = terms
    .flatMap(({ event }) => leavesOf(events[event].formula))
    .flatMap((leaf) => {
      if (leaf.op !== 'share' && leaf.op !== 'links') return [];
      const reading = bind(leaf, {}, schema) as NetworkReading;
      const [slots, multiplicity] = reading.op === 'links' ? [[reading.slot], reading.multiplicity] : [[], 1];
      const value = product(fraction(1, multiplicity), form.moment({ type: schema.typeOf(reading.state), slots }));
      return { name: notation.observable(leaf), value };
    });
  const used = new Set(terms.flatMap(({ closures }) => closures.map((closure) => notation.closureName(closure))));
  const closures = notation.closures
    .filter(({ name }) => used.has(name))
    .map(({ name, closure }) => {
      const [top, bottom] = [closure.numerator, closure.denominator].map((moments) =>
        sum(moments.map(form.moment).map((part) => part.inner ?? part)),
      );
      return { name, value: ratio(top, bottom) };
    });
  const all = [...observables, ...form.definitions(terms), ...closures];
  return groupBy(all, ({ name }) => name.text).map(([first]) => first);
}

export function layOut(lines: readonly Line[], names: readonly Definition[], withSides: boolean): Typeset {
  const rows = lines.map(({ side, isNegative, body, source, event }, at) => {
    const opens = side.text !== lines[at - 1]?.side.text;
    const showsSide = opens && withSides;
    const sign = isNegative ? '- ' : opens ? '' : '+ ';
    return {
      latex: `${showsSide ? `${side.latex} =` : ''}{}& ${sign && `{}${sign}`}${body.latex}${source ? ` && ${latexText(source)}` : ''}`,
      text: `${showsSide ? `${at > 0 ? '\n' : ''}${side.text} =\n` : ''}  ${sign || '  '}${body.text}`,
      note: source && `# ${source}: ${event}`.replace(/\p{Cc}/gu, ' '),
    };
  });
  const definitions = names.map(({ name, value }) => ({
    // A row that starts with [ would be taken for the option of the line break or the environment before it.
    latex: `${name.latex.startsWith('[') ? '{}' : ''}${name.latex} ={}& ${value.latex}`,
    text: `${name.text} = ${value.text}`,
  }));
  const lastLine = (text: string): number => text.length - text.lastIndexOf('\n') - 1;
  const width = Math.max(0, ...rows.map(({ text }) => lastLine(text)));
  const annotated = rows.map(({ text, note }) =>
    note ? `${text}${' '.repeat(width - lastLine(text))}  ${note}` : text,
  );
  return {
    toLatex: () =>
      `\\begin{aligned}\n${[...rows, ...definitions].map(({ latex }) => latex).join(' \\\\[5pt]\n')}\n\\end{aligned}`,
    toString: () =>
      [annotated, definitions.map(({ text }) => text)]
        .map((block) => block.join('\n'))
        .filter(Boolean)
        .join('\n\n'),
  };
}

const UNIT: Formula = { op: 'number', value: 1 };

/** The number and the rate in front of a term. */
function frontOf(notation: Notation, { factor, rateIn, event }: Coefficient): Formula {
  const rate = rateIn === 'front' ? notation.events[event].formula : UNIT;
  return factor === 1 ? rate : { op: 'divide', operands: [rate, { op: 'number', value: 1 / factor }] };
}

function closuresOf(notation: Notation, { closures }: Coefficient): Markup {
  return product(...closures.map((closure) => notation.closureName(closure)));
}

/** The sum of the coefficients of terms that have the same closures. */
export function coefficientOf(notation: Notation, ...terms: Coefficient[]): Markup {
  const rate = sumOfRates(terms.map((term) => frontOf(notation, term)));
  return product(notation.rate(rate), closuresOf(notation, terms[0]));
}

function lineOf(form: Form, term: Term, coefficient: Markup): Line {
  const body = product(form.place?.(term.equation), coefficient, form.operator(term));
  return { side: form.rateOfChange(term.equation), isNegative: isLoss(term.operator), body };
}

/** A line for each term, marked with its label and its rule, and then what their names stand for. */
export function typesetTerms(notation: Notation, form: Form, events: readonly EventTerms[], withSides = true): Typeset {
  const lines = events.flatMap(({ label, terms }) =>
    terms.map((term) => ({
      ...lineOf(form, term, coefficientOf(notation, term)),
      source: `(${label}) rule ${notation.ruleNumber(term)}`,
      event: describeEvent(notation, term),
    })),
  );
  const terms = events.flatMap((event) => event.terms);
  return layOut(lines, definitionsOf(notation, form, terms), withSides);
}

/** The same equations with like terms gathered, and their rates summed. */
export function typesetCollected(notation: Notation, form: Form, events: readonly EventTerms[]): Typeset {
  const coefficient = (alike: Term[]): Markup => {
    const groups = groupBy(alike, (term) => closuresOf(notation, term).text);
    return sumAsFactor(groups.map((terms) => coefficientOf(notation, ...terms)));
  };
  const terms = events.flatMap((event) => event.terms);
  const lines = groupBy(terms, (term) => JSON.stringify([term.equation, term.operator, form.operator(term).text])).map(
    (alike) => lineOf(form, alike[0], coefficient(alike)),
  );
  return layOut(lines, definitionsOf(notation, form, terms), true);
}
