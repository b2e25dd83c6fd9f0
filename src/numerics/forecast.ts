import { Failure } from './failure.js';
import { inSeconds, SECOND, Work } from './work.js';

/** An integration is stopped if at its present pace it would take this many budgets. */
const FAR = 2;
/** The first stretch whose pace counts, in seconds and at most as a share of the budget. */
const FIRST_STRETCH = { seconds: 1.5, share: 0.05 };
/** Steps that can grow are taken to grow with the time, and to cost nothing once that has risen by this factor. */
const SETTLES_WITHIN = 100;

/** Stops an integration early if its own pace shows that it will far exceed the budget. */
export class Forecast {
  private readonly began: number;
  private mark: { t: number; spent: number };

  constructor(private readonly work: Work) {
    this.began = work.spent;
    this.mark = { t: 0, spent: work.spent };
  }

  /** `steadyUntil` gives the time up to which the steps cannot grow, as far as the caller knows. */
  check(t: number, end: number, steadyUntil: () => number): void {
    const { work, mark } = this;
    const cost = work.spent - mark.spent;
    // Each stretch doubles the work, so that a brief hard passage is not taken for the pace of all the rest.
    const first = Math.min(FIRST_STRETCH.seconds * SECOND, FIRST_STRETCH.share * work.budget);
    if (cost < Math.max(first, mark.spent - this.began) || !(t > mark.t)) return;
    this.mark = { t, spent: work.spent };
    const atThisPace = (until: number): number => work.spent + (cost * (until - t)) / (t - mark.t);
    const steady = Math.min(end, steadyUntil());
    const least = atThisPace(steady) + (cost * Math.log(Math.min(end / steady, SETTLES_WITHIN))) / Math.log(t / mark.t);
    if (!(least > work.budget && atThisPace(end) > FAR * work.budget)) return;
    const hope = steady < end ? `, or at best ${inSeconds(least)} if its steps grow` : '';
    throw new Failure(
      'out of work',
      `At its pace near t = ${t.toPrecision(3)} the solver would need about ${inSeconds(atThisPace(end))} of work to reach ` +
        `t = ${Number(end.toPrecision(6))}${hope}. Its budget is ${inSeconds(work.budget)}.`,
    );
  }
}
