import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { bounds, type Range } from '../model/rates/bounds.js';
import { evaluate, readsNetwork, readsTime, type Reading } from '../model/rates/expression.js';
import type { Host } from './arena.js';
import type { RatedRule } from './engine.js';
import { BadRate, firstFault, isSound } from './faults.js';
import type { Outlook } from './outlook.js';
import type { Channel, VaryingArrays } from './varying-tables.js';
import type { World } from './world.js';

/** A pole takes some eighty narrowings to reach. A rate that needs this many has no bounds that can be found. */
const MOST_NARROWINGS = 100_000;
/** How many outlooks ahead a pole is sought. */
const FORESIGHT = 4096;

/** Answers the kernel's questions about rates, within an outlook. */
export class Ceilings implements Omit<Host, 'witness'> {
  /** The bounds that were worked out in this outlook: a measure of what a new one costs. */
  found = 0;
  /** Whether some rate may turn negative within the outlook. */
  isWary = false;
  /** A time that the run cannot reach, because events crowd without end before it. */
  pole: BadRate | undefined;
  private readonly rules: RatedRule[];
  private readonly mayHavePole: Set<RatedRule>;
  private narrowings = { count: 0, atEvents: 0 };

  constructor(
    private readonly world: World,
    private readonly channels: readonly Channel[],
    private readonly arrays: VaryingArrays,
    private readonly outlook: Outlook,
  ) {
    this.rules = channels.flatMap(({ rules }) => rules);
    const isUnbounded = ({ expression }: RatedRule): boolean =>
      readsTime(expression) &&
      bounds(expression!, ({ op }) => [0, op === 'share' ? 1 : op === 'time' ? LIMITS.time : LIMITS.nodes])[1] ===
        Infinity;
    this.mayHavePole = new Set(this.rules.filter(isUnbounded));
  }

  exactRate(t: number, rule: number, node: number): number {
    return this.rateOf(this.rules[rule], node, t) * this.rules[rule].portion;
  }

  boundChannel(t: number, channel: number, node: number, at: number): number {
    let total = 0;
    for (const rule of this.channels[channel].rules) {
      const [low, high] = rule.expression ? this.boundRule(rule, node, t) : [rule.rate, rule.rate];
      const portion = rule.expression ? rule.portion : 1;
      this.arrays.ranges[at++] = portion * Math.max(0, low);
      // A rate that may be negative must be drawn now and then, or nothing would look at it.
      total += this.arrays.ranges[at++] = portion * (isSound([low, high]) ? Math.max(0, high) : Math.max(high, -low));
    }
    return total;
  }

  boundNode(t: number, state: number, degree: number): number {
    const width = this.world.stateCount + 1;
    const highest = ({ rules }: Channel): number =>
      rules.reduce((sum, rule) => {
        if (!rule.expression) return sum + rule.rate;
        this.found++;
        const range = bounds(rule.expression, (reading) => {
          if (reading.op === 'degree') return [degree, degree];
          if (reading.op === 'neighbours') return [Number(reading.slot === rule.slot), degree];
          return this.outlook.range(reading, t);
        });
        return sum + (isSound(range) ? rule.portion * Math.max(0, range[1]) : Infinity);
      }, 0);
    const [own, ...contacts] = this.channels.slice(state * width, (state + 1) * width);
    return highest(own) + (degree > 0 ? degree * Math.max(...contacts.map(highest)) : 0);
  }

  private read(reading: Exclude<Reading, { op: 'time' }>, node: number): number {
    const { records, neighbourCounts } = this.arrays;
    if (reading.op === 'degree') return records[4 * node + 1] - records[4 * node];
    if (reading.op === 'neighbours') return neighbourCounts[node * this.world.stateCount + reading.slot];
    return this.outlook.value(reading);
  }

  private rateOf(rule: RatedRule, node: number, t: number): number {
    const value = evaluate(rule.expression!, (reading) => (reading.op === 'time' ? t : this.read(reading, node)));
    if (!isSound([value, value])) throw new BadRate(rule, node, value, t);
    return value;
  }

  /** Narrows the outlook until the bounds are finite, and ends it where the rate goes wrong. */
  private boundRule(rule: RatedRule, node: number, t: number): Range {
    const { outlook, world } = this;
    const expression = rule.expression!;
    const rangeNow = (): Range => {
      this.found++;
      return bounds(expression, (reading) => {
        if (reading.op !== 'degree' && reading.op !== 'neighbours') return outlook.range(reading, t);
        return [this.read(reading, node), this.read(reading, node)];
      });
    };
    if (this.mayHavePole.has(rule)) this.seekPole(rule, node, t);
    let range = rangeNow();
    if (isSound(range)) return range;

    this.rateOf(rule, node, t);
    this.isWary ||= readsNetwork(expression);
    const fault =
      readsTime(expression) && firstFault(expression, (reading) => this.read(reading, node), [t, outlook.end]);
    if (fault) {
      outlook.end = fault.t;
      range = rangeNow();
    }
    while (!range.every(Number.isFinite) && outlook.narrow(t)) {
      this.countNarrowing(rule, t);
      range = rangeNow();
    }
    world.arena.set({ horizon: outlook.end });
    // What is left is the last instant before a fault.
    return range.every(Number.isFinite) ? range : [0, 0];
  }

  /** Outlooks shrink as a rate soars, and so never take in its pole. It must be seen from afar. */
  private seekPole(rule: RatedRule, node: number, t: number): void {
    const ahead: Range = [t, t + FORESIGHT * (this.outlook.end - t)];
    const read = (reading: Exclude<Reading, { op: 'time' }>): number => this.read(reading, node);
    const [, highest] = bounds(rule.expression!, (reading) =>
      reading.op === 'time' ? ahead : [read(reading), read(reading)],
    );
    const fault = highest === Infinity ? firstFault(rule.expression!, read, ahead) : undefined;
    if (fault?.value === Infinity && !(this.pole && this.pole.t < fault.t))
      this.pole = new BadRate(rule, node, fault.value, fault.t);
  }

  private countNarrowing(rule: RatedRule, t: number): void {
    const { events } = this.world;
    if (this.narrowings.atEvents !== events) this.narrowings = { count: 0, atEvents: events };
    if (++this.narrowings.count < MOST_NARROWINGS) return;
    throw new InputError(
      `The rate of rule ${rule.declared + 1} cannot be bounded near t = ${Number(t.toPrecision(6))}, so it cannot be ` +
        'simulated exactly. Write it with fewer mentions of t, or keep a root or a divisor in range with max().',
    );
  }
}
