// One period of a cycle, and whether the rates that drive it will last.
import { LIMITS } from '../../limits.js';
import { evaluate, readsTime, type Expression } from '../../model/rates/expression.js';
import { mean } from '../../numerics/statistics.js';
import { flatten, unflatten } from '../../problem/observables.js';
import type { Problem } from '../../problem/problem.js';
import type { Observables, Oscillation } from '../../problem/results.js';
import type { Solved } from '../../truncations/truncation.js';
import type { Trajectory } from '../course/trajectory.js';
import { report } from '../readings.js';
import { vertex } from './oscillation.js';

/** Samples in a period. A turning point between them is found to about 1e-7 of the swing. */
const SAMPLES = 200;
/** Where rates jump the course has corners, and needs this many points for each sample. */
const AMONG_CORNERS = 32;
/** A rate's mean over a period is taken from this many points. */
const POINTS_OF_A_RATE = 4000;
const SAME_FORCING = 5e-3;
const MADE_UP = { degree: 4, neighbours: 2, share: 0.3, links: 0.3 };

export type Cycle = Pick<Oscillation, 'period' | 'series' | 'mean' | 'min' | 'max'> & { solved: Solved };

export function pointsOfAPeriod({ mayJump }: Trajectory): number {
  return SAMPLES * (mayJump ? AMONG_CORNERS : 1);
}

export function samplePeriod(problem: Problem, trajectory: Trajectory, period: number): Cycle {
  const [start, between] = [trajectory.t, pointsOfAPeriod(trajectory) / SAMPLES];
  const observed = (): Observables => report(problem, trajectory.state(), trajectory.t);
  const points: { t: number; values: number[]; isCorner: boolean }[] = [];
  const note = (isCorner: boolean): void =>
    void points.push({ t: trajectory.t - start, values: Object.values(flatten(observed())), isCorner });
  const series = [{ t: 0, ...observed() }];
  note(false);
  for (let point = 1; point <= SAMPLES * between; point++) {
    const t = (period * point) / (SAMPLES * between);
    trajectory.advance(start + t, { afterStep: () => trajectory.jumpedAt === trajectory.t && note(true) });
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
    const count = all.length - 1;
    const at = all.indexOf(
      all.slice(1).reduce((a, b) => pick(a, b)),
      1,
    );
    const next = (at % count) + 1;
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

/** Whether each rate has the same mean and spread in the period from `t` as in the far future, in made-up surroundings. */
export function hasFinalForcing({ expressions }: Problem, t: number, period: number): boolean {
  const summary = (rate: Expression, from: number): { middle: number; spread: number; error: number } => {
    const values = Array.from({ length: POINTS_OF_A_RATE }, (_, point) =>
      evaluate(rate, ({ op }) => (op === 'time' ? from + (period * point) / POINTS_OF_A_RATE : MADE_UP[op])),
    );
    const middle = mean(values);
    const spread = mean(values.map((value) => Math.abs(value - middle)));
    // Each jump may fall on either side of a point.
    return { middle, spread, error: mean(values.map((value, at) => Math.abs(value - values.at(at - 1)!))) };
  };
  return expressions.filter(readsTime).every((rate) => {
    const [now, later] = [t, LIMITS.time].map((from) => summary(rate!, from));
    const allowed = SAME_FORCING * (now.middle + now.spread) + now.error + later.error;
    return !(Math.max(Math.abs(now.middle - later.middle), Math.abs(now.spread - later.spread)) > allowed);
  });
}
