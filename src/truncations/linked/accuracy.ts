import { largestDifference, scale } from '../../numerics/vectors.js';
import { firstMoments } from '../../problem/observables.js';
import type { Ends } from './ends.js';

/** In time courses of the built-in models, the error of a result was up to about this many times that of the rates. */
const USUAL_GAIN = 3;
/** More would be a measure of the cut-off or of rounding, and not of the cells. */
const LARGEST_GAIN = 300;

function kindSizes({ space, schema }: Ends, y: Float64Array): number[] {
  return firstMoments(schema, space.moments(y));
}

/** How much each end matters, relative to its kind of node or link. A variance of 1 is that of a whole neighbourhood. */
export function weightsOfEnds(ends: Ends, y: Float64Array): Float64Array {
  const { space, classOf, others } = ends;
  const units = space.involvement.units(kindSizes(ends, y));
  const weights = new Float64Array(ends.size);
  classOf.forEach((classes, far) => {
    const counts = others.points.counts[far];
    for (const offset of space.offsets) {
      for (let end = 0; end < weights.length; end++)
        weights[end] += ((counts[end] + 1) * Math.abs(y[offset + classes[end]])) / units[offset + classes[end]];
    }
  });
  const variance = weights.reduce((sum, weight, end) => sum + weight * (1 + others.points.levels[end]), 0);
  return scale(weights, variance > 0 ? 1 / variance : 0);
}

/**
 * What shared cells cost in accuracy. The rates err by the contrast between classes, times the share of their variance
 * that the cells hide. A result errs by that times a gain, which is large near a threshold. For a steady state the gain
 * is measured, from how far the state moves when the cells are split.
 */
export class Accuracy {
  gain = USUAL_GAIN;
  /** The largest error of the rates with which a solution has been accepted. */
  private accepted = 0;
  private coarser: { sizes: number[]; ofRates: number } | undefined;

  get error(): number {
    return this.gain * this.accepted;
  }

  accept(ofRates: number): void {
    this.accepted = Math.max(this.accepted, ofRates);
  }

  /** For the next system of a time course, which keeps the errors that it has made. */
  continued(): Accuracy {
    return Object.assign(new Accuracy(), { accepted: this.accepted });
  }

  /** For a system that is to find this state again. */
  refining(ends: Ends, y: Float64Array, ofRates: number): Accuracy {
    return Object.assign(new Accuracy(), { gain: this.gain, coarser: { sizes: kindSizes(ends, y), ofRates } });
  }

  /** Takes the first state that the system has found. */
  calibrate(ends: Ends, y: Float64Array, ofRates: number): void {
    const { coarser } = this;
    this.coarser = undefined;
    if (!coarser || !(coarser.ofRates > 2 * ofRates)) return;
    const moved = largestDifference(kindSizes(ends, y), coarser.sizes);
    this.gain = Math.min(LARGEST_GAIN, Math.max(this.gain, moved / (coarser.ofRates - ofRates)));
  }
}
