// The derivatives that make up the PDEs. They are both typeset and evaluated from here.
import { checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { compile } from '../model/compile/compile.js';
import type { CompiledModel, Rates } from '../model/compile/events.js';
import { ruleRates } from '../model/compile/parameters.js';
import { Schema, type NodeType } from '../model/format/schema.js';
import type { Model } from '../model/format/types.js';
import { nameRule } from '../model/format/words.js';
import type { Formula } from '../model/rates/expression.js';
import { polynomialDegree } from '../model/rates/polynomial.js';
import type { Moment } from '../moments/terms.js';
import { rateOperator } from './monomials.js';

/**
 * weight / divisor × coefficient × the variables `times` × a function differentiated `by` others. The function is that
 * of `type`, or in the scalar form the only one. There the type's variable comes after those of the slots.
 */
export interface Derivative {
  weight: number;
  divisor: number;
  coefficient: Formula;
  times: number[];
  type?: NodeType;
  by: number[];
}

const ONE: Formula = { op: 'number', value: 1 };
const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** Says why `subject` does not exist, if a rate is not a polynomial in the numbers of neighbours. */
export function checkPolynomial(model: Model, { expressions }: Rates, subject: string): void {
  const index = expressions.findIndex((rate) => rate && polynomialDegree(rate) === Infinity);
  if (index < 0) return;
  const { declared } = compile(model).events[index];
  throw new InputError(
    `${model.name} has no ${subject}: the rate ${quote(model.rules[declared].rate)} of ${nameRule(model, declared)} is not a polynomial in the numbers ` +
      'of neighbours, so its PDE would have no finite order. Use the ODEs (hop, or the method ode), which take any rate.',
  );
}

/** Says why a model has no PDEs, if it has none. They must hold for all values of the parameters. */
export function checkHasPdes(model: Model): void {
  checkPolynomial(model, ruleRates(model, model.parameters), 'PDEs');
  for (const { formula, declared } of compile(model).events) {
    const [degree, where] = [polynomialDegree(formula), nameRule(model, declared)];
    if (degree === Infinity) {
      throw new InputError(
        `${model.name} has no PDEs: the rate of ${where} is a polynomial in the numbers of neighbours only at some ` +
          'values of its parameters. Write their values into the rate, or use the ODEs or the method taylor.',
      );
    }
    checkNumber(`For a PDE, the degree of the rate of ${where}`, degree, { max: LIMITS.rateDegree });
  }
}

/**
 * The function of type m within G = Σ zᵐ Gᵐ. G is a polynomial in z, so its Taylor series from z back to 0 is exact:
 * Gᵐ = Σⱼ (−z)ʲ ∂ᵐ⁺ʲG / (m! j!).
 */
function withinScalar(
  { weight, coefficient, times, type = 0, by }: Derivative,
  { slots, nodeTypes }: Schema,
): Derivative[] {
  const z = (power: number): number[] => Array<number>(power).fill(slots.length);
  return Array.from({ length: nodeTypes.length - type }, (_, j) => ({
    weight: weight * (-1) ** j,
    divisor: factorial(type) * factorial(j),
    coefficient,
    times: [...times, ...z(j)],
    by: [...by, ...z(type + j)],
  }));
}

/** The sum of derivatives that a moment stands for, at any point. */
export function derivativesOf(
  { schema, events }: CompiledModel,
  { type, slots, event }: Moment,
  isScalar: boolean,
): Derivative[] {
  const rate = event === undefined ? ONE : events[event].formula;
  const coupled = rateOperator(rate, schema, slots).map(({ weight, coefficient, variables }) => ({
    weight,
    divisor: 1,
    coefficient,
    times: variables,
    type,
    by: [...slots, ...variables].sort((a, b) => a - b),
  }));
  return isScalar ? coupled.flatMap((part) => withinScalar(part, schema)) : coupled;
}

/** The same where the closures are read: with the slots' variables at 1, and the type's at 0. */
export function derivativesAtOne(model: CompiledModel, moment: Moment, isScalar: boolean): Derivative[] {
  return derivativesOf(model, moment, isScalar)
    .filter(({ times }) => !times.includes(model.schema.slots.length))
    .map((part) => ({ ...part, times: [] }));
}
