import { describe, expect, test } from 'vitest';
import { branch, defineModel, invasion, oscillation, run, steady, threshold } from '../../src/index.js';
import { total } from '../support/distances.js';
import { reasonOf } from '../support/failures.js';

const regular = { degrees: 'regular' };
const along = (from, to, vary = 'infection') => ({ vary, from, to });

describe('an invader', () => {
  describe.each(['ode', 'taylor', 'pair'])('by %s', (method) => {
    const [infection, dropping, onset] = [0.7, 0.3, 0.5];
    test.each([
      ['poisson', 4],
      ['regular', 3],
    ])('of SIR on %s degrees has the exact growth rate and R₀', (degrees, kappa) => {
      const found = invasion('static-sir', { method, degrees, invader: 'I', parameters: { infection } });
      expect(found.growthRate).toBeCloseTo(infection * kappa - (infection + 1), 4);
      expect(found.reproductionNumber).toBeCloseTo((infection * kappa) / (infection + 1), 4);
    });

    test('of SEIR with dropped links has them too', () => {
      const found = invasion('seir-dropping', { method, invader: 'I', parameters: { infection, dropping, onset } });
      const [rate, exit] = [found.growthRate, infection + 1 + dropping];
      expect((rate + onset) * (rate + exit)).toBeCloseTo(infection * 4 * onset, 4);
      expect(found.reproductionNumber).toBeCloseTo((infection * 4) / exit, 4);
    });
  });

  test.each([0.3, 0.6, 2])(
    'of SIS at infection %f has a series whose error bounds its distance from the ODEs',
    (infection) => {
      const setup = { invader: 'I', parameters: { infection, recovery: 0.1, rewiring: 0.5 } };
      const exact = invasion('adaptive-sis', { ...setup, tolerance: 1e-8 }).growthRate;
      const [found, low] = [{}, { order: 3 }].map((order) =>
        invasion('adaptive-sis', { ...setup, ...order, method: 'taylor' }),
      );
      expect(found.growthRate / exact).toBeCloseTo(1, 4);
      expect(Math.abs(low.growthRate / exact - 1)).toBeLessThan(2 * low.stats.error);
    },
  );

  test('of SIS has a growth rate, and no R₀', () => {
    const found = invasion('static-sis', { invader: 'I', parameters: { infection: 0.4 } });
    expect([found.growthRate, found.reproductionNumber]).toEqual([expect.closeTo(0.505067, 5), undefined]);
  });

  test.each([
    [0.66, -0.137995],
    [0.79, -0.009496],
    [0.8, 0],
    [1.2, 0.343535],
  ])('among another strain grows at a = %f at the rate %f', (a, rate) => {
    const setup = { ...regular, invader: 'A', shares: { S: 0.9, B: 0.1 }, parameters: { a } };
    expect(invasion('two-strains', setup).growthRate).toBeCloseTo(rate, 5);
  });

  test.each([
    ['static-sis', along(0.1, 1), 0.248162],
    ['static-sis', { ...regular, ...along(0.1, 1) }, 0.343195],
    ['adaptive-sis', { meanDegree: 5, parameters: { rewiring: 6 }, ...along(1, 2) }, 1.64337],
    ['sis-vaccination', { ...regular, ...along(0.1, 2) }, 0.694124],
  ])('of %s has its threshold (%#)', (model, setup, value) => {
    expect(threshold(model, { ...setup, invader: 'I' }).value).toBeCloseTo(value, 5);
  });

  test('is implied where no other threshold can be meant, and asked for where several can', () => {
    const seeded = { shares: { S: 0.99, I: 0.01 }, ...along(0.1, 1) };
    expect(threshold('static-sir', seeded)).toMatchObject({ value: expect.closeTo(1 / 3, 5), invader: 'I' });
    expect(threshold('sis-vaccination', { ...seeded, method: 'pair' }).value).toBeCloseTo(0.5, 5);
    expect(() => threshold('two-strains', { shares: { S: 1 }, ...along(0.1, 1, 'a') })).toThrow(/invader: . or ./);
  });
});

