import { readFileSync } from 'node:fs';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { branch, compare, hop, invasion, run, steady, threshold } from '../../src/files/api.js';
import { BUILT_IN_MODELS } from '../../src/model/built-in/index.js';
import { defineModel } from '../../src/model/load.js';
import { reasonOf } from '../support/failures.js';
import { courseDistance, observableDistance } from '../support/distances.js';
import { copies, snapshotOf } from './support.js';

const method = 'linked';
const reference = JSON.parse(readFileSync('test/reference/linked.json', 'utf8'));

describe('against an independent solver', () => {
  test.each(reference.timeCourses)('$model', ({ model, series, parameters, meanDegree, degrees, shares }) => {
    const times = series.map(({ t }) => t);
    const course = run(model.replace('.json', ''), { method, parameters, meanDegree, degrees, shares, times });
    expect(courseDistance(course.series, series)).toBeLessThan(5e-5);
  });

  test('the steady voter model, within its own estimate of the error', () => {
    const { motifs, stable, stats } = steady('adaptive-voter', { method, parameters: { p: 0.3 } });
    expect(Math.abs(motifs.gamma - 1.01455) / 2).toBeLessThan(stats.error);
    expect(stats.error).toBeLessThan(1e-4);
    expect(stable).toBe(true);
  });
});

