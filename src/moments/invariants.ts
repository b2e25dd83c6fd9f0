import type { ModelEvent, Rates } from '../model/compile/events.js';
import { mixesAll } from '../model/compile/transitions.js';
import type { LinkEnd } from '../model/format/schema.js';
import { readsNetwork, readsTime } from '../model/rates/expression.js';
import type { Invariants } from '../numerics/jacobian.js';
import { projection, vanishingCombinations, type Projection } from '../numerics/projection.js';
import { addScaled, dot, entrywise, irregular } from '../numerics/vectors.js';
import { opportunities } from '../problem/observables.js';
import type { Space } from './space.js';

export interface InvariantSearch {
  space: Space;
  /** Those that act. */
  events: readonly ModelEvent[];
  rates: Rates;
  y: Float64Array;
  units: Float64Array;
  derivative(y: Float64Array): Float64Array;
  /** At a steady state: 1 for unknowns that a projection must not move. */
  isFixed?: Uint8Array;
}

/** The latest search on each space. One that found nothing holds at other rates too. */
const searches = new WeakMap<Space, { situation: string; rates: Rates; found: Float64Array[] }>();

/**
 * The proportions in which unknowns share a correction. A class of a common kind, however empty, counts for more than
 * one of a rare kind, which its rounding would swamp.
 */
export function occupancy(y: Float64Array, units: Float64Array, isFixed?: Uint8Array): Float64Array {
  const shares = new Float64Array(y.length);
  for (let index = 0; index < y.length; index++) {
    if (y[index] !== 0 && !isFixed?.[index]) shares[index] = Math.abs(y[index]) + 1e-12 * units[index];
  }
  return shares;
}

/** The sums of the kinds that stay as they are in several states near y, though their classes do not. */
function conservedSums(
  kinds: readonly Float64Array[],
  { y, derivative }: InvariantSearch,
  symmetrise: Projection,
  mobility: Float64Array,
): Float64Array[] {
  const slopes = Array.from({ length: kinds.length + 1 }, (_, trial) =>
    derivative(addScaled(y.slice(), 0.05, symmetrise(entrywise(irregular(y.length, trial), mobility)))),
  );
  // Each kind is measured against all that its classes gain and lose, so that a rare one is judged like any other.
  const turnover = slopes[0].map(Math.abs);
  const scales = kinds.map((kind) => dot(kind, turnover) || 1);
  const rows = kinds.map((kind, at) => Float64Array.from(slopes, (slope) => dot(kind, slope) / scales[at]));
  const amounts = y.map(Math.abs);
  return vanishingCombinations(rows, 1e-11).flatMap((combination) => {
    const weights = combination.map((weight, at) => (Math.abs(weight) > 1e-9 ? weight / scales[at] : 0));
    const sum = sumOf(kinds, weights);
    // Where all degrees are equal, some sums are zero in every class, and hold nothing but rounding.
    const gross = dot(sumOf(kinds, weights.map(Math.abs)), amounts);
    return dot(sum.map(Math.abs), amounts) > 1e-8 * gross ? [sum] : [];
  });
}

function sumOf(functionals: readonly Float64Array[], weights?: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(functionals[0].length);
  functionals.forEach((functional, at) => addScaled(sum, weights?.[at] ?? 1, functional));
  return sum;
}

/**
 * What the equations conserve, as far as that can be found cheaply: the nodes; links counted from either side agree;
 * a network whose links never move keeps its degrees; and other sums of nodes and links, which are found by trial.
 */
export function findInvariants(search: InvariantSearch): Invariants<Projection> {
  const { space, rates, y, units, isFixed } = search;
  const { schema, bases } = space;
  const stateCount = schema.states.length;
  const moments = space.moments(y);
  // At rest an absent kind stays away, and so the events that need it do not happen.
  const events = search.events.filter((event) => !isFixed || opportunities(event, moments) !== 0);
  const mobility = occupancy(y, units, isFixed);
  const ofEnds = ({ state, slot }: LinkEnd): Float64Array => space.functional(state, slot);
  const kinds = [
    ...schema.states.map((_, state) => space.functional(state)),
    ...schema.linkKinds.map(({ ends }) => ofEnds(ends[0])),
  ];
  const unlike = schema.linkKinds.filter(({ multiplicity }) => multiplicity === 1);
  const symmetries = unlike.map(({ ends }) => addScaled(ofEnds(ends[0]), -1, ofEnds(ends[1])));
  const nodes = sumOf(kinds.slice(0, stateCount));
  const links = sumOf(
    kinds.slice(stateCount),
    schema.linkKinds.map(({ multiplicity }) => 2 / multiplicity),
  );
  const totals = events.some(({ linkGain }) => linkGain !== 0) ? [nodes] : [nodes, links];

  // Leaving out the commonest kind in each total leaves only other sums to be found.
  const sizes = kinds.map((kind) => dot(kind, y));
  const commonest = [sizes.slice(0, stateCount), sizes.slice(stateCount)].map(
    (group, at) => at * stateCount + group.indexOf(Math.max(...group)),
  );
  const there = kinds.filter((_, kind) => sizes[kind] > 0 && !commonest.slice(0, totals.length).includes(kind));
  const situation = `${there.map((kind) => kinds.indexOf(kind))} ${events.length}`;
  const known = searches.get(space);
  const isConstant = !rates.expressions.some((rate) => readsTime(rate) || readsNetwork(rate));
  const holds = known?.situation === situation && (known.found.length === 0 || (known.rates === rates && isConstant));
  const found = holds ? known.found : conservedSums(there, search, projection(symmetries, mobility), mobility);
  searches.set(space, { situation, rates, found });

  const keepsDegrees =
    !events.some(({ movesLinks }) => movesLinks) &&
    bases.every((basis) => basis === bases[0] && new Set(basis.isCounted).size === 1);
  const functionals = [...symmetries, ...totals, ...found];
  const changes = events.flatMap(({ transitions }) => transitions);
  const present = [...schema.states.keys()].filter((state) => moments(state) > 0);
  return {
    project: projection(functionals, mobility, keepsDegrees ? space.levels() : undefined),
    count: functionals.length,
    complete: mixesAll(changes, present),
  };
}
