import { distributions } from '#libraries';
import type * as D3 from 'd3-random';
import { Random } from '../numerics/random.js';

let d3: typeof D3 | undefined;

function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return word ^ (word >>> 16);
}

/**
 * The arrival times of a Poisson process, by bridge sampling: Tₙ − T₀ ~ Gamma(n) / rate, and for i < j < k, (Tⱼ − Tᵢ) /
 * (Tₖ − Tᵢ) ~ Beta(j − i, k − j), so bisection finds any of them. Each is drawn from a stream of its own, which makes
 * it the same whatever was asked before.
 */
export class DrawClock {
  readonly end: number;
  private readonly key: number[];
  /** The arrivals on the latest way down, which the next as a rule shares. */
  private readonly path: { arrival: number; time: number }[] = [];

  constructor(
    random: Random,
    private readonly start: number,
    rate: number,
    readonly count: number,
  ) {
    d3 ??= distributions();
    this.key = [random.int32(), random.int32(), random.int32(), random.int32()];
    this.end = start + d3.randomGamma.source(this.stream(count))(count)() / rate;
  }

  private stream(arrival: number): () => number {
    let word = 0;
    const random = new Random(() => mix(this.key[word++] + mix(arrival)));
    return () => random.uniform();
  }

  /** The last arrival for which `reached` holds, and its time. Arrival 0 is the start. */
  private last(reached: (arrival: number, time: number) => boolean): [arrival: number, time: number] {
    if (reached(this.count, this.end)) return [this.count, this.end];
    let [low, lowTime, high, highTime] = [0, this.start, this.count, this.end];
    for (let depth = 0; high - low > 1; depth++) {
      const middle = (low + high) >> 1;
      if (this.path[depth]?.arrival !== middle) {
        const fraction = d3!.randomBeta.source(this.stream(middle))(middle - low, high - middle)();
        this.path[depth] = { arrival: middle, time: lowTime + fraction * (highTime - lowTime) };
      }
      const { time } = this.path[depth];
      if (reached(middle, time)) [low, lowTime] = [middle, time];
      else [high, highTime] = [middle, time];
    }
    return [low, lowTime];
  }

  arrivalsBy(t: number): number {
    return this.last((_, time) => time <= t)[0];
  }

  timeOf(wanted: number): number {
    return this.last((arrival) => arrival <= wanted)[1];
  }
}
