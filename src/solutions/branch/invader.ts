// How a named invader fares among the residents of a start, and where that changes along a parameter.
import { hasReproductionNumber } from '../../model/compile/contagion.js';
import { slowestRate, type ModelEvent } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import { findZero } from '../../numerics/bisection.js';
import { entrywise } from '../../numerics/vectors.js';
import type { Interval } from '../../problem/options.js';
import type { Problem } from '../../problem/problem.js';
import { neverRare, type InvasionProblem } from '../../problem/residents.js';
import type { Invasion, Result } from '../../problem/results.js';
import { leavesStartAlone, noThreshold, valueAt, withValue } from '../../problem/vary.js';
import type { Solved, Truncation } from '../../truncations/truncation.js';
import { growthOf, reusableShape, seeded, type Growth, type Seeded } from '../invasion/growth.js';
import { isBirth, reproductionNumber } from '../invasion/reproduction.js';
import { kindSizes, report } from '../readings.js';
import { approach, type Equilibrium } from '../steady/approach.js';
import { MEASURABLE } from '../tolerances.js';

interface Invaded {
  residents: Equilibrium;
  seed: Seeded;
  /** Undefined where the invader does nothing at all. */
  growth: Growth | undefined;
  rate: number;
}

/** The growth of new cases or, where there can be none, the decline of those brought in. `alike` has the same residents. */
function invade(truncation: Truncation, problem: InvasionProblem, system: MomentSystem, alike?: Invaded): Invaded {
  const residents = alike?.residents ?? problem.progress.during(0, 0.5, () => approach(truncation, system));
  if (problem.infected.some((state) => kindSizes(problem, residents)[state] !== 0)) throw neverRare(problem);
  const seed =
    reusableShape(alike?.growth, truncation.tolerance) ?? seeded(truncation, problem, residents, problem.infected);
  const measure = (counts?: (rule: ModelEvent) => boolean): Growth | undefined =>
    growthOf(truncation, problem, seed, truncation.tolerance, counts);
  const growth = measure((rule) => isBirth(rule, problem.infected)) ?? measure();
  return { residents, seed, growth, rate: growth?.rate ?? 0 };
}

/** What must agree between two orders. Differences of asinh are relative for large numbers, and absolute near 0. */
function invasionNumbers(problem: Problem, { residents, rate, cases = 0 }: Invaded & { cases?: number }): number[] {
  const slowest = slowestRate(problem);
  return [Math.asinh(rate / slowest), Math.asinh(cases), ...kindSizes(problem, residents)];
}

function casesOf(truncation: Truncation, problem: InvasionProblem, { growth, seed }: Invaded): number | undefined {
  if (!hasReproductionNumber(problem, problem.infected)) return undefined;
  const hasCases = growth && isBirth(problem.events[growth.rule], problem.infected);
  return hasCases ? reproductionNumber(truncation, problem, growth, seed) : 0;
}

export function describeInvasion(
  truncation: Truncation,
  problem: InvasionProblem,
): Omit<Invasion, keyof Result> & { solved: Solved; warnings: string[] } {
  const { residents, growth, rate, cases, error } = truncation.converge(
    (system) => {
      const invaded = problem.progress.during(0, 0.3, () => invade(truncation, problem, system));
      return { ...invaded, cases: casesOf(truncation, problem, invaded) };
    },
    (found) => invasionNumbers(problem, found),
  );
  const invader = problem.model.states[problem.invader];
  const warnings = [...(residents.warnings ?? [])];
  if (growth && restsOnLargestDegree(truncation, problem, growth)) {
    warnings.push(
      `${invader} lasts longest around the nodes of the largest degree, ${growth.shape.system.level}, so this growth rate depends on where the degrees end. A small outbreak fades faster at first.`,
    );
  }
  const solved = { ...residents, system: growth?.shape.system ?? residents.system, error };
  return {
    invader,
    growthRate: rate,
    ...(cases !== undefined && { reproductionNumber: cases }),
    resident: report(problem, residents),
    solved,
    warnings,
  };
}

/** Whether the invader's settled shape sits at a cut-off that the start's degrees do not have. */
function restsOnLargestDegree(truncation: Truncation, problem: InvasionProblem, { shape }: Growth): boolean {
  if (problem.start.degrees.probabilities || !truncation.massAtCutoff) return false;
  const invader = { system: shape.system, y: entrywise(shape.y, shape.system.involvement.involving(shape.invading)) };
  const sizes = kindSizes(problem, invader);
  return (
    truncation.massAtCutoff(invader) >
    Math.max(MEASURABLE, 10 * truncation.tolerance) *
      sizes.slice(0, problem.model.states.length).reduce((sum, size) => sum + size)
  );
}

/** The value at which the invader's growth rate is 0. */
export function findInvasionThreshold(
  truncation: Truncation,
  problem: InvasionProblem,
  interval: Interval,
): { value: number; uncertainty: number; invader: string; solved: Solved } {
  let [latest, count] = [undefined as unknown as Invaded & { posed: Problem; error?: number }, 0];
  // Where the residents do not feel the parameter, those of each level are found once.
  const known = leavesStartAlone(problem, interval) ? new Map<number, Invaded>() : undefined;
  const growthAt = (value: number): number => {
    const posed = { ...problem, ...withValue(problem, interval.vary, value) };
    const [share, varied] = [1 - 0.8 ** count++, truncation.varied({ problem: posed })];
    latest = {
      ...problem.progress.during(share, 0.2 + 0.8 * share, () =>
        varied.converge(
          (system) => {
            const invaded = invade(varied, posed, system, known?.get(system.level));
            known?.set(system.level, invaded);
            return invaded;
          },
          (found) => invasionNumbers(posed, found),
        ),
      ),
      posed,
    };
    return Math.abs(latest.rate) <= (latest.growth?.error ?? 0) && count <= 2 ? 0 : latest.rate;
  };
  const invader = problem.model.states[problem.invader];
  const ends: { x: number; value: number }[] = [];
  const opposite = (): typeof ends | undefined =>
    ends
      .slice(1)
      .map((end, at) => [ends[at], end])
      .find(([a, b]) => a.value * b.value < 0);
  for (const fraction of [0, 1, 0.5, 0.25, 0.75]) {
    const x = valueAt(interval, fraction);
    const value = growthAt(x);
    if (value !== 0) ends.push({ x, value });
    ends.sort((a, b) => (a.x - b.x) * (interval.to - interval.from));
    if (opposite()) break;
  }
  const bracket = opposite();
  if (!bracket)
    throw noThreshold(
      interval,
      `${invader} ${ends[0]?.value > 0 ? 'can invade' : 'cannot invade'} at any of five values across it. Widen it.`,
    );

  const [a, b] = bracket;
  const size = Math.min(Math.abs(b.x - a.x), Math.max(Math.abs(a.x), Math.abs(b.x)));
  const { x, width } = findZero(growthAt, bracket, (left) => left < 0.1 * truncation.tolerance * size);
  const rateError = (latest.growth?.error ?? 0) + (latest.error ?? truncation.tolerance) * slowestRate(latest.posed);
  const uncertainty = width + rateError * Math.abs((b.x - a.x) / (b.value - a.value));
  const solved = {
    ...latest.residents,
    system: latest.growth?.shape.system ?? latest.residents.system,
    error: latest.error,
  };
  return { value: x, uncertainty, invader, solved };
}
