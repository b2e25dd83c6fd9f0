import { NONE } from '../model/format/schema.js';
import { boundingRates, effectOf, EFFECTS, type Reaction } from './engine.js';

/** A draw is a uniform integer variate with this many values. */
const VARIATES = 2 ** 31;

/**
 * Divides the variate's range among the links and nodes, in proportion to their propensity bounds, and lists what a
 * draw may lead to. Values that are left over are null events, so no link or node is favoured by rounding.
 */
export interface DrawTable {
  /** Draws per unit of time. */
  rate: number;
  numbers: { linkSlots: number; linkVariates: number; linksPerVariate: number; nodesPerVariate: number };
  arrays: {
    /** Where the outcomes start for a link with ends in states (a, b), at a × states + b. 0 means that it is inert. */
    linkOutcomes: Int32Array;
    nodeOutcomes: Int32Array;
    /** By inversion: a second variate picks the first outcome whose limit is not below it. */
    limits: Int32Array;
    /** For each outcome, 2 × its effect + the end of the link that acts; and its reaction. */
    outcomeEffects: Int32Array;
    outcomeReactions: Int32Array;
  };
}

export function drawTable(
  reactions: readonly Reaction[],
  stateCount: number,
  nodeCount: number,
  linkSlots: number,
): DrawTable {
  const bounds = boundingRates(reactions, stateCount);
  const unitRate = (bounds.link * linkSlots + bounds.node * nodeCount) / (VARIATES - linkSlots - nodeCount - 2);
  const perLink = linkSlots === 0 ? 0 : Math.ceil(bounds.link / unitRate);
  const perNode = bounds.node === 0 ? 0 : Math.ceil(bounds.node / unitRate);

  const nothing = { limit: VARIATES - 1, effect: 2 * EFFECTS.nothing, reaction: NONE };
  const outcomes = [nothing];
  const list = (bound: number, applies: (reaction: Reaction, end: number) => boolean): number => {
    const first = outcomes.length;
    let rate = 0;
    reactions.forEach((reaction, index) => {
      for (let end = 0; end < 2; end++) {
        if (!applies(reaction, end)) continue;
        rate += reaction.rate;
        const limit = Math.min(VARIATES, Math.round((rate / bound) * VARIATES)) - 1;
        outcomes.push({ limit, effect: 2 * effectOf(reaction) + end, reaction: index });
      }
    });
    if (rate === 0) return 0;
    // The kernel reads three limits at once.
    outcomes.push(nothing, nothing);
    return first;
  };
  const linkOutcomes = Int32Array.from({ length: stateCount * stateCount }, (_, pair) => {
    const states = [Math.floor(pair / stateCount), pair % stateCount];
    return list(
      perLink * unitRate,
      ({ actor, neighbour }, end) => actor === states[end] && neighbour === states[1 - end],
    );
  });
  const nodeOutcomes = Int32Array.from({ length: stateCount }, (_, state) =>
    list(perNode * unitRate, ({ actor, neighbour }, end) => end === 0 && actor === state && neighbour === NONE),
  );
  return {
    rate: unitRate * VARIATES,
    // Without node reactions, the left-over values all fall on nodes that are inert.
    numbers: {
      linkSlots,
      linkVariates: perLink * linkSlots,
      linksPerVariate: 1 / perLink,
      nodesPerVariate: 1 / Math.max(1, perNode),
    },
    arrays: {
      linkOutcomes,
      nodeOutcomes,
      limits: new Int32Array(outcomes.map(({ limit }) => limit)),
      outcomeEffects: new Int32Array(outcomes.map(({ effect }) => effect)),
      outcomeReactions: new Int32Array(outcomes.map(({ reaction }) => reaction)),
    },
  };
}
