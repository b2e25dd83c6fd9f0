// One period of a cycle.
import { flatten, unflatten } from '../../problem/observables.js';
import type { Problem } from '../../problem/problem.js';
import type { Observables, Oscillation } from '../../problem/results.js';
import type { Solved } from '../../truncations/truncation.js';
import { vertex } from '../course/monitors/turning-points.js';
import type { Trajectory } from '../course/trajectory.js';
import { report } from '../readings.js';

/** Samples in a period. A turning point between them is found to about 1e-7 of the swing. */
const SAMPLES = 200;
/** Where rates jump the course has corners, and needs this many points for each sample. */
const AMONG_CORNERS = 32;

export type Cycle = Pick<Oscillation, 'period' | 'series' | 'mean' | 'min' | 'max'> & { solved: Solved };

/** The points that a period needs, if it holds this many of the fastest forcing's. */
export function pointsOfAPeriod({ mayJump }: Trajectory, loops = 1): number {
  return SAMPLES * Math.max(mayJump ? AMONG_CORNERS : 1, Math.ceil(loops));
}

export function samplePeriod(problem: Problem, trajectory: Trajectory, period: number, count: number): Cycle {
  const [start, between] = [trajectory.t, count / SAMPLES];
  const observed = (): Observables => report(problem, trajectory.state(), trajectory.t);
  const points: { t: number; values: number[]; isCorner: boolean }[] = [];
  const note = (isCorner: boolean): void =>
    void points.push({ t: trajectory.t - start, values: Object.values(flatten(observed())), isCorner });
  const series = [{ t: 0, ...observed() }];
  note(false);
  for (let point = 1; point <= SAMPLES * between; point++) {
    const t = (period * point) / (SAMPLES * between);
    trajectory.advance(start + t, {}, () => trajectory.jumpedAt === trajectory.t && note(true));
    if (trajectory.jumpedAt !== trajectory.t) note(false);
    if (point % between === 0) series.push({ t, ...observed() });
  }
  const gather = (summary: (values: number[]) => number): Observables =>
    unflatten(
      series[0],
      points[0].values.map((_, column) => summary(points.map(({ values }) => values[column]))),
    );
  const average = (values: number[]): number =>
    values.slice(1).reduce((sum, value, at) => sum + (value + values[at]) * (points[at + 1].t - points[at].t), 0) /
    (2 * period);
  const extreme = (pick: typeof Math.min) => (all: number[]) => {
    const at = all.indexOf(
      all.slice(1).reduce((a, b) => pick(a, b)),
      1,
    );
    const next = (at % (all.length - 1)) + 1;
    if ([at - 1, at, next].some((each) => points[each].isCorner)) return all[at];
    const peak = vertex([-1, 0, 1], [all[at - 1], all[at], all[next]]);
    return peak > 0 ? peak : all[at];
  };
  const solved = { ...trajectory.state(), massAtCutoff: trajectory.massAtCutoff };
  return {
    period,
    series,
    mean: gather(average),
    min: gather(extreme(Math.min)),
    max: gather(extreme(Math.max)),
    solved,
  };
}
