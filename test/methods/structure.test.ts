import { describe, expect, test } from 'vitest';
import { branch, compare, hop, invasion, jump, run, steady, threshold } from '../../src/files/api.js';
import { step } from '../../src/methods/stages.js';
import { trustOf } from '../../src/methods/trust.js';
import { copies } from '../linked/support.js';
import { linksOf, randomNetwork, ring, twoBlocks } from '../support/networks.js';

const households = copies(400, 5, linksOf(ring(5, [1, 2])));
const regular = { meanDegree: 4, degrees: 'regular' };
const LADDER = ['pair', 'ode', 'linked'];
const warningsOf = ({ stats }) => (stats.warnings ?? []).join(' ');
const WARNING = /assume a random network, but this one has triangles \(clustering 1, against 0.*method simulation/;

describe('the warning that a network is not random', () => {
  test('stands beside an epidemic that cannot leave its households, and not beside its simulation', () => {
    const options = { network: households, shares: { S: 0.99, I: 0.01 }, times: [60] };
    const solved = run('static-sir', options);
    expect(solved.series[0].nodes.R).toBeCloseTo(0.441, 3);
    expect(warningsOf(solved)).toMatch(WARNING);
    const { series, stats } = run('static-sir', { ...options, method: 'simulation', replicas: 20 });
    expect(Math.abs(series[0].nodes.R - 0.032)).toBeLessThan(4 * series[0].errors.nodes.R);
    expect(stats.warnings).toBeUndefined();
  });

  const given = { network: households };
  const interval = { ...given, method: 'pair', vary: 'infection', from: 0.05, to: 2 };
  test.each([
    ...[...LADDER, 'taylor'].map((method) => [method, () => run('static-sis', { ...given, method, times: [0.5] })]),
    ['steady', () => steady('static-sis', given)],
    ['invasion', () => invasion('static-sis', { ...given, invader: 'I' })],
    ['threshold', () => threshold('static-sis', interval)],
    ['branch', () => branch('static-sis', { ...interval, points: 3 })],
    ['solve', () => hop('static-sis').solve({ ...given, t: 0.5 })],
    ['jump', () => jump(step(hop('static-sis')), { ...given, t: 0.5 })],
  ])('comes from %s', (_, solve) => expect(warningsOf(solve())).toMatch(WARNING));

  test('spares the linked closure the degree correlations, which it follows', () => {
    const options = { network: copies(300, 4, linksOf(ring(4, [1])).slice(0, 3)), times: [1] };
    expect(warningsOf(run('static-sis', options))).toMatch(/correlated degrees/);
    expect(warningsOf(run('static-sis', { ...options, method: 'linked' }))).toBe('');
  });
});

describe('trust', () => {
  test('is not reliable on two blocks, with or without a simulation', () => {
    const network = twoBlocks({ nodes: 1000, ...regular }, 0);
    const states = { nodes: { I: Array.from({ length: 20 }, (_, node) => String(node)) }, otherwise: 'S' };
    const options = { network, states, parameters: { infection: 1 }, times: [20] };
    const { courses, differences, trust } = compare('static-sis', { ...options, methods: ['simulation', ...LADDER] });
    // The epidemic fills one block of two.
    expect(differences[2].nodes.I / courses[3].series[0].nodes.I).toBeCloseTo(0.5, 1);
    expect(trust).toMatchObject({ reliable: false, verdict: expect.stringMatching(/separate parts.*Simulate/) });
    expect(compare('static-sis', { ...options, methods: LADDER }).trust.verdict).toBe(trust.verdict);
  });

  test.each([1, 8])('is not reliable against a simulation of %i replicas', (replicas) => {
    // A simulation at another rate stands for whatever the equations might miss.
    const options = { network: randomNetwork({ nodes: 2000, ...regular }), parameters: { infection: 1 }, times: [2] };
    const courses = LADDER.map((method) => run('static-sis', { ...options, method }));
    const simulate = (count) =>
      run('static-sis', { ...options, parameters: { infection: 3 }, method: 'simulation', replicas: count });
    expect(trustOf(courses, options.network, simulate).reliable).toBe(true);
    expect(trustOf([simulate(replicas), ...courses], options.network, simulate)).toMatchObject({
      reliable: false,
      verdict: expect.stringMatching(/misses the mean of 8 simulations/),
    });
  });

  test('does not take the noise of one replica for a miss', () => {
    // The shares of the voter model drift by far more than 1/√N.
    const options = {
      network: randomNetwork({ nodes: 2000, ...regular }),
      parameters: { p: 0 },
      times: [100],
      tolerance: 1e-3,
    };
    const courses = LADDER.map((method) => run('adaptive-voter', { ...options, method }));
    let repeated = 0;
    for (const seed of [1, 2, 3, 4]) {
      const simulate = (replicas) => run('adaptive-voter', { ...options, method: 'simulation', seed, replicas });
      const { reliable } = trustOf(
        [simulate(1), ...courses],
        options.network,
        (replicas) => (repeated++, simulate(replicas)),
      );
      expect(reliable).toBe(true);
    }
    expect(repeated).toBeGreaterThan(0);
  });
});
