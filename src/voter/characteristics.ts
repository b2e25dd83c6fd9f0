import { checkKeys, checkNumber } from '../checks.js';
import { LIMITS } from '../limits.js';
import type { Neighbourhoods } from '../network/types.js';
import { degreeProbabilities } from '../problem/degrees.js';

type Pair = [number, number];

export interface CharacteristicsOptions {
  meanDegree: number;
  p: number;
  /** The value at which α = β = γ are held. By default the self-consistent one. */
  gamma?: number;
}

/** The closed-form solution of the reduced voter PDE from a Poisson start, normalised to Q(t, 1, 1) = 1. */
export interface Characteristics {
  meanDegree: number;
  p: number;
  gamma: number;
  criticalRewiring: number;
  /** M, for which d(x − 1, y − 1)/dt = M (x − 1, y − 1) along a characteristic. */
  matrix: [Pair, Pair];
  /** The larger first. */
  eigenvalues: Pair;
  /** Each scaled so that its first component is 1, unless that is 0. */
  eigenvectors: [Pair, Pair];
  /** Where the characteristic that starts at (ξ₁, ξ₂) is at time t. */
  curve(xi1: number, xi2: number, t: number): Pair;
  /** t may be Infinity. */
  Q(t: number, x: number, y: number): number;
  /** The coefficients A(k,l) of Q, for k + l up to `maxDegree`. */
  neighbourhoods(t: number, maxDegree?: number): Neighbourhoods;
  /** γ(t) when α = β = γ follow the solution in place of being held: a logistic curve from ⟨k⟩/2. */
  transient(t: number): number;
}

/** (1 − e^(−λt)) / λ, which tends to t as λ vanishes. */
const saturating = (rate: number, t: number): number => (rate === 0 ? t : -Math.expm1(-rate * t) / rate);
const decayed = (rate: number, t: number): number => (rate === 0 ? 1 : Math.exp(-rate * t));

export function steadyGamma(meanDegree: number, p: number): number {
  return Math.max(0, (meanDegree - (1 + p) / (1 - p)) / 2);
}

/** Solves γ' = γ (r − qγ), with r = (q⟨k⟩ − 1 − p)/2. 1/γ obeys a linear equation. */
export function logisticGamma(meanDegree: number, p: number, t: number): number {
  if (meanDegree === 0) return 0;
  const growth = ((1 - p) * meanDegree - 1 - p) / 2;
  return 1 / ((2 / meanDegree) * decayed(growth, t) + (p === 1 ? 0 : (1 - p) * saturating(growth, t)));
}

export function characteristics(options: CharacteristicsOptions): Characteristics {
  checkKeys('characteristics', options, ['meanDegree', 'p', 'gamma']);
  const meanDegree = checkNumber('The mean degree', options.meanDegree, { min: 0, max: LIMITS.degree });
  const p = checkNumber('p', options.p, { min: 0, max: 1 });
  const gamma = checkNumber('gamma', options.gamma ?? steadyGamma(meanDegree, p), { min: 0 });
  const checkTime = (t: number): number => (t === Infinity ? t : checkNumber('t', t, { min: 0 }));

  const flip = (1 - p) * gamma;
  const matrix: [Pair, Pair] = [
    [flip / 2, -flip / 2],
    [-(1 + flip) / 2, (1 + p + flip) / 2],
  ];
  const fast = (1 + p) / 4 + flip / 2 + Math.sqrt((1 + p) ** 2 / 4 + flip ** 2 + flip) / 2;
  // The slow one comes from the determinant, which keeps it exactly 0 at p = 0 and at p = 1.
  const eigenvalues: Pair = [fast, (p * flip) / 4 / fast];
  // These come from M's second row, which never vanishes.
  const [v1, v2] = eigenvalues.map((value): Pair => [matrix[1][1] - value, -matrix[1][0]]);
  const determinant = v1[0] * v2[1] - v1[1] * v2[0];

  /** f(M) u, for a function f of the eigenvalues. */
  function applyFunction(f: (eigenvalue: number) => number, [u, w]: Pair): Pair {
    const first = (f(eigenvalues[0]) * (v2[1] * u - v2[0] * w)) / determinant;
    const second = (f(eigenvalues[1]) * (v1[0] * w - v1[1] * u)) / determinant;
    return [first * v1[0] + second * v2[0], first * v1[1] + second * v2[1]];
  }

  /** ln Q: the start's value at the foot of the characteristic through (x, y), plus what is gathered along it. */
  function logarithm(t: number, offset: Pair): number {
    const foot = applyFunction((value) => decayed(value, t), offset);
    // At p = 1 a held γ > 0 gathers without end, but a source of 0 gathers nothing even in infinite time.
    const gathered =
      p * gamma === 0 ? 0 : ((p * gamma) / 2) * applyFunction((value) => saturating(value, t), offset)[0];
    return (meanDegree / 2) * (foot[0] + foot[1]) + gathered;
  }

  function neighbourhoods(
    t: number,
    maxDegree = Math.ceil(meanDegree + 7 * Math.sqrt(meanDegree) + 6),
  ): Neighbourhoods {
    checkNumber('maxDegree', maxDegree, { min: 0, max: LIMITS.maxDegree, integer: true });
    // ln Q is linear in x and y, so k and l are independent Poisson numbers.
    const poisson = (offset: Pair): Float64Array =>
      degreeProbabilities({ name: 'Poisson', mean: Math.max(0, logarithm(checkTime(t), offset)) }, maxDegree);
    const [same, other] = [poisson([1, 0]), poisson([0, 1])];
    const classes = [...same].flatMap((shareOfK, k) =>
      [...other.subarray(0, maxDegree - k + 1)].map((shareOfL, l) => ({
        state: 'A',
        neighbours: [k, l],
        share: shareOfK * shareOfL,
      })),
    );
    return { stateNames: ['A', 'B'], classes };
  }

  const normalised = ([first, second]: Pair): Pair => (Math.abs(first) < 1e-15 ? [0, 1] : [1, second / first]);
  return {
    meanDegree,
    p,
    gamma,
    criticalRewiring: Math.max(0, (meanDegree - 1) / (meanDegree + 1)),
    matrix,
    eigenvalues,
    eigenvectors: [normalised(v1), normalised(v2)],
    curve(xi1, xi2, t) {
      const [u, w] = applyFunction((value) => Math.exp(value * checkNumber('t', t)), [xi1 - 1, xi2 - 1]);
      return [1 + u, 1 + w];
    },
    Q: (t, x, y) => Math.exp(logarithm(checkTime(t), [checkNumber('x', x) - 1, checkNumber('y', y) - 1])),
    neighbourhoods,
    transient: (t) => logisticGamma(meanDegree, p, checkTime(t)),
  };
}
