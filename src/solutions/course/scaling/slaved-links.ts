import { Schema } from '../../../model/format/schema.js';
import type { Problem } from '../../../problem/problem.js';
import type { State } from '../../../truncations/truncation.js';
import { unfed, without } from '../../readings.js';

/** A kind of link is thin if it is this much rarer than the nodes at its ends. */
const THIN = 1e-5;

/**
 * Kinds of link that are far rarer than the nodes at their ends. One that lives on its own may come back, and needs a
 * scale of its own. One that is fed from outside is slaved to its source, and shares the scale of its ends.
 */
export class SlavedLinks {
  /** The size by which each kind is followed, over its own. */
  toleranceWeights: number[] = [];
  private readonly ends: Schema['kindStates'];
  private thin = '';
  private isFed: boolean[] = [];

  constructor(private readonly problem: Problem) {
    this.ends = problem.schema.kindStates;
  }

  /** The size by which each kind is followed. */
  followed(sizes: readonly number[]): number[] {
    return sizes.map((size, kind) =>
      this.isFed[kind] && size !== 0 ? Math.max(Math.abs(size), this.floor(sizes, kind)) : size,
    );
  }

  update(state: State, sizes: readonly number[], t: number): void {
    // What is as rare as a thin kind is part of its own world, and does not count as outside.
    const worlds = sizes.map((size, kind) => {
      const floor = this.floor(sizes, kind);
      return Math.abs(size) < floor ? sizes.map((other) => Math.abs(other) < floor) : undefined;
    });
    if (this.thin !== (this.thin = JSON.stringify(worlds)))
      this.isFed = worlds.map((world, kind) => world !== undefined && !unfed(this.problem, state, world, t)[kind]);
    this.toleranceWeights = this.followed(sizes).map((size, kind) => Math.abs(size / sizes[kind]) || 1);
  }

  /**
   * Empties, in place, the fed kinds that errors have made negative at either end, and says whether there were any. Their
   * closures would be 0, and so the links at the other end would never fade.
   */
  clearNoise(state: State): boolean {
    if (!this.isFed.includes(true)) return false;
    const moment = state.system.moments(state.y);
    const { states, linkKinds } = this.problem.schema;
    const isNoise = this.isFed.map(
      (is, kind) => is && linkKinds[kind - states.length].ends.some(({ state, slot }) => moment(state, slot) < 0),
    );
    if (isNoise.includes(true)) state.y.set(without(state, isNoise).y);
    return isNoise.includes(true);
  }

  private floor(sizes: readonly number[], kind: number): number {
    const ends = this.ends[kind];
    return THIN * Math.min(Math.abs(sizes[ends[0]]), Math.abs(sizes[ends.at(-1)!]));
  }
}
