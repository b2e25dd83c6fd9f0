import { fastestRate, type Rates } from '../../model/compile/events.js';
import { readsTime } from '../../model/rates/expression.js';
import type { MomentSystem } from '../../moments/system.js';
import { surroundingsOf } from '../../moments/varying-rates.js';
import { Integrator, type Tolerances } from '../../numerics/integrator.js';
import { LARGEST_IMPLICIT } from '../../numerics/system.js';
import { entrywise } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { checkInvariants, feedsWithout, kindSizes, unfed, without } from '../readings.js';
import { CLASS_ERROR, FADING, FELT } from '../tolerances.js';
import { Forcing } from './forcing.js';
import { FramedFlow } from './framed-flow.js';
import { LastPartners } from './last-partners.js';
import { Pace, settlingTime } from './pace.js';
import { Scales } from './scales.js';
import { Spent } from './spent.js';
import { ThinLinks } from './thin-links.js';
import { Troughs } from './troughs.js';

export interface TrajectoryOptions {
  /** The relative error of a step. */
  accuracy: number;
  /** Default: the truncation's. */
  problem?: Problem;
  /** How many counters to keep. */
  counters?: number;
  /** These kinds alone move, and stay vanishingly rare however they grow. */
  invading?: readonly boolean[];
}

/** A step that ends with this much more pressure on the edge than is allowed is taken again, with room. */
const OVERSHOOT = 10;
/** What a step's bookkeeping costs for each kind, so that the limit on work also bounds the time of a tiny system. */
const STEP_OVERHEAD = 6000;
/** The multiplications for each unknown after which a system is looked over for classes that have emptied. */
const TRIM_AFTER = 1e4;

/** A solution in time. Its system follows it where the truncation allows, and each kind keeps a relative error however rare it is. */
export class Trajectory {
  system: MomentSystem;
  /** The largest so far. */
  massAtCutoff = 0;
  /** The latest time at which a rate has jumped or bent. */
  jumpedAt = NaN;
  /** Whether a kind that errors had made negative has been emptied. */
  hasCleared = false;
  readonly troughs: Troughs;
  readonly scales: Scales;
  private leniency: number[] = [];
  private trimAtWork = 0;
  private problem: Problem;
  private forcing: Forcing;
  private thinLinks!: ThinLinks;
  private flow!: FramedFlow;
  private integrator!: Integrator;
  private readonly tolerances: Tolerances;
  private readonly pace: Pace;
  private readonly spent: Spent;
  private readonly lastPartners = new LastPartners();

  constructor(
    private readonly truncation: Truncation,
    start: State,
    private readonly options: TrajectoryOptions,
  ) {
    const { accuracy, counters = 0, invading, problem = truncation.problem } = options;
    const {
      model,
      start: { degrees },
    } = (this.problem = problem);
    this.system = start.system;
    this.forcing = new Forcing(problem, degrees);
    this.troughs = new Troughs(problem);
    this.spent = new Spent(problem);
    this.pace = new Pace(truncation.work, settlingTime(problem));
    this.scales = new Scales(
      kindSizes(problem, start),
      model.states.length,
      1 / (fastestRate(problem) * (1 + degrees.mean)),
      invading,
    );
    let floors = new Float64Array(0);
    const absolute = (next: Float64Array): Float64Array => {
      const sizes = this.thinLinks.followed(kindSizes(problem, { system: this.system, y: next }));
      const units = this.scales.errorUnits(sizes, this.t).map((unit, kind) => unit * (this.leniency[kind] ?? 1));
      if (floors.length !== next.length) floors = new Float64Array(next.length).fill(CLASS_ERROR * accuracy);
      return this.system.involvement.units(units, CLASS_ERROR * accuracy, floors);
    };
    this.tolerances = { relative: accuracy, absolute };
    this.restart(start, new Float64Array(counters), 0);
  }

  get t(): number {
    return this.integrator.t;
  }

  /** The state as it is stored, with rare kinds perhaps larger than they are. It changes as the trajectory advances. */
  get stored(): State {
    const leniency = this.thinLinks.leniency.map((thin, kind) => thin * (this.leniency[kind] ?? 1));
    return { system: this.system, y: this.integrator.y.subarray(0, this.system.size), leniency };
  }

  get mayJump(): boolean {
    return this.forcing.hasSwitches;
  }

