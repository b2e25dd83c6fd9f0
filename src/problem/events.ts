// A simulation's events, and what can be read from them.
import { checkChoice, checkKeys, isRecord, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { changedRole, type LoggedKind } from '../model/format/log.js';

/** One thing that happened. Nodes are given by the network's labels, and fields are named as in a rule. */
export interface SimulatedEvent {
  t: number;
  /** The rule's name, or else "rule 1" and so on; "schedule" for a move. */
  rule: string;
  kind: LoggedKind;
  /** The node that acted, and the state that it was in. */
  node: string;
  state: string;
  neighbour?: string;
  neighbourState?: string;
  /** The other end of a new link. */
  partner?: string;
  /** The new state: the neighbour's for `convert`, and otherwise the node's. */
  becomes?: string;
}

export interface HistoryEntry extends SimulatedEvent {
  role: 'node' | 'neighbour' | 'partner';
  /** The node's own state after the event, unless the log never shows it. */
  stateAfter?: string;
}

/** A node's taking a state from a neighbour, or the origin of a chain of those. */
export interface Case {
  node: string;
  state: string;
  t: number;
  /** The place in `cases` of the one that caused it. An origin has none. */
  parent?: number;
  generation: number;
  /** How many it caused in turn. */
  offspring: number;
}

export interface TransmissionTree {
  /** Each comes after its parent. */
  cases: Case[];
}

const ROLES = ['node', 'neighbour', 'partner'] as const;

function checkEvents(events: readonly SimulatedEvent[]): void {
  const isEvent = (event: unknown): boolean =>
    isRecord(event) && typeof event.t === 'number' && typeof event.node === 'string';
  if (Array.isArray(events) && events.every(isEvent)) return;
  throw new InputError(
    'A list of events is needed. Run a simulation with events: true, and pass the events of its result.',
  );
}

const stateOf = (event: SimulatedEvent, role: HistoryEntry['role']): string | undefined =>
  role === 'node' ? event.state : role === 'neighbour' ? event.neighbourState : undefined;

export function nodeHistory(events: readonly SimulatedEvent[], node: string | number): HistoryEntry[] {
  checkEvents(events);
  if (typeof node !== 'string' && !Number.isInteger(node))
    throw new InputError(`The node is ${quote(node)}, but must be a label, or a number if the network has no labels.`);
  const label = String(node);
  const own = events.flatMap((event) => {
    const role = ROLES.find((role) => event[role] === label);
    return role ? { ...event, role } : [];
  });
  const firstSeen = own.find(({ role }) => role !== 'partner');
  let state = firstSeen && stateOf(firstSeen, firstSeen.role);
  return own.map((event) => {
    if (event.role === changedRole(event)) state = event.becomes ?? state;
    return { ...event, ...(state !== undefined && { stateAfter: state }) };
  });
}

/**
 * A case lasts through the node's later changes, as from E to I, until it returns to a state that it has been in. So a
 * node that is infected twice is two cases.
 */
export function transmissionTree(
  events: readonly SimulatedEvent[],
  options: { states?: readonly string[] } = {},
): TransmissionTree {
  checkEvents(events);
  checkKeys('transmissionTree', options, ['states']);
  const reached = [...new Set(events.flatMap(({ becomes }) => becomes ?? []))];
  const { states = reached } = options;
  if (!Array.isArray(states)) throw new InputError(`states is ${quote(states)}, but must be a list, such as ["I"].`);
  if (reached.length > 0) for (const state of states) checkChoice('A state of the tree', state, reached);

  const cases: Case[] = [];
  const running = new Map<string, { at: number; visited: string[] }>();
  const changedAt = new Map<string, number>();
  const open = (entry: Omit<Case, 'offspring'>, ...before: string[]): number => {
    running.set(entry.node, { at: cases.length, visited: [...before, entry.state] });
    return cases.push({ ...entry, offspring: 0 }) - 1;
  };
  for (const event of events) {
    const { t, becomes } = event;
    if (becomes === undefined) continue;
    const role = changedRole(event);
    const otherRole = role === 'node' ? 'neighbour' : 'node';
    const [node, source] = [event[role]!, event[otherRole]];
    if (source !== undefined && states.includes(becomes)) {
      const parent =
        running.get(source)?.at ??
        open({ node: source, state: stateOf(event, otherRole)!, t: changedAt.get(source) ?? 0, generation: 0 });
      cases[parent].offspring++;
      open({ node, state: becomes, t, parent, generation: cases[parent].generation + 1 }, stateOf(event, role)!);
    } else if (running.get(node)?.visited.includes(becomes)) running.delete(node);
    else running.get(node)?.visited.push(becomes);
    changedAt.set(node, t);
  }
  return { cases };
}
