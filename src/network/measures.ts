import { isRecord } from '../checks.js';
import { InputError } from '../errors.js';
import type { Random } from '../numerics/random.js';
import type { Neighbourhoods, Network, Snapshot } from './types.js';

export function isSnapshot(subject: unknown): subject is Snapshot {
  return isRecord(subject) && 'network' in subject;
}

/** The network of a snapshot, or the network itself. */
function networkOf(subject: Network | Snapshot): Network {
  const network = isSnapshot(subject) ? subject.network : subject;
  if (isRecord(network) && 'ends' in network) return network as unknown as Network;
  throw new InputError('A network or a snapshot is needed. readNetwork and toNetwork make one from a file or a graph.');
}

/** The number of neighbours of each node. */
export function nodeDegrees(subject: Network | Snapshot): Int32Array {
  const { nodeCount, linkCount, ends } = networkOf(subject);
  const degrees = new Int32Array(nodeCount);
  for (let end = 0; end < 2 * linkCount; end++) degrees[ends[end]]++;
  return degrees;
}

/** Entry k is the share of the nodes that have k neighbours. The last entry is that of the largest degree. */
export function degreeDistribution(subject: Network | Snapshot): number[] {
  const degrees = nodeDegrees(subject);
  let largest = 0;
  for (let node = 0; node < degrees.length; node++) largest = Math.max(largest, degrees[node]);
  const counts = new Int32Array(largest + 1);
  for (let node = 0; node < degrees.length; node++) counts[degrees[node]]++;
  return Array.from(counts, (count) => count / degrees.length);
}

/** The number of nodes in each connected component, largest first. An isolated node is a component of one. */
export function componentSizes(subject: Network | Snapshot): number[] {
  const { nodeCount, linkCount, ends } = networkOf(subject);
  // Union by size with path halving. A root holds minus the size of its tree.
  const parent = new Int32Array(nodeCount).fill(-1);
  const rootOf = (node: number): number => {
    while (parent[node] >= 0) {
      if (parent[parent[node]] >= 0) parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  };
  for (let link = 0; link < linkCount; link++) {
    const one = rootOf(ends[2 * link]);
    const other = rootOf(ends[2 * link + 1]);
    if (one === other) continue;
    const larger = parent[one] <= parent[other] ? one : other;
    const smaller = one + other - larger;
    parent[larger] += parent[smaller];
    parent[smaller] = larger;
  }
  let count = 0;
  for (let node = 0; node < nodeCount; node++) if (parent[node] < 0) parent[count++] = parent[node];
  return Array.from(parent.subarray(0, count).sort(), (size) => -size);
}

export function checkSnapshot(snapshot: Snapshot): void {
  const { nodeCount } = networkOf(snapshot);
  const { states, stateNames } = snapshot;
  let valid = Array.isArray(stateNames) && states?.length === nodeCount;
  for (let node = 0; valid && node < nodeCount; node++) valid = stateNames[states[node]] !== undefined;
  if (!valid) throw new InputError('A snapshot is needed, with `states` giving each node an index into `stateNames`.');
}

/** The classes that occur, in order of state and then of the numbers of neighbours. */
export function neighbourhoodDistribution(snapshot: Snapshot): Neighbourhoods {
  checkSnapshot(snapshot);
  const { network, states, stateNames } = snapshot;
  const { nodeCount, linkCount, ends } = network;
  // The classes are split by one neighbour state at a time, so memory does not grow with the number of states.
  const classOf = Int32Array.from(states);
  let classes = stateNames.map((_, state) => ({ key: [state], size: 0 }));
  const counts = new Int32Array(nodeCount);
  for (let state = 0; state < stateNames.length; state++) {
    counts.fill(0);
    for (let end = 0; end < 2 * linkCount; end++) if (states[ends[end ^ 1]] === state) counts[ends[end]]++;
    const parts = classes.map((): number[] => []);
    const split: typeof classes = [];
    for (let node = 0; node < nodeCount; node++) {
      const whole = classOf[node];
      const count = counts[node];
      classOf[node] = parts[whole][count] ??= split.push({ key: [...classes[whole].key, count], size: 0 }) - 1;
      split[classOf[node]].size++;
    }
    classes = split;
  }
  classes.sort((one, other) => one.key.map((entry, i) => entry - other.key[i]).find(Boolean) ?? 0);
  return {
    stateNames,
    classes: classes.map(({ key: [state, ...neighbours], size }) => ({
      state: stateNames[state],
      neighbours,
      share: size / nodeCount,
    })),
  };
}

/** Compressed sparse rows: a node's neighbours lie from `starts[node]` up to `starts[node + 1]`. */
export function adjacency({ nodeCount, ends }: Network): { starts: Int32Array; neighbours: Int32Array } {
  const [starts, neighbours] = [new Int32Array(nodeCount + 1), new Int32Array(ends.length)];
  for (let end = 0; end < ends.length; end++) starts[ends[end]]++;
  for (let node = 1; node <= nodeCount; node++) starts[node] += starts[node - 1];
  for (let end = 0; end < ends.length; end++) neighbours[--starts[ends[end]]] = ends[end ^ 1];
  return { starts, neighbours };
}

/** The mean local clustering coefficient, from sampled pairs of neighbours: a full count is quadratic in a hub's degree. */
export function clustering(network: Network, samples: number, random: Random): number {
  const { nodeCount, ends } = network;
  const degrees = nodeDegrees(network);
  const { starts, neighbours } = adjacency(network);

  const keyOf = (a: number, b: number): number => Math.min(a, b) * nodeCount + Math.max(a, b);
  const drawn = new Map<number, number>();
  for (let sample = 0; sample < samples; sample++) {
    const node = random.below(nodeCount);
    if (degrees[node] < 2) continue;
    const one = random.below(degrees[node]);
    const other = (one + 1 + random.below(degrees[node] - 1)) % degrees[node];
    const key = keyOf(neighbours[starts[node] + one], neighbours[starts[node] + other]);
    drawn.set(key, (drawn.get(key) ?? 0) + 1);
  }
  let closed = 0;
  for (let end = 0; end < ends.length; end += 2) closed += drawn.get(keyOf(ends[end], ends[end + 1])) ?? 0;
  return closed / samples;
}

/** The correlation between the degrees at the two ends of a link, or 0 if they never vary. */
export function assortativity(network: Network): number {
  const { ends } = network;
  const degrees = nodeDegrees(network);
  const mean = degrees.reduce((sum, degree) => sum + degree ** 2, 0) / ends.length;
  let [covariance, variance] = [0, 0];
  for (let end = 0; end < ends.length; end++) {
    covariance += (degrees[ends[end]] - mean) * (degrees[ends[end ^ 1]] - mean);
    variance += (degrees[ends[end]] - mean) ** 2;
  }
  return variance > 0 ? covariance / variance : 0;
}

/** Each node's neighbours in each state, at node × stateCount + state. */
export function neighbourCounts(
  { nodeCount, linkCount, ends }: Pick<Network, 'nodeCount' | 'linkCount' | 'ends'>,
  states: Uint8Array,
  stateCount: number,
): Int32Array {
  const counts = new Int32Array(nodeCount * stateCount);
  for (let end = 0; end < 2 * linkCount; end++) counts[ends[end] * stateCount + states[ends[end ^ 1]]]++;
  return counts;
}
