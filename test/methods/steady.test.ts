import { describe, expect, test } from 'vitest';
import {
  branch,
  ConvergenceError,
  defineModel,
  loadModel,
  oscillation,
  run,
  steady,
  threshold,
} from '../../src/index.js';
import { distance, observableDistance, total } from '../support/distances.js';
import { reasonOf } from '../support/failures.js';

const EQUATIONS = ['ode', 'taylor', 'pair'];
const voter = (p, options = {}) => steady('adaptive-voter', { parameters: { p }, ...options });

describe('the voter steady state', () => {
  test.each([
    [4, 0.5905],
    [20, 0.909],
  ])('by Taylor is that of the ODEs next to the transition at ⟨k⟩ = %i', { tags: 'slow' }, (meanDegree, p) => {
    const [ode, taylor] = ['ode', 'taylor'].map((method) => voter(p, { method, meanDegree }));
    expect(ode.motifs.gamma).toBeGreaterThan(0);
    expect(distance(taylor.motifs, ode.motifs)).toBeLessThan(1e-5);
    expect(ode.motifs.alpha).toBeCloseTo((meanDegree - 1 / (1 - p)) / 2, 5);
  });

  test.each([0.5906, 0.8, 1])('is fragmented at p = %f, with every link kept', { tags: 'slow' }, (p) => {
    for (const method of ['ode', 'taylor']) {
      const { absorbing, links, motifs } = voter(p, { method });
      expect(absorbing).toBe(true);
      expect(distance(links, { 'A-A': 1, 'A-B': 0, 'B-B': 1 })).toBeLessThan(1e-6);
      expect(motifs.alpha).toBe(0);
    }
  });

  test('depends on the degrees at p = 0, and not on them otherwise', () => {
    const gap = (p) => Math.abs(voter(p).motifs.gamma - voter(p, { degrees: 'regular' }).motifs.gamma);
    expect(gap(0)).toBeGreaterThan(0.05);
    expect(gap(0.001)).toBeLessThan(1e-6);
  });

  test.each(EQUATIONS)(
    'by %s keeps unequal shares, is where time leads, and is stable despite its invariants',
    (method) => {
      const setup = { method, shares: { A: 0.2, B: 0.8 } };
      const state = voter(0.3, setup);
      expect(state.nodes.A).toBeCloseTo(0.2, 9);
      expect(observableDistance(state, run('adaptive-voter', { ...setup, times: [3000] }).series[0])).toBeLessThan(
        1e-6,
      );
      expect(state.leading.re).toBeLessThan(-0.01);
    },
  );

  test('has the closed forms of the pair approximation', () => {
    const { motifs, leading } = voter(0.3, { method: 'pair' });
    expect(motifs.gamma).toBeCloseTo((4 - 1 / 0.7) / 2, 9);
    expect(leading.re).toBeLessThan(0);
    expect(threshold('adaptive-voter', { method: 'pair', meanDegree: 5, vary: 'p', from: 0, to: 1 }).value).toBeCloseTo(
      4 / 5,
      6,
    );
  });

  test('at a low order is on the right branch, and says how poor it is', () => {
    for (const order of [3, 4, 5]) {
      const { nodes, motifs, absorbing, stats } = voter(0.1, { order });
      expect({ absorbing, A: nodes.A, alpha: motifs.alpha }).toEqual({
        absorbing: false,
        A: expect.closeTo(0.5, 8),
        alpha: expect.closeTo((4 - 1 / 0.9) / 2, 7),
      });
      expect(stats.warnings).toEqual([expect.stringMatching(/may not have converged/)]);
    }
  });

  test("at the paper's cut-off of 1000 is the one at the automatic cut-off", () => {
    const { motifs, stats } = voter(0.3, { maxDegree: 1000 });
    expect(stats.unknowns).toBe(1001 * 1002);
    expect(distance(motifs, voter(0.3).motifs)).toBeLessThan(1e-6);
  });

  test('at too small a cut-off loses no node or link, and warns', () => {
    const { nodes, links, stats } = voter(0.3, { maxDegree: 6 });
    expect([total(nodes), total(links)]).toEqual([expect.closeTo(1, 10), expect.closeTo(2, 10)]);
    expect(stats.warnings).toEqual([expect.stringMatching(/sits at the cut-off 6/)]);
  });
});

