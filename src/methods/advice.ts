// What a user is told when the equations give no answer.
import { Schema } from '../model/format/schema.js';
import { jumpsWithNetwork } from '../model/rates/expression.js';
import { Failure } from '../numerics/failure.js';
import { option } from '../spelling.js';
import { Truncation, type State } from '../truncations/truncation.js';

const HELD_AT_A_JUMP =
  'A rate that jumps with a share or a density can hold the course at the jump, where no step is short enough. Smooth the jump, as with tanh, or use the method simulation.';

/** Wide neighbourhoods are what makes the equations large, so the user should know whose they are. */
function describeSize({ states, slots }: Schema, { system, y }: State): string {
  const moment = system.moments(y);
  const degrees = states.map(
    (_, state) => slots.reduce((sum, _, slot) => sum + moment(state, slot), 0) / moment(state) || 0,
  );
  const largest = Math.max(...degrees);
  return `It had ${system.size} unknowns, and the nodes in ${states[degrees.indexOf(largest)]} had the largest degrees, ${Number(largest.toPrecision(3))} on average.`;
}

/** The failure with what to try next, and with what had been found before it. */
export function explained({ reason, message }: Failure, { problem, status, advice }: Truncation): Failure {
  const isOutOfWork = reason === 'out of work';
  const parts = [
    message,
    (isOutOfWork || reason === 'too large') && status.state && describeSize(problem.schema, status.state),
    isOutOfWork && `To go on, raise ${option('maxWork')}, which is in seconds.`,
    isOutOfWork && problem.expressions.some(jumpsWithNetwork) ? HELD_AT_A_JUMP : advice,
  ];
  const failure = new Failure(reason, parts.filter(Boolean).join(' '));
  return status.partial ? Object.assign(failure, { partial: status.partial() }) : failure;
}
