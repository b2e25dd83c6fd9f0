import { quote } from '../checks.js';
import { InputError } from '../errors.js';
import { BUILT_IN_MODELS } from './built-in/index.js';
import { ruleRates } from './compile/parameters.js';
import type { Model, ModelNotes, ModelSource, Rule, StatePattern } from './format/types.js';
import { validateModel } from './format/validate.js';

/** Keeps the rules from widening `State`, so that a misspelt state is a type error. The kernel predates NoInfer. */
type Declared<State> = [State][State extends unknown ? 0 : never];

export interface ModelDefinition<State extends string> extends ModelNotes<Declared<State>> {
  name?: string;
  states: readonly State[];
  parameters?: Readonly<Record<string, number>>;
  rules: readonly Rule<Declared<State> | StatePattern>[];
}

const validated = new WeakSet<Model>();
const builtIn = new Map<string, Model>();

/** Checks a definition from any source. */
export function checkedModel(definition: unknown, fallbackName?: string): Model {
  const model = validateModel(definition, fallbackName);
  ruleRates(model, model.parameters);
  validated.add(model);
  return model;
}

/** Checks a model, and returns it as frozen plain data that every method accepts. */
export function defineModel<State extends string>(definition: ModelDefinition<State>): Model<State> {
  return checkedModel(definition) as Model<State>;
}

export function isBuiltIn(name: string): boolean {
  return BUILT_IN_MODELS.some((model) => model.name === name);
}

/** The built-in model of that name. A model itself is checked and passed on. */
export function asModel(source: ModelSource): Model {
  if (typeof source !== 'string') return validated.has(source) ? source : defineModel(source);
  if (!isBuiltIn(source)) {
    const names = BUILT_IN_MODELS.map(({ name }) => name).join(', ');
    throw new InputError(`${quote(source)} is neither a model file nor a built-in model. Built in: ${names}.`);
  }
  if (!builtIn.has(source)) builtIn.set(source, defineModel(BUILT_IN_MODELS.find(({ name }) => name === source)!));
  return builtIn.get(source)!;
}
