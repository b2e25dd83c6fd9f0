// What the equations do, and no real network would.
import { contagions } from '../../../model/compile/contagion.js';
import { NONE, type StateId } from '../../../model/format/schema.js';
import { readsNetwork } from '../../../model/rates/expression.js';
import type { Problem } from '../../../problem/problem.js';
import type { Step } from '../../../problem/schedule.js';
import { ONE_IN_A_BILLION } from '../../tolerances.js';
import type { Monitor, Observed } from './monitor.js';

const FLOOR = Math.log(ONE_IN_A_BILLION);
/** Fewer actors than this add no links that count. */
const FEW_ACTORS = 1e-6;

/** Watches for infected compartments that fall below any real network's last node, and come back. */
class Troughs implements Monitor {
  /** The logarithm of each one's least share since it was last common. NaN marks a tiny seed, which is no trough. */
  private readonly lowest: Map<StateId, number>;
  private deepest = { state: NONE, log: FLOOR };

  constructor(private readonly problem: Problem) {
    const infected = [problem, ...problem.schedule].flatMap((rates) => contagions({ ...problem, ...rates }).flat());
    this.lowest = new Map(infected.map((state) => [state, NaN]));
  }

  afterStep({ logs }: Observed): void {
    for (const [state, lowest] of this.lowest) {
      const log = logs[state];
      if (log >= FLOOR && lowest < this.deepest.log) this.deepest = { state, log: lowest };
      this.lowest.set(state, log === -Infinity ? NaN : log < FLOOR ? Math.min(lowest, log) : Infinity);
    }
  }

  /** A state that is brought in afresh has not come back by itself. */
  beforeScheduled({ move }: Step): void {
    if (move && this.lowest.has(move.to)) this.lowest.set(move.to, NaN);
  }

  warnings(): string[] {
    const { state, log } = this.deepest;
    if (state === NONE) return [];
    const exponent = Math.floor(log / Math.LN10);
    const depth = `${Math.floor(Math.exp(log - exponent * Math.LN10))}e${exponent}`;
    return [
      `${this.problem.model.states[state]} falls to about ${depth} of the nodes, and then returns. In a network of fewer than a billion nodes it would have died out for good.`,
    ];
  }
}

/** Watches for common nodes that go on linking to states which have all but died out. A real network's size would stop that. */
class LastPartners implements Monitor {
  private readonly wereCommon = new Set<number>();
  private warning: string | undefined;

  afterStep({ problem: { model, events, rates, expressions }, logs }: Observed): void {
    events.forEach(({ linkGain, actor, partners: to }, event) => {
      if (linkGain <= 0 || !(rates[event] > 0) || readsNetwork(expressions[event])) return;
      const partners = to.reduce<number>((sum, state) => sum + Math.exp(logs[state]), 0);
      if (partners > ONE_IN_A_BILLION) this.wereCommon.add(event);
      else if (partners > 0 && this.wereCommon.has(event) && Math.exp(logs[actor]) > FEW_ACTORS) {
        this.warning ??=
          `${model.states[actor]} nodes go on linking to ${to.map((state) => model.states[state]).join(' or ')} after that ` +
          "has fallen below one node in a billion. The number of links then depends on the network's size, so use the method simulation.";
      }
    });
  }

  warnings(): string[] {
    return this.warning ? [this.warning] : [];
  }
}

export function finiteSizeMonitors(problem: Problem): Monitor[] {
  return [new Troughs(problem), new LastPartners()];
}
