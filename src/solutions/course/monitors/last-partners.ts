import { readsNetwork } from '../../../model/rates/expression.js';
import { ONE_IN_A_BILLION } from '../../tolerances.js';
import type { Monitor, Observed } from './monitor.js';

/** Fewer actors than this add no links that count. */
const FEW_ACTORS = 1e-6;

/** Watches for common nodes that go on linking to states which have all but died out. A real network's size would stop that. */
export class LastPartners implements Monitor {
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
