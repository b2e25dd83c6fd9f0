import type { SwitchPolicy } from './costs.js';
import { DrawClock } from './draw-clock.js';
import { drawTable, type DrawTable } from './draw-table.js';
import { targetTable, type Engine, type Reaction } from './engine.js';
import type { World } from './world.js';

/** Draws that share one clock. Between rounds the engine may resize its table or give way. */
const ROUND = 131_072;
const BATCH = 512;

/**
 * Uniformization: draws among all L link slots and N nodes at the constant rate Λ ≈ L ā_link + N ā_node, where ā bounds
 * the propensity of one. A draw fires with probability a / ā, and is otherwise a null event. A change of state is then
 * one write, with no list to keep. The loops are in kernel/uniform.ts.
 */
export class UniformEngine implements Engine {
  private table: DrawTable | undefined;
  private fired!: Int32Array;
  private clock!: DrawClock;
  private changes = 0;
  private moves = 0;
  private lastEvent: { clock: DrawClock; draw: number } | undefined;

  /** Speculative execution pays where double links are rare, and changes no firing. */
  constructor(
    private readonly world: World,
    private readonly reactions: readonly Reaction[],
    private readonly policy?: SwitchPolicy,
    private readonly speculates = world.nodeCount ** 2 > 2000 * world.linkCount,
  ) {
    this.beginRound();
  }

  lastEventTime(): number | undefined {
    return this.lastEvent?.clock.timeOf(this.lastEvent.draw);
  }

  advance(until: number): boolean {
    const { world } = this;
    for (;;) {
      const { arena } = world;
      arena.kernel.executeUpTo(this.clock.arrivalsBy(until));
      this.collectEvents();
      const drawn = arena.get('drawn');
      if (drawn < ROUND && !arena.get('interrupted')) {
        world.t = until;
        return true;
      }
      world.t = this.clock.timeOf(drawn);
      world.reportProgress?.();
      const { changes, moves } = this;
      if (this.policy?.shouldSwitchAfter({ draws: drawn + arena.get('partnerDraws'), changes, moves })) return false;
      this.beginRound();
    }
  }

  private collectEvents(): void {
    const { world, fired } = this;
    const draw = world.arena.get('latestEvent');
    if (draw === 0) return;
    this.lastEvent = { clock: this.clock, draw };
    world.linkCount = world.arena.get('linkCount');
    this.table!.arrays.outcomeReactions.forEach((reaction, outcome) => {
      const count = fired[outcome];
      if (count === 0) return;
      world.events += count;
      world.noteFirings(this.reactions[reaction], count);
      if (this.reactions[reaction].movesLinks) this.moves += count;
      for (const { from, to } of this.reactions[reaction].transitions) {
        world.stateCounts[from] -= count;
        world.stateCounts[to] += count;
        this.changes += count;
      }
    });
    fired.fill(0);
  }

  private beginRound(): void {
    const { world } = this;
    const { linkCount } = world;
    const room = this.reactions.some(({ linkGain }) => linkGain > 0) ? 4 + (linkCount >> 4) : 0;
    const slots = this.table?.numbers.linkSlots ?? -1;
    if (slots < linkCount + Math.min(room, 1) || slots > 1.25 * (linkCount + room)) this.loadTable(room);
    this.clock = new DrawClock(world.random, world.t, this.table!.rate, ROUND);
    this.changes = this.moves = 0;
    world.arena.set({ drawn: 0, latestEvent: 0, partnerDraws: 0, interrupted: false });
  }

  /** With slots for `room` more links than there are. */
  private loadTable(room: number): void {
    const { world, reactions } = this;
    if (room > 0) world.makeRoomForLinks();
    if (reactions.some(({ movesLinks }) => movesLinks)) world.ensurePairs();
    this.table = drawTable(
      reactions,
      world.stateCount,
      world.nodeCount,
      Math.min(world.linkCapacity, world.linkCount + room),
    );
    const outcomeCount = this.table.arrays.limits.length;
    const keepsLinks = reactions.every(({ linkGain }) => linkGain === 0);

    const arena = world.forTables();
    arena.load({ ...this.table.arrays, isTarget: targetTable(reactions, world.stateCount) });
    arena.set({
      ...this.table.numbers,
      outcomeCount,
      batch: BATCH,
      speculates: this.speculates && keepsLinks && !world.observer,
    });
    world.watch(reactions, (draw) => this.clock.timeOf(draw));
    this.fired = arena.allocate('fired', Int32Array, 2 * outcomeCount);
    for (const name of ['draws', 'changeLog', 'endLog']) arena.allocate(name, Int32Array, 2 * BATCH);
    arena.allocate('pairLog', Float64Array, 2 * BATCH);
  }
}
