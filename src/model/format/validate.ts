import { checkChoice, checkKeys, checkNumber, isRecord, quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { KIND_NAMES, meaningOf } from './kinds.js';
import { Schema } from './schema.js';
import { resolveShares } from './shares.js';
import { isPlainTex } from './symbols.js';
import { IDENTIFIER, isPattern, type Model, type Rule } from './types.js';

/** Checks the form of a model from any source, and returns a frozen copy. Its rates are checked as it is compiled. */
export function validateModel(definition: unknown, fallbackName = 'model'): Model {
  checkKeys(
    'The model',
    definition,
    ['name', 'description', 'states', 'parameters', 'rules', 'start', 'symbols', 'source'],
    'field',
  );
  const {
    name = fallbackName,
    description,
    states,
    parameters = {},
    rules,
    start,
    symbols,
    source,
  } = definition as Record<string, unknown>;
  const stateNames = validateStates(states);
  if (!Array.isArray(rules) || rules.length === 0 || rules.length > LIMITS.rules) {
    throw new InputError(`"rules" is ${quote(rules)}, but must be a list of 1 to ${LIMITS.rules} rules.`);
  }
  return Object.freeze({
    name: validateText('name', name),
    ...(description !== undefined && { description: validateText('description', description) }),
    states: stateNames,
    parameters: validateParameters(parameters),
    rules: Object.freeze(Array.from(rules, (rule, index) => validateRule(rule, `rule ${index + 1}`, stateNames))),
    ...(start !== undefined && { start: validateStart(start, stateNames) }),
    ...(symbols !== undefined && { symbols: validateSymbols(symbols, Object.keys(parameters as object)) }),
    ...(source !== undefined && { source: validateText('source', source) }),
  });
}

function validateText(field: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new InputError(`"${field}" is ${quote(value)}, but must be text.`);
}

function validateStart(start: unknown, states: readonly string[]): Model['start'] {
  const isNested = isRecord(start) && isRecord(start.shares);
  if (isNested) checkKeys('"start"', start, ['shares'], 'field');
  const shares = (isNested ? start.shares : start) as Record<string, number>;
  resolveShares(states, shares, '"start"');
  return Object.freeze(isNested ? { shares: Object.freeze({ ...shares }) } : { ...shares });
}

function validateSymbols(symbols: unknown, parameters: readonly string[]): Model['symbols'] {
  checkKeys('"symbols"', symbols, parameters, 'parameter');
  for (const [name, tex] of Object.entries(symbols as object)) {
    // A symbol is set into equations as it is, so it must not be able to end them or to define anything.
    if (typeof tex === 'string' && isPlainTex(tex)) continue;
    throw new InputError(
      `The symbol of ${name} is ${quote(tex)}, but must be the TeX of one symbol, such as "\\\\beta" or "w_{SI}".`,
    );
  }
  return Object.freeze({ ...(symbols as Record<string, string>) });
}

function firstRepeat(values: readonly string[]): string | undefined {
  return values.find((value, index) => values.indexOf(value) !== index);
}

function validateStates(states: unknown): readonly string[] {
  if (!Array.isArray(states) || states.length === 0) {
    throw new InputError(`"states" is ${quote(states)}, but must be a list of names, such as ["S", "I"].`);
  }
  checkNumber('The number of states', states.length, { min: 1, max: LIMITS.states, integer: true });
  for (const state of states) {
    if (typeof state !== 'string' || state.trim() === '') {
      throw new InputError(`"states" holds ${quote(state)}, but each state must be a name in quotes, such as "S".`);
    }
  }
  const twice = firstRepeat(states);
  if (twice !== undefined) throw new InputError(`"states" has the duplicate ${quote(twice)}. List each state once.`);
  const ambiguous = firstRepeat(new Schema(states).linkKinds.map(({ name }) => name));
  if (ambiguous !== undefined) {
    throw new InputError(`Two kinds of link would both be called ${quote(ambiguous)}. Take the "-" out of a state.`);
  }
  return Object.freeze([...states]);
}

function validateParameters(parameters: unknown): Model['parameters'] {
  if (!isRecord(parameters)) {
    throw new InputError(`"parameters" is ${quote(parameters)}, but must map names to numbers, such as {"p": 0.3}.`);
  }
  for (const [name, value] of Object.entries(parameters)) {
    if (!IDENTIFIER.test(name) || name === '__proto__') {
      throw new InputError(
        `The parameter ${quote(name)} needs a name of letters, digits and _ that starts with a letter.`,
      );
    }
    checkNumber(`The parameter ${name}`, value);
  }
  return Object.freeze({ ...parameters } as Record<string, number>);
}

function validateRule(rule: unknown, where: string, states: readonly string[]): Rule {
  if (!isRecord(rule)) throw new InputError(`${where} is ${quote(rule)}, but must be an object with a "kind".`);
  const kind = checkChoice(`${where}: "kind"`, rule.kind, KIND_NAMES);
  const { fields, optional, becomesOf } = meaningOf({ kind });
  const place = `${where} (${kind})`;
  checkKeys(place, rule, ['kind', 'node', ...fields, 'rate', 'name'], 'field');
  if (rule.name !== undefined && (typeof rule.name !== 'string' || rule.name.trim() === '')) {
    throw new InputError(`${place}: "name" is ${quote(rule.name)}, but must be text, such as "infections".`);
  }

  const checkState = (field: string, state: unknown): void => {
    if (states.includes(state as string) || isPattern(state, states)) return;
    const problem = state === undefined ? 'is missing' : `is the unknown state ${quote(state)}`;
    throw new InputError(`${place}: "${field}" ${problem}. Use one of the declared states: ${states.join(', ')}.`);
  };
  for (const field of ['node', ...fields]) {
    if (field !== 'to' && (field !== optional || rule[field] !== undefined)) checkState(field, rule[field]);
  }
  const changed = becomesOf === 'neighbour' ? 'neighbour' : 'node';
  if (rule[changed] === rule.becomes) {
    throw new InputError(
      `${place}: "becomes" is ${quote(rule.becomes)}, the state that the ${changed} has. Name another state.`,
    );
  }
  if (typeof rule.rate !== 'number' && typeof rule.rate !== 'string') {
    throw new InputError(`${place}: "rate" is ${quote(rule.rate)}, but must be a number or an expression in quotes.`);
  }
  if (!fields.includes('to')) return Object.freeze({ ...rule }) as unknown as Rule;

  const { to } = rule;
  if (!Array.isArray(to) || to.length === 0) {
    throw new InputError(
      `${place}: "to" is ${quote(to)}, but must be a list of states, such as [${quote(states[0])}].`,
    );
  }
  for (const state of to) checkState('to', state);
  const twice = firstRepeat(to);
  if (twice !== undefined) throw new InputError(`${place}: "to" has the duplicate ${quote(twice)}. List it once.`);
  return Object.freeze({ ...rule, to: Object.freeze([...to]) }) as unknown as Rule;
}
