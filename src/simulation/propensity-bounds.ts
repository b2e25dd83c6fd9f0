import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { bounds, type Range } from '../model/rates/bounds.js';
import { evaluate, readsNetwork, readsTime, type Reading } from '../model/rates/expression.js';
import type { Host } from './arena.js';
import type { Reaction } from './engine.js';
import type { FluctuationIntervals } from './fluctuation-intervals.js';
import { BadRate, firstInvalidRate, isValidRate } from './invalid-rates.js';
import type { ReactionGroup, ThinningArrays } from './thinning-tables.js';
import type { World } from './world.js';

/** A pole takes some eighty narrowings to reach. A rate that needs this many has no bounds that can be found. */
const MOST_NARROWINGS = 100_000;
/** A pole is sought this many time windows ahead. */
const POLE_SEARCH_WINDOWS = 4096;

/** Bounds the propensities over the fluctuation intervals by interval arithmetic, and evaluates them for the kernel. */
export class PropensityBounds implements Omit<Host, 'notify'> {
  /** The interval evaluations since the last recentring, which measure the cost of the next. */
  evaluations = 0;
  /** Whether some rate may turn negative within the intervals. */
  mayTurnNegative = false;
  /** The explosion time: ∫ a(t) dt diverges there, so the run cannot reach it. */
  pole: BadRate | undefined;
  private readonly reactions: Reaction[];
  private readonly mayHavePole: Set<Reaction>;
  private narrowings = { count: 0, atEvents: 0 };

  constructor(
    private readonly world: World,
    private readonly groups: readonly ReactionGroup[],
    private readonly arrays: ThinningArrays,
    private readonly intervals: FluctuationIntervals,
  ) {
    this.reactions = groups.flatMap(({ reactions }) => reactions);
    const isUnbounded = ({ expression }: Reaction): boolean =>
      readsTime(expression) &&
      bounds(expression!, ({ op }) => [0, op === 'share' ? 1 : op === 'time' ? LIMITS.time : LIMITS.nodes])[1] ===
        Infinity;
    this.mayHavePole = new Set(this.reactions.filter(isUnbounded));
  }

  exactRate(t: number, reaction: number, node: number): number {
    return this.rateOf(this.reactions[reaction], node, t) * this.reactions[reaction].portion;
  }

  boundGroup(t: number, group: number, node: number, at: number): number {
    let total = 0;
    for (const reaction of this.groups[group].reactions) {
      const [low, high] = reaction.expression ? this.boundReaction(reaction, node, t) : [reaction.rate, reaction.rate];
      const portion = reaction.expression ? reaction.portion : 1;
      this.arrays.ranges[at++] = portion * Math.max(0, low);
      // A rate that may be negative must be drawn now and then, or nothing would look at it.
      total += this.arrays.ranges[at++] =
        portion * (isValidRate([low, high]) ? Math.max(0, high) : Math.max(high, -low));
    }
    return total;
  }

  boundNode(t: number, state: number, degree: number): number {
    const width = this.world.stateCount + 1;
    const highest = ({ reactions }: ReactionGroup): number =>
      reactions.reduce((sum, reaction) => {
        if (!reaction.expression) return sum + reaction.rate;
        this.evaluations++;
        const range = bounds(reaction.expression, (reading) => {
          if (reading.op === 'degree') return [degree, degree];
          if (reading.op === 'neighbours') return [Number(reading.slot === reaction.slot), degree];
          return this.intervals.range(reading, t);
        });
        return sum + (isValidRate(range) ? reaction.portion * Math.max(0, range[1]) : Infinity);
      }, 0);
    const [own, ...contacts] = this.groups.slice(state * width, (state + 1) * width);
    return highest(own) + (degree > 0 ? degree * Math.max(...contacts.map(highest)) : 0);
  }

  private read(reading: Exclude<Reading, { op: 'time' }>, node: number): number {
    const { records, neighbourCounts } = this.arrays;
    if (reading.op === 'degree') return records[4 * node + 1] - records[4 * node];
    if (reading.op === 'neighbours') return neighbourCounts[node * this.world.stateCount + reading.slot];
    return this.intervals.value(reading);
  }

  private rateOf(reaction: Reaction, node: number, t: number): number {
    const value = evaluate(reaction.expression!, (reading) => (reading.op === 'time' ? t : this.read(reading, node)));
    if (!isValidRate([value, value])) throw new BadRate(reaction, node, value, t);
    return value;
  }

  /** Narrows the intervals until the bounds are finite, and ends the window where the rate turns invalid. */
  private boundReaction(reaction: Reaction, node: number, t: number): Range {
    const { intervals, world } = this;
    const expression = reaction.expression!;
    const rangeNow = (): Range => {
      this.evaluations++;
      return bounds(expression, (reading) => {
        if (reading.op !== 'degree' && reading.op !== 'neighbours') return intervals.range(reading, t);
        return [this.read(reading, node), this.read(reading, node)];
      });
    };
    if (this.mayHavePole.has(reaction)) this.seekPole(reaction, node, t);
    let range = rangeNow();
    if (isValidRate(range)) return range;

    this.rateOf(reaction, node, t);
    this.mayTurnNegative ||= readsNetwork(expression);
    const fault =
      readsTime(expression) &&
      firstInvalidRate(expression, (reading) => this.read(reading, node), [t, intervals.windowEnd]);
    if (fault) {
      intervals.windowEnd = fault.t;
      range = rangeNow();
    }
    while (!range.every(Number.isFinite) && intervals.narrow(t)) {
      this.countNarrowing(reaction, t);
      range = rangeNow();
    }
    world.arena.set({ horizon: intervals.windowEnd });
    // What is left is the last instant before the rate turns invalid.
    return range.every(Number.isFinite) ? range : [0, 0];
  }

  /** Windows shrink as a rate grows, and so never contain its pole. It must be sought beyond them. */
  private seekPole(reaction: Reaction, node: number, t: number): void {
    const ahead: Range = [t, t + POLE_SEARCH_WINDOWS * (this.intervals.windowEnd - t)];
    const read = (reading: Exclude<Reading, { op: 'time' }>): number => this.read(reading, node);
    const [, highest] = bounds(reaction.expression!, (reading) =>
      reading.op === 'time' ? ahead : [read(reading), read(reading)],
    );
    const fault = highest === Infinity ? firstInvalidRate(reaction.expression!, read, ahead) : undefined;
    if (fault?.value === Infinity && !(this.pole && this.pole.t < fault.t))
      this.pole = new BadRate(reaction, node, fault.value, fault.t);
  }

  private countNarrowing(reaction: Reaction, t: number): void {
    const { events } = this.world;
    if (this.narrowings.atEvents !== events) this.narrowings = { count: 0, atEvents: events };
    if (++this.narrowings.count < MOST_NARROWINGS) return;
    throw new InputError(
      `The rate of rule ${reaction.declared + 1} cannot be bounded near t = ${Number(t.toPrecision(6))}, so it ` +
        'cannot be simulated exactly. Write it with fewer mentions of t, or keep a root or a divisor in range with max().',
    );
  }
}
