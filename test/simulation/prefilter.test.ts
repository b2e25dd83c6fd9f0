import { afterEach, expect, test, vi } from 'vitest';
import { defineModel } from '../../src/index.js';
import { poseProblem } from '../../src/problem/problem.js';
import { Arena } from '../../src/simulation/arena.js';
import { createWorld } from '../../src/simulation/create-world.js';
import { Process } from '../../src/simulation/process.js';

const ofThree = (...rules) => defineModel({ states: ['A', 'B', 'C'], rules });
const MODELS = {
  'links that are copied along and rewired': ofThree(
    { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: '0.2 / k' },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['A', 'B', 'C'], rate: '0.8 / k' },
  ),
  'links that move for ever, so that the pool is laid out anew': ofThree(
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['A', 'B', 'C'], rate: '1 / k' },
    { kind: 'rewire', node: 'A', neighbour: 'A', to: ['B'], rate: '1 / k' },
    { kind: 'change', node: '$X', becomes: '$Y', rate: 0.05 },
  ),
  'nodes that count their neighbours': ofThree({
    kind: 'change',
    node: '$X',
    becomes: '$Y',
    rate: '0.5 / (1 + exp(n($X) - n($Y)))',
  }),
  'counts that change as links come and go': ofThree(
    { kind: 'change', node: '$X', becomes: '$Y', rate: '0.3 * (n($Y) > k / 2)' },
    { kind: 'cut', node: 'A', neighbour: 'B', rate: '0.5 / k' },
    { kind: 'link', node: 'C', to: ['A', 'B'], rate: '0.3 * (k < 4)' },
  ),
  'rates that read the time and the shares': ofThree(
    { kind: 'convert', node: 'A', neighbour: 'B', becomes: 'A', rate: '(1 + 0.5 * sin(t)) / k' },
    { kind: 'change', node: 'A', becomes: 'C', rate: '0.2 + share(B)' },
    { kind: 'change', node: 'C', becomes: 'B', rate: 1 },
    { kind: 'change', node: 'B', becomes: 'A', rate: 0.1 },
  ),
};

afterEach(() => vi.restoreAllMocks());

/** The network after a run under a global bound, with the prefilter or without. */
function outcome(model, nodes, prefilters) {
  const { set } = Arena.prototype;
  const spy = vi.spyOn(Arena.prototype, 'set').mockImplementation(function (values) {
    set.call(this, 'prefilters' in values ? { ...values, prefilters, globalCost: 0.1 } : values);
  });
  const problem = poseProblem(model, { nodes, seed: 3 });
  const process = new Process(createWorld(problem.start, nodes, 3, 0), problem, { only: 'uniform' });
  process.advance(3e5 / nodes);
  spy.mockRestore();
  const { arena, events, states, ends, linkCount } = process.current();
  expect(arena.get('globalBound')).toBeGreaterThan(0);
  expect(events).toBeGreaterThan(nodes / 4);
  return { events, time: arena.get('latestTime'), states: states.join(), ends: ends.slice(0, 2 * linkCount).join() };
}

// In the small network most batches have conflicts, and in the large one nodes share their slots in the read set.
test.each(Object.keys(MODELS).flatMap((name) => [300, 30_000].map((nodes) => [name, nodes])))(
  'the prefilter changes no event, with %s, on %i nodes',
  (name, nodes) => expect(outcome(MODELS[name], nodes, true)).toEqual(outcome(MODELS[name], nodes, false)),
);
