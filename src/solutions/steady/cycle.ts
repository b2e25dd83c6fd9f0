import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import { fastestRate, slowestRate } from '../../model/compile/events.js';
import { readsTime } from '../../model/rates/expression.js';
import { periodsOf, type Periods } from '../../model/rates/period.js';
import type { MomentSystem } from '../../moments/system.js';
import { bisect } from '../../numerics/bisection.js';
import { attempt, Failure } from '../../numerics/failure.js';
import { mean } from '../../numerics/statistics.js';
import { largestDifference } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import type { Truncation } from '../../truncations/truncation.js';
import { finiteSizeMonitors } from '../course/monitors/finite-size.js';
import { courseAccuracy } from '../course/samples.js';
import { Trajectory } from '../course/trajectory.js';
import { kindSizes } from '../readings.js';
import { AT_REST } from '../tolerances.js';
import { pointsOfAPeriod, samplePeriod, type Cycle } from './period.js';
import { solveSteady } from './solve.js';

/** A cycle may cross its own mid-level this many times before it closes. */
const MOST_LOOPS = 8;
const MOST_DOUBLINGS = 12;
/** A trajectory has closed once it is back to within this share of its swing. */
const CLOSED = 1e-3;
/** A part of a rate has taken its lasting form once it has only this share of its change still to make. */
const LASTING = 1e-3;
/** The phases at which a forced cycle is compared with itself. Their number has many divisors. */
const PHASES = 120;

/** The kind with the widest swing in a stretch of time, its mid-level, and the time between its rises through that. */
function survey(
  problem: Problem,
  trajectory: Trajectory,
  until: number,
): { kind: number; level: number; swing: number; loop: number } {
  const [began, rows] = [trajectory.t, [] as number[][]];
  trajectory.advance(until, {}, () => rows.push(kindSizes(problem, trajectory.stored)));
  const ranges = rows[0].map((_, kind) =>
    rows.reduce(([low, high], row) => [Math.min(low, row[kind]), Math.max(high, row[kind])], [Infinity, -Infinity]),
  );
  const swings = ranges.map(([low, high]) => high - low);
  const kind = swings.indexOf(Math.max(...swings));
  const level = mean(ranges[kind]);
  const rises = rows.filter((row, at) => row[kind] >= level && rows[at - 1]?.[kind] < level).length;
  return { kind, level, swing: swings[kind], loop: rises < 4 ? NaN : (until - began) / rises };
}

/** The return time to the Poincaré section on which that kind rises through its level, if the trajectory closes. */
function returnTime(
  problem: Problem,
  trajectory: Trajectory,
  { kind, level, swing, loop }: ReturnType<typeof survey>,
): number | undefined {
  const points = pointsOfAPeriod(trajectory);
  const [start, step] = [trajectory.t, loop / points];
  const rows: number[][] = [];
  const crossings: { t: number; sizes: number[] }[] = [];
  for (let sample = 1; sample < 2 * MOST_LOOPS * points && crossings.length <= MOST_LOOPS; sample++) {
    trajectory.advance(start + sample * step);
    if (rows.push(kindSizes(problem, trajectory.stored)) > 4) rows.shift();
    if (!(rows.length === 4 && rows[1][kind] < level && rows[2][kind] >= level)) continue;
    // The cubic through the four samples, with x from 0 to 1 between the middle two.
    const at = (x: number, each: number): number =>
      (x * (x - 1) * ((x + 1) * rows[3][each] - (x - 2) * rows[0][each])) / 6 +
      ((x + 1) * (x - 2) * ((x - 1) * rows[1][each] - x * rows[2][each])) / 2;
    const [x] = bisect([0, 1], (trial) => at(trial, kind) < level);
    const crossing = { t: start + (sample - 2 + x) * step, sizes: rows[0].map((_, each) => at(x, each)) };
    if (crossings.push(crossing) > 1 && largestDifference(crossing.sizes, crossings[0].sizes) < CLOSED * swing)
      return crossing.t - crossings[0].t;
  }
  return undefined;
}

/**
 * The period of a forced cycle: the least multiple of the forcing's after which the trajectory closes (the stroboscopic
 * map), over the times that it repeats within that, as under sin² t.
 */
