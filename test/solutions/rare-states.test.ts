import { describe, expect, test } from 'vitest';
import { branch, defineModel, invasion, loadModel, run, steady, threshold } from '../../src/index.js';
import { caseFile, R3 } from '../support/cases.js';
import { reasonOf } from '../support/failures.js';

describe('links that residents make to the invader', () => {
  const model = 'typed-link-activation';
  const parameters = { infection: 0.2, activationSI: 5 };
  const interval = { vary: 'infection', from: 0.1, to: 0.6 };

  test('count in the growth rate and in stability', () => {
    expect(invasion(model, { invader: 'I', parameters }).growthRate).toBeCloseTo(0.2703, 4);
    const { stable, leading } = steady(model, { parameters, shares: { S: 1 } });
    expect([stable, leading.re]).toEqual([false, expect.closeTo(0.2703, 3)]);
  });

  test.each([
    ['ode', 0.29291],
    ['pair', 0.28253],
  ])('count in the threshold by %s', (method, expected) => {
    expect(threshold(model, { method, invader: 'I', ...interval }).value).toBeCloseTo(expected, 5);
  });

  test("count on a branch's line of residents", () => {
    const { residents } = branch(model, { method: 'pair', ...interval, points: 5 });
    expect(residents.thresholds.map(({ value }) => value)).toEqual([expect.closeTo(0.28253, 5)]);
  });

  test('count in R₀', () => {
    // A link transmits with T = 1/3. A case has 2 of its first links left, or 3 if a new one infected it, and gains 1.5.
    // R₀ is the leading eigenvalue of T [[2, 3], [1.5, 1.5]].
    const rules = [
      { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 0.5 },
      { kind: 'change', node: 'I', becomes: 'R', rate: 1 },
      { kind: 'link', node: 'S', to: ['I'], rate: '1.5 * share(I)' },
    ];
    const found = invasion(defineModel({ states: ['S', 'I', 'R'], rules }), { ...R3, invader: 'I' });
    expect(found.reproductionNumber).toBeCloseTo((3.5 + Math.sqrt(0.5 ** 2 + 4 * 3 * 1.5)) / 6, 4);
  });

  test.each([1e-9, 1e-14, 1e-30])('count in a run from %d', (I) => {
    const [early, late] = run(caseFile('curious'), { ...R3, shares: { S: 1, I }, times: [12, 14] }).series;
    expect(Math.log(late.nodes.I / early.nodes.I) / 2).toBeCloseTo(0.2842, 4);
  });

  test('leave no growth rate if they are made at a fixed rate', () => {
    const rules = [
      { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
      { kind: 'link', node: 'S', to: ['I'], rate: 1 },
    ];
    expect(reasonOf(() => invasion(defineModel({ states: ['S', 'I'], rules }), { invader: 'I' }))).toBe('outgrows');
  });
});

describe('a resident that shares a state with the invader', () => {
  const setup = { ...R3, invader: 'B', shares: { S: 0.5, A: 0.5 } };

  test('stays', () => {
    const { growthRate, resident } = invasion(caseFile('coinfection'), { ...setup, parameters: { b: 0.1 } });
    expect([growthRate, resident.nodes.A > 0.5]).toEqual([expect.closeTo(-0.4793, 4), true]);
    expect(threshold(caseFile('coinfection'), { ...setup, vary: 'b', from: 0.1, to: 0.6 }).value).toBeCloseTo(
      0.23348,
      4,
    );
  });

  test('stays in a simulation', { tags: 'slow' }, () => {
    const options = { ...setup, method: 'simulation', nodes: 20_000, replicas: 2, parameters: { b: 0.1 } };
    const { growthRate, growthRateError, resident } = invasion(caseFile('coinfection'), options);
    expect(resident.nodes.A).toBeGreaterThan(0.5);
    expect(Math.abs(growthRate + 0.4793)).toBeLessThan(3 * growthRateError);
  });

  test('stays in the naming game, whose newcomer fades as in a run', () => {
    const model = caseFile('naming-undecided');
    const { growthRate, resident } = invasion(model, { ...setup, shares: { U: 0.5, A: 0.5 } });
    const [early, late] = run(model, { ...R3, shares: { U: 0.5, A: 0.5, B: 1e-30 }, times: [100, 110] }).series;
    expect(resident.nodes.A).toBeCloseTo(late.nodes.A, 4);
    expect(growthRate).toBeCloseTo(Math.log(late.nodes.B / early.nodes.B) / 10, 3);
  });
});

describe.each(['ode', 'pair'])('by %s, a growth rate is that of the abundance', (method) => {
  const setup = { ...R3, method };

  test.each([
    ['majority-vote', { invader: 'B', parameters: { noise: 0 } }, -1],
    [caseFile('complex2'), { invader: 'I' }, -0.1],
  ])('where contagion needs two neighbours, case %#', (model, options, expected) => {
    expect(invasion(model, { ...setup, ...options }).growthRate).toBeCloseTo(expected, 6);
  });

  test.each([
    ['threshold-cascade', { invader: 'On', parameters: { fraction: 0.5 } }],
    [caseFile('forever'), { invader: 'I', degrees: 'poisson' }],
  ])('where a seed neither spreads nor ends, case %#', (model, options) => {
    expect(invasion(model, { ...setup, ...options })).toMatchObject({
      growthRate: expect.closeTo(0, 9),
      reproductionNumber: 0,
    });
  });

  test('where a rate per neighbour is divided by the degree', () => {
    const model = caseFile('shared-contacts');
    const [early, late] = run(model, { method, shares: { S: 1, I: 1e-30 }, times: [25, 27] }).series;
    expect(invasion(model, { method, invader: 'I' }).growthRate).toBeCloseTo(
      Math.log(late.nodes.I / early.nodes.I) / 2,
      3,
    );
  });
});

test('a simulated growth rate is that of the abundance too', { tags: 'slow' }, () => {
  const options = { ...R3, method: 'simulation', nodes: 20_000, replicas: 2, invader: 'B', parameters: { noise: 0 } };
  const { growthRate, growthRateError } = invasion('majority-vote', options);
  expect(Math.abs(growthRate + 1)).toBeLessThan(3 * growthRateError);
});

test.each(['ode', 'pair', 'taylor'])('by %s, a move of any size seeds an epidemic in proportion', (method) => {
  const after = (share) => {
    const schedule = [{ t: 1, move: { from: 'S', to: 'I', share } }];
    return run('adaptive-sis', { method, shares: { S: 1 }, schedule, times: [4] }).series[0].nodes.I / share;
  };
  const direct = run('adaptive-sis', { method, shares: { S: 1, I: 1e-9 }, times: [3] }).series[0].nodes.I / 1e-9;
  expect([1e-8, 1e-12, 1e-40].map(after)).toEqual(Array(3).fill(expect.closeTo(direct, 4)));
  if (method === 'ode') expect(direct).toBeCloseTo(3.02, 2);
});

test('so does a trickle of imported cases', () => {
  const after = (imports) => {
    const rules = [...loadModel('adaptive-sis').rules, { kind: 'change', node: 'S', becomes: 'I', rate: imports }];
    const model = defineModel({ ...loadModel('adaptive-sis'), rules });
    return run(model, { shares: { S: 1 }, times: [3] }).series[0].nodes.I / imports;
  };
  expect(after(1e-14)).toBeCloseTo(after(1e-8), 4);
});

describe.each(['ode', 'pair', 'taylor', 'linked'])('by %s, a fixed number of doses', (method) => {
  test('empties its state in a finite time', () => {
    const { series } = run(caseFile('fixed-doses'), { method, meanDegree: 1, times: [5, 9, 12] });
    const expected = [0.5, 0.9, 1].map((share) => expect.closeTo(share, 6));
    expect([series.map(({ nodes }) => nodes.V), series.map(({ counts }) => counts.shots)]).toEqual([
      expected,
      expected,
    ]);
  });
});

test('two fixed supplies share what flows into an emptied state in their own proportion', () => {
  const rules = [
    { kind: 'change', node: 'W', becomes: 'S', rate: 0.01 },
    { name: 'first', kind: 'change', node: 'S', becomes: 'V', rate: '0.3 / share(S)' },
    { name: 'second', kind: 'change', node: 'S', becomes: 'V', rate: '0.1 / share(S)' },
  ];
  const model = defineModel({ states: ['W', 'S', 'V'], rules });
  const { counts } = run(model, { method: 'pair', shares: { W: 0.9, S: 0.1 }, times: [50] }).series[0];
  const all = 1 - 0.9 * Math.exp(-0.5);
  expect(counts).toEqual({ first: expect.closeTo(0.75 * all, 6), second: expect.closeTo(0.25 * all, 6) });
});
