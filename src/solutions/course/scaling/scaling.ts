// Keeps a relative error in every kind of node and link, however rare it is.
//
// Let the unknowns that involve a rare group of kinds be ε u, and the others c. Each closure is a ratio of moments, so as
// ε → 0 the equations become dc/dt = g(c) and du/dt = f(c, u), with f(c, a u) = a f(c, u). Three things follow.
//
// 1. The group may be stored at any ε that is small enough, with the true ln ε beside it. No trough then underflows
//    (groups.ts).
// 2. u tends to e^(λt) times a fixed shape. The integrating factor z = e^(−λt) u takes that growth out, so steps stay long
//    (integrating-factor.ts). With c held still, λ is the growth rate of an invader.
// 3. An unknown vanishes with the rarest kind that it involves, so its error is measured against that kind's size.
//
// Two sorts of kind need less. Links that are fed from outside only mirror their source (slaved-links.ts), and what fades
// with no way back is followed loosely and then dropped (extinctions.ts).
import { fastestRate } from '../../../model/compile/events.js';
import type { MomentSystem } from '../../../moments/system.js';
import type { Flow } from '../../../numerics/system.js';
import { entrywise } from '../../../numerics/vectors.js';
import type { Problem } from '../../../problem/problem.js';
import type { State } from '../../../truncations/truncation.js';
import { feedsWithout, kindSizes } from '../../readings.js';
import { Extinctions } from './extinctions.js';
import { ScaleGroups } from './groups.js';
import { IntegratingFactor } from './integrating-factor.js';
import { SlavedLinks } from './slaved-links.js';

/** A stored group that gains this fraction of itself from larger ones, in the time of the fastest rate, is fed by them. */
const FED = 1e-3;
/** The weight on the tolerance of a kind that is fading for good, and the largest error that this may allow. */
const FADING = { weight: 300, error: 1e-4 };

export class Scaling {
  /** Whether a kind that errors had made negative has been emptied. */
  hasCleared = false;
  private readonly groups: ScaleGroups;
  private readonly extinctions: Extinctions | undefined;
  private slaved!: SlavedLinks;
  private flow!: IntegratingFactor;
  private fadingWeights: number[] = [];
  private errors = new Float64Array(0);

  /** `accuracy` is the relative error of a step. Where kinds are `invading`, they alone move, and ε is held small. */
  constructor(
    private problem: Problem,
    start: State,
    private readonly options: { accuracy: number; invading?: readonly boolean[] },
  ) {
    const infancy = 1 / (fastestRate(problem) * (1 + problem.start.degrees.mean));
    this.groups = new ScaleGroups(kindSizes(problem, start), problem.schema.states.length, infancy, options.invading);
    this.extinctions = options.invading ? undefined : new Extinctions(problem);
  }

  /** The logarithm of each kind's true size. */
  get logs(): readonly number[] {
    return this.groups.logs;
  }

  /** The longest step in which no group can come near the one above it. */
  get longestStep(): number {
    return this.groups.longestStep;
  }

  get toleranceWeights(): number[] {
    return this.slaved.toleranceWeights.map((weight, kind) => weight * (this.fadingWeights[kind] ?? 1));
  }

  /** Goes on at this problem's rates, with all growth rates unknown. */
  restart(problem: Problem): void {
    [this.problem, this.slaved, this.fadingWeights] = [problem, new SlavedLinks(problem), []];
    this.groups.restart();
  }

  /** The equations to integrate from the time t on. */
  flowOf(system: MomentSystem, counters: number, t: number): Flow {
    const isFree = this.options.invading && system.involvement.involving(this.options.invading);
    this.flow = new IntegratingFactor(system, this.problem, counters, (sizes) => this.slaved.followed(sizes), isFree);
    this.flow.reset(t, this.groups);
    return this.flow;
  }

  /** The absolute error that each unknown may have, in a step from t that ends in this state. */
  allowedErrors(next: State, t: number): Float64Array {
    const { accuracy } = this.options;
    const sizes = this.slaved.followed(kindSizes(this.problem, next));
    const units = this.groups.errorUnits(sizes, t).map((unit, kind) => unit * (this.fadingWeights[kind] ?? 1));
    if (this.errors.length !== next.y.length) this.errors = new Float64Array(next.y.length).fill(accuracy);
    return next.system.involvement.units(units, accuracy, this.errors);
  }

  /** After a step of length h, takes each group back to its stored size in place. Says whether the equations or y changed. */
  rescale(stored: State, t: number, h: number): boolean {
    const [{ groups, slaved }, { system, y }] = [this, stored];
    const sizes = kindSizes(this.problem, stored);
    slaved.update(stored, sizes, t);
    const shifts = groups.advance(slaved.followed(sizes), t, h, this.fedFromAbove(stored, sizes, t));
    const isShifted = shifts.some((shift) => shift !== 0);
    if (isShifted) {
      const factors = system.involvement.spread((kinds) => Math.exp(shifts[groups.rarest(kinds)]));
      y.set(entrywise(y, factors));
    }
    const isCleared = slaved.clearNoise(stored);
    this.hasCleared ||= isCleared;
    const isMended = system.symmetrise?.(y) === true;
    return this.flow.reset(t, groups) || isShifted || isCleared || isMended;
  }

  unscaled({ system, y }: State): State {
    const factors = system.involvement.spread((kinds) => this.groups.factor(kinds));
    return { system, y: entrywise(y, factors) };
  }

  /** The kinds that are gone for good. `end` is given if the rates stay as they are until then. */
  extinctKinds(t: number, end?: number): readonly boolean[] {
    if (!this.extinctions) return [];
    const isExtinct = this.extinctions.find(t, this.logs, end);
    const weight = Math.max(1, Math.min(FADING.weight, FADING.error / this.options.accuracy));
    this.fadingWeights = this.extinctions.isDoomed.map((is) => (is ? weight : 1));
    return isExtinct ?? [];
  }

  /** A rate that varies can be so small that common kinds feed a rare one by degrees, with no leap to show it. */
  private fedFromAbove(stored: State, sizes: readonly number[], t: number): boolean[] {
    const [{ problem }, { isRaised }] = [this, this.groups];
    if (this.options.invading || !problem.expressions.some(Boolean) || !isRaised.includes(true)) return [];
    const feeds = feedsWithout(problem, stored, isRaised, t);
    return isRaised.map((is, kind) => is && feeds[kind] > FED * fastestRate(problem) * Math.abs(sizes[kind]));
  }
}
