import { changesState } from '../model/compile/events.js';
import { opportunities, type Moments } from '../problem/observables.js';
import { boundingRates, type EngineName, type RatedRule } from './engine.js';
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
const REWEIGHING = 35;

/** How much longer the uniform engine takes than the listed one. */
function uniformExcess({ draws, changes, moves }: Workload, { nodeCount, linkCount }: World): number {
  const neighbours = (2 * linkCount) / nodeCount;
  const uniform = DRAW * draws + UNIFORM_CHANGE * changes + UNIFORM_MOVE * moves;
  return uniform - LISTED_EVENT * (changes + moves) - LISTED_NEIGHBOUR * neighbours * changes;
}

/** The same under thinning, where tight ceilings must be set anew at the `neighbours` of each node that changes. */
export function looseExcess(
  { stateCount }: World,
  { looseDraws, tightDraws, neighbours }: { looseDraws: number; tightDraws: number; neighbours: number },
): number {
  return THINNED_DRAW * (looseDraws - 2 * tightDraws) - (REWEIGHING + stateCount) * neighbours;
}

/** Says to change engines once the time lost to the wrong one would have paid for the other's indices. */
export class Regret {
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

export function fasterEngine(world: World, rules: readonly RatedRule[], census: Moments): EngineName {
  const bounds = boundingRates(rules, world.stateCount);
  const workload = { draws: bounds.node + (bounds.link * world.linkCount) / world.nodeCount, changes: 0, moves: 0 };
  for (const rule of rules) {
    const events = rule.rate * opportunities(rule, census);
    const targets = rule.partners.reduce((sum, state) => sum + census(state), 0);
    if (changesState(rule)) workload.changes += events;
    else workload.moves += events;
    if (rule.partners.length > 0 && events > 0) workload.draws += events / targets;
  }
  return uniformExcess(workload, world) < 0 ? 'uniform' : 'listed';
}
