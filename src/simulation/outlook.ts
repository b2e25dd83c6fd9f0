import type { Range } from '../model/rates/bounds.js';
import { leavesOf, type Expression, type NetworkReading } from '../model/rates/expression.js';
import type { World } from './world.js';

/** Times closer than this are one instant. It is about 4000 rounding steps. */
export const instant = (t: number): number => 2 ** -40 * Math.max(t, 2 ** -20);

/** A tally's leeway is a share of its size plus this, so that a small one may double before it strays. */
const CUSHION = 16;

/** The kernel's counts of nodes and links, and the limits within which they may move. */
export interface Tallies {
  now: Int32Array;
  low: Int32Array;
  high: Int32Array;
}

function cellOf(reading: NetworkReading, stateCount: number): number {
  if (reading.op === 'share') return reading.state;
  return (1 + Math.min(reading.state, reading.slot)) * stateCount + Math.max(reading.state, reading.slot);
}

/**
 * The stretch of time, and the ranges of the network's shares and links, over which the rates are bounded. It widens
 * each time that the run outgrows it, and narrows when its bounds are too loose. Sample times play no part.
 */
export class Outlook {
  end = Infinity;
  private leeway = 1 / 16;
  private readonly cells: number[];
  private tallies!: Tallies;

  /** `span` is the first length of time, or Infinity if no rate reads the time. */
  constructor(
    private readonly world: World,
    expressions: readonly Expression[],
    private span: number,
  ) {
    const whole = expressions.flatMap(leavesOf).filter((leaf) => leaf.op === 'share' || leaf.op === 'links');
    this.cells = [...new Set(whole.map((reading) => cellOf(reading, world.stateCount)))];
  }

  /** Starts afresh from the time `t` and these tallies. */
  open(t: number, tallies: Tallies): void {
    this.tallies = tallies;
    this.end = Infinity;
    tallies.low.fill(0);
    tallies.high.fill(2 ** 31 - 1);
    this.closeIn(t);
  }

  lengthen(): void {
    this.span *= 2;
  }

  loosen(): void {
    this.leeway = Math.min(2 ** 26, 2 * this.leeway);
  }

  /** Bounds that were found before still hold. False if it is a single point already. */
  narrow(t: number): boolean {
    const { low, high } = this.tallies;
    const strays = this.cells.some((cell) => low[cell] < high[cell]);
    const lasts = this.end < Infinity && this.end - t > instant(t);
    if (strays) this.leeway /= 2;
    if (lasts) this.span = Math.max(instant(t) / 2, Math.min(this.span, this.end - t) / 2);
    this.closeIn(t);
    return strays || lasts;
  }

  /** What a reading of the time or of the whole network can be from `t` on. Over one instant a rate is its last value. */
  range(reading: NetworkReading | { op: 'time' }, t: number): Range {
    if (reading.op === 'time') return [this.end - t > instant(t) ? t : this.end, this.end];
    const cell = cellOf(reading, this.world.stateCount);
    const { nodeCount } = this.world;
    const high = this.tallies.high[cell] / nodeCount;
    return [this.tallies.low[cell] / nodeCount, reading.op === 'share' ? Math.min(1, high) : high];
  }

  value(reading: NetworkReading): number {
    return this.tallies.now[cellOf(reading, this.world.stateCount)] / this.world.nodeCount;
  }

  private closeIn(t: number): void {
    const { now, low, high } = this.tallies;
    this.end = Math.min(this.end, t + Math.max(this.span, instant(t) / 2));
    for (const cell of this.cells) {
      const room = Math.floor(this.leeway * (now[cell] + CUSHION));
      low[cell] = Math.max(low[cell], now[cell] - room);
      high[cell] = Math.min(high[cell], now[cell] + room);
    }
  }
}
