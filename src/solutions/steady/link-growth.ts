import { Failure } from '../../numerics/failure.js';
import { someEvent, type Problem } from '../../problem/problem.js';

/** Growth is taken to have no end once it has gone on for this many lifetimes of the slowest event. */
const LIFETIMES = 50;

/** Tells links that grow in proportion to time, long after every rule has had its say, from links that level off. */
export class LinkGrowth {
  private readonly history: number[][] = [];

  constructor(private readonly problem: Problem) {}

  /** Each time is twice the one before. */
  record(t: number, sizes: readonly number[]): void {
    const [{ schema, rates }, { history }] = [this.problem, this];
    history.unshift(sizes.slice(schema.states.length));
    if (history.length < 4 || t * Math.min(...rates.filter((rate) => rate > 0)) < LIFETIMES) return;
    const growing = schema.linkKinds.filter((_, kind) => {
      const [last, middle, first] = [0, 1, 2].map((back) => history[back][kind] - history[back + 1][kind]);
      return first > 1 && middle > 1.3 * first && last > 1.3 * middle;
    });
    if (growing.length === 0 || !someEvent(this.problem, ({ linkGain }) => linkGain > 0)) return;
    throw new Failure(
      'unbounded links',
      `There is no steady state: ${growing.map(({ name }) => name).join(', ')} links grow without bound, and still do so at t = ${t.toPrecision(3)}. Use run.`,
    );
  }
}
