import { NONE, type NodeType } from '../model/format/schema.js';
import { heap, type Address } from '../numerics/heap.js';
import { Passes } from '../numerics/passes.js';
import { scale } from '../numerics/vectors.js';
import { BandMatrix } from './band-matrix.js';
import { layOutBands, passesOf, type Band } from './bands.js';
import type { Stencil } from './basis.js';
import { Closures } from './closures.js';
import type { Space } from './space.js';
import type { Expansion, Moment } from './terms.js';

/** A linear function of one type's classes, weighted first by an event's rate unless that is NONE. */
interface Sum {
  type: NodeType;
  weighted: number;
  weights: Float64Array;
  /** The points that the weights belong to, where they are few. */
  points?: Int32Array;
}

/**
 * A list of terms on a space: the part of a system that does not depend on the rates.
 *
 * A flow that is blocked at the boundary of the space is made up for by the other classes, which flow faster by as much.
 * The nodes and links of each kind then change exactly as without a boundary, and whatever the model conserves is conserved.
 */
export class Layout {
  readonly bands: Band[];
  private readonly bandOfTerm: number[];
  private readonly closures: Closures;
  private readonly sums: Sum[] = [];
  /** For each band with a boundary, the sums that are its whole flow and the blocked part. */
  private readonly boundaries: { band: number; whole: number; blocked: number }[];
  private readonly matrices = new Map<string, BandMatrix>();
  /** The multiplications of the sums. */
  readonly cost: number;
  /** The bands and sums read their sources: the unknowns, and then the classes that each local event's rate has weighted. */
  readonly sourceSize: number;
  readonly weightedStarts: number[] = [];
  private readonly bandPasses: Passes;
  private readonly sumPasses: Passes;

  /** The other classes make up for a blocked flow by a factor of at most `largestBoost`. */
  constructor(
    readonly space: Space,
    readonly expansion: Expansion,
    private readonly largestBoost = 1e9,
  ) {
    const { bases } = space;
    const placeOf = (sum: Sum): number => {
      const known = this.sums.findIndex(
        ({ type, weighted, weights }) => type === sum.type && weighted === sum.weighted && weights === sum.weights,
      );
      return known >= 0 ? known : this.sums.push(sum) - 1;
    };
    const placeOfMoment = ({ type, slots, event = NONE }: Moment): number =>
      placeOf({ type, weighted: event, weights: bases[type].momentWeights(slots) });
    const isCounted = bases.every((basis) => !basis.isCounted.includes(false));
    ({ bands: this.bands, bandOfTerm: this.bandOfTerm } = layOutBands(space, expansion.terms));
    this.closures = new Closures(expansion.terms, placeOfMoment, isCounted ? bases[0].points.top : 1e5);
    this.boundaries = this.bands.flatMap(({ operator: { from: type, lost }, weighted, boundary }, band) => {
      if (!boundary) return [];
      const whole = placeOfMoment({ type, slots: lost === NONE ? [] : [lost], event: weighted });
      return { band, whole, blocked: placeOf({ type, weighted, weights: boundary.weights, points: boundary.points }) };
    });
    this.sourceSize = expansion.events.reduce((start, { isLocal, actor }, event) => {
      this.weightedStarts[event] = start;
      return isLocal ? start + bases[space.schema.typeOf(actor)].points.size : start;
    }, space.size);
    const startOf = (type: NodeType, weighted: number): number => this.weightedStarts[weighted] ?? space.offsets[type];
    this.bandPasses = new Passes(
      this.bands.map((band) =>
        passesOf(band, startOf(band.operator.from, band.weighted), space.offsets[band.equation]),
      ),
    );
    this.sumPasses = new Passes([
      this.sums.map(({ type, weighted, weights, points }, to) => {
        return { weights, sign: 1, from: startOf(type, weighted), to, isSum: true, places: points };
      }),
    ]);
    [this.cost] = this.sumPasses.costs;
  }

  sumsOf(sources: Address): number[] {
    const values = heap.zeros(this.sums.length);
    this.sumPasses.apply([1], sources, values);
    return heap.list(values, this.sums.length);
  }

  /** slope += the bands from `first` to before `end`, at these coefficients. Returns the multiplications done. */
  addBands(
    coefficients: readonly number[],
    sources: Address,
    slope: Address,
    first = 0,
    end = coefficients.length,
  ): number {
    this.bandPasses.apply(coefficients, sources, slope, first, end);
    let cost = 0;
    for (let band = first; band < end; band++) if (coefficients[band] !== 0) cost += this.bandPasses.costs[band];
    return cost;
  }

  /** The coefficient of each band. */
  coefficients(sums: readonly number[], front: readonly number[]): number[] {
    const coefficients = this.unboosted(sums, front);
    for (const { band, whole, blocked } of this.boundaries)
      coefficients[band] *= this.boost(sums[whole], sums[blocked]);
    return coefficients;
  }

  /** For each band, the share of its flow that the boundary blocks. */
  blockedShares(sums: readonly number[]): number[] {
    const shares = this.bands.map(() => 0);
    for (const { band, whole, blocked } of this.boundaries)
      shares[band] = Math.min(1, Math.abs(sums[blocked] / sums[whole])) || 0;
    return shares;
  }

  /** For each band, the derivative of its coefficient by each sum. */
  gradients(sums: readonly number[], front: readonly number[]): Float64Array[] {
    const gradients = this.bands.map(() => new Float64Array(sums.length));
    this.closures.forEachSlope(sums, front, (term, sum, slope) => (gradients[this.bandOfTerm[term]][sum] += slope));
    const coefficients = this.unboosted(sums, front);
    for (const { band, whole, blocked } of this.boundaries) {
      const boost = this.boost(sums[whole], sums[blocked]);
      scale(gradients[band], boost);
      if (!(sums[whole] > 0) || boost === this.largestBoost) continue;
      const slope = (coefficients[band] * boost ** 2) / sums[whole];
      gradients[band][blocked] += slope;
      gradients[band][whole] -= slope * (sums[blocked] / sums[whole]);
    }
    return gradients;
  }

  matrix(weightings: readonly Stencil[][]): BandMatrix {
    const shape = weightings.map((stencils) => stencils.length).join();
    if (!this.matrices.has(shape)) this.matrices.set(shape, new BandMatrix(this.space, this.bands, weightings));
    return this.matrices.get(shape)!;
  }

  private unboosted(sums: readonly number[], front: readonly number[]): number[] {
    const coefficients = this.bands.map(() => 0);
    const ofTerms = this.closures.coefficients(sums, front);
    for (let term = 0; term < ofTerms.length; term++) coefficients[this.bandOfTerm[term]] += ofTerms[term];
    return coefficients;
  }

  private boost(whole: number, blocked: number): number {
    return whole > 0 ? Math.min(this.largestBoost, whole / Math.max(0, whole - blocked)) : 1;
  }
}
