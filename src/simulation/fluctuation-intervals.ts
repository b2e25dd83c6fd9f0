import type { Range } from '../model/rates/bounds.js';
import { leavesOf, type Expression, type NetworkReading } from '../model/rates/expression.js';
import type { World } from './world.js';

/** Times closer than this are not told apart. It is about 4000 ulps of t. */
export const timeResolution = (t: number): number => 2 ** -40 * Math.max(t, 2 ** -20);

/** The interval of a population x is x ± ⌊δ (x + COUNT_OFFSET)⌋, with δ the `relativeWidth`, so a small x has room too. */
const COUNT_OFFSET = 16;

/** The kernel's counts of nodes and links, and their fluctuation intervals [low, high]. */
export interface Populations {
  now: Int32Array;
  low: Int32Array;
  high: Int32Array;
}

function cellOf(reading: NetworkReading, stateCount: number): number {
  if (reading.op === 'share') return reading.state;
  return (1 + Math.min(reading.state, reading.slot)) * stateCount + Math.max(reading.state, reading.slot);
}

/**
 * The fluctuation intervals and time window of the rejection-based SSA (Thanh, Priami and Zunino), within which the
 * propensity bounds hold. They widen when the run leaves them, and narrow when the bounds are too loose. Sample times
 * play no part.
 */
export class FluctuationIntervals {
  windowEnd = Infinity;
  private relativeWidth = 1 / 16;
  private readonly cells: number[];
  private populations!: Populations;

  /** `windowLength` is Infinity if no rate reads the time. */
  constructor(
    private readonly world: World,
    expressions: readonly Expression[],
    private windowLength: number,
  ) {
    const whole = expressions.flatMap(leavesOf).filter((leaf) => leaf.op === 'share' || leaf.op === 'links');
    this.cells = [...new Set(whole.map((reading) => cellOf(reading, world.stateCount)))];
  }

  /** Centres the intervals on these populations, and starts the window at `t`. */
  recentre(t: number, populations: Populations): void {
    this.populations = populations;
    this.windowEnd = Infinity;
    populations.low.fill(0);
    populations.high.fill(2 ** 31 - 1);
    this.intersect(t);
  }

  lengthenWindow(): void {
    this.windowLength *= 2;
  }

  widen(): void {
    this.relativeWidth = Math.min(2 ** 26, 2 * this.relativeWidth);
  }

  /** Halves δ and the window. Earlier bounds still hold. False if all are single points already. */
  narrow(t: number): boolean {
    const { low, high } = this.populations;
    const hasWidth = this.cells.some((cell) => low[cell] < high[cell]);
    const hasDuration = this.windowEnd < Infinity && this.windowEnd - t > timeResolution(t);
    if (hasWidth) this.relativeWidth /= 2;
    if (hasDuration)
      this.windowLength = Math.max(timeResolution(t) / 2, Math.min(this.windowLength, this.windowEnd - t) / 2);
    this.intersect(t);
    return hasWidth || hasDuration;
  }

  /** The range of a reading from `t` on. A window shorter than the time resolution counts as its end. */
  range(reading: NetworkReading | { op: 'time' }, t: number): Range {
    if (reading.op === 'time') return [this.windowEnd - t > timeResolution(t) ? t : this.windowEnd, this.windowEnd];
    const cell = cellOf(reading, this.world.stateCount);
    const { nodeCount } = this.world;
    const high = this.populations.high[cell] / nodeCount;
    return [this.populations.low[cell] / nodeCount, reading.op === 'share' ? Math.min(1, high) : high];
  }

  value(reading: NetworkReading): number {
    return this.populations.now[cellOf(reading, this.world.stateCount)] / this.world.nodeCount;
  }

  private intersect(t: number): void {
    const { now, low, high } = this.populations;
    this.windowEnd = Math.min(this.windowEnd, t + Math.max(this.windowLength, timeResolution(t) / 2));
    for (const cell of this.cells) {
      const halfWidth = Math.floor(this.relativeWidth * (now[cell] + COUNT_OFFSET));
      low[cell] = Math.max(low[cell], now[cell] - halfWidth);
      high[cell] = Math.min(high[cell], now[cell] + halfWidth);
    }
  }
}
