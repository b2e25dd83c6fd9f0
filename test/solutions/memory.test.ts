// Steady states that depend on the way to them.
import { expect, test } from 'vitest';
import { branch, defineModel, run, steady, threshold } from '../../src/index.js';
import { observableDistance } from '../support/distances.js';
import { reasonOf } from '../support/failures.js';

const sis = [
  { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
  { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
];
const withSis = (...rules) =>
  defineModel({ states: ['S', 'I', 'X'], parameters: { infection: 1 }, rules: [...sis, ...rules] });
const fading = { kind: 'change', node: 'X', becomes: 'S', rate: 0.2 };
const shares = { S: 0.4, I: 0.3, X: 0.3 };

test('nodes that end up cut off from the rest are counted to the tolerance', { tags: 'slow' }, () => {
  const model = defineModel({
    states: ['A', 'B', 'C'],
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.01 },
      { kind: 'change', node: 'A', neighbour: 'C', becomes: 'C', rate: 5 },
      { kind: 'change', node: 'C', neighbour: 'A', becomes: 'A', rate: 0.013 },
      { kind: 'change', node: 'A', becomes: 'B', rate: 0.25 },
      { kind: 'change', node: 'B', becomes: 'A', rate: 0.16 },
      { kind: 'rewire', node: 'A', neighbour: 'A', to: ['A', 'B', 'C'], rate: 0.079 },
    ],
  });
  const setup = { shares: { A: 0.5, B: 0, C: 0.5 }, meanDegree: 3 };
  const [late] = run(model, { ...setup, times: [2000] }).series;
  expect(observableDistance(steady(model, setup), late)).toBeLessThan(1e-5);
});

test('degrees that are conserved once rewiring has stopped are not taken for a mode', () => {
  const model = withSis(fading, { kind: 'rewire', node: 'X', neighbour: 'X', to: ['S', 'I', 'X'], rate: 0.05 });
  const [found, whole] = [{}, { maxDegree: 11 }].map((options) => steady(model, { shares, meanDegree: 2, ...options }));
  expect([found.stable, whole.stable]).toEqual([true, true]);
  // X fades at its own rate, and nothing else is as slow.
  expect(found.leading.re).toBeCloseTo(-0.2, 3);
});

test('a branch and a threshold warn where the start leads elsewhere', () => {
  const model = withSis(fading, { kind: 'cut', node: 'S', neighbour: 'X', rate: 0.3 });
  const setup = { method: 'pair', shares, vary: 'infection' };
  const { points, stats } = branch(model, { ...setup, from: 1, to: 2 });
  const [, infection, distance] = /but at infection = ([\d.]+) .* by ([\d.]+)\. /.exec(stats.warnings[0]).map(Number);
  const point = points.find(({ value }) => Math.abs(value - infection) < 1e-3);
  const reached = steady(model, { method: 'pair', shares, parameters: { infection } });
  // A like link has two ends.
  expect(distance / Math.abs(2 * (point.links['I-I'] - reached.links['I-I']))).toBeCloseTo(1, 1);
  expect(threshold(model, { ...setup, from: 0.1, to: 2 }).stats.warnings).toContainEqual(
    expect.stringMatching(/depend on the way to them/),
  );
});

test('a state that never changes brings no such warning', () => {
  const { stats } = branch(withSis(), { method: 'pair', shares, vary: 'infection', from: 1, to: 2 });
  expect(stats.warnings).toBeUndefined();
});

test('the pair approximation that checks for growing links judges its own absorbing state', () => {
  const model = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'link', node: 'A', to: ['A'], rate: 0.3 },
      { kind: 'change', node: 'A', neighbour: 'A', becomes: 'B', rate: 1 },
    ],
  });
  const found = steady(model, { meanDegree: 3 });
  expect(observableDistance(found, run(model, { meanDegree: 3, times: [200] }).series[0])).toBeLessThan(1e-5);
});

