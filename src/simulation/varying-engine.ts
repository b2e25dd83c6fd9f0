import { readsTime } from '../model/rates/expression.js';
import { Ceilings } from './ceilings.js';
import { takeCensus } from './census.js';
import { looseExcess, type Regret } from './costs.js';
import type { Engine, EngineName, RatedRule } from './engine.js';
import { absorbingKind, flows } from './openings.js';
import { Outlook } from './outlook.js';
import { channelsOf, expressionsOf, layOutVarying, type Channel, type VaryingArrays } from './varying-tables.js';
import type { World } from './world.js';

const STOPS = ['time', 'round', 'room', 'horizon', 'strayed', 'doubts', 'uneven', 'unbounded'] as const;

/**
 * Thinning, for rates that vary and for many rules. It draws nodes at ceilings on their rates: as the `uniform` engine
 * at loose ones, which a neighbour's change of state leaves alone, and as the `listed` engine at tight ones, which cost
 * nothing where little can happen. The loops are in kernel/varying.ts.
 */
export class VaryingEngine implements Engine {
  private readonly channels: Channel[];
  /** In the kernel's order. */
  private readonly rules: RatedRule[];
  private readonly outlook: Outlook;
  /** Draws between two looks at the costs, each of which may pass over all nodes. */
  private readonly roundLength: number;
  private arrays!: VaryingArrays;
  private ceilings!: Ceilings;
  private round = { start: 0, eventsBefore: 0 };
  private eventTime = NaN;
  private writtenAt = 0;

  constructor(
    private readonly world: World,
    rules: readonly RatedRule[],
    private readonly name: EngineName,
    private readonly regret?: Regret,
  ) {
    this.channels = channelsOf(rules, world.stateCount);
    this.rules = this.channels.flatMap((channel) => channel.rules);
    const timed = rules.filter(({ expression }) => readsTime(expression));
    const span = timed.length > 0 ? Math.min(1, 0.25 / Math.max(...timed.map(({ rate }) => rate))) : Infinity;
    this.outlook = new Outlook(world, expressionsOf(rules), span);
    this.roundLength = Math.min(2 ** 20, 2048 + world.nodeCount);
    this.build();
  }

  lastEventTime(): number | undefined {
    return Number.isNaN(this.eventTime) ? undefined : this.eventTime;
  }

  advance(until: number): boolean {
    const { world, outlook } = this;
    for (;;) {
      const { pole } = this.ceilings;
      if (pole && pole.t <= until) throw pole;
      const stop = this.drawUpTo(until);
      if (stop === 'time') {
        world.t = until;
        if (this.ceilings.isWary) flows(this.current(), this.rules, takeCensus(world));
        return true;
      }
      if (stop === 'unbounded' || (stop === 'round' && this.endRound())) return false;
      if (stop === 'horizon') {
        world.t = outlook.end;
        outlook.lengthen();
      } else if (stop === 'strayed') outlook.loosen();
      else if (stop === 'doubts') outlook.narrow(world.t);
      if (stop === 'room') this.build();
      else if (stop !== 'round') this.weigh();
      world.pulse?.();
    }
  }

  updateEnds(): void {
    if (this.writtenAt !== this.world.events && this.rules.some(({ movesLinks }) => movesLinks))
      this.world.arena.kernel.writeEnds();
    this.writtenAt = this.world.events;
  }

  private current(): World {
    this.updateEnds();
    return this.world;
  }

  /** The world is brought up to date even if a bad rate ends the draws. */
  private drawUpTo(until: number): (typeof STOPS)[number] {
    const { world } = this;
    const { arena } = world;
    try {
      return STOPS[arena.kernel.drawUpTo(until, this.roundLength)];
    } finally {
      this.eventTime = arena.get('latestTime');
      world.t = arena.get('drawTime');
      world.linkCount = arena.get('linkCount');
      world.stateCounts.set(this.arrays.tallies.now.subarray(0, world.stateCount));
      world.events = this.round.eventsBefore + arena.get('changeCount') + arena.get('moveCount');
      world.collectFirings(this.rules, this.arrays.firings);
    }
  }

  private build(): void {
    const { world } = this;
    if (this.arrays) this.updateEnds();
    this.writtenAt = world.events;
    this.arrays = layOutVarying(world, this.channels, this.name === 'listed');
    this.ceilings = new Ceilings(world, this.channels, this.arrays, this.outlook);
    world.arena.rates = this.ceilings;
    world.arena.set({ latestTime: this.eventTime });
    world.watch(this.rules);
    this.beginRound();
    this.weigh();
  }

  private weigh(): void {
    const { world, outlook, ceilings } = this;
    outlook.open(world.t, this.arrays.tallies);
    ceilings.found = 0;
    ceilings.isWary = false;
    world.arena.set({ drawTime: world.t, horizon: outlook.end, hasStrayed: false, isUnbounded: false });
    world.arena.kernel.weighAll();
    // Working out as many exact rates takes about as long as this did.
    world.arena.set({ doubtsLeft: 64 + 8 * ceilings.found + (world.nodeCount >> 2) });
  }

  private beginRound(): void {
    const { world } = this;
    this.round = { start: world.t, eventsBefore: world.events };
    world.arena.set({ drawCount: 0, hits: 0, changeCount: 0, moveCount: 0, neighboursTold: 0 });
  }

  /** True if the other engine should take over. */
  private endRound(): boolean {
    const { world, round, roundLength, regret } = this;
    const { arena } = world;
    // Rules may keep firing where every possible link exists.
    if (world.events === round.eventsBefore && absorbingKind(this.current(), this.rules, takeCensus(world)))
      arena.set({ nextDrawTime: Infinity, horizon: Infinity });
    const isTight = this.name === 'listed';
    const drawCost = arena.get('flatCeiling') > 0 ? arena.get('flatCost') : 1;
    const excess = looseExcess(world, {
      looseDraws:
        isTight && regret ? arena.kernel.looseCost(world.t) * (world.t - round.start) : roundLength * drawCost,
      tightDraws: isTight ? roundLength : arena.get('hits'),
      neighbours: arena.get('neighboursTold'),
    });
    this.beginRound();
    return regret?.shouldSwitchAt(excess) ?? false;
  }
}
