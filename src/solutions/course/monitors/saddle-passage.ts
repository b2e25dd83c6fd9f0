import { largestDifference } from '../../../numerics/vectors.js';
import type { Monitor, Observed } from './monitor.js';

/** A course has left its slowest point once a share, or the links of a kind over the mean degree, has moved this far. */
const DEPARTURE = 0.02;

/**
 * A course that slows down and then speeds up has passed close to a saddle, which magnifies its errors by about the ratio
 * of the two speeds. The speed is max |d ln y / dt| over the kinds, so that a rare one that grows steadily is moving.
 */
export class SaddlePassage implements Monitor {
  /** The largest such ratio so far. */
  speedUp = 1;
  private latest: { t: number; logs: readonly number[] } | undefined;
  private slowest: { speed: number; sizes: number[] } | undefined;

  afterStep({ t, logs, problem }: Observed): void {
    const { latest } = this;
    this.latest = { t, logs };
    if (!latest || t === latest.t) return;
    const speed = Math.max(...logs.map((log, kind) => Math.abs(log - latest.logs[kind]) || 0)) / (t - latest.t);
    const [{ length }, degree] = [problem.schema.states, Math.max(1, problem.start.degrees.mean)];
    const sizes = logs.map((log, kind) => Math.exp(log) / (kind < length ? 1 : degree));
    if (!this.slowest || speed < this.slowest.speed) this.slowest = { speed, sizes };
    if (largestDifference(sizes, this.slowest.sizes) > DEPARTURE)
      this.speedUp = Math.max(this.speedUp, speed / this.slowest.speed);
  }

  /** A step of a schedule sets a course in motion, which says nothing of its errors. */
  beforeScheduled(): void {
    this.latest = this.slowest = undefined;
  }
}
