import { execFileSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { branch, defineModel, run, steady } from '../../src/index.js';
import { Work } from '../../src/numerics/work.js';
import { poseProblem } from '../../src/problem/problem.js';
import { Pace } from '../../src/solutions/course/pace.js';
import { solveCourse } from '../../src/solutions/course/samples.js';
import { courseDistance, distance } from '../support/distances.js';
import { activeTruncation } from '../support/systems.js';

test("the endemic state of Gross, D'Lima and Blasius's network is that of an independent solver", () => {
  const parameters = { recovery: 0.002, infection: 0.008, rewiring: 0.2 };
  const { nodes, links, stable } = steady('adaptive-sis', { meanDegree: 20, parameters, shares: { S: 0.1, I: 0.9 } });
  expect([nodes.I, links['S-S'], stable]).toEqual([expect.closeTo(0.983669, 5), expect.closeTo(0.179788, 5), true]);
});

test('leaving out the classes that hold nothing, and what no rule reads, changes nothing', () => {
  const setup = { meanDegree: 2, shares: { S: 0.95, I: 0.05 }, times: [1, 4] };
  const [spare, whole] = [{}, { maxDegree: 12 }].map((options) => run('seir-dropping', { ...setup, ...options }));
  expect(courseDistance(spare.series, whole.series)).toBeLessThan(1e-5);
  expect(spare.stats.unknowns).toBeLessThan(whole.stats.unknowns / 5);
});

test('a start next to the edge of a basin ends where time leads it, whatever a rough pass thinks', () => {
  const setup = (infected) => ({
    meanDegree: 5,
    parameters: { infection: 1.15, rewiring: 6 },
    shares: { S: 1 - infected, I: infected },
    tolerance: 1e-4,
  });
  for (const [infected, isEndemic] of [
    [0.1425, false],
    [0.1445, true],
  ]) {
    expect(run('adaptive-sis', { ...setup(infected), times: [150] }).series[0].nodes.I > 0.5).toBe(isEndemic);
    expect(steady('adaptive-sis', setup(infected)).absorbing).toBe(!isEndemic);
  }
});

test("what Shaw and Schwartz's model would spread too far for is refused by a forecast", { tags: 'slow' }, () => {
  const setup = { meanDegree: 20, parameters: { infection: 0.004, recovery: 0.002, waning: 0.0016, rewiring: 0.04 } };
  const spreads = /neighbourhoods (would )?spread.*simulation/;
  expect(() => steady('adaptive-sirs', setup)).toThrow(spreads);
  expect(() => run('adaptive-sirs', { ...setup, until: 1e4 })).toThrow(spreads);
  expect(() => branch('adaptive-sirs', { ...setup, vary: 'infection', from: 0.004, to: 0.001 })).toThrow(spreads);
  expect(run('adaptive-sirs', { ...setup, until: 2 }).series).toHaveLength(101);
});

test('a large system that oscillates for long is refused by a forecast too', () => {
  expect(() => run('cyclic-dominance', { meanDegree: 40, until: 200 })).toThrow(/so many classes.*by about t/);
});

test('links that pile onto a vanishing state are refused after the first seconds of work', { tags: 'slow' }, () => {
  const parameters = { p: 0.7 };
  expect(() => run('cyclic-dominance', { parameters, until: 1e5 })).toThrow(/no sign of settling.*simulation/);
  expect(() => steady('cyclic-dominance', { parameters })).toThrow(/no end of that is in sight.*links pile/);
  const huddling = defineModel({
    states: ['A', 'B'],
    rules: [
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['B'], rate: 2 },
      { kind: 'change', node: 'B', becomes: 'A', rate: 0.5 },
    ],
  });
  expect(() => run(huddling, { until: 50 })).toThrow(/links pile onto the last nodes in state B/);
  expect(run(huddling, { times: [3] }).series[0].nodes.B).toBeCloseTo(0.5 * Math.exp(-1.5), 6);
});

describe('a pile of links that only the ODEs show', () => {
  const follow = (end, degreeAt, spentAt) => {
    const work = new Work();
    const pile = new Pile(work, 2);
    for (let t = 1; t < Math.min(end, 1e6); t *= 1.05) {
      work.add(spentAt(t) - work.spent);
      // A few B nodes hold all the links.
      const sizes = [1, 3 / degreeAt(t), 0, 0, 3];
      pile.check(t, end, 2 * degreeAt(t), sizes.map(Math.log));
    }
    return 'finished';
  };
  const [rising, steep, gentle] = [(t) => 100 * Math.sqrt(t), (t) => 1e8 * t ** 4, (t) => 1e8 * Math.sqrt(t)];

  test('is refused early if its cost or its degrees will pass a limit before the end', () => {
    expect(() => follow(30, rising, steep)).toThrow(/by t = 1\.[89] .* by about t = 6\.7\./);
    expect(() => follow(Infinity, rising, (t) => 1e8 * t)).toThrow(/by about t = 2[23]0\./);
  });

  test('is let through if the end comes first, or if it has levelled off', () => {
    expect([follow(6, rising, steep), follow(200, rising, gentle), follow(30, () => 300, steep)]).toEqual(
      Array(3).fill('finished'),
    );
  });

  test('is refused in a model', () => {
    const model = defineModel({
      states: ['A', 'B'],
      rules: [
        { kind: 'change', node: 'B', becomes: 'A', rate: 2.6 },
        { kind: 'rewire', node: 'B', neighbour: 'A', to: ['B'], rate: 5.5 },
        { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: 0.1 },
      ],
    });
    expect(() => run(model, { meanDegree: 3, until: 30 })).toThrow(/Links pile onto a few nodes.*simulation/);
  });

  test('is refused by the size of a rough pass, where it comes and goes', { tags: 'slow' }, () => {
    expect(() => steady('cyclic-dominance', { parameters: { p: 0.8 } })).toThrow(/limit for a steady state/);
  });
});

