import { LIMITS } from '../../limits.js';
import { slowestRate } from '../../model/compile/events.js';
import { Failure } from '../../numerics/failure.js';
import type { Work } from '../../numerics/work.js';
import type { Problem } from '../../problem/problem.js';

/** By this time most courses have settled. */
export function settlingTime(problem: Problem): number {
  return 30 / slowestRate(problem);
}

/** Gives a time course up early if even a hopeful view of its pace leaves it unfinished at the limit on work. */
export class Pace {
  private readonly began: number;
  private mark: { t: number; spent: number };

  constructor(
    private readonly work: Work,
    private readonly settledBy: number,
  ) {
    this.began = work.spent;
    this.mark = { t: 0, spent: work.spent };
  }

  /** Unless steps are bound to stay short, the hope is that they grow in proportion to the time, until all has settled. */
  check(t: number, end: number, staysShort: boolean): void {
    const { work, mark } = this;
    const spent = work.spent - mark.spent;
    // The stretch grows with the work, so that a brief hard passage is not taken for the pace of all the rest.
    if (spent < Math.max(LIMITS.workOnTrust / 3, mark.spent - this.began)) return;
    const lively = Math.min(end, Math.max(this.settledBy, 100 * t));
    const stretches = staysShort ? (end - t) / (t - mark.t) : Math.log(lively / t) / Math.log(t / mark.t);
    this.mark = { t, spent: work.spent };
    if (!(t > mark.t && work.spent + stretches * spent > work.limit)) return;
    throw new Failure(
      'out of work',
      `At its pace near t = ${t.toPrecision(3)} the solver would take about ${(work.spent + stretches * spent).toExponential(0)} operations to reach t = ${end}; the limit is ${work.limit.toExponential(0)}.`,
    );
  }
}
