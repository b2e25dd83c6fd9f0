import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { assortativity, clustering, nodeDegrees } from '../../src/network/measures.js';
import { asNetwork } from '../../src/network/source.js';
import { kernelOf, spectralGap } from '../../src/network/spectral-gap.js';
import { describeStructure, shuffled } from '../../src/network/structure.js';
import { Random } from '../../src/numerics/random.js';
import { copies } from '../linked/support.js';
import { fromLinks, grid, linksOf, randomNetwork, ring, twoBlocks } from '../support/networks.js';
import { SEEDED } from './helpers.js';

const random = () => Random.seeded('test');
const star = (leaves) => Array.from({ length: leaves }, (_, leaf) => [0, leaf + 1]);
const smallNetworks = fc
  .record({ nodes: fc.integer({ min: 8, max: 20 }), meanDegree: fc.constantFrom(1, 2, 2.5, 3, 6), seed: fc.nat() })
  .map(randomNetwork);

describe('the measures', () => {
  test('a ring with two neighbours a side has the clustering 1/2, to four standard errors', () => {
    expect(Math.abs(clustering(ring(50, [1, 2]), 10_000, random()) - 0.5)).toBeLessThan(4 * 0.005);
  });

  test('a star has the assortativity −1, and a path of n links has −1/(n − 1)', () => {
    expect(assortativity(fromLinks(6, star(5)))).toBeCloseTo(-1, 12);
    expect(assortativity(fromLinks(10, linksOf(ring(10, [1])).slice(0, 9)))).toBeCloseTo(-1 / 8, 12);
  });

  test('the spectral gaps of a ring, a torus, a complete network and a star have their closed forms', () => {
    expect(spectralGap(ring(30, [1]), random())).toBeCloseTo(1 - Math.cos(Math.PI / 15), 7);
    expect(spectralGap(grid(12, { torus: true }), random())).toBeCloseTo((1 - Math.cos(Math.PI / 6)) / 2, 7);
    expect(spectralGap(fromLinks(6, star(5)), random())).toBeCloseTo(1, 7);
    expect(spectralGap(ring(7, [1, 2, 3]), random())).toBeCloseTo(7 / 6, 7);
  });

  test('the kernel is what is left by removing leaves and smoothing chains one at a time', () => {
    const inOrder = (links) => links.map((link) => String(link.toSorted((a, b) => a - b))).sort();
    const check = (network) => {
      let links = linksOf(network);
      const isSlight = (node) => links.flat().filter((end) => end === node).length < 3;
      for (let node; (node = links.flat().find(isSlight)) !== undefined;) {
        const others = links.flatMap((link) => (link.includes(node) ? link.filter((end) => end !== node) : []));
        links = [...links.filter((link) => !link.includes(node)), ...(others.length === 2 ? [others] : [])];
      }
      const kept = [...new Set(links.flat())].sort((a, b) => a - b);
      expect(inOrder(linksOf(kernelOf(network)))).toEqual(
        inOrder(links.map((link) => link.map((end) => kept.indexOf(end)))),
      );
    };
    fc.assert(fc.property(smallNetworks, check), SEEDED);
  });

  test('a shuffled copy is simple and has the same degrees', () => {
    const check = (network) => {
      expect(nodeDegrees(asNetwork(shuffled(network, random())))).toEqual(nodeDegrees(network));
    };
    fc.assert(fc.property(smallNetworks, check), SEEDED);
  });
});

describe('a network that is not random', () => {
  test.each([
    ['a ring with triangles', () => ring(500, [1, 2]), /triangles/],
    ['a ring without them', () => ring(500, [1, 3]), /^this one has communities, separate parts or a lattice \([^(]*$/],
    ['a square grid', () => grid(20), /lattice/],
    ['a square torus', () => grid(20, { torus: true }), /lattice/],
    ['a hexagonal grid', () => grid(20, { hexagonal: true }), /lattice/],
    ['a hexagonal torus', () => grid(20, { hexagonal: true, torus: true }), /lattice/],
    ['two communities', () => twoBlocks({ nodes: 1000, meanDegree: 4 }, 100), /communities/],
    ['two dense communities', () => twoBlocks({ nodes: 50, meanDegree: 45 }, 10), /communities/],
    ['two sparse parts', () => twoBlocks({ nodes: 2000, meanDegree: 1.5 }, 0), /separate parts/],
    ['separate squares', () => copies(100, 4, linksOf(ring(4, [1]))), /number of components 100,/],
    ['stars', () => copies(100, 6, star(5)), /degree assortativity -1,/],
  ])('%s', (_, make, found) => expect(describeStructure(make())).toMatch(found));

  test('is looked at afresh once its links have changed', () => {
    const network = ring(500, [1, 2]);
    expect(describeStructure(network)).toBeDefined();
    network.ends.set(shuffled(network, random()).ends);
    expect(describeStructure(network)).toBeUndefined();
  });
});

test.each([
  ...[0, 0.5, 1, 1.5, 2, 4, 10].map((meanDegree) => ({ nodes: 1000, meanDegree })),
  ...[1, 2, 3].map((meanDegree) => ({ nodes: 1000, meanDegree, degrees: 'regular' })),
  ...[1, 2].map((min) => ({ nodes: 1000, degrees: { exponent: 2.2, min, max: 200 } })),
  ...[2, 15, 29].map((meanDegree) => ({ nodes: 30, meanDegree })),
  ...[2, 3, 8].map((nodes) => ({ nodes, meanDegree: 1 })),
])('nothing is found in random networks: %j', (setup) => {
  for (const seed of [1, 2, 3]) expect(describeStructure(randomNetwork({ ...setup, seed }))).toBeUndefined();
});
