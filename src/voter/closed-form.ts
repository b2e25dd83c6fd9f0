import { InputError } from '../errors.js';
import { bisect } from '../numerics/bisection.js';
import { observe } from '../problem/observables.js';
import type { Interval } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Observables, Stability } from '../problem/results.js';
import { withValue } from '../problem/vary.js';
import { logisticGamma, steadyGamma } from './characteristics.js';
import { recogniseVoter } from './recognise.js';

const SUBJECT = 'The method of characteristics';

export function checkClosedForm(problem: Problem): { p: number; speed: number; meanDegree: number } {
  const voter = recogniseVoter(problem, SUBJECT);
  const { degrees } = problem.start;
  if (degrees.probabilities) {
    throw new InputError(
      `${SUBJECT} needs a Poisson start, but the degrees are ${degrees.name}. Use the method taylor or ode.`,
    );
  }
  return { ...voter, meanDegree: degrees.mean };
}

/** Independent Poisson numbers of neighbours: γ of the other state, and ⟨k⟩ − γ of the node's own. */
export function poissonObservables({ schema, start }: Problem, gamma: number): Observables {
  return observe(schema, (state, ...slots) =>
    slots.reduce<number>(
      (product, slot) => product * (slot === schema.slotOf(state) ? start.degrees.mean - gamma : gamma),
      0.5,
    ),
  );
}

export function closedFormAt(problem: Problem, t: number): Observables {
  const { meanDegree, p, speed } = checkClosedForm(problem);
  return poissonObservables(problem, logisticGamma(meanDegree, p, speed * t));
}

/** The rate at which a few active links multiply: the r of the logistic equation. */
export function closedFormGrowth(problem: Problem): number {
  const { meanDegree, p, speed } = checkClosedForm(problem);
  return (speed * ((1 - p) * meanDegree - 1 - p)) / 2;
}

export function closedFormSteady(problem: Problem): Observables & Stability & { absorbing: boolean } {
  const { meanDegree, p, speed } = checkClosedForm(problem);
  const gamma = speed === 0 ? meanDegree / 2 : steadyGamma(meanDegree, p);
  const leading = { re: -Math.abs(closedFormGrowth(problem)), im: 0 };
  return { ...poissonObservables(problem, gamma), absorbing: gamma === 0 || speed === 0, stable: true, leading };
}

/** The value in the interval at which the growth rate changes sign, if it does. */
export function closedFormThreshold(problem: Problem, { vary, from, to }: Interval): number | undefined {
  const growth = (value: number): number => closedFormGrowth(withValue(problem, vary, value));
  const sign = Math.sign(growth(from));
  if (sign === 0) return from;
  if (sign * growth(to) > 0) return undefined;
  const [, far] = bisect([from, to], (value) => Math.sign(growth(value)) === sign);
  return Number(far.toPrecision(15));
}
