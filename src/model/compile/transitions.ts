// Which states lead to which.
import type { StateId } from '../format/schema.js';
import { actingEvents, type RatedModel, type Transition } from './events.js';

export interface Arrow {
  from: number;
  to: number;
}

/** The changes of state that a node can undergo. */
export function transitionsOf(model: Pick<RatedModel, 'events' | 'rates'>): Transition[] {
  return actingEvents(model).flatMap(({ transitions }) => transitions);
}

/** The states that these arrows lead to from `origin`, in one step or more. */
export function reachable(arrows: readonly Arrow[], origin: number): Set<number> {
  const reached = new Set(arrows.filter(({ from }) => from === origin).map(({ to }) => to));
  for (const state of reached) for (const { from, to } of arrows) if (from === state) reached.add(to);
  return reached;
}

/** Whether each of these states can turn into every other. Groups that cannot may conserve more, such as their degrees. */
export function mixesAll(arrows: readonly Arrow[], states: readonly StateId[]): boolean {
  return states.every((origin) => states.every((state) => state === origin || reachable(arrows, origin).has(state)));
}

/** Whether nodes come to rest whatever the rates, because none can return to a state that it has left. */
export function alwaysEnds(model: RatedModel): boolean {
  const arrows = transitionsOf(model);
  return arrows.every(({ from }) => !reachable(arrows, from).has(from));
}
