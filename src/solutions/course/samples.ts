import { TripleJumpError } from '../../errors.js';
import { counterNames } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import type { Sample } from '../../problem/results.js';
import { option } from '../../spelling.js';
import type { Solved, Truncation } from '../../truncations/truncation.js';
import { climbOrCompare } from '../convergence.js';
import { fingerprint, report } from '../readings.js';
import { STEP_ERROR } from '../tolerances.js';
import { applyMove } from './moves.js';
import { driftWarnings, LOOSER, Sensitivity } from './sensitivity.js';
import { Trajectory } from './trajectory.js';

/** The share of the work that the first of two solutions takes. */
const FIRST_OF_TWO = 0.6;

export interface Course extends Solved {
  series: Sample[];
  warnings: string[];
}

export function courseAccuracy({ tolerance }: Truncation): number {
  return Math.max(1e-12, STEP_ERROR.course * tolerance);
}

function integrate(
  truncation: Truncation,
  system: MomentSystem,
  times: readonly number[],
  isFirst = false,
): Course & { fingerprints: number[]; isSensitive: boolean } {
  const { problem, isSeries } = truncation;
  const names = counterNames(problem.model);
  const end = times.at(-1)!;
  const trajectory = new Trajectory(truncation, truncation.begin(system), {
    accuracy: courseAccuracy(truncation),
    counters: names.length,
  });
  const steps = [...problem.schedule];
  const sensitivity = new Sensitivity(problem.model.states.length);
  const afterStep = (): void => {
    sensitivity.record(trajectory.t, trajectory.scales.logs);
    problem.progress.update((trajectory.t / end) * (isFirst && sensitivity.isHigh ? FIRST_OF_TWO : 1));
  };
  const advance = (t: number): void => trajectory.advance(t, { end, isFinal: steps.length === 0, afterStep });
  const fingerprints: number[] = [];
  const series = times.map((t): Sample => {
    while (steps[0]?.t <= t) {
      advance(steps[0].t);
      const step = steps.shift()!;
      trajectory.setRates(step);
      if (step.move) applyMove(trajectory, truncation, step.move);
      sensitivity.forgetSpeed();
    }
    advance(t);
    const [state, { counts }] = [trajectory.state(), trajectory];
    if (isSeries) fingerprints.push(...fingerprint(problem, state), ...counts);
    return {
      t,
      ...report(problem, state, t),
      ...(names.length > 0 && { counts: Object.fromEntries(names.map((name, at) => [name, counts[at]])) }),
    };
  });
  return {
    series,
    fingerprints,
    isSensitive: sensitivity.isHigh,
    ...trajectory.state(),
    massAtCutoff: trajectory.massAtCutoff,
    warnings: trajectory.warnings(),
  };
}

/** The second solution has a limit on work of its own, so that the first is never lost to it. */
function checkDrift(truncation: Truncation, series: readonly Sample[], times: readonly number[]): string[] {
  const { problem, request, tolerance, work } = truncation;
  const looser = truncation.varied({ options: { ...request.options, tolerance: LOOSER * tolerance } });
  work.limit += work.spent;
  try {
    const other = problem.progress.during(FIRST_OF_TWO, 1, () => integrate(looser, looser.first(), times));
    return driftWarnings(series, other.series, tolerance);
  } catch (error) {
    if (!(error instanceof TripleJumpError)) throw error;
    return [
      `This course may magnify small errors, and could not be checked. Lower ${option('tolerance')} to check it.`,
    ];
  }
}

export function solveCourse(truncation: Truncation, times: readonly number[]): Course {
  const course = climbOrCompare(
    truncation,
    (system) => integrate(truncation, system, times, true),
    ({ fingerprints }) => fingerprints,
  );
  // The orders of a series have been compared already.
  if (!course.isSensitive || truncation.isSeries) return course;
  return { ...course, warnings: [...course.warnings, ...checkDrift(truncation, course.series, times)] };
}