  get counts(): Float64Array {
    return this.integrator.y.slice(this.system.size);
  }

  /** What no real network would have done on the way. */
  warnings(): string[] {
    return [...this.troughs.warnings(), ...this.lastPartners.warnings()];
  }

  /** A copy of the state, with every kind at its true size. */
  state(): State {
    const { system, y } = this.stored;
    return {
      system,
      y: entrywise(
        y,
        system.involvement.spread((kinds) => this.scales.factor(kinds)),
      ),
    };
  }

  /** Goes on at other rates. */
  setRates(rates: Rates): void {
    this.problem = { ...this.problem, rates: rates.rates, expressions: rates.expressions };
    this.forcing = new Forcing(rates, this.problem.start.degrees);
    this.restart(this.stored, this.counts, this.t);
  }

  /** Follows other rates for a while, in no time, and then drops these kinds. */
  interpose(rates: Rates, duration: number, isEmptied: readonly boolean[]): void {
    const { t, problem } = this;
    this.setRates(rates);
    this.advance(t + duration);
    this.scales.turnBack(duration);
    [this.problem, this.forcing] = [problem, new Forcing(problem, problem.start.degrees)];
    this.restart(without(this.stored, isEmptied), this.counts, t);
  }

  /**
   * `end` is the last time that the trajectory is meant to reach. `isFinal` says that the rates are set until then, and
   * `isOpenEnded` that it may well go on from there.
   */
  advance(
    until: number,
    {
      end = until,
      isFinal = false,
      isOpenEnded = false,
      afterStep,
    }: { end?: number; isFinal?: boolean; isOpenEnded?: boolean; afterStep?: () => void } = {},
  ): void {
    const { truncation } = this;
    // The errors of rough steps would press on any edge.
    const slack = Math.max(1, (10 * this.options.accuracy) / truncation.tolerance);
    for (let retried = NaN; this.t < until;) {
      const { t, integrator, problem } = this;
      const earlier = truncation.enlarged && integrator.y.slice();
      const wanted = Math.min(until, t + this.scales.longestStep, t + 2 * integrator.stepSize);
      const { until: reach, resume } = this.forcing.reach(
        surroundingsOf(t, this.system.moments(this.stored.y)),
        wanted,
        end,
      );
      if (reach > t) integrator.step(reach, isOpenEnded ? Infinity : until);
      const pressure = this.pressure() / slack;
      if (pressure > OVERSHOOT) {
        this.moveTo(
          truncation.enlarged!(
            this.stored,
            this.t,
            problem,
            earlier!.subarray(0, this.system.size),
            retried === (retried = t),
          ),
          earlier!.subarray(this.system.size),
          t,
        );
        continue;
      }
      truncation.work.add(STEP_OVERHEAD * this.scales.logs.length);
      this.rescale(this.t - t);
      if (pressure > 1) this.makeRoom();
      else if (truncation.work.spent > this.trimAtWork && !isOpenEnded && !this.options.invading) this.trim();
      if (resume !== undefined && this.t >= reach) this.restart(this.stored, this.counts, (this.jumpedAt = resume));
      if (!this.options.invading)
        this.dropSpent((isFinal || isOpenEnded) && !problem.expressions.some(readsTime) ? end : undefined);
      this.check();
      if (!isOpenEnded)
        this.pace.check(this.t, end, this.flow.size > LARGEST_IMPLICIT || problem.expressions.some(readsTime));
      afterStep?.();
    }
  }

  /** Takes out those of these kinds that nothing else feeds. */
  drop(isSpent: readonly boolean[]): void {
    const { problem, stored, t, scales, integrator } = this;
    const isThere = (marks: readonly boolean[]): boolean =>
      marks.some((is, kind) => is && scales.logs[kind] > -Infinity);
    const isGone = isThere(isSpent) ? unfed(problem, stored, isSpent, t) : [];
    if (!isThere(isGone)) return;
    integrator.y.set(without(stored, isGone).y);
    this.rescale(0);
    integrator.restartFrom(integrator.y);
  }

  private dropSpent(end: number | undefined): void {
    const isSpent = this.spent.find(this.t, this.scales.logs, end);
    const most = Math.max(1, Math.min(FADING.times, 1e-4 / this.options.accuracy));
    this.leniency = this.spent.isDoomed.map((is) => (is ? most : 1));
    if (isSpent) this.drop(isSpent);
  }

