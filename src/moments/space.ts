import { Schema, type NodeType, type Slot, type StateId } from '../model/format/schema.js';
import { memoise } from '../numerics/memoise.js';
import { leastChange } from '../numerics/projection.js';
import { addScaled, dot } from '../numerics/vectors.js';
import type { Moments } from '../problem/observables.js';
import { Basis } from './basis.js';
import { Involvement } from './involvement.js';
import { locateAll, type Points } from './point-set.js';
import type { Moment } from './terms.js';

/** The unknowns of a system: a basis for each type that has an equation, one after the other. */
export class Space {
  readonly size: number;
  readonly offsets: number[] = [];
  private knownInvolvement: Involvement | undefined;

  constructor(
    readonly schema: Schema,
    readonly bases: readonly Basis[],
  ) {
    this.size = bases.reduce((offset, { points }) => (this.offsets.push(offset), offset + points.size), 0);
  }

  /** The same points for every type: all shares of classes if `isCounted`, and otherwise all Taylor coefficients. */
  static uniform(schema: Schema, points: Points, isCounted: boolean, equationCount = schema.nodeTypes.length): Space {
    const basis = new Basis(points, Array<boolean>(schema.slots.length).fill(isCounted));
    return new Space(schema, Array<Basis>(equationCount).fill(basis));
  }

  block(y: Float64Array, type: NodeType): Float64Array {
    return y.subarray(this.offsets[type], this.offsets[type] + this.bases[type].points.size);
  }

  moment(y: Float64Array, { type, slots }: Moment): number {
    return dot(this.bases[type].momentWeights(slots), y, this.offsets[type]);
  }

  moments(y: Float64Array): Moments {
    return (state, ...slots) => this.moment(y, { type: this.schema.typeOf(state), slots });
  }

  /** The weights that sum all the unknowns to a moment. */
  functional(state: StateId, ...slots: Slot[]): Float64Array {
    const [weights, type] = [new Float64Array(this.size), this.schema.typeOf(state)];
    weights.set(this.bases[type].momentWeights(slots), this.offsets[type]);
    return weights;
  }

  /** For each unknown, its number of neighbours or its order. */
  levels(): Int32Array {
    const levels = new Int32Array(this.size);
    this.bases.forEach(({ points }, type) => levels.set(points.levels, this.offsets[type]));
    return levels;
  }

  adopt(y: Float64Array, from: Space): Float64Array {
    if (from === this) return y.slice();
    const adopted = new Float64Array(this.size);
    const placesOf = memoise((first: number) => locateAll(from.bases[first].points, this.bases[first].points));
    from.bases.forEach((basis, type) => {
      const [places, source, target] = [
        placesOf(from.bases.indexOf(basis)),
        from.block(y, type),
        this.block(adopted, type),
      ];
      for (let point = 0; point < places.length; point++) if (places[point] >= 0) target[places[point]] = source[point];
    });
    return adopted;
  }

  /** Mends what was lost with classes that are left out, so that each state has these nodes and link ends. */
  restore(y: Float64Array, wanted: Moments): Float64Array {
    const moment = this.moments(y);
    for (const { state } of this.schema.nodeTypes.slice(0, this.bases.length))
      this.change(y, state, (...slot) => wanted(state, ...slot) - moment(state, ...slot));
    return y;
  }

  /**
   * Makes links agree when counted from either end, and says whether that changed anything. The equations keep a
   * rounding error in the difference for ever, and it would outgrow a kind of link that fades.
   */
  symmetrise(y: Float64Array): boolean {
    const moment = this.moments(y);
    const mended = this.schema.linkKinds.filter(({ ends: [a, b], multiplicity }) => {
      if (multiplicity > 1) return false;
      const [common, rare] = moment(a.state) > moment(b.state) ? [a, b] : [b, a];
      const ratio = moment(rare.state, rare.slot) / moment(common.state, common.slot);
      // A wider gap is between two numbers that are both noise.
      if (!(Math.abs(ratio - 1) > 1e-10 && Math.abs(ratio - 1) < 0.5)) return false;
      // The ends that the commoner state gains or loses come out of those among its own, if there are enough.
      const [gain, own] = [(ratio - 1) * moment(common.state, common.slot), rare.slot];
      const loss = Math.abs(gain) < 0.01 * moment(common.state, own) ? gain : 0;
      this.change(y, common.state, (slot) => (slot === common.slot ? gain : slot === own ? -loss : 0));
      return true;
    });
    return mended.length > 0;
  }

  /** Adds these amounts to the nodes and the link ends of a state, by the least change of its classes. */
  private change(y: Float64Array, state: StateId, amountOf: (...slot: Slot[]) => number): void {
    const type = this.schema.typeOf(state);
    const [basis, block] = [this.bases[type], this.block(y, type)];
    const moments = [[], ...basis.isCounted.map((_, axis) => [axis])];
    const functionals = moments.map((neighbour) =>
      addScaled(new Float64Array(block.length), 1, basis.momentWeights(neighbour)),
    );
    const amounts = moments.map((neighbour) => amountOf(...neighbour));
    addScaled(block, 1, leastChange(functionals, block.map(Math.abs), amounts));
  }

  get involvement(): Involvement {
    return (this.knownInvolvement ??= this.findInvolvement());
  }

  /** The key of an unknown is its type, then a bit for each slot, then whether it is a class's share. */
  private findInvolvement(): Involvement {
    const { schema } = this;
    const shift = schema.slots.length + 1;
    const keys = new Int32Array(this.size);
    this.bases.forEach(({ points, isCounted }, type) => {
      const offset = this.offsets[type];
      keys.fill((type << shift) + Number(isCounted.includes(true)), offset, offset + points.size);
      points.counts.forEach((counts, axis) => {
        for (let point = 0; point < counts.length; point++) if (counts[point] > 0) keys[offset + point] |= 2 << axis;
      });
    });
    return new Involvement(keys, (key) => {
      const state = schema.stateOf(key >> shift);
      const links = schema.slots.flatMap((_, slot) => (key & (2 << slot) ? schema.kindOf(state, slot) : []));
      // A series may take a state's nodes through zero before its links, which must not lose their scale then.
      return key & 1 || links.length === 0 ? [schema.kindOf(state), ...links] : links;
    });
  }
}
