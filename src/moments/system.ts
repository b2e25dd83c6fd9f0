import { fastestRate, type Rates } from '../model/compile/events.js';
import { readsTime } from '../model/rates/expression.js';
import type { Linearisation } from '../numerics/jacobian.js';
import type { System } from '../numerics/system.js';
import type { Work } from '../numerics/work.js';
import type { Moments } from '../problem/observables.js';
import type { Start } from '../problem/start.js';
import type { Involvement } from './involvement.js';

/** From the size of each kind, the size against which it has to be accurate. */
export type Followed = (sizes: readonly number[]) => readonly number[];

/** Closed equations for a network's moments, at one level of truncation. */
export interface MomentSystem {
  readonly size: number;
  readonly work: Work;
  /** The cut-off or the order. */
  readonly level: number;
  readonly involvement: Involvement;
  /** A rate that is negative or not finite counts as 0 here, since a trial step may stray. `checkRates` reports it. */
  derivative(t: number, y: Float64Array, rates: Rates, out: Float64Array): void;
  jacobian(t: number, y: Float64Array, rates: Rates, followed?: Followed): Linearisation;
  /** How often each event happens, per node of the network. */
  eventRates(t: number, y: Float64Array, rates: Rates): number[];
  checkRates(t: number, y: Float64Array, rates: Rates): void;
  /** Mends, in place, links that rounding has made differ between their two ends. It says whether it did. */
  symmetrise?(y: Float64Array): boolean;
  /** Changes y in place, as little as it can, so that it has these nodes and link ends. */
  restore?(y: Float64Array, wanted: Moments): void;
  initial(start: Start): Float64Array;
  moments(y: Float64Array): Moments;
  /** The numbers of another system of the same truncation, less those that this one lacks, and padded with zeros. */
  adopt(y: Float64Array, from: MomentSystem): Float64Array;
}

/** The equations at these rates, as the numerical methods take them. */
export function atRates(system: MomentSystem, rates: Rates, followed?: Followed): System {
  return {
    size: system.size,
    work: system.work,
    rateScale: fastestRate(rates),
    isDriven: rates.expressions.some(readsTime),
    derivative: (t, y, out) => system.derivative(t, y, rates, out),
    jacobian: (t, y) => system.jacobian(t, y, rates, followed),
  };
}