  private check(): void {
    const { truncation, problem, stored, t } = this;
    this.massAtCutoff = Math.max(this.massAtCutoff, truncation.massAtCutoff?.(stored) ?? 0);
    this.troughs.record(this.scales.logs);
    this.lastPartners.record(problem, this.scales.logs);
    if (problem.expressions.some(Boolean)) stored.system.checkRates(t, stored.y, problem);
    if (truncation.isSeries && !this.options.invading) checkInvariants(truncation.problem, stored, t);
  }

  /** Enlarges the system until it meets the truncation's tolerance. It says whether that was needed. */
  makeRoom(): boolean {
    const { truncation, problem, t, system } = this;
    for (let round = 0; this.pressure() > 1; round++)
      this.moveTo(truncation.enlarged!(this.stored, t, problem, undefined, round > 0), this.counts, t);
    return system !== this.system;
  }

  private trim(): void {
    const { truncation, stored, t, problem } = this;
    this.putOffTrimming();
    const smaller = truncation.trimmed?.(stored, t, problem);
    if (!smaller) return;
    this.moveTo(smaller, this.counts, t);
    this.makeRoom();
  }

  private putOffTrimming(): void {
    this.trimAtWork = this.truncation.work.spent + TRIM_AFTER * this.system.size;
  }

  private pressure(): number {
    return this.truncation.pressure?.(this.stored, this.t, this.problem) ?? 0;
  }

  /** Takes each group of kinds out of its frame and back to its stored size. */
  private rescale(h: number): void {
    const { scales, integrator, stored, t } = this;
    const sizes = kindSizes(this.problem, stored);
    this.thinLinks.update(stored, sizes, t);
    const shifts = scales.advance(this.thinLinks.followed(sizes), t, h, this.fedFromAbove(sizes));
    const isShifted = shifts.some((shift) => shift !== 0);
    if (isShifted)
      stored.y.set(
        entrywise(
          stored.y,
          stored.system.involvement.spread((kinds) => Math.exp(shifts[scales.rarest(kinds)])),
        ),
      );
    const isCleared = this.thinLinks.clearNoise(stored);
    this.hasCleared ||= isCleared;
    const isMended = stored.system.symmetrise?.(stored.y);
    if (this.flow.setFrames(t, scales) || isShifted || isCleared || isMended) integrator.restartFrom(integrator.y);
  }

  /** A rate that varies can be so small that common kinds feed a rare one by degrees, with no leap to show it. */
  private fedFromAbove(sizes: readonly number[]): boolean[] {
    const { problem, stored, t } = this;
    const { isRaised } = this.scales;
    if (this.options.invading || !problem.expressions.some(Boolean) || !isRaised.includes(true)) return [];
    const feeds = feedsWithout(problem, stored, isRaised, t);
    return isRaised.map((is, kind) => is && feeds[kind] > FELT * fastestRate(problem) * Math.abs(sizes[kind]));
  }

  private flowOf({ system, y }: State, counts: Float64Array, t: number): Float64Array {
    const { invading } = this.options;
    this.system = system;
    this.putOffTrimming();
    const isFree = invading && system.involvement.involving(invading);
    this.flow = new FramedFlow(system, this.problem, counts.length, (sizes) => this.thinLinks.followed(sizes), isFree);
    this.flow.setFrames(t, this.scales);
    const unknowns = new Float64Array(this.flow.size);
    unknowns.set(y);
    unknowns.set(counts, y.length);
    return unknowns;
  }

  /** The same solution in another system. */
  private moveTo(state: State, counts: Float64Array, t: number): void {
    const unknowns = this.flowOf(state, counts, t);
    this.integrator = this.integrator.continuedAs(this.flow, unknowns, t);
  }

  /** After a jump in the rates or in the state, nothing that was learnt about steps and frames holds. */
  private restart(state: State, counts: Float64Array, t: number): void {
    this.scales.frames.fill(0);
    this.leniency = [];
    this.thinLinks = new ThinLinks(this.problem);
    const unknowns = this.flowOf(state, counts, t);
    this.integrator = new Integrator(this.flow, unknowns, this.tolerances, t);
    this.rescale(0);
    this.makeRoom();
    this.check();
  }
}
