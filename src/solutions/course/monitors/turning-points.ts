import { Schema, type StateId } from '../../../model/format/schema.js';
import { ONE_IN_A_BILLION, SMALLEST_SWING } from '../../tolerances.js';
import type { Monitor, Observed } from './monitor.js';

interface Turn {
  t: number;
  log: number;
  isMinimum: boolean;
}

/** The change in the logarithm of a share that counts as a swing. */
const LEAST_SWING = 0.05;

/** The extreme value of the parabola through three points. */
export function vertex([t0, t1, t2]: readonly number[], [a, b, c]: readonly number[]): number {
  const [left, right] = [(b - a) / (t1 - t0), (c - b) / (t2 - t1)];
  const curvature = (right - left) / (t2 - t0);
  return curvature === 0 ? b : b - (left + curvature * (t1 - t0)) ** 2 / (4 * curvature);
}

/** The maxima and minima of the logarithm of each state's share, in which a trough that deepens is a swing that grows. */
export class TurningPoints implements Monitor {
  /** The most swings, of at least `LEAST_SWING`, that any state has made. */
  swingCount = 0;
  private readonly turns: Turn[][];
  private readonly swings: number[];
  private recent: { t: number; logs: readonly number[] }[] = [];

  constructor({ states }: Schema) {
    [this.turns, this.swings] = [states.map(() => []), states.map(() => 0)];
  }

  afterStep({ t, logs }: Observed): void {
    if (t === this.recent.at(-1)?.t) return;
    const recent = (this.recent = [...this.recent.slice(-2), { t, logs }]);
    if (recent.length < 3) return;
    this.turns.forEach((turns, state) => {
      const [before, here, after] = recent.map((point) => point.logs[state]);
      if (!((here - before) * (after - here) < 0 && before + here + after > -Infinity)) return;
      const log = vertex(
        recent.map((point) => point.t),
        [before, here, after],
      );
      if (Math.abs(log - (turns.at(-1)?.log ?? Infinity)) > LEAST_SWING)
        this.swingCount = Math.max(this.swingCount, ++this.swings[state]);
      turns.push({ t: recent[1].t, log, isMinimum: here < before });
    });
  }

  /** Whether some share swings nearly as widely as it did at half the time. */
  get areUndamped(): boolean {
    return this.turns.some((_, state) => {
      const [now, before] = this.amplitudes(state);
      return now > Math.max(0.01, 0.9 * before);
    });
  }

  /** Whether the swings have levelled off. A damped one loses more in each doubling of time, however weak its damping. */
  get areSustained(): boolean {
    return this.turns.some((_, state) => {
      const [now, before, first] = this.amplitudes(state);
      const [change, earlier] = [Math.abs(now / before - 1), Math.abs(before / first - 1)];
      return change < 0.05 && (change < earlier || change + earlier < 0.005);
    });
  }

  /** Whether a state's troughs deepen ever faster, as on the way to a heteroclinic cycle. */
  hasDeepeningTroughs(state: StateId): boolean {
    const turns = this.turns[state].slice(-6);
    const minima = turns.flatMap(({ log, isMinimum }) => (isMinimum ? log : []));
    const latest = this.recent.at(-1)!.logs[state];
    const [first, second, third] = [...minima, ...(latest < minima.at(-1)! ? [latest] : [])].slice(-3);
    return third < Math.log(ONE_IN_A_BILLION) && second < first - 1 && third - second < second - first;
  }

  /** The range of the last six turns up to the time t, t/2 and t/4. It is NaN where there is no oscillation to speak of. */
  private amplitudes(state: StateId): number[] {
    const now = this.recent.at(-1)!.t;
    return [now, now / 2, now / 4].map((end) => {
      const logs = this.turns[state].filter(({ t }) => t > end / 2 && t <= end).map(({ log }) => log);
      const [top, bottom] = [Math.max(...logs.slice(-6)), Math.min(...logs.slice(-6))];
      const isNoticeable = end < now || (logs.length >= 12 && Math.exp(top) - Math.exp(bottom) > SMALLEST_SWING);
      return logs.length >= 6 && isNoticeable ? top - bottom : NaN;
    });
  }
}
