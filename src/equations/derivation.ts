import { InputError } from '../errors.js';
import { compile } from '../model/compile/compile.js';
import type { Model } from '../model/format/types.js';
import { deriveTerms } from '../moments/derive.js';
import { poseProblem } from '../problem/problem.js';
import { recogniseVoter } from '../voter/recognise.js';
import { reduceTerms } from '../voter/reduction.js';
import { describeEvent, groupByEvent, type EventTerms } from './events.js';
import type { Form } from './forms.js';
import type { Typeset } from './markup.js';
import { Notation } from './notation.js';
import { typesetCollected, typesetTerms } from './typeset.js';

/** What `hop` derives, and `step` and `jump` carry on with. */
export interface Derivation {
  model: Model;
  reduced: boolean;
  events: EventTerms[];
  notation: Notation;
}

/** One kind of event in the equation of one state. */
export interface EquationTerm extends Typeset {
  state: string;
  /** A roman numeral. */
  label: string;
  /** The rules that it comes from, numbered from 1. */
  rules: number[];
  description: string;
}

export interface Equations<Part> extends Typeset {
  readonly model: Model;
  readonly terms: readonly Part[];
  /** The same equations with like terms gathered. */
  collected(): Typeset;
}

export function derive(model: Model, reduced: boolean): Derivation {
  if (reduced) recogniseVoter(poseProblem(model, {}), 'The reduced model');
  const full = groupByEvent(compile(model), deriveTerms(compile(model)));
  const events = reduced
    ? full.map(({ label, terms }) => ({ label, terms: reduceTerms(terms) })).filter(({ terms }) => terms.length > 0)
    : full;
  const terms = events.flatMap((event) => event.terms);
  return { model, reduced, events, notation: new Notation(model, terms, reduced) };
}

const derivations = new WeakMap<object, Derivation>();

/** The derivation behind a stage's value. */
export function derivationOf(equations: object, expected: string): Derivation {
  const derivation = derivations.get(equations);
  if (!derivation) throw new InputError(`This needs the result of ${expected}.`);
  return derivation;
}

/** A stage's equations in a form. `abilities` adds what the whole, and each term alone, can compute. */
export function present<Abilities extends object, Extras extends object>(
  derivation: Derivation,
  form: Form,
  abilities: (events: EventTerms[]) => Abilities,
  extras: Extras,
): Equations<EquationTerm & Abilities> & Abilities & Extras {
  const { model, events, notation } = derivation;
  const terms = events.map((event) => ({
    state: model.states[notation.schema.stateOf(event.terms[0].equation)],
    label: event.label,
    rules: [...new Set(event.terms.map((term) => notation.ruleNumber(term)))].sort((a, b) => a - b),
    description: describeEvent(notation, event.terms[0]),
    ...typesetTerms(notation, form, [event], false),
    ...abilities([event]),
  }));
  const collected = (): Typeset => typesetCollected(notation, form, events);
  const equations = {
    model,
    terms,
    collected,
    ...typesetTerms(notation, form, events),
    ...abilities(events),
    ...extras,
  };
  derivations.set(equations, derivation);
  return equations;
}
