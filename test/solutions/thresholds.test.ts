import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { branch, defineModel, oscillation, run, steady, threshold } from '../../src/index.js';
import { caseFile, R3 } from '../support/cases.js';

const valuesOf = (points = []) => points.map(({ value }) => value);

describe('where the start reaches no active state', () => {
  test('a branch is looked for from another', { tags: 'slow' }, () => {
    const parameters = { recovery: 0.002, rewiring: 0.6 };
    const interval = { vary: 'infection', from: 0.012, to: 0.00005 };
    const { folds, oscillations, stats } = branch('adaptive-sis', {
      method: 'pair',
      meanDegree: 20,
      parameters,
      ...interval,
    });
    expect([folds, oscillations].map(valuesOf)).toEqual([
      [expect.closeTo(0.003635359, 7)],
      [expect.closeTo(0.007225844, 7)],
    ]);
    expect(stats.warnings[0]).toContain('found from I = 0.999');
  });

  test('the starts that were tried in vain are named', () => {
    const { points, stats } = branch('static-sis', { method: 'pair', vary: 'infection', from: 0.01, to: 0.1 });
    expect([points.every(({ absorbing }) => absorbing), stats.warnings]).toEqual([
      true,
      [expect.stringContaining('I = 0.999')],
    ]);
  });
});

describe.each([
  ['hyperparasite', { E: 0.4, P: 0.3, Q: 0.3 }, 'P', 'Q'],
  ['imitate', { S: 0.4, I: 0.3, V: 0.3 }, 'I', 'V'],
])('where one of two contagions ends first, as in %s', (name, shares, host, guest) => {
  const [model, options] = [caseFile(name), { ...R3, shares, vary: 'b', from: 0.3, to: 3 }];

  test('the threshold is where the last one does', () => {
    expect(threshold(model, options).value).toBeCloseTo(0.53066, 5);
  });

  test('the branch marks that end, and goes on without it', () => {
    const { thresholds, points, folds, stats } = branch(model, { ...options, points: 8 });
    const end = thresholds.find(({ invader }) => invader === guest);
    if (name === 'hyperparasite') expect(end.value).toBeCloseTo(0.69464, 5);
    expect(valuesOf(thresholds)).toEqual([end.value, expect.closeTo(0.53066, 5)]);
    const beyond = points.filter(({ absorbing, value }) => !absorbing && value < end.value);
    expect(beyond.map(({ nodes, stable }) => [nodes[guest], stable])).toEqual(beyond.map(() => [0, true]));
    const { value, nodes } = beyond.at(-1);
    expect(steady(model, { ...R3, shares, parameters: { b: value } }).nodes[host]).toBeCloseTo(nodes[host], 4);
    expect([folds, stats.warnings]).toEqual([[], undefined]);
  });
});

describe('an interval with two thresholds', () => {
  test('gives both, in the table too', () => {
    const words = 'threshold threshold-cascade --set fraction=0.18 --invader On --vary meanDegree --from 0.5 --to 8';
    const table = execFileSync(process.execPath, ['dist/cli/main.js', ...words.split(' ')], { encoding: 'utf8' });
    const values = [...table.matchAll(/meanDegree = (\S+)/g)].map(([, value]) => Number(value));
    expect(values).toEqual([expect.closeTo(1.020704, 5), expect.closeTo(5.764677, 4)]);
  });

  // The infection x(2 − x) beats the recovery for |x − 1| < √(1 − recovery).
  const window = (recovery) =>
    defineModel({
      states: ['S', 'I'],
      parameters: { x: 1 },
      rules: [
        { kind: 'change', node: 'S', becomes: 'I', rate: 'x * (2 - x) * share(I)' },
        { kind: 'change', node: 'I', becomes: 'S', rate: recovery },
      ],
    });

  test.each([
    ['with an invader', 0.75, { invader: 'I' }],
    ['where they lie between two of the values tried', 0.999, { invader: 'I' }],
    ['without an invader', 0.75, {}],
  ])('gives both %s', (_, recovery, options) => {
    const found = threshold(window(recovery), { method: 'pair', vary: 'x', from: 0.1, to: 1.6, ...options });
    const expected = [-1, 1].map((side) => expect.closeTo(1 + side * Math.sqrt(1 - recovery), 4));
    expect(valuesOf([found, ...found.others]).sort()).toEqual(expected);
  });
});

describe('under hysteresis', () => {
  const R2 = { degrees: 'regular', meanDegree: 2 };

  test('the invasion threshold of a backward bifurcation comes with its fold', () => {
    const { value, kind, fold, stats } = threshold(caseFile('backward'), { ...R2, vary: 'b', from: 1, to: 12 });
    expect([value, kind, fold.value]).toEqual([expect.closeTo(8.5, 4), 'invasion', expect.closeTo(5.8, 4)]);
    expect(stats.warnings).toEqual([expect.stringMatching(/lasts down to .* 5\.(8|7999)/)]);
  });

  // With i = share(I), b + c i = 1 / (1 − i) has a double root at b = 2√c − c.
  const narrow = { ...R2, parameters: { c: 1.1 }, vary: 'b', from: 2, to: 0.5 };
  const foldAt = expect.closeTo(2 * Math.sqrt(1.1) - 1.1, 6);

  test('so does the end of a branch', () => {
    const { value, kind, fold } = threshold(caseFile('simplicial-narrow'), narrow);
    expect([value, kind, fold.value]).toEqual([expect.closeTo(1, 5), 'invasion', foldAt]);
  });

  test.each([
    [2, 0.1],
    [0.1, 2],
  ])('a fold is not also a crossing, from %d to %d', (from, to) => {
    const { folds, crossings } = branch(caseFile('simplicial-narrow'), { ...narrow, from, to });
    expect([valuesOf(folds), crossings]).toEqual([[foldAt], undefined]);
  });

  test('a simulation says that it gives the end of persistence', () => {
    const options = { method: 'simulation', nodes: 1000, replicas: 1, vary: 'infection', from: 0.05, to: 1 };
    expect(threshold('static-sis', options).kind).toBe('persistence');
  });
});

describe('a cycle under two periods has their common multiple', () => {
  test('with switches', { tags: 'slow' }, () => {
    const { period, min } = oscillation(caseFile('school-terms'), { ...R3, shares: { I: 0.1 } });
    expect([period, min.nodes.I]).toEqual([expect.closeTo(364, 9), expect.closeTo(0.048, 3)]);
  });

  test('with waves', { tags: 'slow' }, () => {
    const options = { method: 'pair', meanDegree: 0 };
    const { period, max } = oscillation(caseFile('weeks-and-years'), options);
    const { series } = run(caseFile('weeks-and-years'), { ...options, until: 200, every: 0.02 });
    expect([period, max.nodes.B]).toEqual([
      expect.closeTo(364, 9),
      expect.closeTo(Math.max(...series.map(({ nodes }) => nodes.B)), 5),
    ]);
  });

  test('and one that repeats within its formula has the shorter period', () => {
    const rules = [
      { kind: 'change', node: 'A', becomes: 'B', rate: 'sin(t) ^ 2' },
      { kind: 'change', node: 'B', becomes: 'A', rate: 1 },
    ];
    expect(oscillation(defineModel({ states: ['A', 'B'], rules }), { method: 'pair' }).period).toBeCloseTo(Math.PI, 9);
  });
});
