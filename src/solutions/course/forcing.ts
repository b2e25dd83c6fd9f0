import type { Rates } from '../../model/compile/events.js';
import { bounds, type Range } from '../../model/rates/bounds.js';
import {
  constant,
  leavesOf,
  readsNeighbourhood,
  readsTime,
  substitute,
  type Expression,
  type NetworkReading,
  type Operation,
  type Reading,
} from '../../model/rates/expression.js';
import { Lattice, latticeSize } from '../../moments/lattice.js';
import type { Surroundings } from '../../moments/varying-rates.js';
import type { DegreeDistribution } from '../../problem/degrees.js';

/** A step may cover this fraction of the range of a rate's part in time, so that it cannot pass over a pulse. */
const LARGEST_SWEEP = 0.05;
/** The most neighbourhoods for which a part is followed. */
const MOST_NEIGHBOURHOODS = 1000;

const SCALING = ['add', 'subtract', 'unaryMinus', 'multiply', 'divide', 'choose'];
const SHIFTING = ['add', 'subtract', 'mod', 'min', 'max', 'smaller', 'smallerEq', 'larger', 'largerEq'];

const distinct = (parts: Expression[]): Expression[] => [
  ...new Map(parts.map((part) => [JSON.stringify(part), part])).values(),
];
const operation = (op: Operation, ...operands: Expression[]): Expression => ({ op, operands });
const subtrees = (tree: Expression): Expression[] => [
  tree,
  ...('operands' in tree ? tree.operands.flatMap(subtrees) : []),
];

/** Whether the neighbourhood sets when something happens, as in t > k, and does not only scale it. */
function isTimedByNeighbours(rate: Expression): boolean {
  const readsBoth = (part: Expression): boolean => readsTime(part) && readsNeighbourhood(part);
  const sets = (part: Expression): boolean => !SCALING.includes(part.op) && readsBoth(part);
  const shifts = (part: Expression): boolean => SHIFTING.includes(part.op) && readsBoth(part);
  return subtrees(rate).some((part) => sets(part) && subtrees(part).some(shifts));
}

/** The rate at each neighbourhood of degree up to `top`, or at the smallest of them. */
function atNeighbourhoods(rate: Expression, top: number): Expression[] {
  const axes = [...new Set(leavesOf(rate).flatMap((leaf) => (leaf.op === 'neighbours' ? leaf.slot : [])))];
  const dimensions = axes.length + Number(leavesOf(rate).some(({ op }) => op === 'degree'));
  while (latticeSize(dimensions, top) > MOST_NEIGHBOURHOODS) top--;
  const { counts, levels } = new Lattice(dimensions, top);
  return Array.from(levels, (degree, point) =>
    substitute(rate, (reading) => {
      if (reading.op === 'degree') return constant(degree);
      return reading.op === 'neighbours' ? constant(counts[axes.indexOf(reading.slot)][point]) : reading;
    }),
  );
}

/** Every part of a rate that changes in time, each of which may be a pulse of its own size. */
function partsInTime(rate: Expression, top: number): Expression[] {
  const rates = isTimedByNeighbours(rate) ? atNeighbourhoods(rate, top) : [rate];
  return rates.flatMap(subtrees).filter((part) => readsTime(part) && !readsNeighbourhood(part));
}

/** An expression that is constant but for the times at which this operation jumps or bends, if it can. */
function switchOf(part: Expression): Expression[] {
  if (!('operands' in part)) return [];
  const { op, operands } = part;
  if (op === 'mod') return [operation('floor', operation('divide', ...operands))];
  if (op === 'min' || op === 'max') return [operation('smaller', ...operands)];
  if (op === 'abs') return [operation('smaller', operands[0], constant(0))];
  return ['floor', 'smaller', 'smallerEq', 'larger', 'largerEq'].includes(op) ? [part] : [];
}

type Width = (part: Expression, from: number, to: number) => number;

/** The first interval, of a width near rounding, on which a switch is not known to be constant. */
function firstJump(
  switches: readonly Expression[],
  width: Width,
  [from, to]: [number, number],
  budget: { looks: number },
): [number, number] | undefined {
  const open = switches.filter((each) => width(each, from, to) !== 0);
  if (open.length === 0 || budget.looks-- < 0) return undefined;
  if (to - from < 1e-13 * Math.max(to, 1e-6)) return [from, to];
  const middle = (from + to) / 2;
  return firstJump(open, width, [from, middle], budget) ?? firstJump(open, width, [middle, to], budget);
}

/** How rates that read the time limit the steps. An integrator sees a rate only at its stages, and could miss what lies between. */
export class Forcing {
  private readonly parts: Expression[];
  private readonly switches: Expression[];

  constructor({ expressions }: Rates, { mean, probabilities }: DegreeDistribution) {
    const top = Math.max(probabilities?.length ?? 0, Math.ceil(mean + 6 * Math.sqrt(mean) + 6));
    const parts = distinct(expressions.flatMap((rate) => (readsTime(rate) ? partsInTime(rate!, top) : [])));
    this.switches = distinct(parts.flatMap(switchOf));
    // A sum or a product changes no faster than its operands.
    this.parts = parts.filter((part) => !['add', 'subtract', 'unaryMinus', 'multiply'].includes(part.op));
  }

  get hasSwitches(): boolean {
    return this.switches.length > 0;
  }

  /**
   * How far a step from `t` may go towards `wanted`, in a run that ends at `end`. Where a rate jumps there, `resume` is
   * the time just after the jump. The network is taken to stay as it is.
   */
  reach({ t, observe }: Surroundings, wanted: number, end: number): { until: number; resume?: number } {
    const observed = new Map<Reading, Range>();
    const held = (reading: NetworkReading): Range =>
      observed.get(reading) ?? observed.set(reading, Array(2).fill(observe(reading)) as Range).get(reading)!;
    const width: Width = (part, from, to) => {
      const [low, high] = bounds(part, (reading) =>
        reading.op === 'time' ? [from, to] : held(reading as NetworkReading),
      );
      return high - low;
    };
    const jump = firstJump(this.switches, width, [t, wanted], { looks: 2000 });
    let until = jump?.[0] ?? wanted;
    for (const part of this.parts) {
      const allowed = LARGEST_SWEEP * width(part, 0, end);
      while (width(part, t, until) > allowed && until - t > 1e-9 * end) until = (t + until) / 2;
    }
    return until === jump?.[0] ? { until, resume: jump[1] } : { until };
  }
}
