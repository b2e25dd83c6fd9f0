import { Failure } from './failure.js';

/** The multiplications that a typical core does in a second. Users state and read work in such seconds. */
export const SECOND = 5e8;

export const inSeconds = (work: number): string => `${Number((work / SECOND).toPrecision(2))} s`;

/** Counts multiplications. Solvers steer and give up by this count and never by the clock, so results are repeatable. */
export class Work {
  spent = 0;
  evaluations = 0;

  private nextTick = 0;

  /** `onTick` is called every few hundredths of a second. */
  constructor(
    public budget = Infinity,
    private readonly onTick?: () => void,
  ) {}

  add(multiplications: number): void {
    this.spent += multiplications;
    if (this.spent > this.nextTick) {
      this.nextTick = this.spent + 2e7;
      this.onTick?.();
    }
    if (this.spent > this.budget)
      throw new Failure('out of work', `The solver has used up its budget of ${inSeconds(this.budget)} of work.`);
  }
}
