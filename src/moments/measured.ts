import type { StateId } from '../model/format/schema.js';
import { neighbourhoodDistribution } from '../network/measures.js';
import type { Start } from '../problem/start.js';

export interface NeighbourhoodClass {
  state: StateId;
  neighbours: number[];
  share: number;
}

const measured = new WeakMap<Start, NeighbourhoodClass[]>();

/** The neighbourhoods of a start that has a network with a state on each node. */
export function measuredClasses(start: Start): NeighbourhoodClass[] | undefined {
  const { network, states, shares } = start;
  if (!network || !states) return undefined;
  if (!measured.has(start)) {
    const stateNames = shares.map((_, state) => String(state));
    const { classes } = neighbourhoodDistribution({ t: 0, network, states, stateNames });
    measured.set(
      start,
      classes.map(({ state, neighbours, share }) => ({ state: Number(state), neighbours, share })),
    );
  }
  return measured.get(start);
}
