import type { Closure, Coefficient, Moment } from './terms.js';

/** With fewer possible partners than this for each link that is sought in a unit of time, an event fades out, as it does in a finite network. */
const FEWEST_PARTNERS = 1e-13;

/** A closure by the places of its moments in a list of sums. */
interface Ratio {
  numerator: number[];
  denominator: number[];
  /** The sum of those who seek a partner, and the event whose rate they have if that sum does not hold it. */
  seekers?: { sum: number; event?: number };
  largest: number;
}

/** The coefficient of each term, from the moments that its closures need. Each distinct closure is evaluated once. */
export class Closures {
  private readonly ratios: Ratio[] = [];
  private readonly ofTerm: number[][];

  /** `placeOf` says where a moment will be among the sums. A neighbour has at most `mostContacts` others. */
  constructor(
    private readonly terms: readonly Coefficient[],
    placeOf: (moment: Moment) => number,
    mostContacts: number,
  ) {
    const places = new Map<string, number>();
    const ratioOf = ({ numerator, denominator, seekers }: Closure, event: number): number => {
      const largest = seekers || numerator[0].event !== undefined ? Infinity : mostContacts;
      const ratio = {
        numerator: numerator.map(placeOf),
        denominator: denominator.map(placeOf),
        seekers: seekers && { sum: placeOf(seekers), ...(seekers.event === undefined && { event }) },
        largest,
      };
      const key = JSON.stringify(ratio);
      if (!places.has(key)) places.set(key, this.ratios.push(ratio) - 1);
      return places.get(key)!;
    };
    this.ofTerm = terms.map(({ closures, event }) => closures.map((closure) => ratioOf(closure, event)));
  }

  /** `front` holds the rates that stand in front of their terms. */
  coefficients(sums: ArrayLike<number>, front: readonly number[]): number[] {
    const values = this.ratios.map((ratio) => valueOf(ratio, sums, front));
    const coefficients = [];
    for (let term = 0; term < this.ofTerm.length; term++) {
      let product = this.lead(term, front);
      for (const ratio of this.ofTerm[term]) product *= values[ratio];
      coefficients.push(product);
    }
    return coefficients;
  }

  /** Visits the derivative of each term's coefficient by each sum that it depends on. */
  forEachSlope(
    sums: ArrayLike<number>,
    front: readonly number[],
    visit: (term: number, sum: number, slope: number) => void,
  ): void {
    const values = this.ratios.map((ratio) => valueOf(ratio, sums, front));
    this.ofTerm.forEach((ratios, term) =>
      ratios.forEach((index, at) => {
        const others = ratios.reduce(
          (product, other, place) => (place === at ? product : product * values[other]),
          this.lead(term, front),
        );
        const { numerator, denominator, seekers, largest } = this.ratios[index];
        const [partners, bottom] = [total(denominator, sums), divisor(this.ratios[index], sums, front)];
        const isOne = bottom === partners && numerator.join() === denominator.join();
        if (others === 0 || partners <= 0 || isOne || values[index] === largest || total(numerator, sums) < 0) return;
        for (const sum of numerator) visit(term, sum, others / bottom);
        if (bottom > partners) visit(term, seekers!.sum, (-others * values[index]) / sums[seekers!.sum]);
        else for (const sum of denominator) visit(term, sum, (-others * values[index]) / bottom);
      }),
    );
  }

  private lead(term: number, front: readonly number[]): number {
    const { factor, rateIn, event } = this.terms[term];
    return rateIn === 'front' ? factor * front[event] : factor;
  }
}

function total(places: readonly number[], sums: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < places.length; index++) sum += sums[places[index]];
  return sum;
}

function divisor({ denominator, seekers }: Ratio, sums: ArrayLike<number>, front: readonly number[]): number {
  const sought = seekers ? sums[seekers.sum] * (seekers.event === undefined ? 1 : front[seekers.event]) : 0;
  return Math.max(total(denominator, sums), FEWEST_PARTNERS * sought);
}

/** Without its kind of node or link a closure is 0/0, and counts as 0. A truncated series must not make it negative or enormous. */
function valueOf(ratio: Ratio, sums: ArrayLike<number>, front: readonly number[]): number {
  if (!(total(ratio.denominator, sums) > 0)) return 0;
  return Math.min(ratio.largest, Math.max(0, total(ratio.numerator, sums) / divisor(ratio, sums, front)));
}
