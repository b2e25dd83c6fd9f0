/** The kinds that each unknown involves. It vanishes with any of them, so the rarest sets its natural size. */
export class Involvement {
  /** The distinct sets of kinds, and each unknown's place among them. */
  readonly sets: number[][] = [];
  readonly setOf: Int32Array;

  /** `keys` has the same number for unknowns that involve the same kinds, which `kindsOf` lists. */
  constructor(keys: Int32Array, kindsOf: (key: number) => number[]) {
    const places = new Map<number, number>();
    this.setOf = new Int32Array(keys.length);
    for (let unknown = 0; unknown < keys.length; unknown++) {
      const key = keys[unknown];
      if (!places.has(key)) places.set(key, this.sets.push(kindsOf(key)) - 1);
      this.setOf[unknown] = places.get(key)!;
    }
  }

  /** For each unknown, what `valueOf` makes of its kinds. */
  spread(valueOf: (kinds: number[]) => number, out: Float64Array = new Float64Array(this.setOf.length)): Float64Array {
    const values = this.sets.map(valueOf);
    const { setOf } = this;
    for (let unknown = 0; unknown < setOf.length; unknown++) out[unknown] = values[setOf[unknown]];
    return out;
  }

  /** The size of each unknown's rarest kind, at most 1, times `factor`. Kinds that are absent have no size to offer. */
  units(sizes: readonly number[], factor = 1, out?: Float64Array): Float64Array {
    const unit = (least: number, kind: number): number => Math.min(least, Math.abs(sizes[kind]) || 1);
    return this.spread((kinds) => factor * kinds.reduce(unit, 1), out);
  }

  /** 1 for each unknown that involves one of the marked kinds. */
  involving(isMarked: readonly boolean[]): Float64Array {
    return this.spread((kinds) => Number(kinds.some((kind) => isMarked[kind])));
  }
}
