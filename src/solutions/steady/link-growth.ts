import { LIMITS } from '../../limits.js';
import { Failure } from '../../numerics/failure.js';
import type { Work } from '../../numerics/work.js';
import { someEvent, type Problem } from '../../problem/problem.js';

/** In lifetimes of the slowest rule: when growth is known to have no end, and when it is too costly to wait and see. */
const WAIT = { forProof: 50, whenCostly: 5 };

/** Tells links that grow in proportion to time, long after every rule has had its say, from links that level off. */
export class LinkGrowth {
  private readonly history: number[][] = [];
  private readonly began: number;

  constructor(
    private readonly problem: Problem,
    private readonly work: Work,
  ) {
    this.began = work.spent;
  }

  /** Each time is twice the one before. */
  record(t: number, sizes: readonly number[]): void {
    const {
      model: { states },
      rates,
    } = this.problem;
    const { history, work } = this;
    history.unshift(sizes.slice(states.length));
    const lifetimes = t * Math.min(...rates.filter((rate) => rate > 0));
    const isCostly = work.spent - this.began > LIMITS.workOnTrust / 8;
    if (history.length < 4 || lifetimes < (isCostly ? WAIT.whenCostly : WAIT.forProof)) return;
    const growing = this.problem.schema.linkKinds
      .map(({ name }) => name)
      .filter((_, kind) => {
        const [last, middle, first] = [0, 1, 2].map((back) => history[back][kind] - history[back + 1][kind]);
        return first > 1 && middle > 1.3 * first && last > 1.3 * middle;
      });
    if (growing.length === 0 || !someEvent(this.problem, ({ linkGain }) => linkGain > 0)) return;
    if (lifetimes < WAIT.forProof) {
      throw new Failure(
        'too large',
        `By t = ${t.toPrecision(3)} the neighbourhoods have spread far, and ${growing.join(', ')} links still grow with no sign of levelling off.`,
      );
    }
    throw new Failure(
      'unbounded links',
      `There is no steady state: ${growing.join(', ')} links grow without bound, and still do so at t = ${t.toPrecision(3)}. Use run.`,
    );
  }
}
