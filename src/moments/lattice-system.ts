import { actingEvents, type Rates } from '../model/compile/events.js';
import { NONE, type NodeType } from '../model/format/schema.js';
import { heap, type Address } from '../numerics/heap.js';
import { Jacobian } from '../numerics/jacobian.js';
import { memoise } from '../numerics/memoise.js';
import { addScaled, dot, entrywise, scale, type Trimmed } from '../numerics/vectors.js';
import type { Work } from '../numerics/work.js';
import { degreeProbabilities } from '../problem/degrees.js';
import { firstMoments, type Moments } from '../problem/observables.js';
import type { Problem } from '../problem/problem.js';
import type { Start } from '../problem/start.js';
import { applyStencils, type Band } from './bands.js';
import type { Stencil } from './basis.js';
import { findInvariants, occupancy } from './invariants.js';
import type { Involvement } from './involvement.js';
import type { Layout } from './layout.js';
import type { Space } from './space.js';
import { expandStart } from './starts.js';
import type { Followed, MomentSystem } from './system.js';
import { eventRate } from './terms.js';
import { checkVaryingRates, frontRates, networkReadings, surroundingsOf } from './varying-rates.js';
import { Weightings } from './weighting.js';

/** What an evaluation costs besides its loops, so that the limit on work also bounds the time of a tiny system. */
const OVERHEAD = 2000;

interface Flowing {
  band: Band;
  coefficient: number;
  /** The classes that it acts on. */
  source: Float64Array;
  /** The share of it that the boundary blocks. */
  blocked: number;
}

/** A list of terms on a space. Given its closures the system is linear, so its Jacobian is sparse plus low rank. */
export class LatticeSystem implements MomentSystem {
  readonly space: Space;
  readonly size: number;
  readonly level: number;
  private readonly weightings: Weightings;
  private alwaysValid: { rates: Rates; events: Set<number> } | undefined;

  constructor(
    readonly layout: Layout,
    private readonly problem: Pick<Problem, 'model' | 'events' | 'start'>,
    readonly work: Work,
  ) {
    this.space = layout.space;
    this.size = this.space.size;
    this.weightings = new Weightings(this.space, layout.expansion.events);
    this.level = Math.max(...this.space.bases.map(({ points }) => points.top));
  }

  get involvement(): Involvement {
    return this.space.involvement;
  }

  initial(start: Start): Float64Array {
    return expandStart(this.space, start);
  }

  moments(y: Float64Array): Moments {
    const { schema, represent } = this.layout.expansion;
    return (state, ...slots) => this.space.moment(y, represent({ type: schema.typeOf(state), slots }));
  }

  adopt(y: Float64Array, from: MomentSystem): Float64Array {
    return this.space.adopt(y, (from as LatticeSystem).space);
  }

  restore(y: Float64Array, wanted: Moments): void {
    this.space.restore(y, wanted);
  }

  symmetrise(y: Float64Array): boolean {
    return this.layout.expansion.isBalanced && this.space.symmetrise(y);
  }

  derivative(t: number, y: Float64Array, rates: Rates, out: Float64Array): void {
    this.evaluate(t, y, rates, this.moments(y), out);
  }

  eventRates(t: number, y: Float64Array, rates: Rates): number[] {
    const moments = this.moments(y);
    const { front, weightings } = this.ratesAt(t, rates, moments);
    const weighted = this.weightedClasses(y, weightings);
    const { schema, bases } = this.space;
    return this.problem.events.map((event, index) =>
      eventRate(schema, event, moments, ({ type, slots }) =>
        event.isLocal
          ? dot(bases[type].momentWeights(slots), weighted(type, index))
          : front[index] * moments(event.actor, ...slots),
      ),
    );
  }

