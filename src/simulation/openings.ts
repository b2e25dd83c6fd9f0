// Where the rules can act in a network as it stands.
import { changesState } from '../model/compile/events.js';
import { NONE } from '../model/format/schema.js';
import { bounds } from '../model/rates/bounds.js';
import { evaluate, readsNeighbourhood, readsTime, type Reading } from '../model/rates/expression.js';
import { densityOf, opportunities, type Moments } from '../problem/observables.js';
import type { Absorption } from '../problem/results.js';
import type { RatedRule } from './engine.js';
import { BadRate, isSound, ROUNDING } from './faults.js';
import type { World } from './world.js';

/** The nodes' neighbours, counted only for the states that are asked about. */
class Surroundings {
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

  /** Visits each node that the rule applies to, with its number of such neighbours, until a visit returns true. */
  someNode(rule: RatedRule, visit: (node: number, ways: number) => boolean): boolean {
    const ways = rule.neighbour === NONE ? undefined : this.neighbours(rule.neighbour);
    return this.nodesIn(rule.actor).some((node) => ways?.[node] !== 0 && visit(node, ways?.[node] ?? 1));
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

/** Whether the rule can still change something, now or later, if no other rule does. */
function canAct(rule: RatedRule, around: Surroundings): boolean {
  const { expression, partners } = rule;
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
  const candidates = partners.reduce((sum, state) => sum + stateCounts[state], 0) - rule.isTarget[rule.actor];
  const taken = partners.length > 0 && around.among(partners);
  return around.someNode(rule, (node) => (!taken || taken[node] < candidates) && (!isLocal || isOn(node)));
}

/** The kind of absorbing state that the world is in, if no rule can change it. */
export function absorbingKind(
  world: World,
  rules: readonly RatedRule[],
  census: Moments,
): Absorption['kind'] | undefined {
  const enabled = rules.filter((rule) => opportunities(rule, census) > 0);
  if (enabled.some(({ expression, partners }) => !expression && partners.length === 0)) return undefined;
  const around = new Surroundings(world, census);
  if (enabled.some((rule) => canAct(rule, around))) return undefined;
  const occupied = [...world.stateCounts.keys()].filter((state) => census(state) > 0);
  if (occupied.length === 1) return 'consensus';
  return occupied.some((a) => occupied.some((b) => a < b && census(a, b) > 0)) ? 'frozen' : 'fragmentation';
}

/** For each rule, its opportunities per node, each weighted by its present rate over the rule's typical one. */
export function flows(world: World, rules: readonly RatedRule[], census: Moments): number[] {
  const around = new Surroundings(world, census);
  return rules.map((rule) => {
    const { expression } = rule;
    if (!expression || opportunities(rule, census) === 0) return opportunities(rule, census);
    let sum = 0;
    around.someNode(rule, (node, ways) => {
      const rate = evaluate(expression, (reading) => around.read(reading, node));
      if (!isSound([rate, rate])) throw new BadRate(rule, node, rate, world.t);
      sum += ways * Math.max(0, rate);
      return false;
    });
    return sum / rule.rate / world.nodeCount;
  });
}

/** The opportunities for a change of state. It vanishes where no node can change, and nowhere else. */
export function activityOf(world: World, rules: readonly RatedRule[], census: Moments): number {
  return flows(world, rules.filter(changesState), census).reduce((sum, flow) => sum + flow, 0);
}
