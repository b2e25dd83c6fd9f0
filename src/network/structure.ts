// A Monte Carlo test of whether a network is like a random one of its degrees.
import { Random } from '../numerics/random.js';
import { mean } from '../numerics/statistics.js';
import { markRepeats } from './links.js';
import { assortativity, clustering, componentSizes } from './measures.js';
import { kernelOf, spectralGap } from './spectral-gap.js';
import type { Network } from './types.js';

/** What a difference in each measure is a sign of, and the measure's name. */
const WORDS = {
  clustering: ['triangles', 'clustering'],
  gap: ['communities, separate parts or a lattice', 'spectral gap'],
  components: ['too many or too few parts', 'number of components'],
  assortativity: ['correlated degrees', 'degree assortativity'],
};
type Measure = keyof typeof WORDS;
type Measures = Record<Measure | 'nodes' | 'links' | 'kernelLinks', number>;
type Finding = { measure: Measure; own: number; typical: number };

/** Each margin is a difference that matters, and a term for chance that fades with size. */
const DIFFERS: Record<Measure, (own: Measures, copy: Measures) => boolean> = {
  clustering: (own, copy) => own.clustering - copy.clustering > 0.02 + 0.5 / own.nodes,
  gap: (own, copy) => own.gap / copy.gap < 0.8 - 5 / Math.sqrt(Math.min(own.kernelLinks, copy.kernelLinks)),
  components: (own, copy) => Math.abs(own.components - copy.components) / own.nodes > 0.01 + 0.5 / Math.sqrt(own.nodes),
  assortativity: (own, copy) => Math.abs(own.assortativity - copy.assortativity) > 0.05 + 2 / Math.sqrt(own.links),
};

/** A simple network with the same degrees. A round pairs all links at random, and each pair swaps ends if it can. */
export function shuffled({ nodeCount, linkCount, ends: given }: Network, random: Random): Network {
  const both = new Int32Array(4 * linkCount);
  const [ends, proposed] = [both.subarray(0, given.length), both.subarray(given.length)];
  ends.set(given);
  const order = new Int32Array(linkCount).map((_, link) => link);
  // Few swaps succeed in a dense network. One that is left half shuffled can only hide a finding.
  for (let round = 0, moved = 0; round < 20 && moved < 1.9 * linkCount; round++) {
    // The links are put in a random order and direction, so that each is paired with the next.
    random.shuffle(order);
    for (let link = 0; link < linkCount; link++) {
      const end = 2 * order[link] + random.below(2);
      proposed[2 * link] = ends[end];
      proposed[2 * link + 1] = ends[end ^ 1];
    }
    ends.set(proposed);
    for (let end = 1; end + 2 < ends.length; end += 4) [proposed[end], proposed[end + 2]] = [ends[end + 2], ends[end]];
    const repeats = markRepeats(nodeCount, both).subarray(linkCount);
    const isNew = (link: number): boolean => !repeats[link] && proposed[2 * link] !== proposed[2 * link + 1];
    for (let link = 0; link + 1 < linkCount; link += 2) {
      if (!isNew(link) || !isNew(link + 1)) continue;
      for (let end = 2 * link; end < 2 * link + 4; end++) ends[end] = proposed[end];
      moved += 2;
    }
  }
  return { nodeCount, linkCount, ends };
}

function measuresOf(network: Network, random: Random): Measures {
  const kernel = kernelOf(network);
  return {
    nodes: network.nodeCount,
    links: network.linkCount,
    kernelLinks: kernel.linkCount,
    clustering: clustering(network, Math.min(20_000, 50 * network.nodeCount), random),
    gap: spectralGap(kernel, random),
    components: componentSizes(network).length,
    assortativity: assortativity(network),
  };
}

/** The measures in which a network differs from every copy. Chance is larger in a small network, so it meets more copies. */
function findStructure(network: Network): Finding[] {
  const random = Random.seeded('structure');
  const own = measuresOf(network, random);
  const copies: Measures[] = [];
  let suspects = Object.keys(DIFFERS) as Measure[];
  while (suspects.length > 0 && copies.length < Math.min(100, 30_000 / (network.nodeCount + network.linkCount))) {
    const copy = measuresOf(shuffled(network, random), random);
    suspects = suspects.filter((measure) => DIFFERS[measure](own, copy));
    copies.push(copy);
  }
  return suspects.map((measure) => ({
    measure,
    own: own[measure],
    typical: mean(copies.map((copy) => copy[measure])),
  }));
}

/** Findings are kept by a 64-bit hash of the links, since a file or a plan gives a new object at each call. */
const known = new Map<string, Finding[]>();

function hashOf({ nodeCount, ends }: Network): string {
  let [low, high] = [1, 1];
  for (let end = 0; end < ends.length; end++) {
    low = Math.imul(low ^ (low >>> 15) ^ ends[end], 0x9e3779b1);
    high = Math.imul(high ^ (high >>> 13) ^ low, 0x85ebca6b);
  }
  return [nodeCount, ends.length, low, high].join();
}

/** How a network is unlike a random one of its degrees, as a clause, or undefined if it is like one. */
export function describeStructure(network: Network, { ignoreAssortativity = false } = {}): string | undefined {
  const hash = hashOf(network);
  if (!known.has(hash)) known.set(hash, findStructure(network));
  const rounded = (value: number): number => Number(value.toFixed(Math.abs(value) > 1 ? 0 : 2));
  const found = known
    .get(hash)!
    .filter(({ measure }) => !(ignoreAssortativity && measure === 'assortativity'))
    .map(({ measure, own, typical }) => {
      const [sign, name] = WORDS[measure];
      return `${sign} (${name} ${rounded(own)}, against ${rounded(typical)} at random)`;
    });
  return found.length > 0 ? `this one has ${found.join(' and ')}` : undefined;
}
