import { checkKeys, checkNumber, isRecord, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { SUM_TOLERANCE } from '../model/format/shares.js';
import { described } from '../spelling.js';
import type { Degrees } from './options.js';

export interface DegreeDistribution {
  name: string;
  mean: number;
  /** P(k) for k = 0, 1, …. Absent for the Poisson distribution, which has no largest degree. */
  probabilities?: Float64Array;
}

const DEFAULT_MEAN = 4;

export function fromWeights(name: string, weights: ArrayLike<number>): DegreeDistribution {
  let length = weights.length;
  while (length > 1 && weights[length - 1] === 0) length--;
  const kept = Float64Array.from(weights).subarray(0, length);
  const total = kept.reduce((sum, weight) => sum + weight, 0);
  const probabilities = kept.map((weight) => weight / total);
  return { name, probabilities, mean: probabilities.reduce((sum, share, degree) => sum + degree * share, 0) };
}

export function resolveDegrees(degrees: Degrees = 'poisson', meanDegree?: number): DegreeDistribution {
  const degreeRange = { min: 0, max: LIMITS.degree };
  if (degrees === 'poisson') {
    return {
      name: 'Poisson',
      mean: checkNumber(described('The mean degree', 'meanDegree'), meanDegree ?? DEFAULT_MEAN, degreeRange),
    };
  }
  if (degrees === 'regular') {
    const degree = meanDegree ?? DEFAULT_MEAN;
    checkNumber(described('The mean degree of a regular network', 'meanDegree'), degree, {
      ...degreeRange,
      integer: true,
    });
    return fromWeights('regular', new Float64Array(degree + 1).fill(1, degree));
  }
  if (!isRecord(degrees)) {
    const forms = '"poisson", "regular", {exponent, min, max} or {probabilities}';
    throw new InputError(`degrees is ${quote(degrees)}, but must be one of: ${forms}.`);
  }
  const distribution = 'probabilities' in degrees ? given(degrees) : powerLaw(degrees);
  if (meanDegree !== undefined && !(Math.abs(meanDegree - distribution.mean) < 1e-9)) {
    throw new InputError(
      `${described('The mean degree', 'meanDegree')} is ${quote(meanDegree)}, but these degrees have their own mean, ${distribution.mean}. Leave it out.`,
    );
  }
  return distribution;
}

function powerLaw(degrees: { exponent: number; min?: number; max: number }): DegreeDistribution {
  checkKeys('degrees', degrees, ['exponent', 'min', 'max', 'probabilities']);
  const exponent = checkNumber('The exponent of the power law', degrees.exponent, { min: 0, max: 20 });
  const whole = { max: LIMITS.degree, integer: true };
  const min = checkNumber('The smallest degree of the power law', degrees.min ?? 1, { min: 1, ...whole });
  const max = checkNumber('The largest degree of the power law', degrees.max, { min, ...whole });
  const weights = Float64Array.from({ length: max + 1 }, (_, degree) => (degree < min ? 0 : degree ** -exponent));
  return fromWeights(`power-law (exponent ${exponent}, ${min} to ${max})`, weights);
}

function given(degrees: { probabilities: readonly number[] }): DegreeDistribution {
  checkKeys('degrees', degrees, ['probabilities']);
  const { probabilities } = degrees;
  if (!Array.isArray(probabilities) && !ArrayBuffer.isView(probabilities)) {
    throw new InputError(`probabilities is ${quote(probabilities)}, but must be the list P(0), P(1), ….`);
  }
  checkNumber('The number of degree probabilities', probabilities.length, { min: 1, max: LIMITS.degree + 1 });
  let total = 0;
  for (const [degree, share] of probabilities.entries()) {
    total += checkNumber(`The probability of degree ${degree}`, share, { min: 0, max: 1 });
  }
  if (Math.abs(total - 1) > SUM_TOLERANCE) {
    throw new InputError(`The degree probabilities sum to ${Number(total.toPrecision(10))}, but must sum to 1.`);
  }
  return fromWeights('given', probabilities);
}

/** P(0) to P(largest), without normalising again. */
export function degreeProbabilities({ mean, probabilities }: DegreeDistribution, largest: number): Float64Array {
  const head = new Float64Array(largest + 1);
  if (probabilities) head.set(probabilities.subarray(0, largest + 1));
  else {
    // Logarithms, because e^−mean underflows where the bulk of the distribution does not.
    for (let degree = 0, logarithm = -mean; degree <= largest; logarithm += Math.log(mean / ++degree)) {
      head[degree] = Math.exp(logarithm);
    }
  }
  return head;
}
