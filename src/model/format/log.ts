// How the rules appear in an event log.
import { KIND_NAMES, meaningOf } from './kinds.js';
import type { Model, Rule } from './types.js';

/** A schedule's move is logged too. */
export type LoggedKind = Rule['kind'] | 'move';

const COLUMNS = { neighbour: ['neighbour', 'neighbourState'], becomes: ['becomes'], to: ['partner'] };

/** The columns that each kind of event fills, besides those that all do. */
export const LOGGED_COLUMNS: ReadonlyMap<string, readonly string[]> = new Map([
  ...KIND_NAMES.map((kind): [string, string[]] => {
    const { fields, optional } = meaningOf({ kind });
    return [kind, fields.flatMap((field) => (field === optional ? [] : COLUMNS[field]))];
  }),
  ['move', COLUMNS.becomes],
]);

export function logLabels({ rules }: Model): { rule: string; kind: LoggedKind }[] {
  return rules.map(({ name, kind }, at) => ({ rule: name ?? `rule ${at + 1}`, kind }));
}

/** Whose new state a logged event's `becomes` is. */
export function changedRole({ kind }: { kind: LoggedKind }): 'node' | 'neighbour' {
  return kind !== 'move' && meaningOf({ kind })?.becomesOf === 'neighbour' ? 'neighbour' : 'node';
}
