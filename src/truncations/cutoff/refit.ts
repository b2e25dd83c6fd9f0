// Moves each face of a region to where the classes on it hold about as little as is wanted.
import type { LatticeSystem } from '../../moments/lattice-system.js';
import type { State } from '../truncation.js';
import { unitsOf, type BoundaryFlux } from './boundary-flux.js';
import type { Region } from './region.js';

/** For each set of the region and each sum, the share of their kinds that the classes with that sum hold. */
function profiles(region: Region, states: readonly State[], meanDegree: number): Float64Array[] {
  const { space } = states[0].system as LatticeSystem;
  const { points } = space.bases.find(({ isCounted }) => isCounted.includes(true))!;
  const masses = new Float64Array(points.size);
  for (const state of states) {
    const units = unitsOf(state);
    space.bases.forEach((basis, each) => {
      for (let point = 0, at = space.offsets[each]; basis.points === points && point < points.size; point++, at++)
        masses[point] = Math.max(masses[point], Math.abs(state.y[at]) / units[at]);
    });
  }
  const totals = region.high.map((high) => new Float64Array(high + 1));
  for (let point = 0; point < points.size; point++) {
    // A hub counts for more than its share, as it does in the closures.
    const mass = masses[point] * Math.max(1, points.levels[point] / (1 + meanDegree));
    const sums = region.sumsOf((axis) => points.counts[axis][point]);
    for (let set = 0; set < sums.length; set++) totals[set][sums[set]] += mass;
  }
  return totals;
}

/** The flow that each lower and each upper face blocks. */
function blockedFlows(region: Region, boundaries: readonly BoundaryFlux[]): number[][] {
  const [below, above] = [region.low.map(() => 0), region.high.map(() => 0)];
  for (const { boundary, basis, flows } of boundaries) {
    boundary.points.forEach((point, at) => {
      const sums = region.sumsOf((axis) => basis.points.counts[axis][point] + boundary.step[axis]);
      for (let set = 0; set < sums.length; set++) {
        if (sums[set] < region.low[set]) below[set] += flows[at];
        if (sums[set] > region.high[set]) above[set] += flows[at];
      }
    });
  }
  return [below, above];
}

/** `states` are on the points of the region. A face moves out until it would block about `wanted`, or if it `mayShrink`, in. */
export function refit(
  region: Region,
  states: readonly State[],
  boundaries: readonly BoundaryFlux[],
  { wanted, mayShrink, meanDegree }: { wanted: number; mayShrink: boolean; meanDegree: number },
): void {
  const [shares, blocked, { top }] = [profiles(region, states, meanDegree), blockedFlows(region, boundaries), region];
  [region.low, region.high].forEach((bounds, side) => {
    const outwards = 2 * side - 1;
    for (let set = 1; set < bounds.length; set++) {
      const [profile, bound] = [shares[set], bounds[set]];
      if (blocked[side][set] > wanted) {
        // Mass piles up on the face itself, so the decay is read further in.
        const depth = 1 + Math.floor(bound / 16);
        const [near, far] = [1, 2].map((steps) => profile[bound - outwards * steps * depth]);
        const decay = near > 0 && far > 0 ? Math.min(0.99, (near / far) ** (1 / depth)) : 0.1;
        const length = Math.ceil(Math.log(wanted / blocked[side][set]) / Math.log(decay));
        bounds[set] = Math.max(0, bound + outwards * Math.min(length, 3 + Math.floor((side ? bound : top) / 2)));
      } else if (mayShrink) {
        let [last, tail] = [bound, profile[bound]];
        while (tail < wanted) tail += profile[(last -= outwards)];
        // One layer more is kept, since a flow that is too slow to fill it must still find it there.
        if (last !== bound) bounds[set] = last + outwards;
      }
    }
  });
}
