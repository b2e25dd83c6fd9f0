import { NONE } from '../model/format/schema.js';
import { takeCensus } from './census.js';
import type { SwitchPolicy } from './costs.js';
import { boundingRates, effectOf, partnerTables, type Engine, type Reaction } from './engine.js';
import { absorbingKind } from './propensities.js';
import { indexLengths, type World } from './world.js';

/** Firings between two looks at whether the other engine would be faster. */
const ROUND = 4096;
/** A power of two. */
const LOOKAHEAD = 64;
const STOPS = ['time', 'round', 'room', 'failure'] as const;

/**
 * Gillespie's direct method over lists of the nodes and links that can fire: the wait is −ln(u) / a₀ with a₀ = Σ aⱼ,
 * and reaction j fires with probability aⱼ / a₀. Idle links cost nothing. The loops are in kernel/listed.ts.
 */
export class ListedEngine implements Engine {
  private readonly bounds: { link: number; node: number };
  private stateStarts!: Int32Array;
  private firings!: Int32Array;
  private movesWritten = true;
  private round = { start: 0, eventsBefore: 0 };
  private eventTime = NaN;
  private failures = { inARow: 0, atEvents: 0 };

  constructor(
    private readonly world: World,
    private readonly reactions: readonly Reaction[],
    private readonly policy?: SwitchPolicy,
  ) {
    this.bounds = boundingRates(reactions, world.stateCount);
    this.build();
  }

  lastEventTime(): number | undefined {
    return Number.isNaN(this.eventTime) ? undefined : this.eventTime;
  }

  advance(until: number): boolean {
    const { world } = this;
    for (;;) {
      const { arena } = world;
      const stop = STOPS[arena.kernel.fireUpTo(until, ROUND)];
      this.eventTime = arena.get('eventTime');
      world.linkCount = arena.get('linkCount');
      for (let state = 0; state < world.stateCount; state++)
        world.stateCounts[state] = this.stateStarts[state + 1] - this.stateStarts[state];
      this.movesWritten &&= arena.get('moves') === 0;
      world.events = this.round.eventsBefore + arena.get('changes') + arena.get('moves');
      world.collectFirings(this.reactions, this.firings);
      world.t = stop === 'time' ? until : arena.get('now');
      if (stop === 'time') return true;
      world.reportProgress?.();
      if (stop === 'room') this.build(arena.get('nextTime'));
      else if (stop === 'failure') this.noteFailure();
      else if (this.endRound()) return false;
    }
  }

  updateEnds(): void {
    if (!this.movesWritten) this.world.arena.kernel.writeEnds();
    this.movesWritten = true;
  }

  /** A firing that was waiting for room keeps its time. */
  private build(nextTime?: number): void {
    const { world, reactions } = this;
    const { stateCount, nodeCount } = world;
    const addsLinks = reactions.some(({ linkGain }) => linkGain > 0);
    this.updateEnds();
    if (addsLinks) world.makeRoomForLinks();
    const listOfPair = new Int32Array(stateCount * stateCount).fill(NONE);
    let listCount = 0;
    for (const { actor, neighbour } of reactions) {
      if (neighbour === NONE || listOfPair[actor * stateCount + neighbour] !== NONE) continue;
      listOfPair[actor * stateCount + neighbour] = listOfPair[neighbour * stateCount + actor] = listCount++;
    }
    const lengths = indexLengths(nodeCount, world.linkCapacity);

    const arena = world.forTables();
    arena.load({
      listOfPair,
      starts: Int32Array.from({ length: listCount + 1 }, (_, list) => (list * lengths.entries) / listCount),
      reactionLists: Int32Array.from(reactions, ({ actor, neighbour }) =>
        neighbour === NONE ? NONE : listOfPair[actor * stateCount + neighbour],
      ),
      itemRates: Float64Array.from(reactions, ({ endsPerLink, rate }) => endsPerLink * rate),
      actors: Int32Array.from(reactions, ({ actor }) => actor),
      reactionEffects: Int32Array.from(reactions, effectOf),
      ...partnerTables(reactions, stateCount),
      cumulativeRates: new Float64Array(reactions.length),
      words: new Float64Array(LOOKAHEAD),
      expected: new Int32Array(LOOKAHEAD),
    });
    arena.allocate('sizes', Int32Array, listCount);
    this.stateStarts = arena.allocate('stateStarts', Int32Array, stateCount + 1);
    this.firings = arena.allocate('reactionFirings', Int32Array, reactions.length);
    world.watch(reactions);
    world.forIndex();
    for (const name of ['sortedNodes', 'places']) arena.allocate(name, Int32Array, nodeCount);
    arena.allocate('records', Int32Array, 4 * nodeCount);
    arena.allocate('entries', Int32Array, 3 * lengths.entries);
    arena.allocate('pool', Int32Array, lengths.pool);
    arena.set({ listCount, poolLength: lengths.pool, reactionCount: reactions.length, addsLinks });
    arena.set({ keepsTwins: false, epoch: 0, now: world.t, eventTime: this.eventTime, lookahead: LOOKAHEAD });
    arena.kernel.buildLists();
    arena.kernel.schedule();
    if (nextTime !== undefined) arena.set({ nextTime });
    this.beginRound();
  }

  /** Reactions may keep firing where every possible link exists. A long run of failures pays for a full check. */
  private noteFailure(): void {
    const { world } = this;
    if (this.failures.atEvents !== world.events) this.failures = { inARow: 0, atEvents: world.events };
    if (++this.failures.inARow < 16 + (world.nodeCount + world.linkCount) / 8) return;
    this.failures.inARow = 0;
    this.updateEnds();
    if (absorbingKind(world, this.reactions, takeCensus(world))) world.arena.set({ nextTime: Infinity });
  }

  private beginRound(): void {
    const { world } = this;
    this.round = { start: world.t, eventsBefore: world.events };
    world.arena.set({ firings: 0, changes: 0, moves: 0, searches: 0 });
  }

  private endRound(): boolean {
    const { world, bounds } = this;
    const [changes, moves, searches] = ['changes', 'moves', 'searches'].map((name) => world.arena.get(name));
    const picks = (world.t - this.round.start) * (bounds.link * world.linkCount + bounds.node * world.nodeCount);
    const draws = picks + searches;
    // The clock of the lists is a 32-bit number.
    if (world.arena.get('epoch') > 2 ** 30) this.build(world.arena.get('nextTime'));
    else this.beginRound();
    return this.policy?.shouldSwitchAfter({ draws, changes, moves }) ?? false;
  }
}