describe('an epidemic', () => {
  test('without immunity has the exact threshold of the pair approximation on a regular network', () => {
    const { value } = threshold('static-sis', {
      method: 'pair',
      degrees: 'regular',
      meanDegree: 5,
      vary: 'infection',
      from: 0,
      to: 1,
    });
    expect(value).toBeCloseTo(1 / 4, 6);
  });

  test.each(['taylor', 'pair'])('with immunity has the final size of bond percolation, by %s', (method) => {
    // θ = 1 − T + T s₀ e^(k(θ − 1)), where T is the chance that a link transmits.
    const [transmissibility, start] = [0.6 / 1.6, 0.99];
    let theta = 0;
    for (let round = 0; round < 500; round++)
      theta = 1 - transmissibility + transmissibility * start * Math.exp(4 * (theta - 1));
    const { nodes, absorbing } = steady('static-sir', { method, shares: { S: start, I: 1 - start } });
    expect(nodes.S).toBeCloseTo(start * Math.exp(4 * (theta - 1)), 5);
    expect(absorbing).toBe(true);
  });

  test('that is bistable ends where its start leads', () => {
    const from = (infected, method) =>
      steady('adaptive-sis', {
        method,
        meanDegree: 5,
        parameters: { infection: 1.15, rewiring: 6 },
        shares: { S: 1 - infected, I: infected },
        nodes: 20_000,
      });
    for (const method of ['taylor', 'simulation']) {
      expect(from(0.8, method).nodes.I).toBeCloseTo(0.65, 1);
      expect(from(0.002, method)).toMatchObject({ absorbing: true, nodes: { I: 0 } });
    }
  });

  test('with three states is found by the iterative solver, and is where time leads', () => {
    const setup = { meanDegree: 3, parameters: { infection: 1.5, rewiring: 0.2 }, maxDegree: 15 };
    const state = steady('adaptive-sirs', setup);
    expect(observableDistance(state, run('adaptive-sirs', { ...setup, times: [400] }).series[0])).toBeLessThan(1e-6);
    expect(state.stable).toBe(true);
  });
});

test.each(EQUATIONS)('a biased voter model reaches consensus by %s', (method) => {
  const rules = [
    { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.6 },
    { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: 1 },
  ];
  const { absorbing, nodes } = steady(defineModel({ states: ['A', 'B'], rules }), { method, degrees: 'regular' });
  expect([absorbing, nodes.A]).toEqual([true, expect.closeTo(1, 6)]);
});

test.each([0, 0.1, 0.2, 0.3, 0.5])(
  'zealots convert everyone, and no node is gained as the other side dies out (p = %f)',
  (p) => {
    const zealots = defineModel({
      states: ['A', 'B', 'Z'],
      rules: [
        ['A', 'B', 'B'],
        ['B', 'A', 'A'],
        ['B', 'Z', 'A'],
      ].flatMap(([node, neighbour, becomes]) => [
        { kind: 'change', node, neighbour, becomes, rate: (1 - p) / 2 },
        { kind: 'rewire', node, neighbour, to: [node], rate: neighbour === 'Z' ? 0 : p / 2 },
      ]),
    });
    const { nodes, links } = steady(zealots, { method: 'pair', shares: { A: 0.25, B: 0.7, Z: 0.05 } });
    expect(distance(nodes, { A: 0.95, B: 0, Z: 0.05 })).toBeLessThan(1e-6);
    expect(total(links)).toBeCloseTo(2, 5);
  },
);

test('the pair approximation warns when it ignores wide degrees', () => {
  const warnings = (model) =>
    steady(model, { method: 'pair', degrees: { exponent: 2.2, min: 2, max: 200 } }).stats.warnings;
  expect([warnings('static-sis'), warnings('adaptive-sis')]).toEqual([undefined, [expect.stringMatching(/far wider/)]]);
});

