import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { branch, defineModel, invasion, oscillation, run, steady, threshold } from '../../src/index.js';
import { evaluate } from '../../src/model/rates/expression.js';
import { ruleRates } from '../../src/model/compile/parameters.js';
import { evaluateWithTraces } from '../../src/model/rates/perturbation.js';
import { failureOf, reasonOf } from '../support/failures.js';

const change = (node, becomes, rate) => ({ kind: 'change', node, becomes, rate });
const contact = (rate, becomes = 'I') => ({ kind: 'change', node: 'S', neighbour: 'I', becomes, rate });
const modelOf = (states, rules, parameters = {}) => defineModel({ states: [...states], parameters, rules });
const sir = (rate) => modelOf('SIR', [change('S', 'I', rate), change('I', 'R', 1)]);
const sis = (rate, b = 1) => modelOf('SI', [change('S', 'I', rate), change('I', 'S', 1)], { b });

describe('a rate that cancels in a rare share', () => {
  // Each is 2 × share(I) to first order.
  const RATES = [
    '1 - exp(-2 * share(I))',
    'log(1 + 2 * share(I))',
    '1 - (1 - share(I))^2',
    '2 - 2 / (1 + share(I))',
    '4 * (sqrt(1 + share(I)) - 1)',
    '2 * (1 - share(S) - share(R))',
    '2 * (tanh(share(I) - 1) + tanh(1)) / (1 - tanh(1)^2)',
    '2 * (sin(1 + share(I)) - sin(1)) / cos(1)',
    '2 * (cos(1) - cos(1 + share(I))) / sin(1)',
    'max(0, min(1, 1 - exp(-2 * abs(share(I)))))',
  ];

  test.each([...RATES, '1 - (1 - share(I) / 2)^k'])('%s has the R₀ of mass action', (rate) => {
    const found = invasion(sir(rate), { invader: 'I', shares: { S: 0.7, R: 0.3 } });
    expect([found.growthRate, found.reproductionNumber]).toEqual([expect.closeTo(0.4, 4), expect.closeTo(1.4, 4)]);
  });

  test('has its plain value however a share is parted', () => {
    const expressions = RATES.map((rate) => ruleRates(sir(rate), {}).expressions[0]);
    const fraction = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(fc.constantFrom(...expressions), fraction, fraction, (expression, share, part) => {
        const parted = evaluateWithTraces(expression, () => [share * (1 - part), share * part]);
        expect(parted).toBeCloseTo(
          evaluate(expression, () => share),
          9,
        );
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test.each(['ode', 'pair', 'taylor'])('by %s, it starts no epidemic from nothing, and has its threshold', (method) => {
    const model = sis('b * (1 - share(S))', 2);
    expect(run(model, { method, shares: { S: 1 }, times: [100] }).series[0].nodes.I).toBe(0);
    expect(steady(model, { method, shares: { S: 1 } })).toMatchObject({
      stable: false,
      leading: { re: expect.closeTo(1, 3) },
    });
    expect(threshold(model, { method, vary: 'b', from: 0.3, to: 3 }).value).toBeCloseTo(1, 4);
  });

  test('comes back from a deep trough', () => {
    const schedule = [{ t: 100, parameters: { b: 2 } }];
    const { I } = run(sis('1 - exp(-b * share(I))', 0.5), { shares: { I: 0.01 }, times: [300], schedule }).series[0]
      .nodes;
    expect([I > 0.3, (1 - I) * (1 - Math.exp(-2 * I))]).toEqual([true, expect.closeTo(I, 6)]);
  });
});

test.each(['sqrt(share(I))', 'share(I)^0.99'])('a trace that spreads at %s has no growth rate', (rate) => {
  expect(failureOf(() => invasion(sir(rate), { invader: 'I' }))).toMatchObject({
    reason: 'outgrows',
    message: expect.stringContaining('rule 1'),
  });
});

describe('a rate that needs any one of several states', () => {
  const seir = (...infections) =>
    modelOf('SEIR', [...infections, change('E', 'I', 1), change('I', 'R', 1)], { b: 0.05 });

  test('counts the cases that each of them causes', () => {
    const found = invasion(seir(change('S', 'E', '2 * share(I) + 0.5 * share(E)')), { invader: 'I' });
    expect(found.reproductionNumber).toBeCloseTo(2.5, 4);
  });

  test('may name them by what they are not', () => {
    const found = invasion(seir(change('S', 'E', '0.5 * (k - n(S) - n(R) - n(E))')), { invader: 'I' });
    expect(found.reproductionNumber).toBeCloseTo((4 * 0.5) / 1.5, 3);
  });

  test('is not a recovery that slows down with the cases', () => {
    const model = modelOf('SIR', [contact('b'), change('I', 'R', '1 - share(I)')], { b: 0.5 });
    const found = threshold(model, { method: 'pair', shares: { I: 0.01 }, vary: 'b', from: 0.1, to: 1 });
    expect(found.value).toBeCloseTo(1 / 3, 4);
  });

  test('is followed through a trough, to the final size of mass action', () => {
    const setup = { shares: { I: 1e-6 }, times: [250], schedule: [{ t: 100, parameters: { b: 2 } }] };
    const { S } = run(seir(change('S', 'E', 'b * (share(I) + share(E))')), setup).series[0].nodes;
    expect([S < 0.5, Math.exp(-4 * (1 - S))]).toEqual([true, expect.closeTo(S, 5)]);
  });
});

describe('a pulse', () => {
  const [root, shares] = [Math.sqrt(Math.PI), { A: 1 }];

  test.each([
    [
      'beside a far larger one',
      '0.001 + 2 * exp(-((t - 20) / 0.1)^2) + 60 * exp(-((t - 90) / 0.1)^2)',
      0.05 + 0.2 * root,
    ],
    ['whose time depends on the degree', '10 * (abs(t - k - 10) < 0.05)', 1],
    ['whose time depends on a share', 't > 20 + share(C) and t < 21 + share(C)', 1],
    ['that comes late, out of next to nothing', 'exp(-(t - 30)^2)', root],
    ['that stays on', '0.1 / (1 + exp(-5 * (t - 40)))', 1],
  ])('%s has its whole effect', (_, rate, integral) => {
    const [{ nodes }] = run(modelOf('ABC', [change('A', 'B', rate)]), { shares, times: [50, 100] }).series;
    expect(nodes.A).toBeCloseTo(Math.exp(-integral), 5);
  });

  test.each(['pair', 'taylor'])('by %s, has the same effect after a deep trough', (method) => {
    const model = modelOf('AB', [change('A', 'B', 'exp(-(t - 20)^2) + exp(-(t - 200)^2)'), change('B', 'A', 1)]);
    const { series, stats } = run(model, { method, shares, times: [21, 201] });
    expect([series[1].nodes.B, stats.warnings]).toEqual([expect.closeTo(series[0].nodes.B, 6), undefined]);
    expect(series[0].nodes.B).toBeGreaterThan(0.3);
  });
});

describe('a forced cycle', () => {
  const cycleOf = (rate) =>
    oscillation(modelOf('AB', [change('A', 'B', rate), change('B', 'A', 1)]), { method: 'pair' });

  test('has its extremes at the jumps of a rate that is on or off', () => {
    const { period, min, max, mean } = cycleOf('mod(t, 10) < 2');
    const top = (0.5 * (1 - Math.exp(-4))) / (1 - Math.exp(-12));
    const bottom = top * Math.exp(-8);
    const area = 1 - (top - bottom) / 2 + (top - bottom);
    const found = [period, min.nodes.B, max.nodes.B, mean.nodes.B];
    expect(found).toEqual([10, bottom, top, area / 10].map((value) => expect.closeTo(value, 5)));
  });

  test('has the period of a pulse that is briefer than its samples', () => {
    expect(cycleOf('0.05 + 5 * (mod(t, 52) < 0.1)').period).toBeCloseTo(52, 4);
  });

  test('is that of the rates that last', { tags: 'slow' }, () => {
    expect(cycleOf('(2 + tanh(t - 300)) * (1 + sin(t))').mean.nodes.B).toBeCloseTo(
      cycleOf('3 + 3 * sin(t)').mean.nodes.B,
      5,
    );
  });
});

test('a course that is held at the jump of a rate is refused with that cause', () => {
  const model = sis('share(I) < 0.2 ? 1 : 0');
  expect(failureOf(() => run(model, { method: 'pair', shares: { I: 0.01 }, until: 20, maxWork: 2 }))).toMatchObject({
    reason: 'out of work',
    message: expect.stringContaining('tanh'),
  });
});

describe('scales of time', () => {
  const setup = { method: 'pair', shares: { S: 0.99, I: 0.01 } };
  const withLatency = (onset) =>
    modelOf('SEI', [contact('b', 'E'), change('E', 'I', onset), change('I', 'S', 1)], { b: 0.6 });

  test('a guard in a denominator changes nothing', () => {
    const [guarded, plain] = [' + 1e-9', ''].map((guard) => steady(sis(`2 * n(I) / (n(I) + n(S)${guard})`), setup));
    expect([guarded.nodes.I, guarded.leading.re]).toEqual(
      [plain.nodes.I, plain.leading.re].map((x) => expect.closeTo(x, 5)),
    );
  });

  test('a latency that is next to none gives the steady state without it, and no stability', () => {
    const { nodes, undetermined } = steady(withLatency(1e9), setup);
    expect([nodes.I, undetermined]).toEqual([expect.closeTo(steady(withLatency(1e6), setup).nodes.I, 5), true]);
  });

  test('a rate that is next to none does no harm if it opens only a second way, or all dies out', () => {
    const rest = (b, ...more) => steady(modelOf('SI', [contact(b), change('I', 'S', 1), ...more]), setup);
    expect(rest(1, change('S', 'I', 1e-12)).leading.re).toBeCloseTo(rest(1).leading.re, 6);
    expect(rest(1e-12).nodes.I).toBe(0);
  });

  test('rates that are further apart are refused', () => {
    expect(reasonOf(() => steady(withLatency(1e13), setup))).toBe('rates apart');
    expect(reasonOf(() => branch(withLatency(1e9), { ...setup, vary: 'b', from: 1, to: 0.1 }))).toBe('rates apart');
  });
});

describe('a branch', () => {
  test('of a saturating force of infection ends at its threshold', () => {
    const model = modelOf('SI', [change('S', 'I', '1 - exp(-b * share(I))'), change('I', 'S', 0.5)], { b: 1 });
    expect(branch(model, { method: 'pair', vary: 'b', from: 2, to: 0.1 }).thresholds[0].value).toBeCloseTo(0.5, 4);
  });

  test('is found between the first scan', () => {
    const model = modelOf('SI', [contact('b'), change('I', 'S', '1 - share(I)')], { b: 0.3 });
    const { thresholds } = branch(model, { method: 'pair', shares: { I: 0.01 }, vary: 'b', from: 0.1, to: 0.6 });
    expect(thresholds[0].value).toBeCloseTo(0.25, 4);
  });
});

test('a simulated threshold warns where few nodes keep the activity up', () => {
  const warningsOf = (rate) => {
    const model = modelOf('SI', [contact(rate), change('I', 'S', 1)], { b: 0.3 });
    const setup = { method: 'simulation', nodes: 5000, replicas: 2, until: 40, shares: { I: 0.1 } };
    return threshold(model, { ...setup, vary: 'b', from: 0.1, to: 0.6 }).stats.warnings;
  };
  expect(['b / (1 + 50 * share(I))', 'b'].map(warningsOf)).toEqual([
    [expect.stringContaining('chance ends it early')],
    undefined,
  ]);
});
