import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { NONE } from '../model/format/schema.js';
import type { PairSet } from '../network/generators.js';
import type { Random } from '../numerics/random.js';
import type { Step } from '../problem/schedule.js';
import { Arena } from './arena.js';
import type { Reaction } from './engine.js';

type Move = NonNullable<Step['move']>;

/** Is told of each firing. NONE stands for a node that takes no part. */
export interface Observer {
  /** Under thinning the firing is yet to happen, and false rejects it. */
  event(t: number, reaction: Reaction, node: number, neighbour: number, partner: number): boolean;
  /** A step of the schedule has changed this node. */
  moved?(t: number, node: number, move: Move): void;
}

/** Enough for the tables of the largest model. */
const TABLE_BYTES = 300_000;

/** The lengths of the indices for a network of this size. Sparser ones are faster, and fuller ones save memory. */
export function indexLengths(
  nodeCount: number,
  linkCapacity: number,
): { slots: number; pool: number; entries: number } {
  const isSmall = linkCapacity < 4_000_000;
  return {
    slots: Math.ceil(linkCapacity / (isSmall ? 0.35 : 0.5)) + 4,
    // Freshly laid out, the pool takes 2.25 entries a link and 1 a node. The last part is for enlarging two hubs.
    pool:
      Math.ceil((isSmall ? 2 : 1.3) * (2.25 * linkCapacity + nodeCount)) + 4 * Math.min(nodeCount, linkCapacity) + 64,
    entries: Math.ceil(1.25 * linkCapacity) + 4 * LIMITS.rules,
  };
}

/**
 * Everything that a run changes. In its arena the network comes first, then an engine's tables, and then an engine's
 * index, so the engines take turns in the same memory.
 */
export class World {
  t = 0;
  events = 0;
  linkCount = 0;
  linkCapacity = 0;
  arena!: Arena;
  ends!: Int32Array;
  states!: Uint8Array;
  readonly stateCounts: Int32Array;
  /** The firings of the rules of each name. */
  counts: number[] = [];
  /** How often the reactions have changed a node from one state into another, at from × stateCount + to. */
  readonly changes: Float64Array;
  observer: Observer | undefined;
  /** Called now and then while an engine runs. */
  reportProgress: (() => void) | undefined;
  /** Whether the index is the set of linked pairs, and up to date. */
  private hasPairs = false;
  private tablesStart = 0;

  constructor(
    readonly nodeCount: number,
    readonly stateCount: number,
    linkCapacity: number,
    public random: Random,
  ) {
    this.stateCounts = new Int32Array(stateCount);
    this.changes = new Float64Array(stateCount * stateCount);
    this.moveToNewArena(linkCapacity);
  }

  setStates(states: Uint8Array): void {
    this.states.set(states);
    this.stateCounts.fill(0);
    for (let node = 0; node < states.length; node++) this.stateCounts[states[node]]++;
  }

  reseed(random: Random): void {
    this.random = random;
    this.arena.kernel.seed(random.int32(), random.int32(), random.int32(), random.int32());
  }

  movedBy({ from, share }: Move): number {
    return Math.round(share * this.stateCounts[from]);
  }

  /** Moves nodes chosen at random, by selection sampling, and gives their number. No engine may be running. */
  move(move: Move): number {
    const { states, stateCounts } = this;
    const count = this.movedBy(move);
    for (let node = 0, wanted = count, left = stateCounts[move.from]; wanted > 0; node++) {
      if (states[node] !== move.from || this.random.below(left--) >= wanted) continue;
      states[node] = move.to;
      wanted--;
      this.observer?.moved?.(this.t, node, move);
    }
    stateCounts[move.from] -= count;
    stateCounts[move.to] += count;
    return count;
  }

  noteFirings(reaction: Reaction, count: number): void {
    if (reaction.counter !== NONE) this.counts[reaction.counter] += count;
    for (const { from, to } of reaction.transitions) this.changes[from * this.stateCount + to] += count;
  }

  /** Adds up the kernel's firings of these reactions, and clears them. */
  collectFirings(reactions: readonly Reaction[], firings: Int32Array): void {
    for (let at = 0; at < reactions.length; at++) if (firings[at] > 0) this.noteFirings(reactions[at], firings[at]);
    firings.fill(0);
  }

