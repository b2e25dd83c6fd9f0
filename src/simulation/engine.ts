import { InputError } from '../errors.js';
import type { CompiledModel, ModelEvent, Rates } from '../model/compile/events.js';
import { NONE, Schema } from '../model/format/schema.js';
import type { Expression } from '../model/rates/expression.js';

export type EngineName = 'uniform' | 'listed';

/** The engines for constant rates take a time for each rule at each event, so patterns that give more go to thinning. */
const FEW_RULES = 32;

/** What a rule does, as the kernel reads it: the new state for a change, or else one of these. */
export const EFFECTS = { nothing: -1, rewire: -2, cut: -3, link: -4 };

/** The kernel plays one change of state, or one link removed, added or both. */
export function effectOf({ edits, transitions, removesLink, addsLink, declared }: ModelEvent): number {
  if (edits.length === 1 && transitions.length === 1) return transitions[0].to;
  if (edits.length === Number(removesLink) + Number(addsLink))
    return !addsLink ? EFFECTS.cut : removesLink ? EFFECTS.rewire : EFFECTS.link;
  throw new InputError(`The simulation cannot play rule ${declared + 1}.`);
}

export function changesNeighbour({ transitions }: ModelEvent): boolean {
  return transitions.some(({ of }) => of === 'neighbour');
}

/** A rule with a positive rate, in the form that the hot loops read. */
export interface RatedRule extends ModelEvent {
  /** Per node, or per link end at which the rule applies. With an expression, it is only a typical size. */
  rate: number;
  /** How many ends of one link can act. */
  endsPerLink: number;
  expression: Expression | undefined;
  /** 1 for each state in `partners`. */
  isTarget: Uint8Array;
  /** True where actor and neighbour have changed places; see `asChanges`. */
  isReversed?: boolean;
}

export function rateRules({ schema, events }: CompiledModel, { rates, expressions }: Rates): RatedRule[] {
  const rated = events.map((rule, index) => {
    const isTarget = new Uint8Array(schema.states.length);
    for (const state of rule.partners) isTarget[state] = 1;
    const endsPerLink = rule.slot === NONE ? 1 : schema.multiplicity(rule.actor, rule.slot);
    // V8 takes microseconds to add a field after a spread, which shows in a sweep of small networks.
    return Object.assign(
      { rate: rates[index] * rule.portion, endsPerLink, expression: expressions[index], isTarget },
      rule,
    );
  });
  return rated.filter(({ rate }) => rate > 0);
}

export function needsThinning(rules: readonly RatedRule[]): boolean {
  const hasPatterns = rules.some((rule) => rule.hasPatterns);
  return rules.some(({ expression }) => expression) || (hasPatterns && rules.length > FEW_RULES);
}

/** At a constant rate, converting a neighbour is the same as that neighbour's changing through contact. */
export function asChanges(rules: readonly RatedRule[], schema: Schema): RatedRule[] {
  return rules.map((rule) => {
    if (!changesNeighbour(rule)) return rule;
    const [actor, neighbour, slot] = [rule.neighbour, rule.actor, schema.reverse(rule.actor, rule.slot)];
    return {
      ...rule,
      actor,
      neighbour,
      slot,
      transitions: [{ ...rule.transitions[0], of: 'actor' }],
      isReversed: true,
    };
  });
}

/** `isTarget` of each rule in turn. */
export function targetTable(rules: readonly RatedRule[], stateCount: number): Uint8Array {
  const table = new Uint8Array(rules.length * stateCount);
  rules.forEach(({ isTarget }, rule) => table.set(isTarget, rule * stateCount));
  return table;
}

/** The tables of kernel/partners.ts. */
export function partnerTables(
  rules: readonly RatedRule[],
  stateCount: number,
): Record<string, Uint8Array | Int32Array> {
  const targetStarts = new Int32Array(rules.length + 1);
  rules.forEach(({ partners }, rule) => (targetStarts[rule + 1] = targetStarts[rule] + partners.length));
  return {
    isTarget: targetTable(rules, stateCount),
    targetStarts,
    targetStates: Uint8Array.from(rules.flatMap(({ partners }) => partners)),
  };
}

/** The largest total rate of any one link and of any one node. */
export function boundingRates(rules: readonly RatedRule[], stateCount: number): { link: number; node: number } {
  const links = new Float64Array(stateCount * stateCount);
  const nodes = new Float64Array(stateCount);
  for (const { actor, neighbour, rate } of rules) {
    if (neighbour === NONE) nodes[actor] += rate;
    else {
      links[actor * stateCount + neighbour] += rate;
      links[neighbour * stateCount + actor] += rate;
    }
  }
  return { link: Math.max(...links), node: Math.max(...nodes) };
}

/** Each engine samples the same process exactly. They differ in speed alone. */
export interface Engine {
  /**
   * Runs the world to time `until` and returns true. It may stop sooner and return false, when the other engine would
   * be faster. The events do not depend on where a run is paused.
   */
  advance(until: number): boolean;
  /** Brings the world's `ends` up to date, if the engine keeps its links elsewhere. */
  updateEnds?(): void;
  /** Undefined until this engine has had an event. */
  lastEventTime(): number | undefined;
}