function forcedPeriod(
  problem: Problem,
  trajectory: Trajectory,
  { whole }: Periods,
  swing: number,
  tolerance: number,
): number | undefined {
  const start = trajectory.t;
  const rows = [kindSizes(problem, trajectory.stored)];
  for (let loops = 1; loops <= MOST_LOOPS; loops++) {
    while (rows.length <= loops * PHASES) {
      trajectory.advance(start + (whole * rows.length) / PHASES);
      rows.push(kindSizes(problem, trajectory.stored));
    }
    const gap = largestDifference(rows[0], rows.at(-1)!);
    if (gap > CLOSED * swing) continue;
    const repeatsAfter = (shift: number): boolean =>
      rows.slice(shift).every((row, at) => largestDifference(row, rows[at]) <= 2 * gap + tolerance);
    const repeats = [6, 5, 4, 3, 2, 1].find((times) => repeatsAfter((loops * PHASES) / times))!;
    return (loops * whole) / repeats;
  }
  return undefined;
}

/** The period counts relative to itself. */
function cycleNumbers({ period, mean: { nodes, links } }: Cycle): number[] {
  return [Math.log(period), ...Object.values(nodes), ...Object.values(links)];
}

/** The lasting oscillation that the start leads to: measured at doubling times, until two measurements agree. */
export function solveCycle(truncation: Truncation): Cycle & { warnings: string[] } {
  const { problem, tolerance } = truncation;
  const comesToRest = (): InputError =>
    new InputError('There is no lasting oscillation: from this start the equations come to rest. Use steady.');
  if (!problem.expressions.some(readsTime)) {
    const outcome = problem.progress.during(0, 0.3, () => attempt(() => solveSteady(truncation)));
    if (!(outcome instanceof Failure)) throw comesToRest();
    if (outcome.reason !== 'oscillates') throw outcome;
  }

  const isKnown = periodsOf(problem.expressions, LIMITS.time, LASTING) !== 'aperiodic';
  const doubt = 'The rates could not be shown to repeat for ever, so this cycle may not last. Use run to check it.';
  const solve = (system: MomentSystem): Cycle & { warnings: string[] } => {
    const options = { accuracy: courseAccuracy(truncation), monitors: finiteSizeMonitors(problem) };
    const trajectory = new Trajectory(truncation, truncation.begin(system), options);
    let previous: Cycle | undefined;
    trajectory.advance(10 / fastestRate(problem));
    for (let doublings = 0; doublings < MOST_DOUBLINGS && trajectory.t < LIMITS.time;) {
      const swings = survey(problem, trajectory, 2 * trajectory.t);
      const forcing = periodsOf(problem.expressions, trajectory.t, LASTING);
      const isForced = typeof forcing === 'object';
      if ((forcing === 'aperiodic' && isKnown) || (isForced && trajectory.t < 2 * forcing.whole)) continue;
      if (swings.swing < AT_REST && trajectory.t > 1000 / slowestRate(problem)) throw comesToRest();
      if (!(isForced || swings.loop > 0) || swings.swing < AT_REST) continue;
      problem.progress.update(0.3 + (0.7 * ++doublings) / 6);
      const period = isForced
        ? forcedPeriod(problem, trajectory, forcing, swings.swing, tolerance)
        : returnTime(problem, trajectory, swings);
      const points = pointsOfAPeriod(trajectory, isForced ? period! / forcing.shortest : 1);
      const cycle = period === undefined ? undefined : samplePeriod(problem, trajectory, period, points);
      const difference = (of: (each: Cycle) => number[]): number => largestDifference(of(cycle!), of(previous!));
      const peaks = ({ max }: Cycle): number[] => Object.values(max.nodes);
      if (cycle && previous && Math.max(difference(cycleNumbers), difference(peaks)) < 10 * tolerance) {
        return { ...cycle, warnings: [...trajectory.warnings(), ...(isKnown ? [] : [doubt])] };
      }
      previous = cycle;
    }
    throw new Failure(
      'unconverged',
      `The oscillation had not settled into a cycle by t = ${trajectory.t.toPrecision(3)}. Use run to see it.`,
    );
  };
  const { error, ...cycle } = truncation.converge(solve, cycleNumbers);
  return { ...cycle, solved: { ...cycle.solved, error } };
}