test.each(['ode', 'taylor'])('of a continuum of active states, %s finds the one that time leads to', (method) => {
  const pruned = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'change', node: 'A', neighbour: 'A', becomes: 'B', rate: 0.9 },
      { kind: 'change', node: 'B', becomes: 'A', rate: 1.3 },
      { kind: 'cut', node: 'B', neighbour: 'B', rate: 0.5 },
    ],
  });
  const late = run(pruned, { meanDegree: 3, times: [1e7] }).series[0];
  expect(observableDistance(steady(pruned, { method, meanDegree: 3 }), late)).toBeLessThan(1e-5);
});

describe('where there is no answer', () => {
  test('links that grow for ever are named', () => {
    expect(
      reasonOf(() => steady('data/models/link-turnover-sis.json', { method: 'pair', parameters: { infection: 0 } })),
    ).toBe('unbounded links');
  });

  test.each(EQUATIONS)('so are links that grow while the nodes stay active, by %s', (method) => {
    const growing = defineModel({
      ...loadModel('static-sis'),
      rules: [...loadModel('static-sis').rules, { kind: 'link', node: 'I', to: ['S', 'I'], rate: 1 }],
    });
    expect(reasonOf(() => steady(growing, { method }))).toBe('unbounded links');
  });

  test('a series that diverges points to the ODEs', () => {
    const heavyTail = () =>
      run('adaptive-sis', { method: 'taylor', degrees: { exponent: 2.5, min: 2, max: 200 }, times: [5] });
    expect(heavyTail).toThrow(ConvergenceError);
    expect(reasonOf(heavyTail)).toBe('unconverged');
  });

  test('a hub is refused at once, with what to do', () => {
    const leaves = 1500;
    const network = {
      nodeCount: leaves + 1,
      linkCount: leaves,
      ends: new Int32Array(2 * leaves).map((_, end) => ((end % 2) * (end + 1)) / 2),
    };
    expect(() => run('adaptive-sis', { network, until: 10 })).toThrow(/degrees up to 1500.*method simulation/);
  });

  test.each([...EQUATIONS, 'characteristics', 'simulation'])(
    '%s finds no threshold in an interval that has none',
    { tags: 'slow' },
    (method) => {
      const search = (from, to) => () => threshold('adaptive-voter', { method, vary: 'p', from, to, nodes: 5000 });
      expect(search(0.05, 0.2)).toThrow(/no threshold for p from 0.05 to 0.2/);
      expect(search(0.85, 0.95)).toThrow(/no threshold/);
    },
  );
});

