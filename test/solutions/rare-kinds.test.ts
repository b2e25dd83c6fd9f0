import { expect, test } from 'vitest';
import { defineModel, run, steady } from '../../src/index.js';
import { observableDistance } from '../support/distances.js';

const states = ['A', 'B', 'C'];
/** Work beyond this many operations is a stall. */
const STALLED = 7.5e9;

test('links that fade while common nodes feed them do not stall a long course', { tags: 'slow' }, () => {
  const model = defineModel({
    states,
    rules: [
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: 0.015 },
      { kind: 'convert', node: 'B', neighbour: 'B', becomes: 'A', rate: 0.026 },
      { kind: 'change', node: 'C', neighbour: 'A', becomes: 'A', rate: 0.025 },
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.068 },
    ],
  });
  const setup = { shares: { A: 0.25, B: 0.5, C: 0.25 }, meanDegree: 3 };
  const { series, stats } = run(model, { ...setup, until: 3e4 });
  expect(observableDistance(series.at(-1), steady(model, setup))).toBeLessThan(1e-4);
  expect(stats.operations).toBeLessThan(STALLED);
});

test('a state that fades among nearly empty classes does not stall the way to rest', { tags: 'slow' }, () => {
  const model = defineModel({
    states,
    rules: [
      { kind: 'rewire', node: 'C', neighbour: 'C', to: states, rate: 1 },
      { kind: 'change', node: 'A', becomes: 'C', rate: 4.8 },
      { kind: 'cut', node: 'A', neighbour: 'C', rate: 0.025 },
      { kind: 'change', node: 'C', neighbour: 'A', becomes: 'A', rate: 0.016 },
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'C', rate: 9.5 },
    ],
  });
  const { nodes, links, stats } = steady(model, {
    shares: { A: 1 / 3, B: 1 / 6, C: 0.5 },
    meanDegree: 3,
    degrees: 'regular',
  });
  // Once A has gone, links between C nodes move on until each has a B node at one end.
  expect([nodes.A, links['C-C']]).toEqual([0, expect.closeTo(0, 8)]);
  expect(stats.operations).toBeLessThan(STALLED);
});

test('links between two fading states do not outlive them', () => {
  const model = defineModel({
    states,
    rules: [
      { kind: 'change', node: 'B', becomes: 'C', rate: 0.47 },
      { kind: 'cut', node: 'B', neighbour: 'A', rate: 0.046 },
      { kind: 'change', node: 'A', neighbour: 'C', becomes: 'C', rate: 3.6 },
      ...states.map((neighbour) => ({ kind: 'cut', node: 'C', neighbour, rate: 5.1 })),
      { kind: 'link', node: 'C', to: states, rate: 5.1 },
      { kind: 'change', node: 'C', neighbour: 'B', becomes: 'B', rate: 0.038 },
    ],
  });
  const { series } = run(model, { meanDegree: 3, shares: { A: 2 / 3, B: 1 / 3 }, until: 300 });
  for (const { nodes, links } of series) expect(links['A-B']).toBeLessThanOrEqual(10 * nodes.A);
  // Each C node makes links as fast as each link is cut.
  expect(series.at(-1).links['C-C']).toBeCloseTo(1, 5);
});

test('a result does not depend on what was solved before it', { tags: 'slow' }, () => {
  const model = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'rewire', node: 'B', neighbour: 'B', to: ['A', 'B'], rate: 0.011 },
      { kind: 'convert', node: 'B', neighbour: 'A', becomes: 'B', rate: 0.042 },
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: 0.53 },
    ],
  });
  const setup = { meanDegree: 3, shares: { A: 1 / 3 } };
  const first = steady(model, setup);
  run(model, { ...setup, until: 30 });
  const second = steady(model, setup);
  expect([second.nodes, second.stats.operations]).toEqual([first.nodes, first.stats.operations]);
});

test('links between two seeds, which are of second order, do not make a stable state unstable', () => {
  const model = defineModel({
    states,
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 1.6 },
      { kind: 'change', node: 'A', neighbour: 'C', becomes: 'C', rate: 0.4 },
      { kind: 'change', node: 'B', neighbour: 'C', becomes: 'A', rate: 10.13 },
      { kind: 'change', node: 'A', neighbour: 'A', becomes: 'B', rate: 0.13 },
      { kind: 'change', node: 'A', becomes: 'B', rate: 1.6 },
      { kind: 'rewire', node: 'B', neighbour: 'A', to: states, rate: 0.02 },
    ],
  });
  const setup = { method: 'pair', meanDegree: 3, degrees: 'regular', shares: { A: 3 / 7, B: 2 / 7, C: 2 / 7 } };
  const schedule = [{ t: 1000, move: { from: 'C', to: 'A', share: 1e-7 } }];
  const [early, late] = run(model, { ...setup, schedule, times: [1010, 1020] }).series;
  const { stable, leading } = steady(model, setup);
  expect([stable, leading.re]).toEqual([true, expect.closeTo(Math.log(late.nodes.A / early.nodes.A) / 10, 3)]);
});
