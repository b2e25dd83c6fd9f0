import { checkKeys, checkNumber, isRecord } from '../../checks.js';
import { InputError } from '../../errors.js';
import { option } from '../../spelling.js';
import type { Model, Parameters } from './types.js';

/** How far typed shares and probabilities, such as three times 0.333333, may be from summing to 1. */
export const SUM_TOLERANCE = 2e-6;

/** The first state that is left out takes the rest, and any others start empty. */
export function resolveShares(
  states: readonly string[],
  given: Parameters | undefined,
  where = option('shares'),
): number[] {
  if (given === undefined) return states.map(() => 1 / states.length);
  checkKeys(where, given, states, 'state');
  const shares = states.map((state) =>
    Object.hasOwn(given, state) ? checkNumber(`${where}: the share of ${state}`, given[state], { min: 0, max: 1 }) : 0,
  );
  const rest = 1 - shares.reduce((sum, share) => sum + share, 0);
  const unnamed = states.findIndex((state) => !Object.hasOwn(given, state));
  // Several shares that sum to 1 but for their rounding leave nothing over.
  const rounding = Object.keys(given).length > 1 ? SUM_TOLERANCE : 0;
  if (unnamed >= 0 && rest > rounding) shares[unnamed] = Number(rest.toFixed(15));
  const total = shares.reduce((sum, share) => sum + share, 0);
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    const listed = states.map((state, index) => `${state}=${shares[index]}`).join(', ');
    throw new InputError(
      `${where}: the shares (${listed}) sum to ${Number(total.toPrecision(10))}, but must sum to 1.`,
    );
  }
  return Math.abs(total - 1) < 1e-15 ? shares : shares.map((share) => share / total);
}

/** The shares that a model declares for its start, if it does. */
export function defaultShares({ start }: Model): Parameters | undefined {
  return (isRecord(start?.shares) ? start.shares : start) as Parameters | undefined;
}
