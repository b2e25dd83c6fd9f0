import type { Network } from '../network/types.js';

export function linkPairs({ ends, linkCount }: Network): [number, number][] {
  return Array.from({ length: linkCount }, (_, link) => [ends[2 * link], ends[2 * link + 1]]);
}

/** A number for each link, whichever end comes first. */
export function linkKeys(network: Network): number[] {
  return linkPairs(network).map(([a, b]) => Math.min(a, b) * network.nodeCount + Math.max(a, b));
}

/** The share of the links of two networks, given by their keys, that are not in both. */
export function turnover(before: number[], after: number[]): number {
  const earlier = new Set(before);
  return 1 - (2 * after.filter((key) => earlier.has(key)).length) / (before.length + after.length) || 0;
}
