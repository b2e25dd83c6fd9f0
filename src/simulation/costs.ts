import { changesState } from '../model/compile/events.js';
import { opportunities, type Moments } from '../problem/observables.js';
import { boundingRates, type EngineName, type Reaction } from './engine.js';
import type { World } from './world.js';

/** What each engine does, or would have done, over a stretch of a run. */
export interface Workload {
  /** The uniform engine's draws of a link, a node or a possible partner. */
  draws: number;
  changes: number;
  /** Events that add, move or remove a link. */
  moves: number;
}

// Rough nanoseconds. They are constants, not timings, so that a seed gives the same run on every machine.
const DRAW = 10;
const UNIFORM_CHANGE = 20;
const UNIFORM_MOVE = 100;
const LISTED_EVENT = 200;
const LISTED_NEIGHBOUR = 40;
const INDEXING = 60;
const THINNED_DRAW = 25;
const BOUND_UPDATE = 35;

/** How much longer the uniform engine takes than the listed one. */
function uniformExcess({ draws, changes, moves }: Workload, { nodeCount, linkCount }: World): number {
  const neighbours = (2 * linkCount) / nodeCount;
  const uniform = DRAW * draws + UNIFORM_CHANGE * changes + UNIFORM_MOVE * moves;
  return uniform - LISTED_EVENT * (changes + moves) - LISTED_NEIGHBOUR * neighbours * changes;
}

/** The same under thinning, where tight bounds must be updated at the `neighbours` of each node that changes. */
export function looseExcess(
  { stateCount }: World,
  { looseDraws, tightDraws, neighbours }: { looseDraws: number; tightDraws: number; neighbours: number },
): number {
  return THINNED_DRAW * (looseDraws - 2 * tightDraws) - (BOUND_UPDATE + stateCount) * neighbours;
}

/** The break-even (ski-rental) policy: switch once the time lost, S ← max(0, S + excess), would pay for new indices. */
export class SwitchPolicy {
  private lost = 0;

  constructor(
    private readonly world: World,
    private readonly engine: EngineName,
  ) {}

  shouldSwitchAfter(workload: Workload): boolean {
    return this.shouldSwitchAt(uniformExcess(workload, this.world));
  }

  /** `excess` is how much longer the uniform engine took, or would have taken. */
  shouldSwitchAt(excess: number): boolean {
    const { world } = this;
    this.lost = Math.max(0, this.lost + (this.engine === 'uniform' ? excess : -excess)) || 0;
    return this.lost > INDEXING * (world.nodeCount + world.linkCount) + 20_000;
  }
}

export function fasterEngine(world: World, reactions: readonly Reaction[], census: Moments): EngineName {
  const bounds = boundingRates(reactions, world.stateCount);
  const workload = { draws: bounds.node + (bounds.link * world.linkCount) / world.nodeCount, changes: 0, moves: 0 };
  for (const reaction of reactions) {
    const events = reaction.rate * opportunities(reaction, census);
    const targets = reaction.partners.reduce((sum, state) => sum + census(state), 0);
    if (changesState(reaction)) workload.changes += events;
    else workload.moves += events;
    if (reaction.partners.length > 0 && events > 0) workload.draws += events / targets;
  }
  return uniformExcess(workload, world) < 0 ? 'uniform' : 'listed';
}
