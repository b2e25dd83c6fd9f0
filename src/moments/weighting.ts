import type { ModelEvent, Rates } from '../model/compile/events.js';
import { constant, readsNetwork, readsTime, type Expression } from '../model/rates/expression.js';
import { polynomialDegree } from '../model/rates/polynomial.js';
import type { Work } from '../numerics/work.js';
import type { Basis, Stencil } from './basis.js';
import { Lattice } from './lattice.js';
import type { Space } from './space.js';
import { rateAt, usableRate, type Surroundings } from './varying-rates.js';

/** The weighting of each event whose rate reads the neighbourhood. */
export class Weightings {
  /** Those of the latest rates, as far as they depend on nothing else. */
  private fixed: { rates: Rates; weightings: Stencil[][] } | undefined;

  constructor(
    private readonly space: Space,
    private readonly events: readonly ModelEvent[],
  ) {}

  at(rates: Rates, surroundings: Surroundings, work?: Work): Stencil[][] {
    if (this.fixed?.rates !== rates) this.fixed = { rates, weightings: [] };
    const weightings = this.fixed.weightings.slice();
    this.events.forEach(({ isLocal, actor }, event) => {
      if (!isLocal || weightings[event]) return;
      const rate = rates.expressions[event] ?? constant(rates.rates[event]);
      const basis = this.space.bases[this.space.schema.typeOf(actor)];
      weightings[event] = weighting(basis, rate, surroundings);
      if (readsTime(rate) || readsNetwork(rate)) work?.add(20 * basis.points.size);
      else this.fixed!.weightings[event] = weightings[event];
    });
    return weightings;
  }
}

/**
 * The map that weights each class by a rate F. Where neighbours are counted that is a product. In a series n is the
 * operator x∂, and a polynomial F takes the coefficient at p to p − l with the weight C(p, l) (∇ˡF)(p), in which ∇ is
 * the backward difference.
 */
function weighting(basis: Basis, rate: Expression, surroundings: Surroundings): Stencil[] {
  const { points, isCounted, ones } = basis;
  const values = rateAt(rate, surroundings, points);
  const weight = typeof values === 'number' ? ones.map(() => usableRate(values)) : Float64Array.from(values);
  if (isCounted.includes(true)) {
    for (let point = 0; point < weight.length; point++) weight[point] = usableRate(weight[point]);
    return [{ sign: 1, weight }];
  }
  const lowerings = new Lattice(isCounted.length, Math.min(points.top, polynomialDegree(rate)));
  const differences = [weight];
  return Array.from(lowerings.levels, (_, index): Stencil => {
    if (index === 0) return { sign: 1, weight };
    const lowering = lowerings.pointAt(index);
    const axis = lowering.findIndex((count) => count > 0);
    const earlier = differences[lowerings.indexOf(lowering.with(axis, lowering[axis] - 1))];
    const below = basis.shifted(lowering.map((_, each) => -Number(each === axis)));
    const places = basis.shifted(lowering.map((count) => -count));
    const difference = (differences[index] = earlier.map((value, point) =>
      places[point] < 0 ? 0 : value - earlier[below[point]],
    ));
    const choose = (point: number): number =>
      lowering.reduce((product, count, each) => {
        for (let taken = 0; taken < count; taken++) product *= (points.counts[each][point] - taken) / (taken + 1);
        return product;
      }, 1);
    return {
      sign: 1,
      weight: difference.map((value, point) => value * choose(point)),
      target: places.map((place, point) => (place < 0 ? point : place)),
    };
  });
}
