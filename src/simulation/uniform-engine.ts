import type { Regret } from './costs.js';
import { DrawClock } from './draw-clock.js';
import { drawTable, type DrawTable } from './draw-table.js';
import { targetTable, type Engine, type RatedRule } from './engine.js';
import type { World } from './world.js';

/** Draws that share one clock. Between rounds the engine may resize its table or give way. */
const ROUND = 131_072;
const BATCH = 512;

/**
 * Draws among all links and nodes at a constant bounding rate, and skips those that are inert. A change of state is
 * then one write, with no list to keep. The loops are in kernel/uniform.ts.
 */
export class UniformEngine implements Engine {
  private table: DrawTable | undefined;
  private fired!: Int32Array;
  private clock!: DrawClock;
  private changes = 0;
  private moves = 0;
  private lastEvent: { clock: DrawClock; draw: number } | undefined;

  /** Playing on trust pays where double links are rare, and changes no event. */
  constructor(
    private readonly world: World,
    private readonly rules: readonly RatedRule[],
    private readonly regret?: Regret,
    private readonly trusts = world.nodeCount ** 2 > 2000 * world.linkCount,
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
      arena.kernel.playUpTo(this.clock.arrivalsBy(until));
      this.collectEvents();
      const drawn = arena.get('drawn');
      if (drawn < ROUND && !arena.get('interrupted')) {
        world.t = until;
        return true;
      }
      world.t = this.clock.timeOf(drawn);
      world.pulse?.();
      const { changes, moves } = this;
      if (this.regret?.shouldSwitchAfter({ draws: drawn + arena.get('partnerDraws'), changes, moves })) return false;
      this.beginRound();
    }
  }

  private collectEvents(): void {
    const { world, fired } = this;
    const draw = world.arena.get('latestEvent');
    if (draw === 0) return;
    this.lastEvent = { clock: this.clock, draw };
    world.linkCount = world.arena.get('linkCount');
    this.table!.arrays.outcomeRules.forEach((rule, outcome) => {
      const count = fired[outcome];
      if (count === 0) return;
      world.events += count;
      world.noteFirings(this.rules[rule], count);
      if (this.rules[rule].movesLinks) this.moves += count;
      for (const { from, to } of this.rules[rule].transitions) {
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
    const room = this.rules.some(({ linkGain }) => linkGain > 0) ? 4 + (linkCount >> 4) : 0;
    const slots = this.table?.numbers.linkSlots ?? -1;
    if (slots < linkCount + Math.min(room, 1) || slots > 1.25 * (linkCount + room)) this.loadTable(room);
    this.clock = new DrawClock(world.random, world.t, this.table!.rate, ROUND);
    this.changes = this.moves = 0;
    world.arena.set({ drawn: 0, latestEvent: 0, partnerDraws: 0, interrupted: false });
  }

  /** With slots for `room` more links than there are. */
  private loadTable(room: number): void {
    const { world, rules } = this;
    if (room > 0) world.makeRoomForLinks();
    if (rules.some(({ movesLinks }) => movesLinks)) world.ensurePairs();
    this.table = drawTable(
      rules,
      world.stateCount,
      world.nodeCount,
      Math.min(world.linkCapacity, world.linkCount + room),
    );
    const outcomeCount = this.table.arrays.limits.length;
    const keepsLinks = rules.every(({ linkGain }) => linkGain === 0);

    const arena = world.forTables();
    arena.load({ ...this.table.arrays, isTarget: targetTable(rules, world.stateCount) });
    arena.set({
      ...this.table.numbers,
      outcomeCount,
      batch: BATCH,
      playsOnTrust: this.trusts && keepsLinks && !world.witness,
    });
    world.watch(rules, (draw) => this.clock.timeOf(draw));
    this.fired = arena.allocate('fired', Int32Array, 2 * outcomeCount);
    for (const name of ['draws', 'changeLog', 'endLog']) arena.allocate(name, Int32Array, 2 * BATCH);
    arena.allocate('pairLog', Float64Array, 2 * BATCH);
  }
}
