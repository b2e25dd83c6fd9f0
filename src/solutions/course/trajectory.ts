import type { Rates } from '../../model/compile/events.js';
import { readsTime } from '../../model/rates/expression.js';
import type { MomentSystem } from '../../moments/system.js';
import { surroundingsOf } from '../../moments/varying-rates.js';
import { Forecast } from '../../numerics/forecast.js';
import { Integrator } from '../../numerics/integrator.js';
import { LARGEST_IMPLICIT, type Flow } from '../../numerics/system.js';
import type { Problem } from '../../problem/problem.js';
import { Truncation, type State } from '../../truncations/truncation.js';
import { unfed, without } from '../readings.js';
import { Forcing } from './forcing.js';
import type { Monitor, Observed } from './monitors/monitor.js';
import { TurningPoints } from './monitors/turning-points.js';
import { Scaling } from './scaling/scaling.js';

export interface TrajectoryOptions {
  /** The relative error of a step. */
  accuracy: number;
  /** Default: the truncation's. */
  problem?: Problem;
  /** How many counters to keep. */
  counters?: number;
  /** These kinds alone move, and stay vanishingly rare however they grow. */
  invading?: readonly boolean[];
  monitors?: readonly Monitor[];
  /** One of those, which tells the forecast of an oscillation that will keep the steps short. */
  turns?: TurningPoints;
}

/** What is known of the time after an advance. */
export interface Horizon {
  /** The last time that the trajectory is meant to reach. */
  end?: number;
  /** Whether the rates are set until then. */
  isFinal?: boolean;
  /** Whether it may well go on from there, at the same rates. */
  isOpenEnded?: boolean;
}

/** A step that ends with this many times the boundary flux that is allowed is taken again, in a larger system. */
const OVERSHOOT = 10;
/** What a step's bookkeeping costs for each kind, so that the budget also bounds the time of a tiny system. */
const STEP_OVERHEAD = 6000;
/** The multiplications for each unknown after which a system is looked over for classes that have emptied. */
const PRUNE_AFTER = 1e4;
/** An oscillation that has lost under a tenth in a doubling of time lasts at least this many times as long. */
const UNDAMPED_FOR = 50;

/** A solution in time. Its system follows it where the truncation allows, and each kind keeps a relative error however rare it is. */
export class Trajectory implements Observed {
  problem: Problem;
  monitors: readonly Monitor[];
  /** The largest so far. */
  massAtCutoff = 0;
  /** The latest time at which a rate has jumped or bent. */
  jumpedAt = NaN;
  readonly scaling: Scaling;
  private system: MomentSystem;
  private forcing: Forcing;
  private integrator!: Integrator;
  private pruneAtWork = 0;
  private readonly forecast: Forecast;

  constructor(
    private readonly truncation: Truncation,
    start: State,
    private readonly options: TrajectoryOptions,
  ) {
    const { counters = 0, problem = truncation.problem, monitors = [] } = options;
    [this.problem, this.monitors, this.system] = [problem, monitors, start.system];
    this.forcing = new Forcing(problem, problem.start.degrees);
    this.forecast = new Forecast(truncation.work);
    this.scaling = new Scaling(problem, start, options);
    this.restart(start, new Float64Array(counters), 0);
  }

  get t(): number {
    return this.integrator.t;
  }

  get logs(): readonly number[] {
    return this.scaling.logs;
  }

  /** The state as it is stored, with rare kinds perhaps larger than they are. It changes as the trajectory advances. */
  get stored(): State {
    const { system, integrator, scaling } = this;
    return { system, y: integrator.y.subarray(0, system.size), toleranceWeights: scaling.toleranceWeights };
  }

  get mayJump(): boolean {
    return this.forcing.hasSwitches;
  }

  get counts(): Float64Array {
    return this.integrator.y.slice(this.system.size);
  }

  warnings(): string[] {
    return this.monitors.flatMap((monitor) => monitor.warnings?.() ?? []);
  }

  /** A copy of the state, with every kind at its true size. */
  state(): State {
    return this.scaling.unscaled(this.stored);
  }

  /** Goes on at other rates. */
  setRates({ rates, expressions }: Rates, state = this.stored, t = this.t): void {
    this.problem = { ...this.problem, rates, expressions };
    this.forcing = new Forcing(this.problem, this.problem.start.degrees);
    this.restart(state, this.counts, t);
  }

  /** Follows other rates for a while, unseen and in no time, and then drops these kinds. */
  interpose(rates: Rates, duration: number, isEmptied: readonly boolean[]): void {
    const { t, problem, monitors } = this;
    this.monitors = [];
    // On a clock of its own, since t + duration would round a brief one away.
    this.setRates(rates, this.stored, 0);
    this.advance(duration);
    this.monitors = monitors;
    this.setRates(problem, without(this.stored, isEmptied), t);
  }

