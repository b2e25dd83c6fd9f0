import { describe, expect, test } from 'vitest';
import { poseProblem } from '../../src/problem/problem.js';
import { defineModel } from '../../src/model/load.js';
import { createWorld } from '../../src/simulation/create-world.js';
import { reactionsOf } from '../../src/simulation/engine.js';
import { Process } from '../../src/simulation/process.js';
import { finish } from '../../src/simulation/replicas.js';
import { UniformEngine } from '../../src/simulation/uniform-engine.js';
import { chiSquaredScore, tallyOf } from '../support/chi-squared.js';
import { exactDistributions, keyOf } from './markov-chain.js';

const voter = (p) =>
  defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: (1 - p) / 2 },
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: (1 - p) / 2 },
      { kind: 'rewire', node: 'A', neighbour: 'B', to: ['A'], rate: p / 2 },
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['B'], rate: p / 2 },
    ],
  });
const everyKind = defineModel({
  states: ['A', 'B', 'C'],
  rules: [
    { kind: 'change', node: 'A', neighbour: 'A', becomes: 'C', rate: 0.3 },
    { kind: 'change', node: 'C', becomes: 'B', rate: 0.7 },
    { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: 0.4 },
    { kind: 'rewire', node: 'A', neighbour: 'B', to: ['B', 'C'], rate: 0.6 },
    { kind: 'rewire', node: 'A', neighbour: 'A', to: ['C'], rate: 0.5 },
    { kind: 'cut', node: 'A', neighbour: 'A', rate: 0.5 },
    { kind: 'cut', node: 'B', neighbour: 'A', rate: 0.2 },
    { kind: 'link', node: 'B', to: ['A', 'B'], rate: 0.6 },
  ],
});

const onFour = (...rules) => ({
  model: defineModel({ states: ['A', 'B'], rules }),
  states: 'AABA',
  links: [
    [0, 1],
    [1, 2],
    [1, 3],
  ],
});

const CASES = {
  'the voter model on 5 nodes': {
    model: voter(0.4),
    states: 'AABBA',
    links: [
      [0, 2],
      [1, 2],
      [2, 3],
      [3, 4],
      [0, 1],
    ],
  },
  'every kind of rule on 4 nodes': {
    model: everyKind,
    states: 'AABA',
    links: [
      [0, 1],
      [1, 2],
      [1, 3],
    ],
  },
  'rates that read the degree': onFour(
    { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: '0.8 / k' },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X'], rate: '1 / k' },
    { kind: 'convert', node: 'B', neighbour: 'A', becomes: 'B', rate: '0.6 / k' },
    { kind: 'cut', node: 'A', neighbour: 'A', rate: '0.2 * k' },
    { kind: 'link', node: 'B', to: ['A', 'B'], rate: 'k < 2' },
  ),
  'rates that read the neighbours': onFour(
    { kind: 'change', node: '$X', becomes: '$Y', rate: '1 / (1 + exp(n($X) - n($Y)))' },
    { kind: 'convert', node: 'A', neighbour: 'B', becomes: 'A', rate: 'n(A) > k / 2' },
    { kind: 'rewire', node: 'A', neighbour: 'A', to: ['A', 'B'], rate: '0.2 + n(B) / k' },
    { kind: 'cut', node: 'B', neighbour: 'B', rate: 'n(A)' },
  ),
  'rates that read the whole network': onFour(
    { kind: 'change', node: 'A', becomes: 'B', rate: '2 * share(B) * (share(B) < 0.6)' },
    { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: 'links(B, B) / share(B)' },
    { kind: 'cut', node: 'A', neighbour: 'B', rate: '2 * links(B, A)' },
    { kind: 'link', node: 'A', to: ['A', 'B'], rate: 'max(0, 1 - 2 * links(A, A))' },
  ),
  'rates that read the time': onFour(
    { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: '1 + sin(9 * t)' },
    { kind: 'change', node: 'B', becomes: 'A', rate: '10 * (t > 0.6) * (t < 0.65)' },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X', '$Y'], rate: 't * (1 + n($X)) / k' },
    { kind: 'cut', node: 'A', neighbour: 'A', rate: 't < 0.4 ? 0 : 0.3 / t' },
  ),
  'conversion at a constant rate': onFour(
    { kind: 'convert', node: 'B', neighbour: 'A', becomes: 'B', rate: 0.9 },
    { kind: 'convert', node: 'A', neighbour: 'A', becomes: 'B', rate: 0.3 },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X', '$Y'], rate: 0.5 },
  ),
};
const SAMPLES = 3500;

function problemOf({ model, states, links }) {
  const network = { nodeCount: states.length, linkCount: links.length, ends: Int32Array.from(links.flat()) };
  return poseProblem(model, { network, states: { table: [...states].map((state, node) => [String(node), state]) } });
}

function keyOfWorld({ states, ends, linkCount }, names) {
  const links = Array.from({ length: linkCount }, (_, link) => [ends[2 * link], ends[2 * link + 1]]);
  return keyOf(
    [...states].map((state) => names[state]),
    links,
  );
}

function sample(setting, engine, times) {
  const problem = problemOf(setting);
  const { start, nodes, model } = problem;
  return tallyOf(SAMPLES, (replica) => {
    const process = new Process(createWorld(start, nodes, engine, replica), problem, { only: engine });
    for (const t of times) process.advance(t);
    const key = keyOfWorld(process.current(), model.states);
    finish(process);
    return key;
  });
}

const ENGINES = ['uniform', 'listed'] as const;

test.each(Object.entries(CASES))('both engines sample the exact Markov chain of %s', (_, setting) => {
  const [exact, hurried] = exactDistributions(setting.model, keyOf([...setting.states], setting.links), 1, [1, 1.2]);
  for (const engine of ENGINES) {
    const counts = sample(setting, engine, [0.3, 1]);
    const { score, cells } = chiSquaredScore(counts, exact);
    expect(cells, engine).toBeGreaterThan(40);
    expect(score, engine).toBeLessThan(3.5);
    // The same sample must tell a clock that is 20% off.
    expect(chiSquaredScore(counts, hurried).score, engine).toBeGreaterThan(3.5);
  }
});

describe.each(ENGINES)('the %s engine', (engine) => {
  test('stops at an exponential time when one event is all there is', () => {
    const problem = problemOf({ model: voter(0), states: 'AB', links: [[0, 1]] });
    const counts = tallyOf(1000, (replica) => {
      const process = new Process(createWorld(problem.start, 2, 'stop', replica), problem, { only: engine });
      process.advance(50);
      return Math.floor(10 * Math.exp(-process.absorbed.t));
    });
    expect(chiSquaredScore(counts, new Map(Array.from({ length: 10 }, (_, tenth) => [tenth, 0.1]))).score).toBeLessThan(
      3.5,
    );
  });
});

test('speculative execution changes no event, even where double links are common', () => {
  const problem = poseProblem('adaptive-voter', { meanDegree: 12, parameters: { p: 0.5 } });
  for (const nodes of [60, 3000]) {
    const [speculative, checking] = [true, false].map((speculates) => {
      const world = createWorld(problem.start, nodes, 1, 0);
      new UniformEngine(world, reactionsOf(problem, problem), undefined, speculates).advance(8);
      return { events: world.events, ends: [...world.ends], states: [...world.states] };
    });
    expect(speculative.events).toBeGreaterThan(5 * nodes);
    expect(speculative).toEqual(checking);
  }
});
