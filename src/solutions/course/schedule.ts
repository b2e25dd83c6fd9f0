// A schedule's move changes the state of nodes at random, as a rule of rate 1 does in the time −ln(1 − share).
// Solving that rule gives every truncation the move for nothing.
import { spontaneousChange } from '../../model/compile/compile.js';
import type { ModelEvent } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import type { Problem } from '../../problem/problem.js';
import type { Step } from '../../problem/schedule.js';
import type { Truncation } from '../../truncations/truncation.js';
import type { Trajectory } from './trajectory.js';

/** e^−40 of the nodes is as good as none. */
const LONGEST_MOVE = 40;

/** The problem's events, and one more for each kind of move. */
export function eventsWithMoves({ schema, events, schedule }: Problem): readonly ModelEvent[] {
  const moves = new Map(schedule.flatMap(({ move }) => (move ? [[`${move.from} ${move.to}`, move] as const] : [])));
  if (moves.size === 0) return events;
  return [...events, ...[...moves.values()].map(({ from, to }) => spontaneousChange(schema, from, to))];
}

export function takeStep(trajectory: Trajectory, { problem, request }: Truncation, step: Step): void {
  for (const monitor of trajectory.monitors) monitor.beforeScheduled?.(step);
  trajectory.setRates(step);
  if (!step.move) return;
  const { from, to, share } = step.move;
  const rates = request.expansion.events.map(({ declared, transitions: [change] }) =>
    Number(declared === NONE && change.from === from && change.to === to),
  );
  const isEmptied = problem.schema.kindStates.map((states) => share === 1 && states.includes(from));
  trajectory.interpose({ rates, expressions: [] }, Math.min(LONGEST_MOVE, -Math.log1p(-share)), isEmptied);
}
