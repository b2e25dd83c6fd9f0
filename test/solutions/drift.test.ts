import { describe, expect, test } from 'vitest';
import { run } from '../../src/index.js';
import { poseProblem } from '../../src/problem/problem.js';
import { isSensitive } from '../../src/solutions/course/drift.js';
import { SaddlePassage } from '../../src/solutions/course/monitors/saddle-passage.js';
import { TurningPoints } from '../../src/solutions/course/monitors/turning-points.js';
import { courseDistance } from '../support/distances.js';

test('a course that magnifies its errors says by how much', () => {
  const setup = { parameters: { p: 0.4 }, until: 130 };
  const [rough, fine] = [1e-3, 1e-4].map((tolerance) => run('cyclic-dominance', { ...setup, tolerance }));
  const [, stated] = /magnifies small errors.*up to about (\S+)\. /.exec(rough.stats.warnings.join(' '));
  const actual = courseDistance(rough.series, fine.series);
  expect(actual).toBeGreaterThan(1e-2);
  expect(Math.abs(Math.log(stated / actual))).toBeLessThan(Math.log(4));
});

test('a cycle that the seasons keep in step brings no warning', () => {
  expect(run('seasonal-caution', { method: 'pair', until: 100 }).stats.warnings).toBeUndefined();
});

describe('the courses that are solved twice', () => {
  const problem = poseProblem('static-sis', { meanDegree: 1 });
  const isSolvedTwice = (shareAt, stepAt = NaN) => {
    const [turns, saddle] = [new TurningPoints(problem.schema), new SaddlePassage()];
    for (let t = 0; t < 60; t += 0.125) {
      if (t === stepAt) saddle.beforeScheduled();
      // The links lag behind the nodes.
      const logs = [shareAt(t), 1 - shareAt(t), shareAt(t - 1)].map(Math.log);
      for (const monitor of [turns, saddle]) monitor.afterStep({ t, logs, problem });
    }
    return isSensitive(turns, saddle);
  };
  const logistic = (t) => 1 / (1 + Math.exp(-t));
  const pushedAt30 = (t) => 0.5 + 0.3 * Math.exp(-t) + (t > 30 ? 0.3 * (1 - Math.exp(30 - t)) : 0);

  test.each([
    ['a lasting oscillation', (t) => 0.5 + 0.1 * Math.sin(t), true],
    ['a departure from an unstable state', (t) => 0.5 + 0.4 * logistic(t - 15), true],
    ['an outbreak from a tiny seed', (t) => 0.4 * logistic(t - 15), false],
    ['a damped oscillation', (t) => 0.5 + 0.1 * Math.exp(-t / 4) * Math.sin(t), false],
  ])('%s', (_, shareAt, expected) => expect(isSolvedTwice(shareAt)).toBe(expected));

  test('a step of a schedule is no departure', () => {
    expect([isSolvedTwice(pushedAt30), isSolvedTwice(pushedAt30, 30)]).toEqual([true, false]);
  });
});
