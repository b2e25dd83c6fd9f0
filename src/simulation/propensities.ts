// The reactions' propensities in the network as it stands, and whether its state is absorbing.
import { changesState } from '../model/compile/events.js';
import { NONE } from '../model/format/schema.js';
import { bounds } from '../model/rates/bounds.js';
import { evaluate, readsNeighbourhood, readsTime, type Reading } from '../model/rates/expression.js';
import { densityOf, opportunities, type Moments } from '../problem/observables.js';
import type { Absorption } from '../problem/results.js';
import type { Reaction } from './engine.js';
import { BadRate, isValidRate, ROUNDING } from './invalid-rates.js';
import type { World } from './world.js';

/** The nodes' neighbours, counted only for the states that are asked about. */
class Neighbourhoods {
  private readonly counted = new Map<string, Int32Array>();
  private readonly byState: Int32Array[] = [];
  private readonly members: Int32Array[] = [];
  private degrees: Int32Array | undefined;

  constructor(
    readonly world: World,
    private readonly census: Moments,
  ) {}

  /** For each node, its neighbours in any of these states. */
  among(wanted: readonly number[]): Int32Array {
    const { ends, linkCount, nodeCount, states, stateCount } = this.world;
    let counts = this.counted.get(wanted.join());
    if (counts) return counts;
    const isWanted = Uint8Array.from({ length: stateCount }, (_, state) => Number(wanted.includes(state)));
    this.counted.set(wanted.join(), (counts = new Int32Array(nodeCount)));
    for (let end = 0; end < 2 * linkCount; end++) counts[ends[end]] += isWanted[states[ends[end ^ 1]]];
    return counts;
  }

  read(reading: Reading, node: number): number {
    switch (reading.op) {
      case 'time':
        return this.world.t;
      case 'degree':
        return (this.degrees ??= this.among([...this.world.stateCounts.keys()]))[node];
      case 'neighbours':
        return this.neighbours(reading.slot)[node];
      default:
        return densityOf(reading, this.census);
    }
  }

  /** Visits each node that the reaction applies to, with its number of such neighbours, until a visit returns true. */
  someNode(reaction: Reaction, visit: (node: number, ways: number) => boolean): boolean {
    const ways = reaction.neighbour === NONE ? undefined : this.neighbours(reaction.neighbour);
    return this.nodesIn(reaction.actor).some((node) => ways?.[node] !== 0 && visit(node, ways?.[node] ?? 1));
  }

  private nodesIn(state: number): Int32Array {
    if (this.members[state]) return this.members[state];
    const { states, stateCounts } = this.world;
    const nodes = (this.members[state] = new Int32Array(stateCounts[state]));
    for (let node = 0, found = 0; found < nodes.length; node++) if (states[node] === state) nodes[found++] = node;
    return nodes;
  }

  private neighbours(state: number): Int32Array {
    return (this.byState[state] ??= this.among([state]));
  }
}

/** Whether the reaction can still change something, now or later, if no other reaction does. */
function canAct(reaction: Reaction, around: Neighbourhoods): boolean {
  const { actor, expression, partners } = reaction;
  const { stateCounts, t } = around.world;
  const isOn = (node: number): boolean => {
    if (!expression) return true;
    const value = (reading: Reading): number => around.read(reading, node);
    const [low, high] = readsTime(expression)
      ? bounds(expression, (reading) => (reading.op === 'time' ? [t, Infinity] : [value(reading), value(reading)]))
      : Array(2).fill(evaluate(expression, value));
    return !(high <= 0 && low >= -ROUNDING);
  };
  const isLocal = readsNeighbourhood(expression);
  if (!isLocal && !isOn(NONE)) return false;
  if (!isLocal && partners.length === 0) return true;
  const candidates = partners.reduce((sum, state) => sum + stateCounts[state], 0) - Number(partners.includes(actor));
  const taken = partners.length > 0 && around.among(partners);
  return around.someNode(reaction, (node) => (!taken || taken[node] < candidates) && (!isLocal || isOn(node)));
}

/** The kind of absorbing state that the world is in, if no reaction can change it. */
export function absorbingKind(
  world: World,
  reactions: readonly Reaction[],
  census: Moments,
): Absorption['kind'] | undefined {
  const enabled = reactions.filter((reaction) => opportunities(reaction, census) > 0);
  if (enabled.some(({ expression, partners }) => !expression && partners.length === 0)) return undefined;
  const around = new Neighbourhoods(world, census);
  if (enabled.some((reaction) => canAct(reaction, around))) return undefined;
  const occupied = [...world.stateCounts.keys()].filter((state) => census(state) > 0);
  if (occupied.length === 1) return 'consensus';
  return occupied.some((a) => occupied.some((b) => a < b && census(a, b) > 0)) ? 'frozen' : 'fragmentation';
}

/** aⱼ / (N cⱼ) for each reaction of propensity aⱼ and `rate` cⱼ. At a constant rate, its reactants per node. */
export function relativePropensities(world: World, reactions: readonly Reaction[], census: Moments): number[] {
  const around = new Neighbourhoods(world, census);
  return reactions.map((reaction) => {
    const { expression } = reaction;
    if (!expression || opportunities(reaction, census) === 0) return opportunities(reaction, census);
    let sum = 0;
    around.someNode(reaction, (node, ways) => {
      const rate = evaluate(expression, (reading) => around.read(reading, node));
      if (!isValidRate([rate, rate])) throw new BadRate(reaction, node, rate, world.t);
      sum += ways * Math.max(0, rate);
      return false;
    });
    return sum / reaction.rate / world.nodeCount;
  });
}

/** Σ aⱼ / (N cⱼ) over the changes of state. It vanishes where no node can change, and nowhere else. */
export function activityOf(world: World, reactions: readonly Reaction[], census: Moments): number {
  return relativePropensities(world, reactions.filter(changesState), census).reduce((sum, value) => sum + value, 0);
}
