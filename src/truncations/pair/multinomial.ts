import { LIMITS } from '../../limits.js';
import { latticeSize } from '../../moments/lattice.js';
import { logFactorial } from '../../moments/starts.js';
import { usableRate, type Classes } from '../../moments/varying-rates.js';
import { bisect } from '../../numerics/bisection.js';
import { Failure } from '../../numerics/failure.js';
import { degreeProbabilities, type DegreeDistribution } from '../../problem/degrees.js';

/** Past this many neighbourhoods, one evaluation of the pair approximation would take as long as solving it should. */
const MOST_CLASSES = 300_000;

/**
 * The degrees of the nodes in one state, of which the pair approximation knows only the mean: those of the network,
 * tilted by e^(θk) to have that mean. That leaves Poisson degrees Poisson, and regular ones regular.
 */
function degreesWithMean({ probabilities }: DegreeDistribution, mean: number): Map<number, number> {
  if (!probabilities) {
    const top = Math.min(LIMITS.maxDegree, 8 * Math.ceil((mean + 7 * Math.sqrt(mean) + 9) / 8));
    return new Map(degreeProbabilities({ name: 'Poisson', mean: Math.min(mean, top / 1.2) }, top).entries());
  }
  const degrees = [...probabilities.keys()].filter((degree) => probabilities[degree] > 0);
  const tilted = (tilt: number): number[] => {
    const edge = tilt > 0 ? degrees.at(-1)! : degrees[0];
    const weights = degrees.map((degree) => probabilities[degree] * Math.exp(tilt * (degree - edge)));
    const total = weights.reduce((sum, weight) => sum + weight);
    return weights.map((weight) => weight / total);
  };
  const [tilt] =
    degrees.length > 1
      ? bisect(
          [-40, 40],
          (trial) => tilted(trial).reduce((sum, share, at) => sum + share * degrees[at], 0) < mean,
          1e-15,
        )
      : [0];
  return new Map(tilted(tilt).map((share, at) => [degrees[at], share]));
}

/** The neighbourhoods of one event's actors, taken as multinomial. Slots that its rate does not name are counted together. */
export class Multinomial {
  /** The group of each slot. The last group is that of all the others. */
  private readonly groupOf: number[];
  private readonly groupCount: number;
  private table: { degrees: number; counts: Float64Array[]; levels: Float64Array; logWays: Float64Array } | undefined;

  constructor(
    private readonly degrees: DegreeDistribution,
    slotCount: number,
    private readonly named: readonly number[],
  ) {
    this.groupOf = Array.from({ length: slotCount }, (_, slot) =>
      named.includes(slot) ? named.indexOf(slot) : named.length,
    );
    this.groupCount = Math.min(slotCount, named.length + 1);
  }

  /** `means` are a node's mean numbers of neighbours in each slot. */
  classes(means: readonly number[]): Classes & { shares: Float64Array } {
    const total = means.reduce((sum, mean) => sum + mean);
    const degrees = degreesWithMean(this.degrees, total);
    if (this.table?.degrees !== degrees.size) this.table = this.list([...degrees.keys()]);
    const { counts, levels, logWays } = this.table;
    const logarithms = logWays.slice();
    counts.forEach((numbers, group) => {
      const chance = total > 0 ? this.groupMean(means, group) / total : 1 / counts.length;
      const logarithm = Math.log(chance);
      for (let at = 0; at < numbers.length; at++) if (numbers[at] > 0) logarithms[at] += numbers[at] * logarithm;
    });
    const shares = logarithms.map((logarithm, at) => degrees.get(levels[at])! * Math.exp(logarithm));
    return {
      levels,
      shares,
      counts: this.groupOf.map((group, slot) => (this.named.includes(slot) ? counts[group] : undefined)),
    };
  }

  /** The mean of a rate times the number of ways to pick these neighbours. */
  weighted(
    means: readonly number[],
    rateAt: (classes: Classes) => number | ArrayLike<number>,
  ): (neighbours: readonly number[]) => number {
    const classes = this.classes(means);
    const [rates, { counts }] = [rateAt(classes), this.table!];
    const weights = classes.shares.map(
      (share, at) => share * usableRate(typeof rates === 'number' ? rates : rates[at]),
    );
    return (neighbours) => {
      const [first, second] = neighbours.map((slot) => counts[this.groupOf[slot]]);
      let sum = 0;
      for (let at = 0; at < weights.length; at++)
        sum += weights[at] * (first?.[at] ?? 1) * (second ? second[at] - Number(first === second) : 1);
      return neighbours.reduce(
        (product, slot) => product * (means[slot] && means[slot] / this.groupMean(means, this.groupOf[slot])),
        sum,
      );
    };
  }

  private groupMean(means: readonly number[], group: number): number {
    return means.reduce((sum, mean, slot) => sum + (this.groupOf[slot] === group ? mean : 0), 0);
  }

  private list(degrees: readonly number[]): NonNullable<Multinomial['table']> {
    const { groupCount } = this;
    const size = degrees.reduce((sum, degree) => sum + latticeSize(groupCount - 1, degree), 0);
    if (size > MOST_CLASSES) {
      throw new Failure(
        'too large',
        `With degrees up to ${degrees.at(-1)}, a rate would be averaged over more than ${MOST_CLASSES} neighbourhoods.`,
      );
    }
    const counts = Array.from({ length: groupCount }, () => new Float64Array(size));
    const [levels, logWays] = [new Float64Array(size), new Float64Array(size)];
    const row = new Array<number>(groupCount);
    let at = 0;
    const split = (degree: number, group: number, left: number, logWay: number): void => {
      const isLast = group === groupCount - 1;
      for (row[group] = isLast ? left : 0; row[group] <= left; row[group]++) {
        const logarithm = logWay - logFactorial(row[group]);
        if (!isLast) split(degree, group + 1, left - row[group], logarithm);
        else {
          for (let each = 0; each < groupCount; each++) counts[each][at] = row[each];
          levels[at] = degree;
          logWays[at++] = logarithm;
        }
      }
    };
    for (const degree of degrees) split(degree, 0, degree, logFactorial(degree));
    return { degrees: degrees.length, levels, counts, logWays };
  }
}
