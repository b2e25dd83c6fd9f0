import { leavesOf, type Expression } from '../model/rates/expression.js';
import { nodeDegrees } from '../network/measures.js';
import { changesNeighbour, effectOf, partnerTables, type Reaction } from './engine.js';
import type { Populations } from './fluctuation-intervals.js';
import { indexLengths, type World } from './world.js';

/** They match kernel/composition-rejection.ts. */
const BINS = 128;
const PAGE = 256;
/** It matches kernel/conflicts.ts. */
const READ_SLOTS = 2 ** 14;
/** A power of two. */
const LOOKAHEAD = 64;
/** Up to this degree, searching a neighbour's list takes less time than keeping the twins of kernel/adjacency.ts. */
const HUB_DEGREE = 256;
/** From this many nodes on, kernel/prefilter.ts saves time. */
const PREFILTER_NODES = 1500;
/** The cost of a draw under a global bound, where one by composition–rejection costs 1. */
const GLOBAL_COST = { prefiltered: 0.5, plain: 0.67 };

/** The reactions of one state that act through one state of neighbour, or through none. */
export interface ReactionGroup {
  reactions: Reaction[];
  /** Equal for groups whose rates are the same. */
  rateId: number;
}

/** The group of a state and a neighbour's state, or NONE, is at state × (stateCount + 1) + neighbour + 1. */
export function groupsOf(reactions: readonly Reaction[], stateCount: number): ReactionGroup[] {
  const width = stateCount + 1;
  const groups = Array.from({ length: stateCount * width }, (): ReactionGroup => ({ reactions: [], rateId: 0 }));
  for (const reaction of reactions) groups[reaction.actor * width + reaction.neighbour + 1].reactions.push(reaction);
  const rateIds = new Map([['[]', 0]]);
  for (const group of groups) {
    const rates = group.reactions.map(({ rate, expression }) => [rate, expression]);
    const text = JSON.stringify(rates, (_, value) => (typeof value === 'number' ? String(value) : value));
    if (!rateIds.has(text)) rateIds.set(text, rateIds.size);
    group.rateId = rateIds.get(text)!;
  }
  return groups;
}

export const expressionsOf = (reactions: readonly Reaction[]): Expression[] =>
  reactions.flatMap(({ expression }) => expression ?? []);

/** The kernel's arrays that the host reads or writes. */
export interface ThinningArrays {
  populations: Populations;
  firings: Int32Array;
  ranges: Float64Array;
  records: Int32Array;
  neighbourCounts: Int32Array;
}

/** Lays out the arrays of kernel/thinning.ts. The kernel numbers the reactions group by group. */
export function layOutThinning(world: World, groups: readonly ReactionGroup[], isTight: boolean): ThinningArrays {
  const { nodeCount, stateCount } = world;
  const reactions = groups.flatMap((group) => group.reactions);
  const headers: number[] = [];
  const countedStates: number[] = [];
  let firstReaction = 0;
  for (const group of groups) {
    const leaves = expressionsOf(group.reactions).flatMap(leavesOf);
    headers.push(group.rateId, firstReaction, countedStates.length, Number(leaves.some(({ op }) => op === 'degree')));
    countedStates.push(...new Set(leaves.flatMap((leaf) => (leaf.op === 'neighbours' ? leaf.slot : []))), -1);
    firstReaction += group.reactions.length;
  }
  const countsLinks = expressionsOf(reactions).some((rate) => leavesOf(rate).some(({ op }) => op === 'links'));
  const countsNeighbours = isTight || countsLinks || countedStates.length > groups.length;
  const seeksPartners = reactions.some(({ addsLink }) => addsLink);
  const addsLinks = reactions.some(({ linkGain }) => linkGain > 0);
  const keepsTwins =
    reactions.some(({ movesLinks }) => movesLinks) && nodeDegrees(world).some((degree) => degree > HUB_DEGREE / 2);
  const largestGroup = Math.max(...groups.map((group) => group.reactions.length));
  const slotBits = Math.min(16, 8 + Math.ceil(Math.log2(nodeCount * stateCount) / 3));
  const rangeCapacity = Math.min(2 ** 20, largestGroup * 2 ** slotBits);
  const pages = Math.ceil(nodeCount / PAGE);

  const tables = {
    ...partnerTables(reactions, stateCount),
    groups: Int32Array.from(headers),
    countedStates: Int32Array.from(countedStates),
    reactionEffects: Int32Array.from(reactions, (each) => effectOf(each) + (changesNeighbour(each) ? stateCount : 0)),
  };
  if (addsLinks) world.makeRoomForLinks();
  const poolLength = indexLengths(nodeCount, world.linkCapacity).pool;
  const cells = stateCount * (stateCount + 1);
  const integers = {
    reactionFirings: reactions.length,
    stateStarts: stateCount + 1,
    populations: cells,
    lowPopulations: cells,
    highPopulations: cells,
    likelyNodes: LOOKAHEAD,
    likelyEntries: LOOKAHEAD,
    lastReads: READ_SLOTS / 2,
    binSizes: BINS,
    usedBins: BINS,
    slotRanges: 2 ** slotBits,
    freePages: pages + BINS,
    pageStarts: pages * BINS,
    binOf: Math.ceil(nodeCount / 4),
    members: (pages + BINS) * PAGE,
    memberPlaces: nodeCount,
    sortedNodes: seeksPartners ? nodeCount : 0,
    places: seeksPartners ? nodeCount : 0,
    records: 4 * nodeCount,
    pool: poolLength,
    twins: keepsTwins ? poolLength : 0,
    neighbourCounts: countsNeighbours ? nodeCount * stateCount : 0,
  };
  const doubles = {
    words: 2 * LOOKAHEAD,
    waits: LOOKAHEAD,
    binBounds: BINS,
    binSums: BINS,
    slotKeys: 2 ** slotBits,
    slotTotals: 2 ** slotBits,
    ranges: rangeCapacity,
  };
  const total = (lengths: number[]): number => lengths.reduce((sum, length) => sum + length + 128, 0);
  const arena = world.forAll(
    total(Object.values(tables).map((table) => table.byteLength)) +
      4 * total(Object.values(integers)) +
      8 * total(Object.values(doubles)),
  );
  arena.load(tables);
  const { populations, lowPopulations, highPopulations, reactionFirings, records, neighbourCounts } = arena.allocateAll(
    Int32Array,
    integers,
  );
  const { ranges } = arena.allocateAll(Float64Array, doubles);
  const actsOnLinks = reactions.some(({ neighbour }) => neighbour >= 0);
  const actsAlone = reactions.some(({ neighbour }) => neighbour < 0);
  arena.set({ isTight, actsAlone, actsOnLinks, addsLinks, seeksPartners, keepsTwins, countsNeighbours, countsLinks });
  const prefilters = nodeCount >= PREFILTER_NODES;
  arena.set({
    prefilters,
    globalCost: prefilters ? GLOBAL_COST.prefiltered : GLOBAL_COST.plain,
    largestGroup,
    slotBits,
    rangeCapacity,
    poolLength,
    lookahead: LOOKAHEAD,
    hubDegree: HUB_DEGREE,
    hasHub: false,
  });
  arena.kernel.buildThinning();
  return {
    populations: { now: populations, low: lowPopulations, high: highPopulations },
    firings: reactionFirings,
    ranges,
    records,
    neighbourCounts,
  };
}
