// The form of the moment equations. derive.ts gives their terms.
import type { CompiledModel, ModelEvent } from '../model/compile/events.js';
import type { Participant } from '../model/format/kinds.js';
import { NONE, Schema, type NodeType, type Slot, type StateId } from '../model/format/schema.js';
import type { Moments } from '../problem/observables.js';

/** A derivative of a generating function at 1; see `Moments`. With `event`, each class is weighted by that one's rate. */
export interface Moment {
  type: NodeType;
  slots: Slot[];
  event?: number;
}

/** A ratio of two sums of moments, which stands in for what lies beyond a node's neighbourhood. */
export interface Closure {
  numerator: Moment[];
  denominator: Moment[];
  /** Where the denominator counts possible partners: those who look for one. */
  seekers?: Moment;
}

/**
 * Nodes of the type `from` act once for each neighbour in the slot `lost`, which they exchange for one in `gained`, and
 * take the type `to`. On generating functions that is a gain x_gained ∂_lost G_from in the equation of `to`, and a loss
 * x_lost ∂_lost G_from in that of `from`, where a slot that is NONE has x = 1 and no ∂.
 *
 * A term has the half that belongs to its equation, or both. One that is a loss alone has NONE for `to` and `gained`.
 */
export interface Operator {
  from: NodeType;
  to: NodeType;
  lost: Slot;
  gained: Slot;
}

/** The part that the focal node has in an event. A bystander is linked to a participant who changes state. */
export type Viewpoint = Participant | 'partner' | `bystander of ${Participant}`;

/** factor × (the event's rate) × (the closures). */
export interface Coefficient {
  event: number;
  closures: Closure[];
  factor: number;
  /**
   * Where the rate stands. One that reads the neighbourhood weights the classes before the operator acts if the focal
   * node is the actor, and is otherwise averaged in a closure.
   */
  rateIn: 'front' | 'classes' | 'closure';
}

export interface Term extends Coefficient {
  viewpoint: Viewpoint;
  equation: NodeType;
  operator: Operator;
}

/** What an actor in `state` does to its link with a node in `far`, which is NONE where it acts alone. */
export interface LinkTerm extends Coefficient {
  action: 'breaks' | 'converts' | 'makes';
  state: StateId;
  far: StateId;
  /** The state at the other end afterwards. */
  to: StateId;
}

/** The equations to be solved: their terms, for the first `equationCount` types. A symmetry may stand in for the rest. */
export interface Expansion extends CompiledModel {
  terms: readonly Term[];
  equationCount: number;
  /** The moment of a type with an equation that equals this one. */
  represent(moment: Moment): Moment;
  /** Whether the terms count every event in full and from both ends, as the invariants need. */
  isBalanced: boolean;
}

export const changesType = ({ from, to }: Operator): boolean => from !== to;
export const isLoss = ({ to }: Operator): boolean => to === NONE;

export function isUnity({ numerator, denominator }: Closure): boolean {
  return JSON.stringify(numerator) === JSON.stringify(denominator);
}

/** ∂_lost G_from: the flow that a term's operator moves. */
export function operandOf({
  operator: { from, lost },
  event,
  rateIn,
}: Pick<Term, 'operator' | 'event' | 'rateIn'>): Moment {
  return { type: from, slots: lost === NONE ? [] : [lost], ...(rateIn === 'classes' && { event }) };
}

/** How often an event happens, per node of the network. `rated` gives a moment times its rate. */
export function eventRate(
  schema: Schema,
  { actor, slot, partners, portion }: ModelEvent,
  moments: Moments,
  rated: (moment: Moment) => number,
): number {
  if (partners.length > 0 && !partners.some((state) => moments(state) > 0)) return 0;
  return portion * rated({ type: schema.typeOf(actor), slots: slot === NONE ? [] : [slot] });
}
