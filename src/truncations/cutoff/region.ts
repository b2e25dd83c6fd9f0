import { latticeSize } from '../../moments/lattice.js';

/** A region takes in the whole of its degrees if that adds no more than this share, and this many points. */
const WORTH_A_BOUNDARY = { share: 0.3, points: 1000 };

/**
 * The neighbourhoods in which the number of neighbours in each set of slots lies between two bounds. Every flow moves
 * along the faces of such a region, so it has no pockets in which nodes could be trapped.
 *
 * A set is a number with a bit for each of the `axes`. The last one is all of them, whose sum is the degree.
 */
export class Region {
  readonly low: number[];
  readonly high: number[];
  private readonly sums: Int32Array;

  /** Where links never move, `degrees` holds those that occur. */
  constructor(
    private readonly slotCount: number,
    private readonly axes: readonly number[],
    private readonly degrees?: Set<number>,
  ) {
    this.sums = new Int32Array(2 ** axes.length);
    this.low = Array.from(this.sums, () => Infinity);
    this.high = Array.from(this.sums, () => -Infinity);
  }

  get top(): number {
    return this.high.at(-1)!;
  }

  get size(): number {
    let points = 0;
    this.forEach(() => points++);
    return points;
  }

  /** The sum over each set. The next call overwrites it. */
  sumsOf(countOf: (axis: number) => number): Int32Array {
    const { axes, sums } = this;
    for (let at = 0; at < axes.length; at++) {
      const count = countOf(axes[at]);
      for (let set = 0; set < 1 << at; set++) sums[set + (1 << at)] = sums[set] + count;
    }
    return sums;
  }

  include(countOf: (axis: number) => number): void {
    const { low, high } = this;
    const sums = this.sumsOf(countOf);
    for (let set = 0; set < sums.length; set++) {
      if (sums[set] < low[set]) low[set] = sums[set];
      if (sums[set] > high[set]) high[set] = sums[set];
    }
    this.degrees?.add(sums[sums.length - 1]);
  }

  /** Drops every bound but the largest degree, if the region of this size is not much smaller with them. */
  simplify(size: number): void {
    if (this.axes.length === 0) return;
    const degrees = [...(this.degrees ?? Array(this.top + 1).keys())].filter((degree) => degree <= this.top);
    const whole = degrees.reduce((sum, degree) => sum + latticeSize(this.axes.length - 1, degree), 0);
    if (whole - size > Math.min(WORTH_A_BOUNDARY.share * size, WORTH_A_BOUNDARY.points)) return;
    this.low.fill(0);
    this.high.fill(this.top, 1);
  }

  forEach(visit: (point: Int32Array) => void): void {
    const { axes, low, high, degrees } = this;
    const [point, sums] = [new Int32Array(this.slotCount), new Int32Array(low.length)];
    const fill = (at: number): void => {
      if (at === axes.length) return visit(point);
      const bit = 1 << at;
      let [least, most] = [0, Infinity];
      for (let set = 0; set < bit; set++) {
        least = Math.max(least, low[set + bit] - sums[set]);
        most = Math.min(most, high[set + bit] - sums[set]);
      }
      for (let count = least; count <= most; count++) {
        if (at === axes.length - 1 && degrees?.has(sums[bit - 1] + count) === false) continue;
        for (let set = 0; set < bit; set++) sums[set + bit] = sums[set] + count;
        point[axes[at]] = count;
        fill(at + 1);
      }
    };
    fill(0);
  }
}
