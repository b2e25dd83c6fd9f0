import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { branch, ConvergenceError, defineModel, run, steady } from '../../src/index.js';
import { Forecast } from '../../src/numerics/forecast.js';
import { SECOND, Work } from '../../src/numerics/work.js';
import { courseDistance } from '../support/distances.js';
import { failureOf, reasonOf } from '../support/failures.js';

const secondsOf = ({ stats }) => stats.operations / SECOND;

test.each(['ode', 'pair', 'taylor', 'linked'])('%s hands over the samples that fit its budget', (method) => {
  const options = { method, meanDegree: 2, until: 4, every: 0.25 };
  const whole = run('adaptive-sis', options);
  const failure = failureOf(() => run('adaptive-sis', { ...options, maxWork: 0.8 * secondsOf(whole) }));
  expect([failure instanceof ConvergenceError, failure.reason]).toEqual([true, 'out of work']);
  expect(failure.message).toMatch(/nodes in [SI] had the largest degrees.*raise maxWork/);
  const { series } = failure.partial;
  expect([series.length > 0, series.length < whole.series.length]).toEqual([true, true]);
  expect(courseDistance(series, whole.series.slice(0, series.length))).toBeLessThan(1e-5);
  expect(run('adaptive-sis', { ...options, maxWork: 1.2 * secondsOf(whole) }).series).toEqual(whole.series);
});

test('a branch hands over its first points', () => {
  const options = { method: 'pair', vary: 'p', from: 0.1, to: 0.6 };
  const maxWork = secondsOf(branch('adaptive-voter', options)) / 4;
  const { points } = failureOf(() => branch('adaptive-voter', { ...options, maxWork })).partial;
  expect(points.length).toBeGreaterThan(2);
  for (const { value, motifs } of points) expect(motifs.gamma).toBeCloseTo((4 - 1 / (1 - value)) / 2, 6);
});

test('the state that links pile onto is named', () => {
  const huddling = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['B'], rate: 2 },
      { kind: 'change', node: 'B', becomes: 'A', rate: 0.5 },
    ],
  });
  const { reason, message, partial } = failureOf(() => run(huddling, { until: 50, every: 1, maxWork: 1 }));
  expect([reason, message]).toEqual(['out of work', expect.stringContaining('nodes in B had the largest')]);
  expect(partial.series[3].nodes.B).toBeCloseTo(0.5 * Math.exp(-1.5), 6);
});

test('a lasting oscillation is stopped early, and told the budget that it needs', () => {
  const options = { method: 'pair', until: 200, every: 1 };
  const needed = secondsOf(run('seasonal-caution', options));
  const { message, partial } = failureOf(() => run('seasonal-caution', { ...options, maxWork: needed / 5 }));
  expect(Math.abs(Math.log(/need about (\S+) s/.exec(message)[1] / needed))).toBeLessThan(Math.log(2));
  expect(partial.series.at(-1).t).toBeLessThan(200 / 20);
});

test('a lasting oscillation of the model itself is stopped early too', { tags: 'slow' }, () => {
  const { reason, partial } = failureOf(() =>
    run('cyclic-dominance', { parameters: { p: 0.5 }, until: 1e6, every: 50 }),
  );
  expect([reason, partial.series.at(-1).t < 3000]).toEqual(['out of work', true]);
});

test('a steady state has a budget too', () => {
  expect(reasonOf(() => steady('adaptive-sis', { maxWork: 1e-3 }))).toBe('out of work');
});

test('the command prints the samples so far, and fails', () => {
  const words = 'dist/cli/main.js run adaptive-sis --until 10 --every 1 --max-work 0.02'.split(' ');
  const [table, json] = [[], ['--json']].map((more) =>
    spawnSync(process.execPath, [...words, ...more], { encoding: 'utf8' }),
  );
  expect([table.status, table.stderr]).toEqual([1, expect.stringContaining('raise --max-work')]);
  expect(table.stdout).toMatch(/^t +S +I[^]*only a part/);
  expect(JSON.parse(json.stdout).partial.series[0]).toMatchObject({ t: 0, nodes: { S: expect.any(Number) } });
});

describe('the forecast', () => {
  const follow = (costAt, steadyUntil) => {
    const work = new Work(400 * SECOND);
    const forecast = new Forecast(work);
    let t = 0.1;
    try {
      for (; t < 300; t += 0.1) {
        work.add(costAt(t) * SECOND);
        forecast.check(t, 300, () => steadyUntil(t));
      }
    } catch ({ reason }) {
      expect(reason).toBe('out of work');
    }
    return { t, seconds: work.spent / SECOND };
  };

  test('does not take a brief hard passage for the pace of the rest, and takes a lasting one', () => {
    expect(
      follow(
        (t) => (t > 200 && t < 201 ? 1 : 0.02),
        () => 300,
      ).t,
    ).toBeGreaterThanOrEqual(300);
    expect(
      follow(
        (t) => (t > 200 ? 2 : 0.02),
        () => 300,
      ).seconds,
    ).toBeLessThan(200);
  });

  test('lets a costly beginning through if the steps can grow', () => {
    const costAt = (t) => 2 / Math.max(1, t);
    expect(follow(costAt, (t) => t).t).toBeGreaterThanOrEqual(300);
    expect(follow(costAt, () => 300).seconds).toBeLessThan(3);
  });
});
