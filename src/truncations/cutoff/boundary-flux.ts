// The flux that would leave the classes that are kept. It bounds the error of a finite state projection.
import { fastestRate, type Rates } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import type { Basis, Boundary } from '../../moments/basis.js';
import type { LatticeSystem } from '../../moments/lattice-system.js';
import { memoise } from '../../numerics/memoise.js';
import { firstMoments, meanDegreeOf } from '../../problem/observables.js';
import type { State } from '../truncation.js';

export interface BoundaryFlux {
  boundary: Boundary;
  basis: Basis;
  /** The flux that each point of the boundary would have, relative to its kind of node or link, and their sum. */
  flows: Float64Array;
  total: number;
}

/** Where links pile up or a kind fades for good, one that is rarer than this is not followed to degrees far beyond those of the other nodes. */
const SMALLEST_UNIT_FAR_OUT = 1e-3;
const NOTICEABLE_SHARE = 1e-9;
const FAINT_RATE = 1e-14;
/** What a blocked share counts for, and the most by which that raises a flow, so that rounding is not followed. */
const FADING_RATE = { weight: 1e-3, most: 1e6 };

export function unitsOf({ system, y, toleranceWeights }: State): Float64Array {
  const sizes = firstMoments((system as LatticeSystem).space.schema, system.moments(y));
  return system.involvement.units(sizes.map((size, kind) => size * (toleranceWeights?.[kind] ?? 1)));
}

function lastNoticeable(shares: Float64Array): number {
  let point = shares.length - 1;
  while (point > 0 && !(shares[point] > NOTICEABLE_SHARE)) point--;
  return point;
}

/**
 * A rate that reads the neighbourhood can die down while its kind of link stays. A class that is trapped at the boundary would
 * then fire for ever, and wear a frozen state away. So such a flow also counts by its share of all that the rule still does.
 */
function weightOfFadingRate(total: number, blockedShare: number): number {
  return total > 0 ? Math.max(1, Math.min(FADING_RATE.most, (FADING_RATE.weight * blockedShare) / total)) : 1;
}

/** Flows past `maxDegree` are blocked on purpose, and do not count. */
export function boundaryFluxes(state: State, t: number, rates: Rates, maxDegree: number): BoundaryFlux[] {
  const system = state.system as LatticeSystem;
  const { space } = system;
  const units = unitsOf(state);
  const flowing = system.flowing(t, state.y, rates);
  // Links that go to a state of vanishing share pile up on ever fewer nodes, where no set of classes could follow them.
  const usualGain = fastestRate(rates) * (1 + meanDegreeOf(space.schema, system.moments(state.y)));
  const isPiling = flowing.some(
    ({ band: { operator }, coefficient }) =>
      operator.lost === NONE && operator.gained !== NONE && coefficient > usualGain,
  );
  const noticeable = space.bases.map(({ points }, at) => points.levels[lastNoticeable(space.block(state.y, at))]);
  const isFading = state.toleranceWeights?.some((weight) => weight > 1);
  const farOut = isPiling || isFading ? 30 + 2 * Math.max(...noticeable) : Infinity;
  const moment = memoise(system.moments(state.y));
  return flowing.flatMap(({ band: { boundary, operator, weighted }, coefficient, source, blocked }) => {
    if (!boundary || (weighted !== NONE && !(rates.rates[weighted] > 0))) return [];
    const { from, lost } = operator;
    const [basis, own] = [space.bases[from], space.schema.stateOf(from)];
    const rise = boundary.step.reduce((sum, part) => sum + part);
    const meanWeight = lost === NONE ? 1 : moment(own, lost) / moment(own);
    const scale = Math.max(1, meanWeight || 0) * (weighted === NONE ? 1 : rates.rates[weighted]);
    // A flow that a vanishing kind drives matters only where it gives a node its first neighbour in some state.
    const isFaint = weighted === NONE && coefficient < FAINT_RATE * fastestRate(rates);
    const gained = basis.points.counts[operator.gained];
    const flows = new Float64Array(boundary.points.length);
    let total = 0;
    for (let at = 0; at < flows.length; at++) {
      const point = boundary.points[at];
      if (isFaint && gained?.[point] !== 0) continue;
      const level = basis.points.levels[point] + rise;
      const unit = Math.max(units[space.offsets[from] + point], level > farOut ? SMALLEST_UNIT_FAR_OUT : 0);
      // An error of either sign is trapped at a boundary, and could outlast a kind that fades.
      if (level <= maxDegree) total += flows[at] = Math.abs(boundary.weights[at] * source[point]) / (scale * unit);
    }
    const weight = weighted === NONE ? 1 : weightOfFadingRate(total, blocked);
    return { boundary, basis, flows: weight > 1 ? flows.map((flow) => weight * flow) : flows, total: weight * total };
  });
}
