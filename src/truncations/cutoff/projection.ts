import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Rates } from '../../model/compile/events.js';
import { Basis } from '../../moments/basis.js';
import { countedAxes, type CountedAxes } from '../../moments/counted-axes.js';
import { LatticeSystem } from '../../moments/lattice-system.js';
import { Lattice, latticeSize } from '../../moments/lattice.js';
import { Layout } from '../../moments/layout.js';
import { PointCollector, PointSet } from '../../moments/point-set.js';
import { Space } from '../../moments/space.js';
import type { MomentSystem } from '../../moments/system.js';
import { Failure } from '../../numerics/failure.js';
import { fromWeights } from '../../problem/degrees.js';
import { linksMove } from '../../problem/problem.js';
import type { Stats } from '../../problem/results.js';
import type { Start } from '../../problem/start.js';
import { Truncation, type Solved, type State, type TruncationRequest } from '../truncation.js';
import { boundaryFluxes } from './boundary-flux.js';
import { belowCutoff, canExceed, CutOffSystem, givenCutoffStats, massAtDegree } from './given.js';
import { refit } from './refit.js';
import { Region } from './region.js';
import { largestDegree, visitSupport } from './support.js';

/** As fractions of the tolerance: the flux that the boundary may block, and what each face blocks once it has been moved. */
const BLOCKED = 0.3;
const KEPT = 3e-3;
/** The same for one class of the start, against its kind. */
const KEPT_AT_START = 1e-4;
/** Dropping classes pays only in a system of some size. */
const SMALLEST_PRUNED = 1000;

/**
 * The neighbourhood ODEs by finite state projection: on the classes that hold mass, a region that moves with the
 * solution. Only the slots that bear on an event are counted. A `maxDegree` is an upper bound on the region.
 */
export class FiniteStateProjection extends Truncation {
  readonly advice = 'Use the method simulation or the rougher pair, or a larger tolerance.';
  private readonly maxDegree = this.request.options.maxDegree ?? Infinity;
  private readonly axes: CountedAxes;
  private readonly unknownsPerPoint: number;

  constructor(request: TruncationRequest) {
    super(request);
    const { states, nodeTypes, slots } = this.problem.schema;
    // The closures that two states report need every second moment.
    const isWhole = states.length <= 2 || request.wantsClasses || this.maxDegree < Infinity;
    this.axes = isWhole
      ? { isReader: nodeTypes.map(() => true), isCounted: slots.map(() => true) }
      : countedAxes(request.expansion);
    const { isReader, isCounted } = this.axes;
    this.unknownsPerPoint = isReader.filter(Boolean).length * (1 + isCounted.filter((is) => !is).length);
  }

  first(): MomentSystem {
    return this.systemOf(this.withSupport(this.regionOf(), this.problem.start));
  }

  containing(system: MomentSystem, start?: Start): MomentSystem {
    return this.systemOf(start ? this.withSupport(this.regionOf(system), start) : this.regionOf(system));
  }

  override boundaryFlux(state: State, t: number, rates: Rates): number {
    return (
      Math.max(0, ...boundaryFluxes(state, t, rates, this.maxDegree).map(({ total }) => total)) /
      (BLOCKED * this.tolerance)
    );
  }

  override expanded(state: State, t: number, rates: Rates, earlier = state.y, isRepeat = false): State {
    const prunes = !isRepeat && state.y.length > SMALLEST_PRUNED && !this.request.variesMeanDegree;
    const system = this.systemOf(this.refitted(state, t, rates, earlier, prunes));
    const y = system.adopt(earlier, state.system);
    return { system, y: prunes ? system.space.restore(y, state.system.moments(earlier)) : y };
  }

  override pruned(state: State, t: number, rates: Rates): State | undefined {
    if (state.y.length <= SMALLEST_PRUNED || this.request.variesMeanDegree) return undefined;
    const points = this.refitted(state, t, rates, state.y, true).size;
    return points * this.unknownsPerPoint < 0.8 * state.y.length ? this.expanded(state, t, rates) : undefined;
  }

  override massAtCutoff(state: State): number {
    return massAtDegree(
      state,
      this.maxDegree < Infinity ? this.maxDegree : state.system.level - Number(this.axes.isCounted.includes(false)),
    );
  }

  override checkStart(): void {
    const { start, model } = this.problem;
    if (!this.axes.isCounted.includes(true)) return;
    const top = Math.min(this.maxDegree, largestDegree(start.degrees, this.tolerance));
    // Where links move, a hub's degree sweeps through all that lie below it.
    const swept = linksMove(this.problem) && top > 10 * (start.degrees.mean + 10);
    const unknowns = swept
      ? this.axes.isReader.filter(Boolean).length * latticeSize(this.axes.isCounted.filter(Boolean).length, top)
      : 0;
    if (top <= LIMITS.maxDegree && unknowns <= LIMITS.activeUnknowns) return;
    const limit =
      top > LIMITS.maxDegree
        ? `a cut-off of ${LIMITS.maxDegree}`
        : `${LIMITS.activeUnknowns} classes, which a hub that loses its links would pass`;
    throw new InputError(
      `The start has degrees up to ${top}, but with ${model.states.length} states the ODEs are limited to ${limit}. Use the method simulation or pair.`,
    );
  }

