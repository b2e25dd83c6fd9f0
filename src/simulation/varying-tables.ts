import { leavesOf, type Expression } from '../model/rates/expression.js';
import { changesNeighbour, effectOf, partnerTables, type RatedRule } from './engine.js';
import type { Tallies } from './outlook.js';
import { indexLengths, type World } from './world.js';

/** They match kernel/levels.ts. */
const LEVELS = 128;
const PAGE = 256;
/** It matches kernel/readers.ts. */
const READERS = 2 ** 14;
/** A power of two. */
const LOOKAHEAD = 64;
/** Up to this degree, searching a neighbour's list takes less time than keeping the twins of kernel/adjacency.ts. */
const HUB_DEGREE = 256;
/** From this many nodes on, the sieve of kernel/sieve.ts saves time. */
const SIFTED_NODES = 1500;
/** What a draw under a flat ceiling costs, in draws by level. */
const FLAT_COST = { sifted: 0.5, plain: 0.67 };

/** The rules of one state that act through one state of neighbour, or through none. */
export interface Channel {
  rules: RatedRule[];
  /** Equal for channels whose rates are the same. */
  kind: number;
}

/** The channel of a state and a neighbour's state, or NONE, is at state × (stateCount + 1) + neighbour + 1. */
export function channelsOf(rules: readonly RatedRule[], stateCount: number): Channel[] {
  const channels = Array.from({ length: stateCount * (stateCount + 1) }, (): Channel => ({ rules: [], kind: 0 }));
  for (const rule of rules) channels[rule.actor * (stateCount + 1) + rule.neighbour + 1].rules.push(rule);
  const kinds = new Map([['[]', 0]]);
  for (const channel of channels) {
    const rates = channel.rules.map(({ rate, expression }) => [rate, expression]);
    const text = JSON.stringify(rates, (_, value) => (typeof value === 'number' ? String(value) : value));
    if (!kinds.has(text)) kinds.set(text, kinds.size);
    channel.kind = kinds.get(text)!;
  }
  return channels;
}

export const expressionsOf = (rules: readonly RatedRule[]): Expression[] =>
  rules.flatMap(({ expression }) => expression ?? []);

/** The kernel's arrays that the host reads or writes. */
export interface VaryingArrays {
  tallies: Tallies;
  firings: Int32Array;
  ranges: Float64Array;
  records: Int32Array;
  neighbourCounts: Int32Array;
}

function largestDegree({ ends, linkCount, nodeCount }: World): number {
  const degrees = new Int32Array(nodeCount);
  let largest = 0;
  for (let end = 0; end < 2 * linkCount; end++) largest = Math.max(largest, ++degrees[ends[end]]);
  return largest;
}

/** Lays out the arrays of kernel/varying.ts. The kernel numbers the rules channel by channel. */
export function layOutVarying(world: World, channels: readonly Channel[], isTight: boolean): VaryingArrays {
  const { nodeCount, stateCount } = world;
  const rules = channels.flatMap((channel) => channel.rules);
  const headers: number[] = [];
  const countedStates: number[] = [];
  let firstRule = 0;
  for (const channel of channels) {
    const leaves = expressionsOf(channel.rules).flatMap(leavesOf);
    headers.push(channel.kind, firstRule, countedStates.length, Number(leaves.some(({ op }) => op === 'degree')));
    countedStates.push(...new Set(leaves.flatMap((leaf) => (leaf.op === 'neighbours' ? leaf.slot : []))), -1);
    firstRule += channel.rules.length;
  }
  const talliesLinks = expressionsOf(rules).some((rate) => leavesOf(rate).some(({ op }) => op === 'links'));
  const countsNeighbours = isTight || talliesLinks || countedStates.length > channels.length;
  const seeksPartners = rules.some(({ addsLink }) => addsLink);
  const addsLinks = rules.some(({ linkGain }) => linkGain > 0);
  const keepsTwins = rules.some(({ movesLinks }) => movesLinks) && largestDegree(world) > HUB_DEGREE / 2;
  const widestChannel = Math.max(...channels.map((channel) => channel.rules.length));
  const slotBits = Math.min(16, 8 + Math.ceil(Math.log2(nodeCount * stateCount) / 3));
  const rangeCapacity = Math.min(2 ** 20, widestChannel * 2 ** slotBits);
  const pages = Math.ceil(nodeCount / PAGE);

  const tables = {
    ...partnerTables(rules, stateCount),
    channels: Int32Array.from(headers),
    countedStates: Int32Array.from(countedStates),
    ruleEffects: Int32Array.from(rules, (rule) => effectOf(rule) + (changesNeighbour(rule) ? stateCount : 0)),
  };
  if (addsLinks) world.makeRoomForLinks();
  const poolLength = indexLengths(nodeCount, world.linkCapacity).pool;
  const cells = stateCount * (stateCount + 1);
  const integers = {
    ruleFirings: rules.length,
    stateStarts: stateCount + 1,
    tallies: cells,
    lowTallies: cells,
    highTallies: cells,
    likelyNodes: LOOKAHEAD,
    likelyEntries: LOOKAHEAD,
    readers: READERS / 2,
    levelSizes: LEVELS,
    usedLevels: LEVELS,
    slotRanges: 2 ** slotBits,
    freePages: pages + LEVELS,
    pageStarts: pages * LEVELS,
    levelOf: Math.ceil(nodeCount / 4),
    members: (pages + LEVELS) * PAGE,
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
    levelTops: LEVELS,
    levelSums: LEVELS,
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
  const { tallies, lowTallies, highTallies, ruleFirings, records, neighbourCounts } = arena.allocateAll(
    Int32Array,
    integers,
  );
  const { ranges } = arena.allocateAll(Float64Array, doubles);
  const actsOnLinks = rules.some(({ neighbour }) => neighbour >= 0);
  const actsAlone = rules.some(({ neighbour }) => neighbour < 0);
  arena.set({ isTight, actsAlone, actsOnLinks, addsLinks, seeksPartners, keepsTwins, countsNeighbours, talliesLinks });
  const sifts = nodeCount >= SIFTED_NODES;
  arena.set({
    sifts,
    flatCost: sifts ? FLAT_COST.sifted : FLAT_COST.plain,
    widestChannel,
    slotBits,
    rangeCapacity,
    poolLength,
    lookahead: LOOKAHEAD,
    hubDegree: HUB_DEGREE,
    hasHub: false,
  });
  arena.kernel.buildVarying();
  return {
    tallies: { now: tallies, low: lowTallies, high: highTallies },
    firings: ruleFirings,
    ranges,
    records,
    neighbourCounts,
  };
}
