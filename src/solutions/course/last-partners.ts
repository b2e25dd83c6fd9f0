import { readsNetwork } from '../../model/rates/expression.js';
import type { Problem } from '../../problem/problem.js';
import { FEW_SEEKERS, ONE_IN_A_BILLION } from '../tolerances.js';

/** Watches for common nodes that go on linking to states which have all but died out. A real network's size would stop that. */
export class LastPartners {
  private readonly wereCommon = new Set<number>();
  private warning: string | undefined;

  /** `logs` holds the logarithm of each state's share. */
  record({ model, events, rates, expressions }: Problem, logs: readonly number[]): void {
    events.forEach(({ linkGain, actor: node, partners: to }, rule) => {
      if (linkGain <= 0 || !(rates[rule] > 0) || readsNetwork(expressions[rule])) return;
      const partners = to.reduce<number>((sum, state) => sum + Math.exp(logs[state]), 0);
      if (partners > ONE_IN_A_BILLION) this.wereCommon.add(rule);
      else if (partners > 0 && this.wereCommon.has(rule) && Math.exp(logs[node]) > FEW_SEEKERS) {
        this.warning ??=
          `${model.states[node]} nodes go on linking to ${to.map((state) => model.states[state]).join(' or ')} after that ` +
          "has fallen below one node in a billion. The number of links then depends on the network's size, so use the method simulation.";
      }
    });
  }

  warnings(): string[] {
    return this.warning ? [this.warning] : [];
  }
}
