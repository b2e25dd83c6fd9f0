// Kinds that have faded to noise, or to a scale far below the rest, must not upset the linear algebra.
import { expect, test } from 'vitest';
import { defineModel, run, steady } from '../../src/index.js';
import { Aggregation } from '../../src/numerics/aggregation.js';
import { heap } from '../../src/numerics/heap.js';
import { buildPattern } from '../../src/numerics/sparse.js';
import { irregular } from '../../src/numerics/vectors.js';
import { poseProblem } from '../../src/problem/problem.js';
import { solveSteady } from '../../src/solutions/steady/solve.js';
import { spectrumOf } from '../../src/solutions/steady/stability.js';
import { observableDistance } from '../support/distances.js';
import { activeTruncation } from '../support/systems.js';

// Immunity spreads from D, until the infection lives on only in clusters that have no link to it.
const walledIn = (immunising, recovery) =>
  defineModel({
    states: ['S', 'I', 'D'],
    rules: [
      { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 2 },
      { kind: 'change', node: 'S', neighbour: 'D', becomes: 'D', rate: immunising },
      { kind: 'change', node: 'I', neighbour: 'I', becomes: 'S', rate: recovery },
    ],
  });
const shares = { S: 0.4, I: 0.3, D: 0.3 };

test('a lump that holds only a far rarer unknown does not load it with the flow of a common one', () => {
  const lumps = new Aggregation(
    buildPattern(2, (visit) => [0, 1].forEach((at) => visit(at, at))),
    new Int32Array(2),
  );
  const correct = lumps.correction(Float64Array.of(-1, -1), 1, Float64Array.of(0, 1e-70), Float64Array.of(1, 1e-70));
  const x = heap.mapOf(() => (from, to) => correct()(from, heap.clear(to, 2)))(Float64Array.of(1, 1e-70));
  expect([x[0], x[1] * 1e70]).toEqual([expect.closeTo(0.5, 12), expect.closeTo(0.5, 12)]);
});

test('the noise in a kind of link that has faded does not decide stability', { tags: 'slow' }, () => {
  const problem = poseProblem(walledIn(0.79, 0.032), { shares });
  const { system, y } = solveSteady(activeTruncation(problem));
  const isFaded = system.involvement.involving(
    Array.from({ length: 9 }, (_, kind) => kind === problem.schema.kindOf(0, 2)),
  );
  const clean = spectrumOf(problem, { system, y })[0].re;
  const found = Array.from({ length: 8 }, (_, trial) => {
    const noise = irregular(y.length, trial);
    return spectrumOf(problem, { system, y: y.map((value, at) => (isFaded[at] ? 1e-20 * noise[at] : value)) }) ?? [];
  }).flatMap((spectrum) => spectrum.slice(0, 1));
  expect([clean < 0, found.length > 4]).toEqual([true, true]);
  // The faded kind's own mode may be missed, and the next is 5% faster.
  for (const { re } of found) expect(Math.abs(re / clean - 1)).toBeLessThan(0.1);
});

test.each([
  [0.3, 0.5],
  [0.3, 0.4],
])('a state with such links is found, and not called unstable (%d, %d)', { tags: 'slow' }, (immunising, recovery) => {
  const [model, setup] = [walledIn(immunising, recovery), { shares, meanDegree: 5 }];
  const found = steady(model, setup);
  expect(observableDistance(found, run(model, { ...setup, times: [2e4] }).series[0])).toBeLessThan(1e-4);
  expect(found.stable).not.toBe(false);
});