describe('the pair approximation that goes ahead', () => {
  const scouted = (model, options) => scout(activeTruncation(poseProblem(model, options)), 1e5);
  const slowWaning = { infection: 0.6, recovery: 1, waning: 0.003, rewiring: 0 };

  test.each([
    ['a strain that fades', 'two-strains', { meanDegree: 35 }],
    ['a damped epidemic', 'adaptive-sirs', { meanDegree: 8, parameters: slowWaning, shares: { I: 0.01 } }],
  ])('does not take %s in short steps for a lasting oscillation', (_, model, options) => {
    const { steps, isRestless } = scouted(model, options);
    expect([steps.at(-1) < 1e4, isRestless]).toEqual([true, false]);
  });

  test('sees a lasting oscillation', () => {
    expect(scouted('cyclic-dominance', { parameters: { p: 0.5 } })).toMatchObject({
      isRestless: true,
      runaway: undefined,
    });
  });

  test('does not take a network that grows dense for a pile of links', () => {
    const parameters = { activationSS: 100, infection: 0 };
    expect(steady('typed-link-activation', { method: 'pair', parameters }).links['S-S']).toBeGreaterThan(200);
    expect(scouted('typed-link-activation', { meanDegree: 1, parameters }).runaway).toBeUndefined();
  });
});

test('a brief hard passage is not taken for the pace of the rest, and a lasting one is', () => {
  const follow = (costAt) => {
    const work = new Work(2e11);
    const pace = new Pace(work, 100);
    for (let t = 0.1; t < 300; t += 0.1) {
      work.add(costAt(t));
      pace.check(t, 300, true);
    }
    return work.spent;
  };
  expect(follow((t) => (t > 200 && t < 201 ? 5e8 : 1e7))).toBeLessThan(4e10);
  expect(() => follow((t) => (t > 200 ? 5e8 : 1e7))).toThrow(/At its pace near t = 2[0-3]/);
});

test('a course drops the classes that have emptied, and gives the same answer', () => {
  const problem = poseProblem('static-sir', { meanDegree: 15 });
  const [begun, over] = [0.01, 1e4].map((t) => solveCourse(activeTruncation(problem), [t]));
  expect(over.system.size).toBeLessThan(begun.system.size / 2);
  // With Poisson degrees S = S₀ exp(−⟨k⟩ T (I₀ + S₀ − S)), where T is the chance that a link transmits.
  const [{ infection, recovery }, [s0, i0]] = [problem.parameters, problem.start.shares];
  const { S } = over.series[0].nodes;
  expect(S).toBeCloseTo(s0 * Math.exp(((-15 * infection) / (infection + recovery)) * (i0 + s0 - S)), 7);
});

test('the forecast of how far neighbourhoods spread is within a factor of two of the ODEs', { tags: 'slow' }, () => {
  const problem = poseProblem('adaptive-sirs', { meanDegree: 10 });
  const truncation = activeTruncation(problem);
  const [early, late] = [3, 20].map((t) => solveCourse(truncation, [t]).system);
  const { t, size } = truncation.outlook(early, 3, 20).at(-1);
  expect([t, late.size > 2 * early.size]).toEqual([20, true]);
  expect(Math.abs(Math.log2(size / late.size))).toBeLessThan(1);
});

test('a course that has settled stays at its steady state, and its further samples cost little', () => {
  const [few, many] = [1, 50].map((samples) => run('adaptive-sirs', { until: 1e4, every: 1e4 / samples }));
  expect(distance(many.series.at(-1).links, steady('adaptive-sirs').links)).toBeLessThan(1e-5);
  expect(many.stats.operations).toBeLessThan(1.5 * few.stats.operations);
});

test.skipIf(process.platform !== 'linux')('the equations are solved where WebAssembly can have no memory', () => {
  const script = 'ulimit -v 4000000; exec "$0" dist/cli/main.js steady adaptive-voter --json';
  const { motifs } = JSON.parse(execFileSync('sh', ['-c', script, process.execPath], { encoding: 'utf8' }));
  expect(motifs.gamma).toBeCloseTo(steady('adaptive-voter').motifs.gamma, 9);
});
