import { readsTime } from '../model/rates/expression.js';
import { takeCensus } from './census.js';
import { looseExcess, type SwitchPolicy } from './costs.js';
import type { Engine, EngineName, Reaction } from './engine.js';
import { FluctuationIntervals } from './fluctuation-intervals.js';
import { absorbingKind, relativePropensities } from './propensities.js';
import { PropensityBounds } from './propensity-bounds.js';
import { expressionsOf, groupsOf, layOutThinning, type ReactionGroup, type ThinningArrays } from './thinning-tables.js';
import type { World } from './world.js';

const STOPS = ['time', 'round', 'room', 'horizon', 'interval', 'squeeze', 'uneven', 'unbounded'] as const;

/**
 * Thinning (Lewis and Shedler), for rates that vary and for many reactions: a node is drawn at a bound ā on its
 * propensity, and fires with probability a / ā. As the `uniform` engine it uses loose bounds, which a neighbour's
 * change of state leaves alone, and as the `listed` engine tight ones. The loops are in kernel/thinning.ts.
 */
export class ThinningEngine implements Engine {
  private readonly groups: ReactionGroup[];
  /** In the kernel's order. */
  private readonly reactions: Reaction[];
  private readonly intervals: FluctuationIntervals;
  /** Draws between two looks at the costs, each of which may pass over all nodes. */
  private readonly roundLength: number;
  private arrays!: ThinningArrays;
  private bounds!: PropensityBounds;
  private round = { start: 0, eventsBefore: 0 };
  private eventTime = NaN;
  private writtenAt = 0;

  constructor(
    private readonly world: World,
    reactions: readonly Reaction[],
    private readonly name: EngineName,
    private readonly policy?: SwitchPolicy,
  ) {
    this.groups = groupsOf(reactions, world.stateCount);
    this.reactions = this.groups.flatMap((group) => group.reactions);
    const timed = reactions.filter(({ expression }) => readsTime(expression));
    const windowLength = timed.length > 0 ? Math.min(1, 0.25 / Math.max(...timed.map(({ rate }) => rate))) : Infinity;
    this.intervals = new FluctuationIntervals(world, expressionsOf(reactions), windowLength);
    this.roundLength = Math.min(2 ** 20, 2048 + world.nodeCount);
    this.build();
  }

  lastEventTime(): number | undefined {
    return Number.isNaN(this.eventTime) ? undefined : this.eventTime;
  }

  advance(until: number): boolean {
    const { world, intervals } = this;
    for (;;) {
      const { pole } = this.bounds;
      if (pole && pole.t <= until) throw pole;
      const stop = this.drawUpTo(until);
      if (stop === 'time') {
        world.t = until;
        if (this.bounds.mayTurnNegative) relativePropensities(this.current(), this.reactions, takeCensus(world));
        return true;
      }
      if (stop === 'unbounded' || (stop === 'round' && this.endRound())) return false;
      if (stop === 'horizon') {
        world.t = intervals.windowEnd;
        intervals.lengthenWindow();
      } else if (stop === 'interval') intervals.widen();
      else if (stop === 'squeeze') intervals.narrow(world.t);
      if (stop === 'room') this.build();
      else if (stop !== 'round') this.resetBounds();
      world.reportProgress?.();
    }
  }

  updateEnds(): void {
    if (this.writtenAt !== this.world.events && this.reactions.some(({ movesLinks }) => movesLinks))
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
      world.stateCounts.set(this.arrays.populations.now.subarray(0, world.stateCount));
      world.events = this.round.eventsBefore + arena.get('changeCount') + arena.get('moveCount');
      world.collectFirings(this.reactions, this.arrays.firings);
    }
  }

  private build(): void {
    const { world } = this;
    if (this.arrays) this.updateEnds();
    this.writtenAt = world.events;
    this.arrays = layOutThinning(world, this.groups, this.name === 'listed');
    this.bounds = new PropensityBounds(world, this.groups, this.arrays, this.intervals);
    world.arena.rates = this.bounds;
    world.arena.set({ latestTime: this.eventTime });
    world.watch(this.reactions);
    this.beginRound();
    this.resetBounds();
  }

  private resetBounds(): void {
    const { world, intervals, bounds } = this;
    intervals.recentre(world.t, this.arrays.populations);
    bounds.evaluations = 0;
    bounds.mayTurnNegative = false;
    world.arena.set({ drawTime: world.t, horizon: intervals.windowEnd, hasLeftInterval: false, isUnbounded: false });
    world.arena.kernel.restartDraws();
    // Working out as many exact rates takes about as long as this did.
    world.arena.set({ exactRatesLeft: 64 + 8 * bounds.evaluations + (world.nodeCount >> 2) });
  }

  private beginRound(): void {
    const { world } = this;
    this.round = { start: world.t, eventsBefore: world.events };
    world.arena.set({ drawCount: 0, tightDraws: 0, changeCount: 0, moveCount: 0, dependentNodes: 0 });
  }

  /** True if the other engine should take over. */
  private endRound(): boolean {
    const { world, round, roundLength, policy } = this;
    const { arena } = world;
    // Reactions may keep firing where every possible link exists.
    if (world.events === round.eventsBefore && absorbingKind(this.current(), this.reactions, takeCensus(world)))
      arena.set({ nextDrawTime: Infinity, horizon: Infinity });
    const isTight = this.name === 'listed';
    const drawCost = arena.get('globalBound') > 0 ? arena.get('globalCost') : 1;
    const excess = looseExcess(world, {
      looseDraws:
        isTight && policy ? arena.kernel.looseCost(world.t) * (world.t - round.start) : roundLength * drawCost,
      tightDraws: isTight ? roundLength : arena.get('tightDraws'),
      neighbours: arena.get('dependentNodes'),
    });
    this.beginRound();
    return policy?.shouldSwitchAt(excess) ?? false;
  }
}