describe('stability takes in what is absent', () => {
  test('in a steady state', () => {
    const state = steady('two-strains', { ...regular, parameters: { a: 1.2 }, shares: { S: 0.9, B: 0.1 } });
    expect(state).toMatchObject({ stable: false, leading: { re: expect.closeTo(0.3435, 3) } });
    expect(state.stats.warnings).toEqual([expect.stringMatching(/A would invade/)]);
  });

  test('and is unknown where that neither grows nor fades', () => {
    const state = steady('two-strains', { ...regular, parameters: { a: 0.8 }, shares: { S: 0.9, B: 0.1 } });
    expect([state.undetermined, state.stable]).toEqual([true, undefined]);
  });

  test('along a branch, which is stable until the strains swap', () => {
    const setup = { shares: { S: 0.8, A: 0.1, B: 0.1 }, ...along(0.4, 1.2, 'a'), points: 6 };
    const { points, thresholds } = branch('two-strains', setup);
    expect(thresholds).toMatchObject([{ value: expect.closeTo(0.8, 4), invader: 'A' }]);
    for (const { value, stable } of points) expect(stable).toBe(value < 0.8);
  });

  test('along an absorbing line', { tags: 'slow' }, () => {
    const { points, thresholds } = branch('static-sis', { shares: { S: 1 }, ...along(0.1, 2) });
    expect(thresholds).toMatchObject([{ value: expect.closeTo(0.248162, 5) }]);
    for (const { value, stable, absorbing } of points) expect(stable).toBe(!absorbing || value <= thresholds[0].value);
  });
});

describe('a deep trough', () => {
  const setup = { parameters: { infection: 2, waning: 0.002, rewiring: 0 }, shares: { S: 0.99, I: 0.01 } };

  test('is followed, and warned of', () => {
    const { series, stats } = run('adaptive-sirs', { ...setup, ...regular, times: [664] });
    expect(series[0].nodes.I).toBeCloseTo(0.16826, 5);
    expect(stats.warnings).toEqual([expect.stringMatching(/I falls to about 5e-112/)]);
  });

  test.each([[[448]], [[1, 30, 200, 447, 448]]])('by the pair approximation, with samples at %j', (times) => {
    expect(run('adaptive-sirs', { ...setup, method: 'pair', times }).series.at(-1).nodes.I).toBeCloseTo(0.108, 4);
  });

  test('may be deeper than a double can hold', { tags: 'slow' }, () => {
    // With no infection I falls as e^−t, and afterwards it is invading again: two depths differ by the delay alone.
    const lockdown = (length) => [
      { t: 0, parameters: { infection: 0 } },
      { t: length, parameters: { infection: 1, recovery: 0 } },
    ];
    const halfAt = (length) => {
      const times = Array.from({ length: 4000 }, (_, step) => length + step / 8);
      const { series } = run('static-sis', { ...regular, method: 'pair', schedule: lockdown(length), times });
      return series.find(({ nodes }) => nodes.I > 0.5).t - length;
    };
    // On a 4-regular network S-I links then multiply at the rate 2.
    expect(halfAt(900) - halfAt(100)).toBeCloseTo(400, 0);
  });
});

test("a low order gives its own answer, and not the converged series'", () => {
  const { absorbing, links, stats } = steady('adaptive-voter', { order: 4, parameters: { p: 0.6 } });
  expect([absorbing, links['A-B']]).toEqual([false, expect.closeTo(0.0684, 4)]);
  expect(stats.warnings).toEqual([expect.stringMatching(/may not have converged/)]);
});

test('a branch under a tight cut-off keeps its links', { tags: 'slow' }, () => {
  const setup = { meanDegree: 20, parameters: { recovery: 0.002, rewiring: 0.04 }, maxDegree: 60, points: 15 };
  const { points, folds } = branch('adaptive-sis', { ...setup, ...along(0.008, 0.0005) });
  expect(folds).toHaveLength(1);
  for (const { links } of points) expect(total(links)).toBeCloseTo(10, 6);
});

test('oscillations that grow towards consensus are named', () => {
  const setup = { method: 'pair', parameters: { p: 0.55 }, shares: { R: 0.4, P: 0.3, S: 0.3 } };
  for (const ask of [steady, oscillation])
    expect(reasonOf(() => ask('cyclic-dominance', setup))).toBe('nears consensus');
});

test('the pair approximation warns when slow rewiring makes it forget regular degrees', () => {
  const warnings = (rewiring) =>
    run('adaptive-sis', { ...regular, meanDegree: 3, method: 'pair', parameters: { rewiring }, times: [1] }).stats
      .warnings;
  expect([warnings(0), warnings(1e-6)]).toEqual([undefined, [expect.stringMatching(/narrower \(κ = 0.667\)/)]]);
});

test('a series does not call a state unstable by a growth rate that its order cannot resolve', () => {
  const model = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.1 },
      { kind: 'change', node: 'A', becomes: 'B', rate: 1.81 },
      { kind: 'rewire', node: 'A', neighbour: 'B', to: ['A', 'B'], rate: 0.02 },
      { kind: 'rewire', node: 'B', neighbour: 'B', to: ['A', 'B'], rate: 10 },
    ],
  });
  // No rule makes an A node, so none can invade.
  expect(steady(model, { method: 'taylor', meanDegree: 3, shares: { A: 0, B: 1 } }).stable).not.toBe(false);
});
