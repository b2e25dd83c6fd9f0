import { NONE } from '../model/format/schema.js';
import { boundingRates, effectOf, EFFECTS, type RatedRule } from './engine.js';

/** A draw is 31 random bits: one of this many tickets. */
const TICKETS = 2 ** 31;

/**
 * Shares the tickets among the links and nodes, in proportion to their bounding rates, and lists what a draw may lead
 * to. Tickets that are left over do nothing, so no link or node is favoured by rounding.
 */
export interface DrawTable {
  /** Draws per unit of time. */
  rate: number;
  numbers: { linkSlots: number; linkTickets: number; linksPerTicket: number; nodesPerTicket: number };
  arrays: {
    /** Where the outcomes start for a link with ends in states (a, b), at a × states + b. 0 means that it is inert. */
    linkOutcomes: Int32Array;
    nodeOutcomes: Int32Array;
    /** The outcome of a second ticket is the first whose limit is not below it. */
    limits: Int32Array;
    /** For each outcome, 2 × its effect + the end of the link that acts; and its rule. */
    outcomeEffects: Int32Array;
    outcomeRules: Int32Array;
  };
}

export function drawTable(
  rules: readonly RatedRule[],
  stateCount: number,
  nodeCount: number,
  linkSlots: number,
): DrawTable {
  const bounds = boundingRates(rules, stateCount);
  const ticketRate = (bounds.link * linkSlots + bounds.node * nodeCount) / (TICKETS - linkSlots - nodeCount - 2);
  const perLink = linkSlots === 0 ? 0 : Math.ceil(bounds.link / ticketRate);
  const perNode = bounds.node === 0 ? 0 : Math.ceil(bounds.node / ticketRate);

  const nothing = { limit: TICKETS - 1, effect: 2 * EFFECTS.nothing, rule: NONE };
  const outcomes = [nothing];
  const list = (bound: number, applies: (rule: RatedRule, end: number) => boolean): number => {
    const first = outcomes.length;
    let rate = 0;
    rules.forEach((rule, index) => {
      for (let end = 0; end < 2; end++) {
        if (!applies(rule, end)) continue;
        rate += rule.rate;
        const limit = Math.min(TICKETS, Math.round((rate / bound) * TICKETS)) - 1;
        outcomes.push({ limit, effect: 2 * effectOf(rule) + end, rule: index });
      }
    });
    if (rate === 0) return 0;
    // The kernel reads three limits at once.
    outcomes.push(nothing, nothing);
    return first;
  };
  const linkOutcomes = Int32Array.from({ length: stateCount * stateCount }, (_, pair) => {
    const states = [Math.floor(pair / stateCount), pair % stateCount];
    return list(perLink * ticketRate, (rule, end) => rule.actor === states[end] && rule.neighbour === states[1 - end]);
  });
  const nodeOutcomes = Int32Array.from({ length: stateCount }, (_, state) =>
    list(perNode * ticketRate, (rule, end) => end === 0 && rule.actor === state && rule.neighbour === NONE),
  );
  return {
    rate: ticketRate * TICKETS,
    // Without node rules, the left-over tickets all fall on nodes that are inert.
    numbers: {
      linkSlots,
      linkTickets: perLink * linkSlots,
      linksPerTicket: 1 / perLink,
      nodesPerTicket: 1 / Math.max(1, perNode),
    },
    arrays: {
      linkOutcomes,
      nodeOutcomes,
      limits: new Int32Array(outcomes.map(({ limit }) => limit)),
      outcomeEffects: new Int32Array(outcomes.map(({ effect }) => effect)),
      outcomeRules: new Int32Array(outcomes.map(({ rule }) => rule)),
    },
  };
}
