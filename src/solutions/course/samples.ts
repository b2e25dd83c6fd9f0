import { TripleJumpError } from '../../errors.js';
import { counterNames } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import { largestDifference } from '../../numerics/vectors.js';
import type { Sample } from '../../problem/results.js';
import { option } from '../../spelling.js';
import { Truncation, type Solved } from '../../truncations/truncation.js';
import { report, reportedNumbers } from '../readings.js';
import { STEP_ERROR } from '../tolerances.js';
import { driftWarnings, isSensitive, LOOSER } from './drift.js';
import { finiteSizeMonitors } from './monitors/finite-size.js';
import type { Monitor } from './monitors/monitor.js';
import { SaddlePassage } from './monitors/saddle-passage.js';
import { TurningPoints } from './monitors/turning-points.js';
import { takeStep } from './schedule.js';
import { Trajectory } from './trajectory.js';

/** The share of the work that the first of two solutions takes. */
const FIRST_OF_TWO = 0.6;

export interface Course extends Solved {
  series: Sample[];
  warnings: string[];
}

/** A course as it is being solved. */
interface Samples {
  series: Sample[];
  /** For each sample, the numbers in which two solutions must agree. */
  numbers: number[][];
}

export function courseAccuracy({ tolerance }: Truncation): number {
  return Math.max(1e-12, STEP_ERROR.course * tolerance);
}

function integrate(
  truncation: Truncation,
  system: MomentSystem,
  times: readonly number[],
  samples: Samples = { series: [], numbers: [] },
): Course & Samples & { isSensitive: boolean } {
  const { problem } = truncation;
  const [names, end, steps] = [counterNames(problem.model), times.at(-1)!, [...problem.schedule]];
  const [turns, saddle] = [new TurningPoints(problem.schema), new SaddlePassage()];
  const progress: Monitor = {
    afterStep: ({ t }) => problem.progress.update((t / end) * (isSensitive(turns, saddle) ? FIRST_OF_TWO : 1)),
  };
  const trajectory = new Trajectory(truncation, truncation.begin(system), {
    accuracy: courseAccuracy(truncation),
    counters: names.length,
    monitors: [turns, saddle, progress, ...finiteSizeMonitors(problem)],
    turns,
  });
  const advance = (t: number): void => trajectory.advance(t, { end, isFinal: steps.length === 0 });
  for (const t of times) {
    while (steps[0]?.t <= t) {
      advance(steps[0].t);
      takeStep(trajectory, truncation, steps.shift()!);
    }
    advance(t);
    const [state, { counts }] = [trajectory.state(), trajectory];
    const counted = names.length > 0 && { counts: Object.fromEntries(names.map((name, at) => [name, counts[at]])) };
    samples.series.push({ t, ...report(problem, state, t), ...counted });
    samples.numbers.push([...reportedNumbers(problem, state), ...counts]);
  }
  const { massAtCutoff } = trajectory;
  return {
    ...samples,
    ...trajectory.state(),
    massAtCutoff,
    isSensitive: isSensitive(turns, saddle),
    warnings: trajectory.warnings(),
  };
}

/** The first solution is never lost to a failure of the second. */
function checkDrift(truncation: Truncation, series: readonly Sample[], times: readonly number[]): string[] {
  const { problem, request, tolerance } = truncation;
  const looser = truncation.varied({ options: { ...request.options, tolerance: LOOSER * tolerance } });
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

/** The samples of the best attempt so far. Where a result needs a second level, only those that the one before confirms. */
function samplesSoFar({ finer, tolerance }: Truncation, attempts: readonly Samples[]): Sample[] {
  if (!finer) return attempts[0]?.series ?? [];
  const confirmed = attempts.slice(1).map(({ series, numbers }, before) => {
    const earlier = attempts[before].numbers;
    const first = numbers.findIndex((own, at) => !(earlier[at] && largestDifference(own, earlier[at]) <= tolerance));
    return first < 0 ? series : series.slice(0, first);
  });
  return confirmed.reduce((best, series) => (series.length >= best.length ? series : best), []);
}

export function solveCourse(truncation: Truncation, times: readonly number[]): Course {
  const attempts: Samples[] = [];
  truncation.status.partial = () => ({ series: samplesSoFar(truncation, attempts) });
  const course = truncation.converge(
    (system) => {
      attempts.push({ series: [], numbers: [] });
      return integrate(truncation, system, times, attempts.at(-1));
    },
    ({ numbers }) => numbers.flat(),
  );
  // A course that has an error has been compared with another already.
  if (!course.isSensitive || course.error !== undefined) return course;
  return { ...course, warnings: [...course.warnings, ...checkDrift(truncation, course.series, times)] };
}
