import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { run, steady } from '../../src/index.js';
import { poseProblem } from '../../src/problem/problem.js';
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

test('a course drops the classes that have emptied, and gives the same answer', () => {
  const problem = poseProblem('static-sir', { meanDegree: 15 });
  const [begun, over] = [0.01, 1e4].map((t) => solveCourse(activeTruncation(problem), [t]));
  expect(over.system.size).toBeLessThan(begun.system.size / 2);
  // With Poisson degrees S = S₀ exp(−⟨k⟩ T (I₀ + S₀ − S)), where T is the chance that a link transmits.
  const [{ infection, recovery }, [s0, i0]] = [problem.parameters, problem.start.shares];
  const { S } = over.series[0].nodes;
  expect(S).toBeCloseTo(s0 * Math.exp(((-15 * infection) / (infection + recovery)) * (i0 + s0 - S)), 7);
});

test(
  'a course that has settled stays at its steady state, and its further samples cost little',
  { tags: 'slow' },
  () => {
    const [few, many] = [1, 50].map((samples) => run('adaptive-sirs', { until: 1e4, every: 1e4 / samples }));
    expect(distance(many.series.at(-1).links, steady('adaptive-sirs').links)).toBeLessThan(1e-5);
    expect(many.stats.operations).toBeLessThan(1.5 * few.stats.operations);
  },
);

test.skipIf(process.platform !== 'linux')('the equations are solved where WebAssembly can have no memory', () => {
  const script = 'ulimit -v 4000000; exec "$0" dist/cli/main.js steady adaptive-voter --json';
  const { motifs } = JSON.parse(execFileSync('sh', ['-c', script, process.execPath], { encoding: 'utf8' }));
  expect(motifs.gamma).toBeCloseTo(steady('adaptive-voter').motifs.gamma, 9);
});
