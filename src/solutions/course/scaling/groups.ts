import { APART, BEYOND_REPORT, WIDEST_GAP } from '../../tolerances.js';

/** A kind that grows e^20-fold in one step is being fed from a higher scale. */
const LEAP = 20;

/** The kinds in groups, with a wide gap in size between one and the next. Each has a scale and a growth rate; see scaling.ts. */
export class ScaleGroups {
  /** The logarithm of each kind's true size. */
  logs: number[];
  /** The λ of each kind's group. It is 0 for the commonest group. */
  growthRates: number[];
  /** The longest step in which no group can come near the one above it. */
  longestStep = Infinity;
  /** The logarithm of the true size over the stored one. */
  private offsets: number[];
  private readonly bornAt: number[];

  /**
   * A kind is young for a time `infancy` after its birth. The `pinned` kinds are held at a vanishing size as they
   * grow, so that they stay rare for ever.
   */
  constructor(
    sizes: readonly number[],
    private readonly stateCount: number,
    private readonly infancy: number,
    private readonly pinned?: readonly boolean[],
  ) {
    this.logs = sizes.map((size) => Math.log(Math.abs(size)));
    this.growthRates = sizes.map(() => 0);
    this.offsets = sizes.map(() => 0);
    this.bornAt = sizes.map(() => -Infinity);
  }

  /** For each kind, whether it is stored larger than it is. */
  get isRaised(): boolean[] {
    return this.offsets.map((offset) => offset < 0);
  }

  /** The rarest of these kinds that is there at all. */
  rarest(kinds: readonly number[]): number {
    const { logs } = this;
    return kinds.reduce((best, kind) =>
      logs[kind] > -Infinity && !(logs[best] > -Infinity && logs[best] <= logs[kind]) ? kind : best,
    );
  }

  /** The true size over the stored one, for an unknown that involves these kinds. */
  factor(kinds: readonly number[]): number {
    const kind = this.rarest(kinds);
    return this.logs[kind] < -BEYOND_REPORT ? 0 : Math.exp(this.offsets[kind]);
  }

  /**
   * The stored size against which each kind's errors are measured, in a step at `t` that ends with these sizes. A young
   * kind grows as a power of its age, which no step follows to a relative error. So it is measured against the size
   * that it could have at the end of its infancy, but at most that of the rarest state.
   */
  errorUnits(next: readonly number[], t: number): number[] {
    const stored = this.logs.map((log, kind) => Math.exp(log - this.offsets[kind]));
    const youths = next.map((size, kind) =>
      Math.abs(size) > Math.exp(LEAP) * stored[kind] ? Infinity : (this.infancy / (t - this.bornAt[kind])) ** 3,
    );
    const floor = Math.min(
      1,
      ...stored.filter((size, kind) => kind < this.stateCount && size > 0 && youths[kind] <= 1),
    );
    return next.map((size, kind) => {
      const own = Math.max(stored[kind], Math.abs(size));
      return Math.max(own, Math.min(floor, youths[kind] === Infinity ? Infinity : own * youths[kind]));
    });
  }

  /**
   * Takes the stored sizes, with the integrating factor still in them, after a step of length `h` that ends at `t`. Returns the logarithm of the
   * factor by which each kind's stored numbers must be multiplied. Kinds that are fed from a higher scale begin afresh.
   */
  advance(sizes: readonly number[], t: number, h: number, isFed: readonly boolean[]): number[] {
    const stored = sizes.map((size) => Math.log(Math.abs(size)));
    const isNew = stored.map((log, kind) => isFed[kind] || log > this.logs[kind] - this.offsets[kind] + LEAP);
    const moved = this.offsets.map((offset, kind) => offset + this.growthRates[kind] * h);
    const offsets = moved.map((offset, kind) => {
      // A negative size is the noise of a birth, and its logarithm could not be followed back through zero.
      if (isNew[kind] || sizes[kind] < 0) this.bornAt[kind] = t;
      if (!isNew[kind]) return offset;
      // It has the scale of what feeds it: the least of the kinds that are not far below it.
      const feeders = [...stored.keys()].filter((other) => !isNew[other] && stored[other] > stored[kind] - LEAP / 2);
      return feeders.length > 0 ? moved[feeders.reduce((a, b) => (stored[b] < stored[a] ? b : a))] : 0;
    });
    const logs = stored.map((log, kind) => log + offsets[kind]);
    const growth = logs.map((log, kind) =>
      t - this.bornAt[kind] < this.infancy ? 0 : h > 0 ? (log - this.logs[kind]) / h : this.growthRates[kind],
    );
    const excess = Math.max(...logs.filter((_, kind) => this.pinned?.[kind])) + WIDEST_GAP;
    this.logs = logs.map((log, kind) => (this.pinned?.[kind] && log > -Infinity ? log - excess : log));
    this.regroup(growth);
    return stored.map((log, kind) =>
      log > -Infinity ? offsets[kind] - (this.pinned?.[kind] ? excess : 0) - this.offsets[kind] : 0,
    );
  }

  /** After a jump, the sizes are those of a new start. */
  restart(): void {
    this.growthRates.fill(0);
    this.bornAt.fill(-Infinity);
  }

  private regroup(growth: readonly number[]): void {
    const { logs, pinned } = this;
    const order = [...logs.keys()].filter((kind) => logs[kind] > -Infinity).sort((a, b) => logs[b] - logs[a]);
    const gaps = order.map((kind, rank) => (rank > 0 ? logs[order[rank - 1]] - logs[kind] : 0));
    // All the gaps together must fit into the range of a double.
    const widest = Math.min(WIDEST_GAP, 560 / gaps.filter((gap) => gap > APART).length);
    [this.offsets, this.growthRates, this.longestStep] = [logs.map(() => 0), logs.map(() => 0), Infinity];
    let [offset, rate] = [0, 0];
    order.forEach((kind, rank) => {
      if (gaps[rank] > APART) {
        const above = order[rank - 1];
        const closing = pinned?.[kind] && !pinned[above] ? 0 : growth[kind] - rate;
        if (closing > 0) this.longestStep = Math.min(this.longestStep, (gaps[rank] - 0.75 * APART) / closing);
        offset -= Math.max(0, gaps[rank] - widest);
        rate = growth[kind];
      }
      [this.offsets[kind], this.growthRates[kind]] = [offset, rate];
    });
  }
}