test('a frozen state is not worn away by a class at the edge', () => {
  // No node is in B. Its rule only makes the set of classes one with edges, as for links that move.
  const model = defineModel({
    states: ['A', 'B', 'C'],
    rules: [
      { kind: 'convert', node: 'A', neighbour: 'C', becomes: 'A', rate: '0.7 * (n(A) >= 2)' },
      { kind: 'link', node: 'B', to: ['A', 'B', 'C'], rate: '0.2 * exp(-n(B))' },
    ],
  });
  const setup = { meanDegree: 3, shares: { A: 0.5, B: 0, C: 0.5 } };
  const [whole] = run(model, { ...setup, maxDegree: 16, times: [100] }).series;
  expect(whole.links['A-C']).toBeGreaterThan(0.02);
  expect(observableDistance(steady(model, setup), whole)).toBeLessThan(1e-5);
  expect(observableDistance(run(model, { ...setup, times: [1e9] }).series[0], whole)).toBeLessThan(1e-5);
});

test("a drift too slow for Newton's method is not handed over as a steady state", { tags: 'slow' }, () => {
  // Only B–B links are cut, and they grow ever rarer, so B falls as the root of the time.
  const model = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'change', node: 'B', becomes: 'A', rate: '0.2 * exp(-n(B))' },
      { kind: 'change', node: 'A', neighbour: 'A', becomes: 'B', rate: '0.3 / (1 + k)' },
      { kind: 'convert', node: 'B', neighbour: 'B', becomes: 'A', rate: '0.2 * n(B) / k' },
      { kind: 'cut', node: 'B', neighbour: 'B', rate: 'share(B)' },
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['A', 'B'], rate: '0.7 * n(B) / k' },
    ],
  });
  expect(reasonOf(() => steady(model, { meanDegree: 3 }))).toBe('unconverged');
});

test('links to the last nodes of a dying state bring a warning, unless their rate fades with it', () => {
  const warningsAt = (rate) => {
    const rules = [
      { kind: 'link', node: 'B', to: ['A'], rate },
      { kind: 'change', node: 'A', becomes: 'B', rate: 0.7 },
    ];
    const model = defineModel({ states: ['A', 'B'], rules });
    return [steady(model, { method: 'pair' }), run(model, { method: 'pair', times: [50] })].map(
      ({ stats }) => stats.warnings,
    );
  };
  expect(warningsAt(0.7)).toEqual(
    Array(2).fill(expect.arrayContaining([expect.stringMatching(/^B nodes go on linking to A after/)])),
  );
  expect(warningsAt('0.7 * share(A)')).toEqual([undefined, undefined]);
});

test('a series keeps the nodes without links in the states that they froze in', { tags: 'slow' }, () => {
  const model = defineModel({
    states: ['A', 'B', 'C'],
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.25 },
      { kind: 'change', node: 'A', neighbour: 'C', becomes: 'C', rate: 4 },
      { kind: 'change', node: 'A', neighbour: 'C', becomes: 'B', rate: 0.04 },
      { kind: 'change', node: 'B', becomes: 'A', rate: 0.79 },
      { kind: 'change', node: 'B', becomes: 'C', rate: 0.02 },
      { kind: 'change', node: 'B', neighbour: 'C', becomes: 'C', rate: 4 },
      { kind: 'change', node: 'C', neighbour: 'C', becomes: 'B', rate: 1.3 },
    ],
  });
  const [series, classes] = ['taylor', 'ode'].map((method) => steady(model, { method, meanDegree: 3 }));
  expect(observableDistance(series, classes)).toBeLessThan(2e-5);
  expect(series.stable).not.toBe(false);
});

test('the higher orders of a series do not inherit degrees that a low one has spoilt', () => {
  const model = defineModel({
    states: ['S', 'I'],
    rules: [
      { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 16.3 },
      { kind: 'change', node: 'I', neighbour: 'I', becomes: 'S', rate: 0.032 },
      { kind: 'change', node: 'S', becomes: 'I', rate: 1.3 },
      { kind: 'change', node: 'S', neighbour: 'S', becomes: 'I', rate: 0.25 },
    ],
  });
  const [series, classes] = ['taylor', 'ode'].map((method) =>
    steady(model, { method, meanDegree: 3, shares: { S: 1, I: 0 } }),
  );
  expect(observableDistance(series, classes)).toBeLessThan(2e-6);
});

test('the steady state of a fixed network has its rare large degrees', () => {
  const setup = { meanDegree: 20, parameters: { infection: 0.055 } };
  const [whole] = run('static-sis', { ...setup, maxDegree: 60, times: [1000] }).series;
  expect(observableDistance(steady('static-sis', setup), whole)).toBeLessThan(1e-6);
});
