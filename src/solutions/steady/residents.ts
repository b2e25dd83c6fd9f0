// How a named invader fares among the residents of a start.
import { hasReproductionNumber } from '../../model/compile/contagion.js';
import { slowestRate } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import { entrywise } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import { neverRare, type InvasionProblem } from '../../problem/residents.js';
import type { Invasion, Result } from '../../problem/results.js';
import { Truncation, type Solved } from '../../truncations/truncation.js';
import { kindSizes, report } from '../readings.js';
import { approach, type Equilibrium } from './approach.js';
import { MEASURABLE } from '../tolerances.js';
import { growthOf, reusableShape, seeded, type Growth, type Measure, type Seeded } from '../invasion/growth.js';
import { incidence, reproductionNumber } from '../invasion/reproduction.js';

export interface Invaded {
  residents: Equilibrium;
  seed: Seeded;
  /** Undefined where nothing that is measured happens. */
  growth: Growth | undefined;
}

/** `alike` has the same residents. */
export function invade(
  truncation: Truncation,
  problem: InvasionProblem,
  system: MomentSystem,
  measure: Measure,
  alike?: Invaded,
): Invaded {
  const residents = alike?.residents ?? problem.progress.during(0, 0.5, () => approach(truncation, system));
  if (problem.infected.some((state) => kindSizes(problem, residents)[state] !== 0)) throw neverRare(problem);
  const seed =
    reusableShape(alike?.growth, truncation.tolerance) ?? seeded(truncation, problem, residents, [problem.invader]);
  return { residents, seed, growth: growthOf(truncation, problem, seed, truncation.tolerance, measure) };
}

/** What must agree between two orders. Differences of asinh are relative for large numbers, and absolute near 0. */
export function invasionNumbers(
  problem: Problem,
  { residents, growth, cases = 0 }: Invaded & { cases?: number },
): number[] {
  return [Math.asinh((growth?.rate ?? 0) / slowestRate(problem)), Math.asinh(cases), ...kindSizes(problem, residents)];
}

function casesOf(truncation: Truncation, problem: InvasionProblem, { growth, seed }: Invaded): number | undefined {
  if (!hasReproductionNumber(problem, problem.infected)) return undefined;
  const isGrowing = growth!.rate > growth!.error;
  const ofCases = isGrowing ? growth : growthOf(truncation, problem, seed, truncation.tolerance, incidence(problem));
  return ofCases ? reproductionNumber(truncation, problem, ofCases, seed) : 0;
}

export function describeInvasion(
  truncation: Truncation,
  problem: InvasionProblem,
): Omit<Invasion, keyof Result> & { solved: Solved; warnings: string[] } {
  // The abundance ends up growing as the new cases do, unless the old ones outlast them.
  const measure = { ...incidence(problem), abundanceOf: problem.infected };
  const { residents, growth, cases, error } = truncation.converge(
    (system) => {
      const invaded = problem.progress.during(0, 0.3, () => invade(truncation, problem, system, measure));
      return { ...invaded, cases: casesOf(truncation, problem, invaded) };
    },
    (found) => invasionNumbers(problem, found),
  );
  const [invader, { rate, shape }] = [problem.model.states[problem.invader], growth!];
  const warnings = [...(residents.warnings ?? [])];
  if (restsOnLargestDegree(truncation, problem, shape)) {
    warnings.push(
      `${invader} lasts longest around the nodes of the largest degree, ${shape.system.level}, so this growth rate depends on where the degrees end. A small outbreak fades faster at first.`,
    );
  }
  return {
    invader,
    growthRate: rate,
    ...(cases !== undefined && { reproductionNumber: cases }),
    resident: report(problem, residents),
    solved: { ...residents, system: shape.system, error },
    warnings,
  };
}

/** Whether the invader's settled shape sits at a cut-off that the start's degrees do not have. */
function restsOnLargestDegree(truncation: Truncation, problem: InvasionProblem, shape: Seeded): boolean {
  if (problem.start.degrees.probabilities || !truncation.massAtCutoff) return false;
  const invader = { system: shape.system, y: entrywise(shape.y, shape.system.involvement.involving(shape.invading)) };
  const sizes = kindSizes(problem, invader);
  return (
    truncation.massAtCutoff(invader) >
    Math.max(MEASURABLE, 10 * truncation.tolerance) *
      sizes.slice(0, problem.model.states.length).reduce((sum, size) => sum + size)
  );
}
