import { expect, test } from 'vitest';
import { defineModel, steady } from '../../src/index.js';
import { poseProblem } from '../../src/problem/problem.js';
import { LinkGrowth } from '../../src/solutions/steady/link-growth.js';
import { reasonOf } from '../support/failures.js';

function follow(linksAt) {
  const model = defineModel({ states: ['A', 'B'], rules: [{ kind: 'link', node: 'A', to: ['A'], rate: 1 }] });
  const growth = new LinkGrowth(poseProblem(model, {}));
  for (let t = 0.25; t < 1e6; t *= 2) growth.record(t, [0.5, 0.5, linksAt(t), 1, 1]);
  return 'finished';
}

test('links that keep growing are a finding, and links that level off are not', () => {
  expect(reasonOf(() => follow((t) => 10 * t))).toBe('unbounded links');
  expect(follow((t) => 100 * (1 - Math.exp(-t / 5)))).toBe('finished');
});

test('a pair approximation that never settles does not use up the work of the ODEs', () => {
  const model = defineModel({
    states: ['A', 'B', 'C'],
    rules: [
      { kind: 'rewire', node: 'A', neighbour: 'B', to: ['A', 'B', 'C'], rate: '0.4 * exp(-n(B))' },
      { kind: 'link', node: 'B', to: ['A', 'B', 'C'], rate: '0.5 * exp(-n(B))' },
    ],
  });
  expect(reasonOf(() => steady(model))).toBe('unconverged');
});
