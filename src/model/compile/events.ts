// The one form to which every rule compiles: who takes part, and what is edited.
import type { Edit, Participant } from '../format/kinds.js';
import { Schema, type Slot, type StateId } from '../format/schema.js';
import type { Model } from '../format/types.js';
import type { Expression, Formula } from '../rates/expression.js';

export interface Transition {
  of: Participant;
  from: StateId;
  to: StateId;
}

/** What an event's edits add up to. */
export interface Effects {
  transitions: readonly Transition[];
  removesLink: boolean;
  addsLink: boolean;
  /** The links that the network gains, and whether any link is touched at all. */
  linkGain: number;
  movesLinks: boolean;
}

/** A rule, for one choice of its patterns. */
export interface ModelEvent extends Effects {
  /** The state of the node that acts, and at which the rate is evaluated. */
  actor: StateId;
  /** It acts once for each neighbour in this slot and state. Both are NONE if it acts alone. */
  slot: Slot;
  neighbour: StateId;
  /** The partner of a new link is uniform among the nodes in these states. */
  partners: readonly StateId[];
  edits: readonly Edit<StateId>[];
  formula: Formula;
  /** Whether that reads the actor's neighbourhood. */
  isLocal: boolean;
  /** The part of the rate that falls to each actor: 1/2 where two like ends share a link's. */
  portion: number;
  /** The rule that it comes from, and its place in `counterNames`. */
  declared: number;
  counter: number;
  hasPatterns: boolean;
}

/** The rates of the events at given parameters. */
export interface Rates {
  /** Each event's rate if that is constant, and otherwise its typical size. 0 means that the event is off. */
  rates: readonly number[];
  /** For a rate that reads the neighbourhood, the network or the time. */
  expressions: readonly (Expression | undefined)[];
}

export interface CompiledModel {
  schema: Schema;
  events: readonly ModelEvent[];
}

export type RatedModel = CompiledModel & Rates;

export function effectsOf(edits: readonly Edit<StateId>[], states: Record<Participant, StateId>): Effects {
  const transitions: Transition[] = [];
  let [removed, added] = [0, 0];
  for (const edit of edits) {
    if (edit.edit === 'set state') transitions.push({ of: edit.of, from: states[edit.of], to: edit.to });
    else if (edit.edit === 'remove link') removed++;
    else if (edit.edit === 'add link') added++;
    else edit satisfies never;
  }
  const [removesLink, addsLink] = [removed > 0, added > 0];
  return { transitions, removesLink, addsLink, linkGain: added - removed, movesLinks: removesLink || addsLink };
}

export function changesState({ transitions }: Effects): boolean {
  return transitions.length > 0;
}

/** A participant's state after the event. */
export function stateAfter(event: ModelEvent, participant: Participant): StateId {
  return event.transitions.find(({ of }) => of === participant)?.to ?? event[participant];
}

/** The state of the other participant, through whom a transition comes about, or NONE. */
export function contactOf({ actor, neighbour }: ModelEvent, { of }: Transition): StateId {
  return of === 'actor' ? neighbour : actor;
}

export function counterNames({ rules }: Model): string[] {
  return [...new Set(rules.flatMap(({ name }) => name ?? []))];
}

/** The events whose rate is not zero. */
export function actingEvents({ events, rates }: Pick<RatedModel, 'events' | 'rates'>): ModelEvent[] {
  return events.filter((_, at) => rates[at] > 0);
}

/** The slowest positive rate at which nodes change state, or of any event if none does. It sets default time scales. */
export function slowestRate({ events, rates }: Pick<RatedModel, 'events' | 'rates'>): number {
  const changes = rates.filter((rate, index) => rate > 0 && changesState(events[index]));
  const positive = changes.length > 0 ? changes : rates.filter((rate) => rate > 0);
  return positive.length > 0 ? Math.min(...positive) : 1;
}

export function fastestRate({ rates }: Rates): number {
  return Math.max(...rates) || 1;
}
