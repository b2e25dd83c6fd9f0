import { contagions } from '../../model/compile/contagion.js';
import { uncheckedRates } from '../../model/compile/parameters.js';
import { atRates, type MomentSystem } from '../../moments/system.js';
import { correct, type CurvePoint, type Family, type Point } from '../../numerics/continuation.js';
import { Failure } from '../../numerics/failure.js';
import type { System } from '../../numerics/system.js';
import { addScaled, largestDifference } from '../../numerics/vectors.js';
import type { Interval } from '../../problem/options.js';
import type { Problem } from '../../problem/problem.js';
import { isParameter } from '../../problem/vary.js';
import { brokenInvariant } from '../../truncations/invariants.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { activityOf, kindSizes, reportedNumbers } from '../readings.js';
import { needsExpansion } from '../steady/root.js';

/** The steady states of one system as a parameter varies. */
export class SteadyFamily implements Family {
  readonly span: number;
  private origin: { mean: number; y: Float64Array } | undefined;
  private latest: { value: number; problem: Problem } | undefined;
  private readonly problem: Problem;
  private readonly variesStart: boolean;

  /** `contagions` are those that the branch has, and may lose. */
  constructor(
    readonly truncation: Truncation,
    readonly system: MomentSystem,
    readonly interval: Interval,
    readonly contagions: readonly number[][],
  ) {
    this.problem = truncation.problem;
    this.span = Math.abs(interval.to - interval.from);
    this.variesStart = !isParameter(this.problem, interval.vary);
  }

  on(system: MomentSystem): SteadyFamily {
    return new SteadyFamily(this.truncation, system, this.interval, this.contagions);
  }

  /**
   * What a point's y is measured from. That is the start wherever conserved quantities must follow it: as its mean
   * degree varies, and as a series gains orders.
   */
  originAt(value: number): Float64Array {
    const { start } = this.problemAt(value);
    const { mean } = start.degrees;
    if (this.origin?.mean === mean) return this.origin.y;
    const y = new Float64Array(this.system.size);
    // Newton's method may try a mean degree that no start has.
    if (!(mean >= 0 && mean <= 1.1 * this.problem.start.degrees.mean)) return y.fill(NaN);
    this.origin = { mean, y: this.variesStart || this.truncation.finer ? this.system.initial(start) : y };
    return this.origin.y;
  }

  /** Newton's method may look just past the end of a valid range, so nothing is checked. */
  problemAt(value: number): Problem {
    const { problem } = this;
    const { model, parameters, start } = problem;
    if (this.latest?.value !== value) {
      const changes = this.variesStart
        ? { start: { ...start, degrees: { ...start.degrees, mean: value } } }
        : uncheckedRates(model, { ...parameters, [this.interval.vary]: value });
      this.latest = { value, problem: { ...problem, ...changes } };
    }
    return this.latest.problem;
  }

  systemAt(value: number): System {
    return atRates(this.system, this.problemAt(value));
  }

  stateAt({ y, value }: Point): Float64Array {
    return addScaled(y.slice(), 1, this.originAt(value));
  }

  state(point: Point): State {
    return { system: this.system, y: this.stateAt(point) };
  }

  pointOf(y: Float64Array, value: number): Point {
    return { y: addScaled(y.slice(), -1, this.originAt(value)), value };
  }

  /** A point of another family of the same truncation. Only a series can adopt a mere difference between states. */
  adopt({ y, value, family }: Point & { family: SteadyFamily }): Point {
    const { system, truncation } = this;
    if (truncation.finer || family.system === system) return { y: system.adopt(y, family.system), value };
    return this.pointOf(system.adopt(family.stateAt({ y, value }), family.system), value);
  }

  /** What vanishes where the branch ends: the activity, or the share of a contagion. */
  amplitude(point: Point): number {
    const state = this.state(point);
    const sizes = kindSizes(this.problem, state);
    const shares = this.contagions.map((states) => states.reduce((sum, each) => sum + sizes[each], 0));
    const rates = this.problem.expressions.some(Boolean) ? this.problemAt(point.value) : this.problem;
    return Math.min(activityOf(rates, state), ...shares);
  }

  coordinates(point: Point): number[] {
    const { model, start } = this.problem;
    const scaled = kindSizes(this.problem, this.state(point)).map((value, index) =>
      index < model.states.length ? value : value / Math.max(1, start.degrees.mean),
    );
    return [...scaled, point.value / this.span];
  }

  nudge(value: number): number {
    const { from, to } = this.interval;
    const size = 1e-6 * Math.max(this.span, 0.1 * Math.abs(value));
    return value < (from + to) / 2 ? size : -size;
  }
}

/** A point of a branch, with the family of the system that it needed. */
export interface ContinuedPoint extends CurvePoint {
  family: SteadyFamily;
  error: number;
}

export function firstPoint(truncation: Truncation, interval: Interval, settled: State, value: number): ContinuedPoint {
  const { problem, request } = truncation;
  const system = truncation.containing(settled.system, request.variesMeanDegree ? problem.start : undefined);
  const sizes = kindSizes(problem, settled);
  const family = new SteadyFamily(
    truncation,
    system,
    interval,
    contagions(problem).filter(([head]) => sizes[head] > 0),
  );
  const point = correctOntoBranch(family, family.pointOf(system.adopt(settled.y, settled.system), value));
  if (point) return point;
  throw new Failure('unconverged', `The steady state at ${interval.vary} = ${value} could not be continued.`);
}

/** The corrector: brings a guess onto the branch, and takes a finer system for as long as the truncation offers one and the point needs it. */
export function correctOntoBranch(
  first: SteadyFamily,
  guess: Point,
  normal?: readonly number[],
): ContinuedPoint | undefined {
  const { truncation, interval } = first;
  let [family, point] = [first, correct(first, guess, normal)];
  for (let [setbacks, previousError] = [0, Infinity]; point;) {
    const [problem, state] = [family.problemAt(point.value), family.state(point)];
    if (brokenInvariant(problem, state)) return undefined;
    [truncation.status.state, truncation.status.t] = [state, undefined];
    if (needsExpansion(truncation, problem, state)) {
      const { system, y } = truncation.expanded!(state, 0, problem, undefined, family !== first);
      family = family.on(system);
      point = correct(family, family.pointOf(y, point.value), normal);
      continue;
    }
    if (!truncation.finer) return { ...point, family, error: truncation.solved(state).error ?? 0 };

    const finer = family.on(truncation.finer(family.system));
    const refined = correct(finer, { y: finer.system.adopt(point.y, family.system), value: point.value }, normal);
    if (!refined) return undefined;
    const error = Math.max(
      largestDifference(reportedNumbers(problem, state), reportedNumbers(problem, finer.state(refined))),
      Math.abs(point.value - refined.value),
    );
    if (error <= truncation.tolerance) return { ...point, family, error };
    if (error > previousError && ++setbacks === 3) {
      throw new Failure(
        'unconverged',
        `The Taylor series does not converge at ${interval.vary} = ${point.value.toPrecision(5)}.`,
      );
    }
    [family, point, previousError] = [finer, refined, error];
  }
  return undefined;
}
