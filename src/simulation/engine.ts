import { InputError } from '../errors.js';
import type { CompiledModel, ModelEvent, Rates } from '../model/compile/events.js';
import { NONE, Schema } from '../model/format/schema.js';
import type { Expression } from '../model/rates/expression.js';

export type EngineName = 'uniform' | 'listed';

/** The constant-rate engines cost O(reactions) a firing, so patterns that give more than this go to thinning. */
const FEW_REACTIONS = 32;

/** What a reaction does, as the kernel reads it: the new state for a change, or else one of these. */
export const EFFECTS = { nothing: -1, rewire: -2, cut: -3, link: -4 };

/** The kernel executes one change of state, or one link removed, added or both. */
export function effectOf({ edits, transitions, removesLink, addsLink, declared }: ModelEvent): number {
  if (edits.length === 1 && transitions.length === 1) return transitions[0].to;
  if (edits.length === Number(removesLink) + Number(addsLink))
    return !addsLink ? EFFECTS.cut : removesLink ? EFFECTS.rewire : EFFECTS.link;
  throw new InputError(`The simulation cannot play rule ${declared + 1}.`);
}

export function changesNeighbour({ transitions }: ModelEvent): boolean {
  return transitions.some(({ of }) => of === 'neighbour');
}

/** A compiled event with a positive rate: a reaction channel, in Gillespie's terms. Each occurrence is a firing. */
export interface Reaction extends ModelEvent {
  /** Per node, or per link end at which the reaction applies. With an expression, it is only a typical size. */
  rate: number;
  /** How many ends of one link can act. */
  endsPerLink: number;
  expression: Expression | undefined;
  /** True where actor and neighbour have changed places; see `asChanges`. */
  isReversed?: boolean;
}

export function reactionsOf({ schema, events }: CompiledModel, { rates, expressions }: Rates): Reaction[] {
  const rated = events.map((reaction, index) => {
    const endsPerLink = reaction.slot === NONE ? 1 : schema.multiplicity(reaction.actor, reaction.slot);
    // V8 takes microseconds to add a field after a spread, which shows in a sweep of small networks.
    return Object.assign(
      { rate: rates[index] * reaction.portion, endsPerLink, expression: expressions[index] },
      reaction,
    );
  });
  return rated.filter(({ rate }) => rate > 0);
}

export function needsThinning(reactions: readonly Reaction[]): boolean {
  const hasPatterns = reactions.some((reaction) => reaction.hasPatterns);
  return reactions.some(({ expression }) => expression) || (hasPatterns && reactions.length > FEW_REACTIONS);
}

/** At a constant rate, converting a neighbour is the same as that neighbour's changing through contact. */
export function asChanges(reactions: readonly Reaction[], schema: Schema): Reaction[] {
  return reactions.map((reaction) => {
    if (!changesNeighbour(reaction)) return reaction;
    const { actor: neighbour, neighbour: actor } = reaction;
    return {
      ...reaction,
      actor,
      neighbour,
      slot: schema.reverse(reaction.actor, reaction.slot),
      transitions: [{ ...reaction.transitions[0], of: 'actor' }],
      isReversed: true,
    };
  });
}

/** For each reaction in turn, 1 for each state in its `partners`. */
export function targetTable(reactions: readonly Reaction[], stateCount: number): Uint8Array {
  const table = new Uint8Array(reactions.length * stateCount);
  for (const [at, { partners }] of reactions.entries())
    for (const state of partners) table[at * stateCount + state] = 1;
  return table;
}

/** The tables of kernel/partners.ts. */
export function partnerTables(
  reactions: readonly Reaction[],
  stateCount: number,
): Record<string, Uint8Array | Int32Array> {
  const targetStarts = new Int32Array(reactions.length + 1);
  reactions.forEach(({ partners }, at) => (targetStarts[at + 1] = targetStarts[at] + partners.length));
  return {
    isTarget: targetTable(reactions, stateCount),
    targetStarts,
    targetStates: Uint8Array.from(reactions.flatMap(({ partners }) => partners)),
  };
}

/** The largest total rate of any one link and of any one node. */
export function boundingRates(reactions: readonly Reaction[], stateCount: number): { link: number; node: number } {
  const links = new Float64Array(stateCount * stateCount);
  const nodes = new Float64Array(stateCount);
  for (const { actor, neighbour, rate } of reactions) {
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
