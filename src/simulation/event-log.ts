import { quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { logLabels } from '../model/format/log.js';
import { NONE } from '../model/format/schema.js';
import type { SimulatedEvent } from '../problem/events.js';
import type { RunOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Observer } from './world.js';

export interface EventLog {
  observer?: Observer;
  /** The events so far, if they are kept in memory. */
  events?: SimulatedEvent[];
}

/** Puts a run's events into the model's and the network's own words, and keeps them or passes them on. */
export function openEventLog(problem: Problem, wanted: RunOptions['events']): EventLog {
  if (wanted === undefined || wanted === false) return {};
  if (typeof wanted === 'function') return { observer: logger(problem, wanted) };
  if (wanted !== true)
    throw new InputError(`events is ${quote(wanted)}, but must be true, a function, or the path of a CSV file.`);
  const events: SimulatedEvent[] = [];
  const keep = (event: SimulatedEvent): void => {
    if (events.push(event) <= LIMITS.keptEvents) return;
    throw new InputError(
      `By t = ${Number(event.t.toPrecision(4))} there are more than the ${LIMITS.keptEvents} events that are kept in ` +
        'memory. Give events the path of a file, or a function.',
    );
  };
  return { observer: logger(problem, keep), events };
}

function logger({ model, start }: Problem, tell: (event: SimulatedEvent) => void): Observer {
  const { states } = model;
  const label = (node: number): string => start.network?.labels?.[node] ?? String(node);
  const labels = logLabels(model);
  return {
    event(t, fired, node, neighbour, partner) {
      const [own, other] = fired.isReversed ? [fired.neighbour, fired.actor] : [fired.actor, fired.neighbour];
      const event: SimulatedEvent = { t, ...labels[fired.declared], node: label(node), state: states[own] };
      if (neighbour !== NONE) [event.neighbour, event.neighbourState] = [label(neighbour), states[other]];
      if (partner !== NONE) event.partner = label(partner);
      for (const { to } of fired.transitions) event.becomes = states[to];
      tell(event);
      return true;
    },
    moved: (t, node, { from, to }) =>
      tell({ t, rule: 'schedule', kind: 'move', node: label(node), state: states[from], becomes: states[to] }),
  };
}
