import { bisect } from '../numerics/bisection.js';
import type { Random } from '../numerics/random.js';
import { addScaled, dot, scale } from '../numerics/vectors.js';
import { adjacency, nodeDegrees } from './measures.js';
import type { Network } from './types.js';

/** At degree 3, the hardest, a step lifts a mode with λ = 1 by √2 over the rest. It begins at about 1/√N of them. */
const LANCZOS_STEPS = 40;

/**
 * The kernel: the 2-core, with each chain of nodes of degree 2 made one link. It may have loops and double links. The
 * trees and chains of a sparse random network slow a random walk as much as communities do, but its kernel is an expander.
 */
export function kernelOf(network: Network): Network {
  const { nodeCount, ends } = network;
  const degrees = nodeDegrees(network);
  // The XOR of a node's remaining ends gives the last one, or either of two from the other.
  const xor = new Int32Array(nodeCount);
  for (let end = 0; end < ends.length; end++) xor[ends[end]] ^= end;
  for (let node = 0; node < nodeCount; node++) {
    for (let leaf = node; degrees[leaf] === 1;) {
      const far = xor[leaf] ^ 1;
      degrees[leaf] = 0;
      leaf = ends[far];
      degrees[leaf]--;
      xor[leaf] ^= far;
    }
  }
  let [kept, length] = [0, 0];
  const numbers = degrees.map((degree) => (degree > 2 ? kept++ : -1));
  const joined = new Int32Array(ends.length);
  for (let end = 0; end < ends.length; end++) {
    if (degrees[ends[end]] <= 2) continue;
    let far = end ^ 1;
    while (degrees[ends[far]] === 2) far = xor[ends[far]] ^ far ^ 1;
    if (far < end || degrees[ends[far]] === 0) continue;
    joined[length++] = numbers[ends[end]];
    joined[length++] = numbers[ends[far]];
  }
  return { nodeCount: kept, linkCount: length / 2, ends: joined.subarray(0, length) };
}

/**
 * 1 − λ₂ of D^−½ A D^−½, the slowest rate at which a random walk mixes. Lanczos' method approaches it from above. No node
 * may be isolated.
 */
export function spectralGap(network: Network, random: Random): number {
  const { starts, neighbours } = adjacency(network);
  const roots = new Float64Array(nodeDegrees(network)).map(Math.sqrt);
  const scaled = new Float64Array(roots.length);
  const addProduct = (target: Float64Array, source: Float64Array): void => {
    for (let node = 0; node < roots.length; node++) scaled[node] = source[node] / roots[node];
    for (let node = 0, place = 0; node < roots.length; node++) {
      let sum = 0;
      while (place < starts[node + 1]) sum += scaled[neighbours[place++]];
      target[node] += sum / roots[node];
    }
  };

  const [diagonal, offDiagonal]: number[][] = [[], []];
  let [vector, next] = [new Float64Array(roots.length), roots.map(() => random.uniform() - 0.5)];
  while (diagonal.length < LANCZOS_STEPS) {
    // The eigenvector of λ₁ = 1 is √k, which rounding would bring back.
    addScaled(next, -dot(next, roots) / neighbours.length, roots);
    const norm = Math.sqrt(dot(next, next));
    if (norm < 1e-8) break;
    [vector, next] = [next, vector];
    addProduct(scale(next, -norm), scale(vector, 1 / norm));
    const entry = dot(next, vector);
    addScaled(next, -entry, vector);
    diagonal.push(entry);
    offDiagonal.push(norm);
  }
  // x exceeds every eigenvalue of the tridiagonal matrix T if all pivots of x − T are positive.
  const exceedsAll = (x: number): boolean => {
    let pivot = Infinity;
    return diagonal.every((entry, row) => (pivot = x - entry - offDiagonal[row] ** 2 / pivot) > 0);
  };
  return 1 - bisect([1, -1], exceedsAll, 1e-9)[0];
}