  nodesIn(states: readonly number[]): number {
    return states.reduce((sum, state) => sum + this.stateCounts[state], 0);
  }

  /** How often the reactions have brought a node into one of these states from any other. */
  casesOf(states: readonly number[]): number {
    let cases = 0;
    for (let from = 0; from < this.stateCount; from++)
      if (!states.includes(from)) for (const to of states) cases += this.changes[from * this.stateCount + to];
    return cases;
  }

  /** Passes the kernel's firings on to the observer, if there is one. */
  watch(reactions: readonly Reaction[], timeOf = (when: number): number => when): void {
    const { arena, observer } = this;
    arena.set({ isWatched: observer !== undefined });
    arena.notify = (when, reaction, node, neighbour, partner) =>
      reactions[reaction].isReversed
        ? observer!.event(timeOf(when), reactions[reaction], neighbour, node, partner)
        : observer!.event(timeOf(when), reactions[reaction], node, neighbour, partner);
  }

  /** Makes sure of room for another link. That may take a new arena, in which an engine must start afresh. */
  makeRoomForLinks(): void {
    if (this.linkCount < this.linkCapacity) return;
    if (this.linkCount >= LIMITS.links) {
      throw new InputError(`By t = ${this.t} the network has grown to the limit of ${LIMITS.links} links.`);
    }
    this.moveToNewArena(Math.min(LIMITS.links, Math.ceil(1.5 * this.linkCount) + 16));
  }

  /** The arena, ready for an engine's tables. */
  forTables(): Arena {
    this.arena.top = this.tablesStart;
    this.arena.set({ linkCount: this.linkCount });
    return this.arena;
  }

  /** The arena, ready for a new index. */
  forIndex(): Arena {
    this.hasPairs = false;
    this.arena.top = this.tablesStart + TABLE_BYTES;
    return this.arena;
  }

  /** The arena, with this many bytes for an engine that keeps its tables and its index together. */
  forAll(bytes: number): Arena {
    if (this.arena.size < this.tablesStart + bytes) this.moveTo(Arena.of(this.tablesStart + bytes));
    // A new arena needs a seed, and whether an old one was large enough must not change the run.
    this.reseed(this.random);
    this.hasPairs = false;
    return this.forTables();
  }

  /** An empty set of pairs, which whoever fills `ends` must keep in step. */
  newPairs(): PairSet {
    const arena = this.forIndex();
    const slotCount = indexLengths(this.nodeCount, this.linkCapacity).slots;
    const slots = arena.allocate('slots', Float64Array, slotCount);
    const { addPair, hasPair, removePair } = arena.kernel;
    arena.set({ slotCount });
    this.hasPairs = true;
    return {
      add: (a, b) => addPair(a, b) === 1,
      has: (a, b) => hasPair(a, b) === 1,
      remove: removePair,
      clear: () => slots.fill(0),
    };
  }

  ensurePairs(): void {
    if (this.hasPairs) return;
    const { add } = this.newPairs();
    for (let end = 0; end < 2 * this.linkCount; end += 2) add(this.ends[end], this.ends[end + 1]);
  }

  private moveToNewArena(linkCapacity: number): void {
    const { nodeCount } = this;
    const { slots, pool, entries } = indexLengths(nodeCount, linkCapacity);
    const indexBytes = Math.max(8 * slots, 4 * (pool + 3 * entries + 6 * nodeCount));
    this.linkCapacity = linkCapacity;
    this.moveTo(Arena.of(nodeCount + 8 * linkCapacity + TABLE_BYTES + indexBytes + 20_000));
    this.reseed(this.random);
  }

  private moveTo(arena: Arena): void {
    const { nodeCount, stateCount, linkCapacity, ends = [], states = [], arena: former } = this;
    this.arena = arena;
    (this.states = arena.allocate('states', Uint8Array, nodeCount)).set(states);
    (this.ends = arena.allocate('ends', Int32Array, 2 * linkCapacity)).set(ends);
    arena.set({ nodeCount, stateCount, linkCapacity });
    this.tablesStart = arena.top;
    this.hasPairs = false;
    if (former) Arena.release(former);
  }
}
