import { NONE } from '../format/schema.js';
import type { Model, Parameters } from '../format/types.js';
import { compile } from './compile.js';
import { possibleContagions } from './contagion.js';
import { ruleRates } from './parameters.js';

/**
 * Whether a network that has stopped changing holds no state that multiplies through contact: an epidemic that has
 * ended. `shares` may be a mean with replicas that go on, but a state that fades by itself is gone from those that stopped.
 */
export function isExtinct(model: Model, parameters: Parameters, shares: Readonly<Record<string, number>>): boolean {
  const rated = { ...compile(model), ...ruleRates(model, parameters) };
  const contagious = possibleContagions(rated).flat();
  const fading = rated.events.flatMap(({ slot, transitions }, at) =>
    slot === NONE && !rated.expressions[at] && rated.rates[at] > 0 ? transitions.map(({ from }) => from) : [],
  );
  const isGone = (state: number): boolean => fading.includes(state) || shares[model.states[state]] === 0;
  return contagious.length > 0 && contagious.every(isGone);
}