  checkRates(t: number, y: Float64Array, rates: Rates): void {
    const { space, problem } = this;
    if (this.alwaysValid?.rates !== rates) this.alwaysValid = { rates, events: new Set() };
    checkVaryingRates(
      problem,
      rates,
      surroundingsOf(t, this.moments(y), this.space.schema),
      (event) => {
        const type = space.schema.typeOf(problem.events[event].actor);
        const { points, isCounted, orders } = space.bases[type];
        if (!isCounted.includes(true)) {
          // A series does not know its classes, so those with the degrees of the start stand in.
          const degrees = degreeProbabilities(problem.start.degrees, points.top);
          return { ...points, shares: Float64Array.from(points.levels, (level) => degrees[level]) };
        }
        const nodes = space.moment(y, { type, slots: [] });
        const counts = points.counts.map((axis, at) => (isCounted[at] ? axis : undefined));
        return {
          counts,
          levels: points.levels,
          shares: space.block(y, type).map((share, point) => (orders[point] > 0 ? 0 : share / nodes)),
        };
      },
      this.alwaysValid.events,
    );
  }

  /** The bands that flow in this state. */
  flowing(t: number, y: Float64Array, rates: Rates): Flowing[] {
    const { front, weightings } = this.ratesAt(t, rates, this.moments(y));
    const sources = this.weightedClasses(y, weightings);
    const sums = heap.within(() => this.layout.sumsOf(this.sourcesOf(heap.copyOf(y), weightings)));
    const [coefficients, blocked] = [this.layout.coefficients(sums, front), this.layout.blockedShares(sums)];
    return this.layout.bands.flatMap((band, index) =>
      coefficients[index] === 0
        ? []
        : {
            band,
            coefficient: coefficients[index],
            source: sources(band.operator.from, band.weighted),
            blocked: blocked[index],
          },
    );
  }

  jacobian(t: number, y: Float64Array, rates: Rates, followed: Followed = (sizes) => sizes): Jacobian {
    const { layout, space, work } = this;
    const { front, weightings } = this.ratesAt(t, rates, this.moments(y));
    const matrix = layout.matrix(weightings);
    const { values, varying } = heap.within(() => {
      const sources = this.sourcesOf(heap.copyOf(y), weightings);
      const sums = layout.sumsOf(sources);
      const coefficients = layout.coefficients(sums, front);
      const [ones, slope] = [coefficients.map(() => 1), heap.scratch(space.size)];
      const varying = layout.gradients(sums, front).flatMap((gradient, band) => {
        // A band that does not flow waits for a kind that is absent, which no Jacobian can judge.
        if (coefficients[band] === 0 || gradient.every((part) => part === 0)) return [];
        const { equation } = layout.bands[band];
        const [offset, { size }] = [space.offsets[equation], space.bases[equation].points];
        const column = heap.clear(slope + 8 * offset, size);
        layout.addBands(ones, sources, slope, band, band + 1);
        return { gradient, column: { offset, values: heap.view(column, size).slice() } };
      });
      return { values: matrix.values(coefficients, weightings), varying };
    });
    const readings = this.responsesToNetwork(t, y, rates);
    const columns = [...varying, ...readings].map(({ column }) => column);
    work.add(4 * values.length + 20 * OVERHEAD);
    const kindSizes = firstMoments(space.schema, this.moments(y));
    const sizes = seriesSizes(space, y);
    const units = entrywise(this.involvement.units(followed(kindSizes)), sizes);
    const weightsOf = (x: Address): number[] => {
      const changes = heap.within(() => layout.sumsOf(this.sourcesOf(x, weightings)));
      work.add(layout.cost);
      const weights = varying.map(({ gradient }) => {
        let weight = 0;
        for (let sum = 0; sum < changes.length; sum++) weight += gradient[sum] * changes[sum];
        return weight;
      });
      for (const { change } of readings) weights.push(change(heap.view(x, y.length)));
      return weights;
    };
    const derivative = (state: Float64Array): Float64Array => this.evaluate(t, state, rates, this.moments(state));
    const events = actingEvents({ events: layout.expansion.events, rates: rates.rates });
    return new Jacobian({
      pattern: matrix.pattern,
      lu: matrix.lu,
      values,
      lowRank: { columns, weightsOf },
      lumping: matrix.aggregation && {
        aggregation: matrix.aggregation,
        shape: occupancy(y, units),
        ifEmpty: this.involvement.spread((kinds) => Math.min(...kinds.map((kind) => Math.abs(kindSizes[kind])))),
      },
      sizes,
      units,
      work,
      findInvariants: layout.expansion.isBalanced
        ? (isFixed) => findInvariants({ space, events, rates, y, units, derivative, isFixed })
        : undefined,
    });
  }

