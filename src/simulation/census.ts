import type { Slot } from '../model/format/schema.js';
import { neighbourCounts } from '../network/measures.js';
import type { Moments } from '../problem/observables.js';
import type { World } from './world.js';

/** Counts the network's moments. The second ones, which only a model of two states reports, are counted on demand. */
export function takeCensus(world: World): Moments {
  const { nodeCount, stateCount } = world;
  const nodes = world.stateCounts.slice();
  const links = countLinks(world);
  let triples: Float64Array | undefined;
  return (state, first?: Slot, second?: Slot) => {
    if (first === undefined) return nodes[state] / nodeCount;
    if (second === undefined)
      return (links[state * stateCount + first] + links[first * stateCount + state]) / nodeCount;
    triples ??= countTriples(world);
    return triples[3 * state + first + second] / nodeCount;
  };
}

function countLinks({ ends, linkCount, states, stateCount }: World): Int32Array {
  const links = new Int32Array(stateCount * stateCount);
  for (let end = 0; end < 2 * linkCount; end += 2) links[states[ends[end]] * stateCount + states[ends[end + 1]]]++;
  return links;
}

/** For each of two states, the sums of k(k − 1), kl and l(l − 1) over its nodes. */
function countTriples(world: World): Float64Array {
  const { nodeCount, states } = world;
  const neighbours = neighbourCounts(world, states, 2);
  const triples = new Float64Array(6);
  for (let node = 0; node < nodeCount; node++) {
    const k = neighbours[2 * node];
    const l = neighbours[2 * node + 1];
    const at = 3 * states[node];
    triples[at] += k * (k - 1);
    triples[at + 1] += k * l;
    triples[at + 2] += l * (l - 1);
  }
  return triples;
}

/** One node's neighbours in each state. */
export function countNeighbours({ ends, linkCount, states, stateCount }: World, node: number): number[] {
  const counts = Array<number>(stateCount).fill(0);
  for (let end = 0; end < 2 * linkCount; end++) if (ends[end] === node) counts[states[ends[end ^ 1]]]++;
  return counts;
}
