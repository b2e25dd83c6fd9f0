import type { ModelEvent } from '../model/compile/events.js';
import { NONE, Schema, type Slot, type StateId } from '../model/format/schema.js';
import type { NetworkReading } from '../model/rates/expression.js';
import type { Motifs, Observables } from './results.js';

/**
 * A derivative at 1 of the generating function of `state`. With no slot it is the share of those nodes, with one
 * their link ends in that slot, and with two their ordered pairs of such neighbours.
 */
export type Moments = (state: StateId, ...slots: Slot[]) => number;

/** The size of each kind: the shares of the states, and then the ends of each kind of link. */
export function firstMoments({ states, linkKinds }: Schema, moment: Moments): number[] {
  return [
    ...states.map((_, state) => moment(state)),
    ...linkKinds.map(({ ends: [{ state, slot }] }) => moment(state, slot)),
  ];
}

/** The link ends per node of the network, which is its mean degree. */
export function meanDegreeOf({ linkKinds }: Schema, moment: Moments): number {
  return linkKinds.reduce(
    (sum, { ends: [{ state, slot }], multiplicity }) => sum + (2 * moment(state, slot)) / multiplicity,
    0,
  );
}

/** The share or the density of links that a rate reads. */
export function densityOf(reading: NetworkReading, moment: Moments): number {
  return reading.op === 'share' ? moment(reading.state) : moment(reading.state, reading.slot) / reading.multiplicity;
}

function motifs(moment: Moments, softening: number): Motifs {
  const ratio = (top: number, bottom: number): number => (bottom + softening > 0 ? top / (bottom + softening) : 0);
  const [A, B] = [0, 1];
  return {
    alpha: ratio(moment(B, A, A), moment(B, A)),
    beta: ratio(moment(A, A, B), moment(A, A)),
    gamma: ratio(moment(A, B), moment(A)),
    delta: ratio(moment(A, B, B), moment(A, B)),
    epsilon: ratio(moment(B, A, B), moment(B, B)),
    zeta: ratio(moment(B, A), moment(B)),
  };
}

/** `softening` is added to the denominator of each ratio. */
export function observe({ states, linkKinds }: Schema, moment: Moments, softening = 0): Observables {
  const links = linkKinds.map(({ name, ends: [{ state, slot }], multiplicity }) => [
    name,
    moment(state, slot) / multiplicity,
  ]);
  return {
    nodes: Object.fromEntries(states.map((state, index) => [state, moment(index)])),
    links: Object.fromEntries(links),
    ...(states.length === 2 && { motifs: motifs(moment, softening) }),
  };
}

/** Every number under its flat name (`nodes.A`, `links.A-B`, `gamma`, `counts.infections`), in one order for all results of a model. */
export function flatten({ nodes, links, motifs, counts }: Partial<Observables> = {}): Record<string, number> {
  const flat: Record<string, number> = {};
  for (const state in nodes) flat[`nodes.${state}`] = nodes[state];
  for (const pair in links) flat[`links.${pair}`] = links[pair];
  Object.assign(flat, motifs);
  for (const name in counts) flat[`counts.${name}`] = counts[name];
  return flat;
}

/** The inverse of `flatten`, from its values in order. */
export function unflatten(shape: Observables, values: readonly number[]): Observables {
  let next = 0;
  const fill = <Group extends object>(group: Group): Group =>
    Object.fromEntries(Object.keys(group).map((key) => [key, values[next++]])) as Group;
  return {
    nodes: fill(shape.nodes),
    links: fill(shape.links),
    ...(shape.motifs && { motifs: fill(shape.motifs) }),
    ...(shape.counts && { counts: fill(shape.counts) }),
  };
}

/** The nodes or link ends at which an event can happen, per node of the network. */
export function opportunities({ actor, slot }: ModelEvent, moment: Moments): number {
  return slot === NONE ? moment(actor) : moment(actor, slot);
}
