// From the rules as declared to the schema and the events.
import { checkNumber, quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { editsOf, fieldsOf, meaningOf } from '../format/kinds.js';
import { NONE, Schema, type StateId } from '../format/schema.js';
import { isPattern, type Model, type Rule } from '../format/types.js';
import { nameRule } from '../format/words.js';
import { constant, mapLeaves, readsNeighbourhood, statesNamed, type Formula } from '../rates/expression.js';
import { parseRate } from '../rates/parse.js';
import { counterNames, effectsOf, type CompiledModel, type ModelEvent } from './events.js';

type Choice = Record<string, StateId>;

/** Every way to give these patterns different states. */
function choices(patterns: readonly string[], { states }: Schema, where: string): Choice[] {
  const count = patterns.reduce((product, _, taken) => product * (states.length - taken), 1);
  if (count <= 0)
    throw new InputError(`${where} has ${patterns.length} patterns, but the model only ${states.length} states.`);
  checkNumber(`${where}: the number of choices for its patterns`, count, { max: LIMITS.expandedRules });
  return patterns.reduce<Choice[]>(
    (partial, pattern) =>
      partial.flatMap((choice) =>
        [...states.keys()]
          .filter((state) => !Object.values(choice).includes(state))
          .map((state) => ({ ...choice, [pattern]: state })),
      ),
    [{}],
  );
}

function checkStatesRead(formula: Formula, { states }: Schema, where: string): void {
  const unknown = statesNamed(formula).find((state) => !states.includes(state) && !isPattern(state, states));
  if (unknown === undefined) return;
  throw new InputError(
    `${where}: the rate reads the unknown state ${quote(unknown)}. Use one of the declared states: ${states.join(', ')}.`,
  );
}

function eventOf(
  schema: Schema,
  rule: Rule,
  formula: Formula,
  choice: Choice,
): Omit<ModelEvent, 'declared' | 'counter'> {
  const idOf = (name?: string): StateId =>
    name === undefined ? NONE : Object.hasOwn(choice, name) ? choice[name] : schema.states.indexOf(name);
  const named = (name: string): string => schema.states[idOf(name)];
  const fields = fieldsOf(rule);
  const [actor, neighbour] = [idOf(fields.node), idOf(fields.neighbour)];
  const slot = neighbour === NONE ? NONE : schema.slotOf(neighbour);
  const edits = editsOf(rule).map((edit) => (edit.edit === 'set state' ? { ...edit, to: idOf(edit.to) } : edit));
  return {
    actor,
    slot,
    neighbour,
    partners: [...new Set(fields.to?.map(idOf))],
    edits,
    ...effectsOf(edits, { actor, neighbour }),
    formula: mapLeaves(formula, (leaf) => {
      if ('other' in leaf) return { ...leaf, state: named(leaf.state), other: named(leaf.other) };
      return 'state' in leaf ? { ...leaf, state: named(leaf.state) } : leaf;
    }),
    isLocal: readsNeighbourhood(formula),
    portion: meaningOf(rule).isPerLink ? 1 / schema.multiplicity(actor, slot) : 1,
    hasPatterns: Object.keys(choice).length > 0,
  };
}

function eventsOf(model: Model, schema: Schema): ModelEvent[] {
  const counters = counterNames(model);
  return model.rules.flatMap((rule, declared) => {
    const where = nameRule(model, declared);
    const formula = parseRate(rule.rate, Object.keys(model.parameters), where);
    checkStatesRead(formula, schema, where);
    const { node, neighbour, becomes, to = [] } = fieldsOf(rule);
    const named = new Set([node, neighbour, becomes, ...to, ...statesNamed(formula)]);
    const patterns = [...named].filter((name) => isPattern(name, model.states)) as string[];
    const counter = rule.name === undefined ? NONE : counters.indexOf(rule.name);
    return (
      choices(patterns, schema, where)
        .map((choice) => Object.assign(eventOf(schema, rule, formula, choice), { declared, counter }))
        // "$X becomes S" says nothing of S itself.
        .filter(({ transitions }) => transitions.every(({ from, to }) => from !== to))
    );
  });
}

const compiled = new WeakMap<Model, CompiledModel>();

export function compile(model: Model): CompiledModel {
  if (!compiled.has(model)) {
    const schema = new Schema(model.states);
    const events = eventsOf(model, schema);
    const range = { min: 1, max: LIMITS.expandedRules };
    checkNumber('With their patterns filled in, the number of rules', events.length, range);
    compiled.set(model, { schema, events });
  }
  return compiled.get(model)!;
}

/** An event of no rule, in which nodes change state by themselves at the rate 1. */
export function spontaneousChange(schema: Schema, from: StateId, to: StateId): ModelEvent {
  const rule: Rule = { kind: 'change', node: schema.states[from], becomes: schema.states[to], rate: 1 };
  return { ...eventOf(schema, rule, constant(1), {}), declared: NONE, counter: NONE };
}
