import { NONE, type Slot } from '../model/format/schema.js';
import { memoise } from '../numerics/memoise.js';
import { locateAll, type Points } from './point-set.js';
import { changesType, isLoss, type Operator } from './terms.js';

/** out[target[i]] += sign × weight[i] × in[i], over the points i. No target means i itself. */
export interface Stencil {
  sign: 1 | -1;
  weight: Float64Array;
  target?: Int32Array;
  /** Whether all points have one target. */
  isSum?: boolean;
}

/** The points that a flow would take out of the basis. They keep what they have. */
export interface Boundary {
  /** The move that is blocked. */
  step: number[];
  points: Int32Array;
  weights: Float64Array;
}

/**
 * A way to write a generating function as numbers. Along a counted axis they are its coefficients at 0, which are the
 * shares of the neighbourhoods. Along any other they are its coefficients at 1, in powers of u = x − 1, and those that
 * are left out are taken as zero. The terms are the same either way; only their stencils differ.
 */
export class Basis {
  readonly ones: Float64Array;
  /** The total power of the u at each point. */
  readonly orders: Int32Array;
  private readonly moments: Float64Array[] = [];

  constructor(
    readonly points: Points,
    readonly isCounted: readonly boolean[],
  ) {
    this.ones = new Float64Array(points.size).fill(1);
    this.orders = new Int32Array(points.size);
    points.counts.forEach(
      (counts, axis) => isCounted[axis] || counts.forEach((count, point) => (this.orders[point] += count)),
    );
  }

  /** Where each point goes by this step, or −1. */
  readonly shifted = memoise((step: readonly number[]) => locateAll(this.points, this.points, step));

  /** The weights that sum the numbers to a moment. The array stops where the rest is zero. */
  momentWeights(neighbours: readonly Slot[]): Float64Array {
    let key = 0;
    for (const axis of neighbours) key = key * (this.isCounted.length + 1) + axis + 1;
    return (this.moments[key] ??= this.weighMoment(neighbours));
  }

  private weighMoment(neighbours: readonly Slot[]): Float64Array {
    const { points, isCounted, orders } = this;
    if (!isCounted.includes(false) && neighbours.length < 2) return points.counts[neighbours[0]] ?? this.ones;
    const order = neighbours.filter((axis) => !isCounted[axis]).length;
    const weights = this.ones.map((_, point) => Number(orders[point] === order));
    neighbours.forEach((axis, at) => {
      const [counts, taken] = [points.counts[axis], Number(at > 0 && axis === neighbours[0])];
      for (let point = 0; point < weights.length; point++) weights[point] *= Math.max(0, counts[point] - taken);
    });
    return weights.subarray(0, weights.findLastIndex((weight) => weight > 0) + 1);
  }

  private readonly flows = memoise((...form: Parameters<Basis['makeFlow']>) => this.makeFlow(...form));

  /** The stencils of an operator within this basis, and its boundary if it has one. */
  apply(operator: Operator): { stencils: Stencil[]; boundary?: Boundary } {
    const loses = isLoss(operator) || !changesType(operator);
    return this.flows(operator.lost, operator.gained, !isLoss(operator), loses);
  }

  /** One neighbour fewer in `lost` and one more in `gained`, either of which may be NONE. */
  step(lost: Slot, gained: Slot): number[] {
    return this.isCounted.map((_, axis) => Number(axis === gained) - Number(axis === lost));
  }

  /** What would go to a point that is left out is dropped. */
  private moving(sign: 1 | -1, weight: Float64Array, step: number[]): Stencil {
    if (!step.some(Boolean)) return { sign, weight };
    const places = this.shifted(step);
    const isLost = places.some((place, point) => place < 0 && weight[point] !== 0);
    return {
      sign,
      weight: isLost ? weight.map((value, point) => (places[point] < 0 ? 0 : value)) : weight,
      target: places.map((place, point) => (place < 0 ? point : place)),
    };
  }

  /** (x_gained − x_lost) ∂_lost, or one of its halves. An x that is NONE is 1, and one that is not counted is 1 + u. */
  private makeFlow(
    lost: Slot,
    gained: Slot,
    gains: boolean,
    loses: boolean,
  ): { stencils: Stencil[]; boundary?: Boundary } {
    const [isLostCounted, isGainedCounted] = [lost, gained].map((slot) => this.isCounted[slot] === true);
    const step = this.step(isLostCounted ? lost : NONE, isGainedCounted ? gained : NONE);
    let weight = this.points.counts[lost] ?? this.ones;
    let boundary: Boundary | undefined;
    if (gains && step.some(Boolean)) {
      const [places, whole] = [this.shifted(step), weight];
      const blocked: number[] = [];
      for (let point = 0; point < places.length; point++)
        if (places[point] < 0 && whole[point] > 0) blocked.push(point);
      if (blocked.length > 0) weight = whole.slice();
      for (const point of blocked) weight[point] = 0;
      const points = Int32Array.from(blocked.filter((point) => this.orders[point] === 0));
      if (points.length > 0) boundary = { step, points, weights: Float64Array.from(points, (point) => whole[point]) };
    }
    const stencils: Stencil[] = [];
    if (loses && lost !== NONE) stencils.push({ sign: -1, weight });
    const ofOne = Number(gains && !isGainedCounted) - Number(loses && !isLostCounted);
    if (ofOne < 0) stencils.push(this.moving(-1, weight, this.step(lost, NONE)));
    if (gained !== NONE) stencils.push(this.moving(1, weight, this.step(lost, gained)));
    if (ofOne > 0) stencils.push(this.moving(1, weight, this.step(lost, NONE)));
    return { stencils, boundary };
  }
}
