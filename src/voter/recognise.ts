import { InputError } from '../errors.js';
import type { ModelEvent } from '../model/compile/events.js';
import { NONE } from '../model/format/schema.js';
import type { Problem } from '../problem/problem.js';

/** For a rule of the paper's voter model, which of its four it is: 2 × (whether it rewires) + the node's state. */
function voterRule({ actor, neighbour, partners, edits, transitions, linkGain }: ModelEvent): number {
  if (neighbour !== 1 - actor) return NONE;
  if (edits.length === 1 && transitions[0]?.of === 'actor') return actor;
  const onlyMovesLink = edits.length === 2 && transitions.length === 0 && linkGain === 0;
  return onlyMovesLink && partners.length === 1 && partners[0] === actor ? 2 + actor : NONE;
}

/**
 * The rewiring probability p, and the rate at which an active link fires, if the problem is the symmetric voter model
 * under any names. Otherwise it says why `subject` does not apply.
 */
export function recogniseVoter(
  { model, events, rates, expressions, start, schedule }: Problem,
  subject: string,
): { p: number; speed: number } {
  const refuse = (reason: string): never => {
    throw new InputError(
      `${subject} does not apply to ${model.name}: ${reason}. Use the method taylor or ode on the full model.`,
    );
  };
  if (model.states.length !== 2 || events.some((event) => voterRule(event) === NONE)) {
    refuse(
      'its PDEs are coupled, and only in the voter model that rewires to the same opinion does a symmetry reduce them to one',
    );
  }
  if (expressions.some(Boolean) || schedule.length > 0) refuse('its rates are not constant');
  const totals = [0, 0, 0, 0];
  events.forEach((event, index) => (totals[voterRule(event)] += rates[index]));
  const [adoption, otherAdoption, rewiring, otherRewiring] = totals;
  const speed = 2 * (adoption + rewiring);
  if (Math.abs(adoption - otherAdoption) + Math.abs(rewiring - otherRewiring) > 1e-12 * speed) {
    refuse('the two states follow different rates, so they are not mirror images');
  }
  if (start.states || Math.abs(start.shares[0] - start.shares[1]) > 1e-12) {
    refuse('it needs the two states dealt at random in equal shares, so that they are mirror images');
  }
  return { p: speed === 0 ? 0 : (2 * rewiring) / speed, speed };
}