  /** For each share or density that a rate reads: the response to it, by a central difference, and its change with x. */
  private responsesToNetwork(
    t: number,
    y: Float64Array,
    rates: Rates,
  ): { column: Trimmed; change(x: Float64Array): number }[] {
    const { space } = this;
    const moments = this.moments(y);
    return networkReadings(rates, space.schema).flatMap((reading) => {
      const kind: Parameters<Moments> = 'slot' in reading ? [reading.state, reading.slot] : [reading.state];
      if (!(moments(...kind) > 0)) return [];
      const [above, below] = [1 + 1e-5, 1 - 1e-5].map((factor) => {
        const moved: Moments = (...other) => moments(...other) * (`${other}` === `${kind}` ? factor : 1);
        return this.evaluate(t, y, rates, moved);
      });
      const momentOf = (x: Float64Array): number => space.moments(x)(...kind);
      const here = momentOf(y);
      return {
        column: { offset: 0, values: scale(addScaled(above, -1, below), 1 / 2e-5) },
        change: (x) => momentOf(x) / here,
      };
    });
  }

  private evaluate(
    t: number,
    y: Float64Array,
    rates: Rates,
    moments: Moments,
    out: Float64Array = new Float64Array(y.length),
  ): Float64Array {
    const { layout } = this;
    const { front, weightings } = this.ratesAt(t, rates, moments);
    let multiplications = layout.cost + OVERHEAD;
    heap.within(() => {
      const sources = this.sourcesOf(heap.copyOf(y), weightings);
      const coefficients = layout.coefficients(layout.sumsOf(sources), front);
      const slope = heap.zeros(y.length);
      multiplications += layout.addBands(coefficients, sources, slope);
      out.set(heap.view(slope, y.length));
    });
    this.work.evaluations++;
    this.work.add(multiplications);
    return out;
  }

  private ratesAt(t: number, rates: Rates, moments: Moments): { front: number[]; weightings: Stencil[][] } {
    const surroundings = surroundingsOf(t, moments, this.space.schema);
    const weightings = this.weightings.at(rates, surroundings, this.work);
    return { front: frontRates(this.layout.expansion.events, rates, surroundings), weightings };
  }

  /** The unknowns in the heap, followed by what the local events make of them. */
  private sourcesOf(y: Address, weightings: readonly Stencil[][]): Address {
    const { sourceSize, weightedStarts, expansion } = this.layout;
    if (sourceSize === this.size) return y;
    const sources = heap.zeros(sourceSize);
    heap.copy(y, sources, this.size);
    weightings.forEach((stencils, event) => {
      const block = y + 8 * this.space.offsets[expansion.schema.typeOf(expansion.events[event].actor)];
      this.work.add(applyStencils(stencils, block, sources + 8 * weightedStarts[event]));
    });
    return sources;
  }

  /** The classes of a type, weighted by an event's rate unless that is NONE. */
  private weightedClasses(
    y: Float64Array,
    weightings: readonly Stencil[][],
  ): (type: NodeType, weighted: number) => Float64Array {
    return memoise((type: NodeType, weighted: number) => {
      const block = this.space.block(y, type);
      if (weighted === NONE) return block;
      return heap.mapOf(() => (from, to) => applyStencils(weightings[weighted], from, heap.clear(to, block.length)))(
        block,
      );
    });
  }
}

/** The coefficients of one order of a series are alike in size, and those of different orders are not. A share's size is 1. */
function seriesSizes(space: Space, y: Float64Array): Float64Array {
  const sizes = new Float64Array(y.length).fill(1);
  if (space.bases.some(({ isCounted }) => isCounted.includes(true))) return sizes;
  const levels = space.levels();
  const largest = new Float64Array(space.bases[0].points.top + 1).fill(1);
  for (let index = 0; index < y.length; index++)
    largest[levels[index]] = Math.max(largest[levels[index]], Math.abs(y[index]));
  for (let index = 0; index < y.length; index++) sizes[index] = largest[levels[index]];
  return sizes;
}
