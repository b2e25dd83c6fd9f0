import { checkKeys, isInRange, outOfRange, quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { bisect } from '../../numerics/bisection.js';
import type { Model, Parameters } from '../format/types.js';
import { nameRule } from '../format/words.js';
import { bind, parametersRead } from '../rates/expression.js';
import { typicalValue } from '../rates/typical.js';
import { compile } from './compile.js';
import type { ModelEvent, Rates } from './events.js';

export const isRate = (value: number): boolean => Number.isFinite(value) && value >= 0;

/** The rates with no check, for solvers that look just past the end of a valid range. */
export function uncheckedRates(model: Model, parameters: Parameters): Rates {
  const { schema, events } = compile(model);
  const bound = events.map(({ formula }) => bind(formula, parameters, schema));
  return {
    rates: bound.map((rate) => (rate.op === 'number' ? rate.value : typicalValue(rate))),
    expressions: bound.map((rate) => (rate.op === 'number' ? undefined : rate)),
  };
}

/** The rate of each event. Those that are constant are finite and not negative. */
export function ruleRates(model: Model, parameters: Parameters): Rates {
  const bound = uncheckedRates(model, parameters);
  const bad = bound.rates.findIndex((rate) => !isRate(rate));
  if (bad < 0) return bound;

  const { declared, formula } = compile(model).events[bad];
  const problem = describeBadRate(model, declared, bound.rates[bad]);
  const names = parametersRead(formula);
  const changed = names.filter((name) => parameters[name] !== model.parameters[name]);
  const causes = (changed.length > 0 ? changed : names).map((name) => describeValue(model, parameters, name));
  throw new InputError(causes.length > 0 ? `${causes.join(' ')} The reason is ${problem}` : problem);
}

function describeBadRate(model: Model, declared: number, value: number, where = ''): string {
  const rule = model.rules[declared];
  const shown = Number(value.toPrecision(12));
  const outcome = typeof rule.rate === 'number' ? `is ${shown}` : `${quote(rule.rate)} comes to ${shown}`;
  return `${nameRule(model, declared)}: the rate ${outcome}${where}, but a rate must be finite and not negative.`;
}

/** The error for a rate that goes wrong during a run. `counts` are the node's neighbours, as far as they are known. */
export function badRate(
  model: Model,
  event: ModelEvent,
  value: number,
  t: number,
  counts: readonly (number | undefined)[] = [],
): InputError {
  const { slots } = compile(model).schema;
  const known = counts.flatMap((count, slot) =>
    count === undefined || (count === 0 && counts.length > 8) ? [] : `n(${model.states[slots[slot].state]}) = ${count}`,
  );
  const node =
    counts.length > 0 ? ` for a node in ${model.states[event.actor]} with ${known.join(', ') || 'no neighbours'}` : '';
  return new InputError(describeBadRate(model, event.declared, value, `${node} at t = ${Number(t.toPrecision(6))}`));
}

/** The model's parameters with the user's values in their place. */
export function resolveParameters(model: Model, given: Parameters = {}, base = model.parameters): Parameters {
  checkKeys(`The parameters of ${model.name}`, given, Object.keys(model.parameters), 'parameter');
  const parameters = { ...base, ...given };
  for (const [name, value] of Object.entries(given)) {
    if (!Number.isFinite(value)) throw new InputError(describeValue(model, { ...base, [name]: value }, name));
  }
  ruleRates(model, parameters);
  return parameters;
}

function describeValue(model: Model, parameters: Parameters, name: string): string {
  const [value, range] = [parameters[name], validRange(model, parameters, name)];
  return isInRange(value, range) ? `${name} is ${value}.` : outOfRange(name, value, range);
}

/** Models declare no ranges, so a parameter's range is found as the interval in which the rates that use it are valid. */
export function validRange(model: Model, parameters: Parameters, name: string): { min?: number; max?: number } {
  const { schema, events } = compile(model);
  const formulas = new Map(events.map(({ declared, formula }) => [declared, formula]));
  const users = [...formulas.values()].filter((formula) => parametersRead(formula).includes(name));
  const isValid = (value: number): boolean =>
    users.every((formula) => {
      const rate = bind(formula, { ...parameters, [name]: value }, schema);
      return rate.op !== 'number' || isRate(rate.value);
    });
  const inside = [model.parameters[name], 0.5, 0, 1, -1].find(isValid);
  if (inside === undefined) return {};

  const edge = (direction: number): number | undefined => {
    let [valid, invalid] = [inside, inside + direction * 1e-3];
    for (; isValid(invalid); invalid += invalid - inside) {
      if (Math.abs(invalid) > 1e12) return undefined;
      valid = invalid;
    }
    return Number(bisect([valid, invalid], isValid)[0].toFixed(10)) + 0;
  };
  return { min: edge(-1), max: edge(1) };
}
