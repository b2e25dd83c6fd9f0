// Where along a parameter a named invader can first spread.
import { slowestRate } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import { findZero } from '../../numerics/bisection.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import type { InvasionProblem } from '../../problem/residents.js';
import { leavesStartAlone, noThreshold, valueAt, withValue } from '../../problem/vary.js';
import { Truncation } from '../../truncations/truncation.js';
import { forAccuracy } from '../invasion/growth.js';
import { invade, invasionNumbers, type Invaded } from '../steady/residents.js';
import { incidence } from '../invasion/reproduction.js';
import { DIAGRAM_ACCURACY } from '../tolerances.js';
import type { Thresholds } from './threshold.js';

/** The interval is looked over at this many steps. */
const STEPS = 8;

interface Sample {
  x: number;
  value: number;
}

type Found = Invaded & { error?: number };

/** The invasion at any value of the parameter. Residents that do not feel it are found once for each level. */
function invasionAlong(truncation: Truncation, problem: InvasionProblem, interval: Interval): (value: number) => Found {
  const known = leavesStartAlone(problem, interval) ? new Map<number, Invaded>() : undefined;
  return (value) => {
    const posed = { ...problem, ...withValue(problem, interval.vary, value) };
    const varied = truncation.varied({ problem: posed });
    const solve = (system: MomentSystem): Invaded => {
      const invaded = invade(varied, posed, system, incidence(posed), known?.get(system.level));
      known?.set(system.level, invaded);
      return invaded;
    };
    return varied.converge(solve, (found) => invasionNumbers(posed, found));
  };
}

/** Where the parabola through three samples of one sign turns, if the middle one is nearest to 0. Two zeros may hide there. */
function nearestApproach([a, b, c]: readonly Sample[]): number[] {
  const [left, right] = [(b.value - a.value) / (b.x - a.x), (c.value - b.value) / (c.x - b.x)];
  const isNearest = a.value / b.value > 1 && c.value / b.value > 1;
  return isNearest ? [(a.x + b.x) / 2 + ((left / (left - right)) * (c.x - a.x)) / 2] : [];
}

/** The values at which the invader's new cases neither multiply nor fade. The first is the one nearest to `from`. */
export function findInvasionThreshold(
  truncation: Truncation,
  problem: InvasionProblem,
  interval: Interval,
): Thresholds & { spreadsAt: number } {
  const { progress } = problem;
  const [invader, slowest] = [problem.model.states[problem.invader], slowestRate(problem)];
  const [exactly, roughly] = [truncation, forAccuracy(truncation, DIAGRAM_ACCURACY)].map((each) =>
    invasionAlong(each, problem, interval),
  );
  // Where there are no new cases at all, any negative number will do.
  const rateIn = ({ growth }: Found): number => growth?.rate ?? -slowest;
  const [samples, failures] = [[] as Sample[], [] as Failure[]];
  const isClear = (found: Found, errors: number): boolean =>
    Math.abs(rateIn(found)) > errors * (found.growth?.error ?? 0);
  const look = (x: number): void => {
    const found = attempt(() => {
      const rough = roughly(x);
      return isClear(rough, 20) ? rough : exactly(x);
    });
    if (found instanceof Failure)
      failures.push(new Failure(found.reason, `At ${interval.vary} = ${x}: ${found.message}`));
    else if (isClear(found, 1)) samples.push({ x, value: rateIn(found) });
    samples.sort((a, b) => (a.x - b.x) * (interval.to - interval.from));
  };
  for (let step = 0; step <= STEPS; step++)
    progress.during((0.5 * step) / STEPS, (0.5 * (step + 1)) / STEPS, () => look(valueAt(interval, step / STEPS)));
  samples
    .slice(2)
    .flatMap((_, at) => nearestApproach(samples.slice(at, at + 3)))
    .forEach(look);
  const brackets = samples
    .slice(1)
    .flatMap((end, at) => (end.value * samples[at].value < 0 ? [[samples[at], end]] : []));
  if (brackets.length === 0) {
    const verdict = samples[0]?.value > 0 ? 'can invade' : 'cannot invade';
    throw (
      failures[0] ?? noThreshold(interval, `${invader} ${verdict} at any of ${STEPS + 1} values across it. Widen it.`)
    );
  }

  const [first, ...others] = brackets.map(([a, b]) => {
    let latest!: Found;
    const size = Math.min(Math.abs(interval.to - interval.from), Math.max(Math.abs(a.x), Math.abs(b.x)));
    const rateAt = (value: number): number => rateIn((latest = progress.during(0.6, 1, () => exactly(value))));
    const { x, width } = findZero(rateAt, [a, b], (left) => left < 0.1 * truncation.tolerance * size);
    const rateError = (latest.growth?.error ?? 0) + (latest.error ?? truncation.tolerance) * slowest;
    return { value: x, uncertainty: width + rateError * Math.abs((b.x - a.x) / (b.value - a.value)), latest };
  });
  const { residents, growth, error } = first.latest;
  return {
    value: first.value,
    uncertainty: first.uncertainty,
    ...(others.length > 0 && { others: others.map(({ value, uncertainty }) => ({ value, uncertainty })) }),
    spreadsAt: brackets[0].find(({ value }) => value > 0)!.x,
    solved: { ...residents, system: growth?.shape.system ?? residents.system, error },
    warnings: failures.map(({ message }) => message),
  };
}
