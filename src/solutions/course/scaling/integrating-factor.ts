import { NONE } from '../../../model/format/schema.js';
import { atRates, type Followed, type MomentSystem } from '../../../moments/system.js';
import { heap, type Address } from '../../../numerics/heap.js';
import type { Flow, System } from '../../../numerics/system.js';
import { addScaled, scaledNorm } from '../../../numerics/vectors.js';
import type { Work } from '../../../numerics/work.js';
import type { Problem } from '../../../problem/problem.js';
import { ScaleGroups } from './groups.js';

/** The exponent λ(t − t₀) is cut off here within a step. The equations are homogeneous, so no more would change them. */
const LARGEST_SHIFT = 18;
/** A decay, as a multiple of the rate scale, that holds an unknown still in an implicit step. */
const HOLDING = 1e15;

/**
 * The equations as they are integrated: z = y e^(−λ(t − t₀)), with the λ of each unknown's group, and after them the
 * counters of named rules.
 */
export class IntegratingFactor implements Flow {
  readonly size: number;
  readonly work: Work;
  readonly rateScale: number;
  private readonly equations: System;
  private exponent: { start: number; growth: number[] } | undefined;
  private readonly plain: Float64Array;

  /** Where `isFree` is given, only the unknowns that it marks move. */
  constructor(
    private readonly system: MomentSystem,
    private readonly problem: Problem,
    private readonly counters: number,
    followed: Followed,
    private readonly isFree?: Float64Array,
  ) {
    this.equations = atRates(system, problem, followed);
    ({ work: this.work, rateScale: this.rateScale } = this.equations);
    this.size = system.size + counters;
    this.plain = new Float64Array(system.size);
  }

  get isDriven(): boolean {
    return this.equations.isDriven! || this.exponent !== undefined;
  }

  /** Makes t the new t₀. Returns whether that changes the equations. */
  reset(t: number, groups: ScaleGroups): boolean {
    const had = this.exponent !== undefined;
    const { involvement } = this.system;
    const growthOf = (kinds: number[]): number => groups.growthRates[groups.rarest(kinds)];
    const isStill = groups.growthRates.every((rate) => rate === 0);
    this.exponent = isStill ? undefined : { start: t, growth: involvement.sets.map(growthOf) };
    return had || !isStill;
  }

  derivative(t: number, z: Float64Array, out: Float64Array): void {
    const { system, exponent, counters, isFree, plain, equations } = this;
    const { size } = system;
    const slope = out.subarray(0, size);
    if (!exponent && !isFree) equations.derivative(t, z.subarray(0, size), slope);
    else {
      const { setOf, sets } = system.involvement;
      const factors = sets.map((_, set) =>
        exponent
          ? Math.exp(Math.max(-LARGEST_SHIFT, Math.min(LARGEST_SHIFT, exponent.growth[set] * (t - exponent.start))))
          : 1,
      );
      const inverses = factors.map((factor) => 1 / factor);
      const decay = exponent?.growth.map((rate) => -rate);
      // Even with the copies, the kernel's loops beat plain ones from a few hundred unknowns on.
      heap.within(() => {
        const [places, free] = [heap.hold(setOf), isFree && heap.hold(isFree)];
        const [stored, result] = [heap.copyOf(z), heap.scratch(size)];
        const scaled = (x: Address, bySet: number[], target: Address): void => {
          const table = heap.copyOf(bySet);
          heap.kernel.gather(target, 1, x, places, table, size);
        };
        scaled(stored, factors, heap.clear(result, size));
        plain.set(heap.view(result, size));
        equations.derivative(t, plain, slope);
        // dz/dt = e^(−λ(t − t₀)) dy/dt − λz
        scaled(heap.copyOf(slope), inverses, heap.clear(result, size));
        if (decay) scaled(stored, decay, result);
        if (free) heap.kernel.multiplyEach(result, result, free, size);
        slope.set(heap.view(result, size));
      });
    }
    if (counters > 0) out.set(this.countingRates(t, exponent ? plain : z.subarray(0, size)), size);
  }

  jacobian(t: number, z: Float64Array): ReturnType<Flow['jacobian']> {
    const { system, exponent, counters, isFree } = this;
    const y = z.subarray(0, system.size);
    const { setOf } = system.involvement;
    const diagonal = (exponent || isFree) && new Float64Array(y.length);
    for (let at = 0; diagonal && at < y.length; at++)
      diagonal[at] = isFree?.[at] === 0 ? HOLDING * this.rateScale : (exponent?.growth[setOf[at]] ?? 0);
    const ofY = this.equations.jacobian(t, y);
    const jacobian = diagonal ? ofY.lessDiagonal(diagonal) : ofY;
    if (counters === 0) return jacobian;
    const rates = this.countingRates(t, y);
    return {
      shiftedInverse: (shift, tolerance) => {
        const solve = jacobian.shiftedInverse(shift, tolerance);
        return (b, negligible) => {
          // Nothing depends on a counter, so its row is solved last.
          const x = solve(b.subarray(0, y.length), negligible);
          const length = 1e-7 / (scaledNorm(x, jacobian.units) || 1);
          const moved = this.countingRates(t, addScaled(y.slice(), length, x));
          return b.map((value, at) =>
            at < y.length ? x[at] : (value + (moved[at - y.length] - rates[at - y.length]) / length) / shift,
          );
        };
      },
    };
  }

  private countingRates(t: number, y: Float64Array): Float64Array {
    const rates = new Float64Array(this.counters);
    this.system.eventRates(t, y, this.problem).forEach((rate, event) => {
      const { counter } = this.problem.events[event];
      if (counter !== NONE) rates[counter] += rate;
    });
    return rates;
  }
}
