import { describe, expect, it } from 'vitest';
import { compare, run, Simulation } from '../../src/files/api.js';
import { sweep } from '../../src/sweep/sweep.js';
import { scratchFolder, stamps } from '../sweep/support.js';

// The share of A falls by exp(−∫ a t dt), whatever the network.
const ramp = {
  name: 'ramp',
  states: ['A', 'B'],
  parameters: { a: 0.1 },
  start: { A: 1, B: 0 },
  rules: [{ kind: 'change', node: 'A', becomes: 'B', rate: 'a * t' }],
};
const kept = (a, from, to) => Math.exp((-a * (to ** 2 - from ** 2)) / 2);
const NODES = 4000;
const RESTART = /starts again at 0.*startTime: 2/;

function snapshotAt(t, model = ramp) {
  const simulation = new Simulation(model, { nodes: NODES, meanDegree: 2, degrees: 'regular' });
  const share = simulation.runUntil(t).nodes.A;
  return { network: simulation.snapshot(), share };
}

describe.each(['simulation', 'ode', 'taylor', 'pair', 'linked'])('by the method %s', (method) => {
  const { network, share } = snapshotAt(2);
  const expectShare = ({ nodes }, wanted) => {
    const standardError = Math.sqrt((wanted * (1 - wanted)) / NODES);
    expect(Math.abs(nodes.A - wanted)).toBeLessThan(method === 'simulation' ? 4 * standardError : 1e-4);
  };

  it('a run warns that it restarts the clock', () => {
    const { series, stats } = run(ramp, { method, network, times: [1], seed: 2 });
    expectShare(series[0], share * kept(0.1, 0, 1));
    expect(stats.warnings).toContainEqual(expect.stringMatching(RESTART));
  });

  it('a run goes on from the start time, past the earlier steps of its schedule', () => {
    const move = { from: 'A', to: 'B', share: 0.5 };
    const schedule = [
      { t: 0.5, move },
      { t: 1, parameters: { a: 0.2 }, move },
      { t: 3.1, parameters: { a: 0.05 }, move },
    ];
    const { series, stats, provenance } = run(ramp, { method, network, startTime: 2, times: [2, 3.1, 4], schedule });
    expect(series.map(({ t }) => t)).toEqual([2, 3.1, 4]);
    const moved = (share * kept(0.2, 2, 3.1)) / 2;
    [share, moved, moved * kept(0.05, 3.1, 4)].forEach((wanted, at) => expectShare(series[at], wanted));
    expect(`${stats.warnings}`).not.toMatch(/snapshot/);
    expect(provenance.startTime).toBe(2);
  });
});

it('shifts the closed form, and every course of a comparison', () => {
  const options = { methods: ['characteristics', 'pair'], every: 1 };
  const [early, late] = [0, 5].map((startTime) =>
    compare('adaptive-voter', { ...options, startTime, until: startTime + 2 }),
  );
  expect(late.courses.map(({ series }) => series)).toEqual(
    early.courses.map(({ series }) => series.map((sample) => ({ ...sample, t: sample.t + 5 }))),
  );
});

it("keeps a Simulation's samples, events and absorption on the clock", () => {
  const simulation = new Simulation(ramp, { network: snapshotAt(2).network, startTime: 2, events: true });
  simulation.runUntil(22, { every: 10 });
  const { series, events, stats } = simulation.course();
  expect(series.map(({ t }) => t)).toEqual([2, 12, 22]);
  expect(events[0].t).toBeGreaterThan(2);
  expect([stats.absorbed.t, simulation.snapshot().t, stats.warnings]).toEqual([events.at(-1).t, 22, undefined]);
});

it('warns only where the clock matters, and of a move that may be made twice', () => {
  const warnings = (options) =>
    `${run(ramp, { network: snapshotAt(2).network, method: 'pair', until: 3, ...options }).stats.warnings}`;
  for (const options of [{ startTime: 0 }, { parameters: { a: 0 } }, { network: snapshotAt(0).network }])
    expect(warnings(options)).not.toMatch(/snapshot/);
  expect(warnings({ parameters: { a: 0 }, schedule: [{ t: 1, parameters: { a: 1 } }] })).toMatch(RESTART);
  expect(warnings({ startTime: 2, schedule: [{ t: 2, move: { from: 'A', to: 'B', share: 0.1 } }] })).toMatch(/twice/);
});

it('draws new random numbers after a start time, and otherwise warns of the same seed', () => {
  const decay = { ...ramp, rules: [{ ...ramp.rules[0], rate: 'a' }] };
  const { network, share } = snapshotAt(2, decay);
  const simulate = (options) => run(decay, { method: 'simulation', network, times: [4], ...options });
  const wanted = share * Math.exp(-0.2);
  const { series, stats } = simulate({ startTime: 2 });
  expect(Math.abs(series[0].nodes.A - wanted)).toBeLessThan(4 * Math.sqrt((wanted * (1 - wanted)) / NODES));
  expect([stats.warnings, simulate({ seed: 2 }).stats.warnings]).toEqual([undefined, undefined]);
  expect(simulate({}).stats.warnings).toEqual([expect.stringMatching(/same random numbers/)]);
});

it('refuses times before the start', () => {
  expect(() => run(ramp, { startTime: 2, until: 1 })).toThrow(/until is 1/);
  expect(() => run(ramp, { startTime: -1, until: 1 })).toThrow(/startTime is -1/);
});

it('says on which clock the equations failed', () => {
  const fading = { ...ramp, rules: [{ ...ramp.rules[0], rate: '5 - t' }] };
  expect(() => run(fading, { startTime: 4, until: 6 })).toThrow(/t counts from the start time, 4/);
});

it("warns in a sweep, where the snapshot's time is no part of a stored run", { tags: 'slow' }, async () => {
  const [{ network, share }, store] = [snapshotAt(2), scratchFolder()];
  const options = { vary: { a: [0, 0.1] }, until: 3, store, workers: 1 };
  const clock = ({ warnings }) => warnings.filter(({ message }) => /snapshot/.test(message));
  expect(clock(await sweep(ramp, { ...options, network }))).toMatchObject([{ points: [{ a: 0.1 }] }]);
  const stored = stamps(store);
  expect(clock(await sweep(ramp, { ...options, network: { ...network, t: 0 } }))).toEqual([]);
  expect(stamps(store)).toEqual(stored);
  const later = await sweep(ramp, { ...options, network, startTime: 2 });
  expect(clock(later)).toEqual([]);
  expect(later.summary[1].mean['nodes.A']).toBeCloseTo(share * kept(0.1, 2, 3), 4);
});
