// A start as the numbers of a space.
import { Schema, type Slot } from '../model/format/schema.js';
import { memoise } from '../numerics/memoise.js';
import { addScaled } from '../numerics/vectors.js';
import type { DegreeDistribution } from '../problem/degrees.js';
import type { Start } from '../problem/start.js';
import type { Basis } from './basis.js';
import { measuredClasses, type NeighbourhoodClass } from './measured.js';
import type { Space } from './space.js';

const logFactorials = [0];

export function logFactorial(n: number): number {
  for (let next = logFactorials.length; next <= n; next++) logFactorials.push(logFactorials[next - 1] + Math.log(next));
  return logFactorials[n];
}

export const logBinomial = (n: number, k: number): number => logFactorial(n) - logFactorial(k) - logFactorial(n - k);

/** log(value^count), with 0⁰ = 1. */
export const timesLog = (count: number, value: number): number => (count === 0 ? 0 : count * Math.log(value));

/**
 * The Taylor coefficients of the degrees' generating function at `centre`, up to the order `top`: the distribution
 * itself at 0, and its binomial moments at 1.
 */
export function degreeCoefficients(
  { mean, probabilities }: DegreeDistribution,
  centre: number,
  top: number,
): Float64Array {
  const coefficients = new Float64Array(top + 1);
  if (!probabilities)
    return coefficients.map((_, n) => Math.exp(mean * (centre - 1) + timesLog(n, mean) - logFactorial(n)));
  probabilities.forEach((share, degree) => {
    for (let n = centre === 0 ? degree : 0; share > 0 && n <= Math.min(degree, top); n++) {
      coefficients[n] += share * Math.exp(logBinomial(degree, n) + timesLog(degree - n, centre));
    }
  });
  return coefficients;
}

/** For each slot, the chance that a link of a random start leads there. */
export function slotShares({ slots }: Schema, { shares }: Start): number[] {
  return slots.map(({ state }) => shares[state]);
}

/** The share of the links in the slots that a basis does not count. */
export function uncountedShare(isCounted: readonly boolean[], shares: readonly number[]): number {
  return isCounted.includes(true) ? shares.reduce((sum, share, axis) => sum + (isCounted[axis] ? 0 : share), 0) : 1;
}

/** With states dealt at random, the number at the point m is c(|m|) × Multinomial(m), in every basis. */
function dealtAtRandom(
  { points, isCounted }: Basis,
  degrees: DegreeDistribution,
  shares: readonly number[],
): Float64Array {
  const byLevel = degreeCoefficients(degrees, uncountedShare(isCounted, shares), points.top);
  const logarithms = Float64Array.from(points.levels, (level) => logFactorial(level));
  points.counts.forEach((counts, axis) => {
    const terms = Float64Array.from(byLevel, (_, count) => timesLog(count, shares[axis]) - logFactorial(count));
    for (let point = 0; point < counts.length; point++) logarithms[point] += terms[counts[point]];
  });
  return logarithms.map((logarithm, point) => byLevel[points.levels[point]] * Math.exp(logarithm));
}

/** C(n, 0) to C(n, top): the coefficients of xⁿ at 1. */
function binomials(n: number, top: number): Float64Array {
  const row = new Float64Array(top + 1).fill(1, 0, 1);
  for (let k = 1; k <= Math.min(n, top); k++) row[k] = (row[k - 1] * (n - k + 1)) / k;
  return row;
}

function addClass({ points, isCounted }: Basis, { neighbours, share }: NeighbourhoodClass, block: Float64Array): void {
  if (!isCounted.includes(true)) {
    const rows = neighbours.map((count) => binomials(count, points.top));
    return block.forEach(
      (_, point) =>
        (block[point] += rows.reduce((product, row, axis) => product * row[points.counts[axis][point]], share)),
    );
  }
  // Beside counted axes, the others go to the first order.
  const base = neighbours.map((count, axis) => (isCounted[axis] ? count : 0));
  block[points.indexOf(base)] += share;
  neighbours.forEach((count, axis) => isCounted[axis] || (block[points.indexOf(base.with(axis, 1))] += share * count));
}

export function expandStart(space: Space, start: Start): Float64Array {
  const { schema, bases } = space;
  const y = new Float64Array(space.size);
  const classes = measuredClasses(start);
  if (classes) {
    for (const found of classes) {
      const type = schema.typeOf(found.state);
      addClass(bases[type], found, space.block(y, type));
    }
    return y;
  }
  const [{ shares, degrees }, ofSlots] = [start, slotShares(schema, start)];
  const dealt = memoise((first: number) => dealtAtRandom(bases[first], degrees, ofSlots));
  bases.forEach((basis, type) =>
    addScaled(space.block(y, type), shares[schema.stateOf(type)], dealt(bases.indexOf(basis))),
  );
  if (!bases.some(({ isCounted }) => isCounted.includes(true))) return y;
  return space.restore(
    y,
    (state, slot?: Slot) => shares[state] * (slot === undefined ? 1 : ofSlots[slot] * degrees.mean),
  );
}