  stats({ system, massAtCutoff }: Omit<Solved, 'y'>): Partial<Stats> {
    if (this.maxDegree < Infinity) return givenCutoffStats(this, this.maxDegree, massAtCutoff);
    // The start's region, and not the last one, which may have shrunk as links were cut.
    const isCut = canExceed(this.problem, largestDegree(this.problem.start.degrees, this.tolerance));
    return { maxDegree: system.level, massAtCutoff: isCut ? massAtCutoff : 0 };
  }

  private refitted(state: State, t: number, rates: Rates, earlier: Float64Array, mayShrink: boolean): Region {
    const region = this.regionOf(state.system);
    refit(region, [state, { ...state, y: earlier }], boundaryFluxes(state, t, rates, this.maxDegree), {
      // However many faces there are, the one that blocks most must move.
      wanted: Math.min(KEPT, BLOCKED / (2 * region.high.length)) * this.tolerance,
      mayShrink,
      meanDegree: this.problem.start.degrees.mean,
    });
    return region;
  }

  /** The least region that holds a system, or an empty one. */
  private regionOf(system?: MomentSystem): Region {
    const { isReader, isCounted } = this.axes;
    const keepsDegrees = !isCounted.includes(false) && !linksMove(this.problem);
    const axes = [...isCounted.keys()].filter((axis) => isCounted[axis]);
    const region = new Region(isCounted.length, axes, keepsDegrees ? new Set() : undefined);
    const points = (system as LatticeSystem | undefined)?.space.bases[Math.max(0, isReader.indexOf(true))].points;
    for (let point = 0; points && point < points.size; point++) region.include((axis) => points.counts[axis][point]);
    return region;
  }

  private withSupport(region: Region, start: Start): Region {
    const { isCounted } = this.axes;
    const posed = this.maxDegree < Infinity ? belowCutoff(start, this.maxDegree) : start;
    const least = KEPT_AT_START * this.tolerance;
    const top = Math.min(this.maxDegree, largestDegree(start.degrees, least));
    const everyDegree = { ...start, states: undefined, degrees: fromWeights('', new Float64Array(top + 1).fill(1)) };
    for (const each of this.request.variesMeanDegree ? [posed, everyDegree] : [posed]) {
      let count = 0;
      visitSupport(this.problem.schema, each, isCounted, least, (point) => {
        region.include((axis) => point[axis]);
        this.checkSize(++count);
      });
    }
    return region;
  }

  private checkSize(points: number): void {
    const unknowns = points * this.unknownsPerPoint;
    if (unknowns > LIMITS.activeUnknowns)
      throw new Failure(
        'too large',
        `The neighbourhoods fill more than ${LIMITS.activeUnknowns} classes, which is the limit.`,
      );
  }

  /** Each counted neighbourhood also gets its first moment on every other axis. */
  private systemOf(region: Region): LatticeSystem {
    const { isReader, isCounted } = this.axes;
    const { problem, expansion, work } = this.request;
    region.high.forEach((high, set) => (region.high[set] = Math.min(high, this.maxDegree)));
    let count = 0;
    region.forEach(() => this.checkSize(++count));
    region.simplify(count);
    const points = new PointCollector(isCounted.length, count);
    region.forEach((point) => points.add(point));
    const { size, dimensions } = points;
    for (const axis of isCounted.flatMap((is, at) => (is ? [] : at))) {
      for (let index = 0; index < size; index++)
        points.add(points.coordinates.slice(index * dimensions, (index + 1) * dimensions).fill(1, axis, axis + 1));
    }
    const counted = new Basis(new PointSet(points), isCounted);
    if (counted.points.top > LIMITS.reachedDegree)
      throw new Failure('too large', `Degrees outgrow the cut-off ${LIMITS.maxDegree}, the largest within the limits.`);
    const summary = new Basis(
      new Lattice(dimensions, 1),
      isCounted.map(() => false),
    );
    const space = new Space(
      problem.schema,
      isReader.slice(0, expansion.equationCount).map((is) => (is ? counted : summary)),
    );
    work.add(300 * space.size);
    if (this.maxDegree < Infinity) return new CutOffSystem(new Layout(space, expansion), this.request, this.maxDegree);
    return new LatticeSystem(new Layout(space, expansion, 2), problem, work);
  }
}