describe('where the answer is known', () => {
  const sparse = { degrees: { probabilities: [0.1, 0.2, 0.3, 0.3, 0.1] } };

  test('SIR on a fixed random network agrees with the ODEs, with a schedule and a counter', () => {
    const sir = defineModel({
      states: ['S', 'I', 'R'],
      parameters: { infection: 2 },
      rules: [
        { name: 'cases', kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
        { kind: 'change', node: 'I', becomes: 'R', rate: 1 },
      ],
    });
    const schedule = [
      { t: 0.5, move: { from: 'S', to: 'R', share: 0.3 } },
      { t: 1, parameters: { infection: 1 } },
    ];
    const options = { ...sparse, shares: { S: 0.9, I: 0.1 }, times: [1, 4], schedule };
    const [linked, ode] = [run(sir, { ...options, method }), run(sir, { ...options, tolerance: 1e-7 })];
    expect(courseDistance(linked.series, ode.series)).toBeLessThan(1e-6);
    expect(linked.series[1].counts.cases).toBeCloseTo(ode.series[1].counts.cases, 6);
  });

  test('lone pairs of nodes follow their own Markov chain, which the ODEs miss', () => {
    const rules = [{ kind: 'change', node: '$X', becomes: '$Y', rate: 'k == 1 ? (n($Y) ? 0.9 : 0.1) : 0' }];
    const model = defineModel({ states: ['A', 'B'], rules });
    // A node of a triangle never changes. The ODEs take it for a possible partner of the others.
    const links = [
      [0, 1],
      [2, 3],
      [3, 4],
      [4, 2],
    ];
    const network = snapshotOf(copies(1, 5, links), model.states, [0, 0, 0, 0, 0]);
    const unlike = (0.1 * (1 - Math.exp(-2 * 1.5))) / 5;
    const found = (method) => run(model, { method, network, times: [1.5] }).series[0].links['A-B'];
    expect(found(method)).toBeCloseTo(unlike, 7);
    expect(Math.abs(found('ode') - unlike)).toBeGreaterThan(1e-3);
  });

  test('R₀ is the spectral radius of the links by degree, which depends on how the degrees are correlated', () => {
    const clique = (first, size) =>
      Array.from({ length: size }, (_, a) => Array.from({ length: a }, (_, b) => [first + a, first + b])).flat();
    const network = copies(1, 8, [...clique(0, 3), ...clique(3, 5)]);
    const options = { network, invader: 'I', parameters: { infection: 1, recovery: 1 } };
    const { growthRate, reproductionNumber } = invasion('static-sir', { ...options, method });
    expect(growthRate).toBeCloseTo(3 - 2, 3);
    expect(reproductionNumber).toBeCloseTo(3 / 2, 3);
    expect(invasion('static-sir', options).reproductionNumber).toBeCloseTo((6 + 60) / 26 / 2, 3);
  });

  test('a fixed network keeps its degree correlations in the steady state', () => {
    const parameters = { infection: 1.5 };
    const prism = [0, 1, 2].flatMap((a) => [
      [a, (a + 1) % 3],
      [3 + a, 3 + ((a + 1) % 3)],
      [a, a + 3],
    ]);
    const network = copies(1, 8, [...prism, [6, 7]]);
    const alone = steady('static-sis', { method, parameters, degrees: 'regular', meanDegree: 3 });
    const whole = steady('static-sis', { method, parameters, network });
    expect(whole.nodes.I).toBeCloseTo((6 / 8) * alone.nodes.I, 5);
  });

  test('voters on a fixed network come to rest, though its lone pairs conserve their opinions', () => {
    const options = { method, ...sparse, parameters: { p: 0 } };
    const [late] = run('adaptive-voter', { ...options, times: [300] }).series;
    const state = steady('adaptive-voter', options);
    expect(observableDistance(state, late)).toBeLessThan(1e-5);
    expect(state.stable).toBe(true);
  });

  test('the branch ends where the invader stops growing, and passes through the steady state', () => {
    const regular = { method, degrees: 'regular', meanDegree: 3 };
    const interval = { vary: 'infection', from: 1.5, to: 0.3 };
    const { points, thresholds } = branch('static-sis', { ...regular, ...interval, points: 6 });
    const { value } = threshold('static-sis', { ...regular, ...interval, invader: 'I' });
    expect(thresholds[0].value).toBeCloseTo(value, 4);
    const point = points.filter(({ absorbing }) => !absorbing)[2];
    const course = run('static-sis', { ...regular, parameters: { infection: point.value }, times: [100] });
    expect(observableDistance(point, course.series[0])).toBeLessThan(1e-5);
    expect(point.stable).toBe(true);
  });
});

describe('compare', () => {
  test('estimates the distance from a simulation without one', () => {
    const options = { meanDegree: 3, parameters: { p: 0.2 }, times: [4, 8], tolerance: 1e-4 };
    const { courses, trust } = compare('adaptive-voter', { ...options, methods: ['pair', 'ode', 'linked'] });
    const { series } = run('adaptive-voter', { ...options, method: 'simulation', nodes: 100_000, replicas: 4 });
    const noise = 4 * Math.max(...series.map(({ errors }) => errors.links['A-B']));
    const [ode, linked] = courses
      .slice(1)
      .map((course) => Math.abs(course.series[1].links['A-B'] - series[1].links['A-B']));
    expect(trust.reliable).toBe(true);
    expect(trust.error).toBeGreaterThan(3 * noise);
    expect(linked).toBeLessThan(trust.error + noise);
    expect(ode).toBeGreaterThan(trust.error - noise);
    expect(ode).toBeLessThan(2 * trust.error + noise);
  });

  test('says that the estimate fails on a network of triangles, and on a small one', () => {
    const trustOn = (count, links) =>
      compare('static-sis', { network: copies(count, 4, links), times: [1], methods: ['pair', 'ode', 'linked'] }).trust;
    const path = [0, 1, 2].map((node) => [node, node + 1]);
    expect(trustOn(300, [...path, [0, 2]])).toMatchObject({
      reliable: false,
      verdict: expect.stringMatching(/triangles \(clustering 0.5[89]/),
    });
    expect(trustOn(10, path)).toMatchObject({ reliable: false, verdict: expect.stringMatching(/only 40 nodes/) });
  });

  test('adds the linked closure by itself only where that is cheap', { tags: 'slow' }, () => {
    const options = { times: [0.1], nodes: 100, order: 3 };
    expect(compare('static-sis', { ...options, degrees: 'regular' }).trust.error).toBeLessThan(1e-3);
    const { trust, skipped } = compare('static-sis', { ...options, meanDegree: 16, times: [4] });
    expect(trust).toBeUndefined();
    expect(skipped.at(-1)).toEqual({ method, reason: expect.stringMatching(/name it in methods/) });
  });
});

test('what is past the limits is refused before any of it is solved', () => {
  expect(() => steady('adaptive-voter', { method, meanDegree: 40 })).toThrow(/mean degree of 40.*limit.*method ode/);
  expect(() => steady('adaptive-sirs', { method, meanDegree: 1000 })).toThrow(/classes of node/);
  expect(() => steady('adaptive-voter', { method, reduced: true })).toThrow(/no linked closure/);
  expect(() => hop('adaptive-voter', { closure: 'pair' })).toThrow(/closure.*ode, linked/);
});

test('the equations of every kind of rule are valid TeX', () => {
  for (const model of BUILT_IN_MODELS.filter(({ name }) => /contact|seasonal|voter-any/.test(name))) {
    const equations = hop(model, { closure: 'linked' });
    for (const part of [equations, equations.terms.at(-1)])
      expect(katex.renderToString(part.toLatex(), { displayMode: true, strict: 'error', maxExpand: 1e5 })).toContain(
        'mtable',
      );
  }
});

describe('what the first cells and the first cut-off do not show', () => {
  const regular = (meanDegree) => ({ method, degrees: 'regular', meanDegree });

  test('neighbours differ within the one cell that holds a dense regular start', () => {
    const setup = { ...regular(12), shares: { A: 0.5, B: 0.5 }, times: [3] };
    // The mean of 12 simulations of 500,000 nodes, and its standard error.
    const [simulated, error] = [2.329, 4e-4];
    expect(Math.abs(run('majority-vote', setup).series[0].links['A-B'] - simulated)).toBeLessThan(3 * error);
  });

  test('an epidemic fades to nothing', () => {
    const setup = { ...regular(3), shares: { I: 0.01 }, parameters: { infection: 1.5, rewiring: 4 }, times: [200] };
    expect(run('adaptive-sis', setup).series[0].nodes.I).toBeCloseTo(0, 12);
  });

  test('a threshold does not depend on how far the search has been into fading invaders', () => {
    const setup = { ...regular(3), invader: 'I', vary: 'rewiring', tolerance: 1e-3, parameters: { infection: 2 } };
    const [wide, narrow] = [
      [0, 10],
      [1.5, 2],
    ].map(([from, to]) => threshold('adaptive-sis', { ...setup, from, to }));
    expect(wide.value).toBeCloseTo(narrow.value, 2);
  });

  test('a branch to denser fixed networks takes in their degrees', { tags: 'slow' }, () => {
    const setup = { method, parameters: { infection: 4 }, tolerance: 1e-3 };
    const last = branch('static-sis', { ...setup, vary: 'meanDegree', from: 0.8, to: 2.5, points: 3 }).points.at(-1);
    expect(last.nodes.I).toBeCloseTo(steady('static-sis', { ...setup, meanDegree: 2.5 }).nodes.I, 4);
  });

  test.each([method, 'ode'])('by %s, a cut-off in a gap of the degrees is reported', (method) => {
    const degrees = { probabilities: [0, 0.5, 0, 0.25, 0, 0.25] };
    const { stats } = run('static-sis', { method, maxDegree: 4, degrees, times: [1] });
    expect(stats.warnings).toEqual([expect.stringContaining('0.25 of the nodes starts above the cut-off 4')]);
  });

  test('a cut-off that leaves no node room for a link is refused', () => {
    expect(() => run('adaptive-voter', { ...regular(3), maxDegree: 3, times: [1] })).toThrow(
      /no node could gain a link/,
    );
  });

  test('a network that grows too dense runs out of work', () => {
    const growing = defineModel({
      states: ['A', 'B'],
      rules: [
        { kind: 'link', node: 'A', to: ['A', 'B'], rate: 1 },
        { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.1 },
        { kind: 'change', node: 'B', becomes: 'A', rate: 1 },
      ],
    });
    expect(reasonOf(() => run(growing, { method, meanDegree: 2, times: [100], maxWork: 1 }))).toBe('out of work');
  });
});