  /** `afterStep` is for this stretch alone. */
  advance(until: number, horizon: Horizon = {}, afterStep?: () => void): void {
    const { truncation, scaling, options } = this;
    const { end = until, isFinal = false, isOpenEnded = false } = horizon;
    // The errors of rough steps would show as flux at any boundary.
    const slack = Math.max(1, (10 * options.accuracy) / truncation.tolerance);
    for (let retried = NaN; this.t < until;) {
      const { t, integrator, problem, system } = this;
      const earlier = truncation.expanded && integrator.y.slice();
      const wanted = Math.min(until, t + scaling.longestStep, t + 2 * integrator.stepSize);
      const { until: reach, resume } = this.forcing.reach(
        surroundingsOf(t, system.moments(this.stored.y)),
        wanted,
        end,
      );
      if (reach > t) integrator.step(reach, isOpenEnded ? Infinity : until);
      const flux = this.boundaryFlux() / slack;
      if (flux > OVERSHOOT) {
        const larger = truncation.expanded!(
          this.stored,
          this.t,
          problem,
          earlier!.subarray(0, system.size),
          retried === t,
        );
        this.moveTo(larger, earlier!.subarray(system.size), (retried = t));
        continue;
      }
      truncation.work.add(STEP_OVERHEAD * scaling.logs.length);
      this.rescale(this.t - t);
      if (flux > 1) this.expand();
      else if (truncation.work.spent > this.pruneAtWork && !isOpenEnded) this.prune();
      if (resume !== undefined && this.t >= reach) this.restart(this.stored, this.counts, (this.jumpedAt = resume));
      const isDriven = problem.expressions.some(readsTime);
      this.drop(scaling.extinctKinds(this.t, (isFinal || isOpenEnded) && !isDriven ? end : undefined));
      this.observe();
      this.forecast.check(this.t, end, () => {
        if (isDriven || this.system.size > LARGEST_IMPLICIT) return end;
        return options.turns?.areUndamped ? UNDAMPED_FOR * this.t : this.t;
      });
      afterStep?.();
    }
  }

  /** Takes out those of these kinds that nothing else feeds. */
  drop(isMarked: readonly boolean[]): void {
    const isThere = (marks: readonly boolean[]): boolean => marks.some((is, kind) => is && this.logs[kind] > -Infinity);
    if (!isThere(isMarked)) return;
    const { problem, stored, t, integrator } = this;
    const isGone = unfed(problem, stored, isMarked, t);
    if (!isThere(isGone)) return;
    integrator.y.set(without(stored, isGone).y);
    this.rescale(0);
    integrator.restartFrom(integrator.y);
  }

  /** Expands the system until it meets the truncation's tolerance. It says whether that was needed. */
  expand(): boolean {
    const { truncation, problem, t, system } = this;
    for (let round = 0; this.boundaryFlux() > 1; round++)
      this.moveTo(truncation.expanded!(this.stored, t, problem, undefined, round > 0), this.counts, t);
    return system !== this.system;
  }

  private prune(): void {
    const { truncation, stored, t, problem } = this;
    this.putOffPruning();
    const smaller = truncation.pruned?.(stored, t, problem);
    if (!smaller) return;
    this.moveTo(smaller, this.counts, t);
    this.expand();
  }

  private putOffPruning(): void {
    this.pruneAtWork = this.truncation.work.spent + PRUNE_AFTER * this.system.size;
  }

  private boundaryFlux(): number {
    return this.truncation.boundaryFlux?.(this.stored, this.t, this.problem) ?? 0;
  }

  private observe(): void {
    const { truncation, problem, stored, t } = this;
    [truncation.status.state, truncation.status.t] = [stored, t];
    this.massAtCutoff = Math.max(this.massAtCutoff, truncation.massAtCutoff?.(stored) ?? 0);
    if (problem.expressions.some(Boolean)) stored.system.checkRates(t, stored.y, problem);
    if (!this.options.invading) truncation.checkStep?.(stored, t);
    for (const monitor of this.monitors) monitor.afterStep(this);
  }

  private rescale(h: number): void {
    if (this.scaling.rescale(this.stored, this.t, h)) this.integrator.restartFrom(this.integrator.y);
  }

  /** Takes up another system, and gives its flow and its unknowns. */
  private enter({ system, y }: State, counts: Float64Array, t: number): [Flow, Float64Array] {
    this.system = system;
    this.putOffPruning();
    const unknowns = new Float64Array(y.length + counts.length);
    unknowns.set(y);
    unknowns.set(counts, y.length);
    return [this.scaling.flowOf(system, counts.length, t), unknowns];
  }

  /** The same solution in another system. */
  private moveTo(state: State, counts: Float64Array, t: number): void {
    this.integrator = this.integrator.continuedAs(...this.enter(state, counts, t), t);
  }

  /** After a jump in the rates or in the state, nothing that was learnt about steps and growth holds. */
  private restart(state: State, counts: Float64Array, t: number): void {
    this.scaling.restart(this.problem);
    const absolute = (y: Float64Array): Float64Array => this.scaling.allowedErrors({ system: this.system, y }, this.t);
    this.integrator = new Integrator(...this.enter(state, counts, t), { relative: this.options.accuracy, absolute }, t);
    this.rescale(0);
    this.expand();
    this.observe();
  }
}