describe('a branch', () => {
  test('of adaptive SIS folds where it is known to, and is unstable from there to the threshold', () => {
    const { points, folds, thresholds, oscillations } = branch('adaptive-sis', {
      meanDegree: 5,
      parameters: { rewiring: 6 },
      vary: 'infection',
      from: 1.5,
      to: 0.8,
      points: 10,
      tolerance: 1e-4,
    });
    expect(folds).toHaveLength(1);
    expect(folds[0].value).toBeCloseTo(1.0368, 3);
    expect(folds[0].nodes.I).toBeCloseTo(0.443, 2);
    expect(oscillations).toEqual([]);
    for (const { absorbing, stable, nodes, links, value } of points) {
      expect(stable).toBe(absorbing ? value <= thresholds[0].value : nodes.I > folds[0].nodes.I);
      expect(total(links)).toBeCloseTo(2.5, 6);
    }
  });

  test('from the absorbing side meets the exact threshold of the pair approximation', () => {
    const { points, thresholds } = branch('adaptive-sis', {
      method: 'pair',
      meanDegree: 5,
      parameters: { rewiring: 6 },
      vary: 'infection',
      from: 0.5,
      to: 2,
    });
    expect(points[0]).toMatchObject({ value: 0.5, absorbing: true, stable: true });
    // With κ = 1, the S–I links of a rare infection multiply above (recovery + rewiring) / ⟨k⟩.
    expect(thresholds.map(({ value }) => value)).toEqual([expect.closeTo(7 / 5, 5)]);
    expect(points.at(-1)).toMatchObject({ value: 2, absorbing: false, stable: true });
  });

  test.each(['taylor', 'characteristics'])(
    'of the voter model by %s is stable throughout, and agrees with steady',
    (method) => {
      const { points, folds } = branch('adaptive-voter', { method, vary: 'p', from: 0, to: 1, points: 10 });
      const active = points.filter(({ absorbing }) => !absorbing);
      expect([folds.length, active[0].value, active.every(({ stable }) => stable)]).toEqual([0, 0, true]);
      for (const point of [active[0], active[4]])
        expect(observableDistance(point, voter(point.value, { method }))).toBeLessThan(2e-6);
    },
  );

  test('can follow the mean degree', () => {
    const { value } = threshold('adaptive-voter', { method: 'pair', vary: 'meanDegree', from: 1, to: 5 });
    expect(value).toBeCloseTo(1 / 0.7, 6);
  });

  describe('of rock, paper and scissors', () => {
    const states = ['R', 'P', 'S'];
    const cyclic = defineModel({
      states,
      parameters: { p: 0.3 },
      rules: states.flatMap((node, at) => [
        { kind: 'change', node, neighbour: states[(at + 1) % 3], becomes: states[(at + 1) % 3], rate: '1 - p' },
        { kind: 'change', node, becomes: states[(at + 2) % 3], rate: 0.01 },
        { kind: 'rewire', node, neighbour: states[(at + 1) % 3], to: [node], rate: 'p' },
      ]),
    });
    const setup = { method: 'pair', shares: { R: 0.33, P: 0.33, S: 0.34 } };

    test('has the onset of oscillations flagged, with the period that time shows', () => {
      const { oscillations, points } = branch(cyclic, { ...setup, vary: 'p', from: 0.1, to: 0.8 });
      expect(oscillations).toHaveLength(1);
      const [{ value, frequency }] = oscillations;
      for (const point of points) expect(point.stable).toBe(point.value < value);

      const { series } = run(cyclic, { ...setup, parameters: { p: value }, until: 200, every: 0.05 });
      const rock = series.map(({ nodes }) => nodes.R);
      const peaks = series.filter((_, at) => rock[at] > rock[at - 1] && rock[at] >= rock[at + 1]).slice(-11);
      expect(((peaks[10].t - peaks[0].t) / 10) * frequency).toBeCloseTo(2 * Math.PI, 1);
      expect(rock[Math.round(peaks[10].t * 20)] - 1 / 3).toBeCloseTo(rock[Math.round(peaks[0].t * 20)] - 1 / 3, 3);
    });

    test('has a cycle whose period and range are those that time shows', { tags: 'slow' }, () => {
      const posed = { ...setup, parameters: { p: 0.6 } };
      const { period, mean, max } = oscillation(cyclic, posed);
      const times = Array.from({ length: 1001 }, (_, step) => 3000 + (period * step) / 1000);
      const rock = run(cyclic, { ...posed, times }).series.map(({ nodes }) => nodes.R);
      expect([rock[1000], Math.max(...rock), mean.nodes.R]).toEqual(
        [rock[0], max.nodes.R, 1 / 3].map((value) => expect.closeTo(value, 4)),
      );
      expect(() => oscillation('adaptive-voter', { method: 'pair' })).toThrow(/come to rest/);
    });

    test('has no steady state on the cycle, unless the start is symmetric', () => {
      expect(reasonOf(() => steady(cyclic, { ...setup, parameters: { p: 0.6 } }))).toBe('oscillates');
      expect(steady(cyclic, { method: 'pair', parameters: { p: 0.6 } })).toMatchObject({
        stable: false,
        nodes: { R: expect.closeTo(1 / 3, 8) },
      });
    });
  });
});
