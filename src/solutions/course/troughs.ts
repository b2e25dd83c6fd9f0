import { contagions } from '../../model/compile/contagion.js';
import type { Problem } from '../../problem/problem.js';
import { ONE_IN_A_BILLION } from '../tolerances.js';

const FLOOR = Math.log(ONE_IN_A_BILLION);

/** The logarithms of one state's share: at its turns from falling to rising, and now. */
interface History {
  minima: number[];
  latest: number;
  /** Whether it has been common, and is on its way down from there. */
  isFalling: boolean;
  /** The least since it was last common, and the least of those from which it has returned. */
  lowest: number;
  deepest: number;
}

/** Watches for contagious states that fall below any real network's last node, and come back. */
export class Troughs {
  private readonly histories = new Map<number, History>();
  private readonly lineages: number[][];

  constructor(private readonly problem: Problem) {
    this.lineages = contagions(problem);
    for (const rates of [problem, ...problem.schedule]) {
      for (const state of contagions({ ...problem, ...rates }).flat())
        this.histories.set(state, { minima: [], latest: -Infinity, isFalling: false, lowest: NaN, deepest: 0 });
    }
  }

  /** `logs` holds the logarithm of each state's share. */
  record(logs: readonly number[]): void {
    for (const [state, history] of this.histories) {
      const log = logs[state];
      if (history.isFalling && log > history.latest) history.minima = [...history.minima.slice(-2), history.latest];
      if (log !== history.latest) history.isFalling = log < history.latest;
      history.latest = log;
      if (log >= FLOOR && history.lowest < FLOOR) history.deepest = Math.min(history.deepest, history.lowest);
      // NaN marks a state that has not been common yet: a tiny seed is no trough.
      history.lowest = log === -Infinity ? NaN : log < FLOOR ? Math.min(history.lowest, log) : Infinity;
    }
  }

  /** A state that is brought in afresh has not come back by itself. */
  forget(state: number): void {
    const history = this.histories.get(state);
    if (history) history.lowest = NaN;
  }

  /** Whether rivals take turns in ever deeper troughs, as on the way to a cycle through the states of consensus. */
  get areDeepening(): boolean {
    const deepens = ([head]: number[]): boolean => {
      const { minima, latest, isFalling } = this.histories.get(head)!;
      const [first, second, third] = [...minima, ...(isFalling && latest < minima.at(-1)! ? [latest] : [])].slice(-3);
      return third < FLOOR && second < first - 1 && third - second < second - first;
    };
    return this.lineages.filter(deepens).length >= 2;
  }

  warnings(): string[] {
    const deepest = [...this.histories]
      .map(([state, history]) => ({ state, log: history.deepest }))
      .sort((a, b) => a.log - b.log)[0];
    if (!(deepest?.log < 0)) return [];
    const exponent = Math.floor(deepest.log / Math.LN10);
    const depth = `${Math.floor(Math.exp(deepest.log - exponent * Math.LN10))}e${exponent}`;
    return [
      `${this.problem.model.states[deepest.state]} falls to about ${depth} of the nodes, and then returns. In a network of fewer than a billion nodes it would have died out for good.`,
    ];
  }
}
