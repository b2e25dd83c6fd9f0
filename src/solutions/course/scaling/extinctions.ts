import { multipliers } from '../../../model/compile/contagion.js';
import type { Problem } from '../../../problem/problem.js';
import { APART, BEYOND_REPORT, ONE_IN_A_BILLION } from '../../tolerances.js';

const STEPS_BETWEEN = 6;
const RARE = 1e-5;
/** A kind that cannot multiply is let go once it has faded to this. */
const LOST_IN_ROUNDING = 1e-16;
/** Kinds that will change by less than this fraction cannot bring back what fades among them. */
const STILL = 1e-3;

/** Finds the kinds that are gone for good, whose fading would otherwise be followed for ever. */
export class Extinctions {
  /** For each kind: whether it is rare and fading, with no way back. */
  isDoomed: boolean[] = [];
  private readonly multipliers: number[][];
  private calls = 0;
  private readonly kinds: readonly (readonly number[])[];
  /** The logarithms from when all came to rest or to fade. */
  private settledAt: readonly number[] | undefined;
  private mark: { t: number; logs: readonly number[] } | undefined;

  constructor(problem: Problem) {
    // A schedule may switch on rules that act together only then.
    const together = problem.events.map((_, event) =>
      Math.max(...[problem, ...problem.schedule].map(({ rates }) => rates[event])),
    );
    const all = [problem, ...problem.schedule].map(({ expressions }) =>
      multipliers({ ...problem, rates: together, expressions }),
    );
    this.multipliers = all[0].map((_, state) => [...new Set(all.flatMap((each) => each[state]))]);
    this.kinds = problem.schema.kindStates;
  }

  /** `logs` holds the logarithm of each kind's size. `end` is given if the rates stay as they are until then. */
  find(t: number, logs: readonly number[], end?: number): boolean[] | undefined {
    const { mark } = this;
    if (this.calls++ % STEPS_BETWEEN !== 0) return undefined;
    this.mark = { t, logs };
    if (!mark || mark.t >= t) return undefined;
    const changes = logs.map((log, kind) => (log === mark.logs[kind] ? 0 : log - mark.logs[kind]));
    const isSettled = changes.every((change, kind) =>
      logs[kind] < Math.log(ONE_IN_A_BILLION) ? change <= 0 : Math.abs(change) * (end! - t) < STILL * (t - mark.t),
    );
    const isFading = (kind: number): boolean => logs[kind] < Math.log(RARE) && changes[kind] <= 0;
    // What a trace adds to a contagion that is common already makes no difference.
    const mayMultiply = this.multipliers.map((through, state) =>
      through.some((each) => each === state || logs[each] < Math.log(RARE)),
    );
    const isHarmless = this.kinds.map(
      (states) =>
        states.some((state) => isFading(state) && !mayMultiply[state]) || !states.some((state) => mayMultiply[state]),
    );
    this.settledAt = isSettled && end !== undefined ? (this.settledAt ?? logs) : undefined;
    const fallen = logs.map((log, kind) => (log === -Infinity ? Infinity : (this.settledAt?.[kind] ?? log) - log));
    this.isDoomed = isHarmless.map((is, kind) => (is || fallen[kind] > 3) && isFading(kind));
    return this.isDoomed.map(
      (is, kind) =>
        is &&
        (isHarmless[kind]
          ? logs[kind] < Math.log(LOST_IN_ROUNDING)
          : logs[kind] < -BEYOND_REPORT && fallen[kind] > APART),
    );
  }
}
