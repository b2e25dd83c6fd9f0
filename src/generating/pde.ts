import { bind } from '../model/rates/expression.js';
import { changesType, isLoss, operandOf, type Closure, type Moment, type Term } from '../moments/terms.js';
import { frontRates, rateAt, surroundingsOf } from '../moments/varying-rates.js';
import type { Problem } from '../problem/problem.js';
import { derivativesAtOne, derivativesOf, type Derivative } from './derivatives.js';
import type { GeneratingFunctions } from './functions.js';

/** A derivative of one state's function, or of the scalar G = Σ zᵐ Gᵐ, whose z is the point's last coordinate. */
function differentiate(functions: GeneratingFunctions, { type, by }: Derivative, point: readonly number[]): number {
  const names = functions.stateNames;
  const neighbours = by.flatMap((axis) => names[axis] ?? []);
  if (type !== undefined) return functions.at(names[type], point, neighbours);
  const order = by.length - neighbours.length;
  return names.reduce((sum, name, power) => {
    if (power < order) return sum;
    let factor = point[names.length] ** (power - order);
    for (let taken = 0; taken < order; taken++) factor *= power - taken;
    return sum + factor * functions.at(name, point.slice(0, -1), neighbours);
  }, 0);
}

/** The sum of these terms of a PDE at a point: each operator applied to the functions themselves. */
export function evaluateTerms(
  terms: readonly Term[],
  problem: Problem,
  functions: GeneratingFunctions,
  { point, t, isScalar }: { point: readonly number[]; t: number; isScalar: boolean },
): number {
  const { schema, events, parameters } = problem;
  const { states } = schema;
  const ones = states.map(() => 1);
  const surroundings = surroundingsOf(t, (state, ...by) =>
    functions.at(
      states[state],
      ones,
      by.map((axis) => states[axis]),
    ),
  );
  const total = (parts: Derivative[], where: readonly number[]): number =>
    parts.reduce((sum, part) => {
      const coefficient = bind(part.coefficient, parameters, schema);
      const factor = part.times.reduce((product, axis) => product * where[axis], part.weight / part.divisor);
      return sum + factor * (rateAt(coefficient, surroundings) as number) * differentiate(functions, part, where);
    }, 0);
  const atOne = (moments: Moment[]): number =>
    total(
      moments.flatMap((moment) => derivativesAtOne(problem, moment, isScalar)),
      isScalar ? [...ones, 0] : ones,
    );
  const valueOf = ({ numerator, denominator }: Closure): number =>
    atOne(denominator) > 0 ? atOne(numerator) / atOne(denominator) : 0;

  function multiplier({ operator }: Term): number {
    const [lost, gained] = [point[operator.lost] ?? 1, point[operator.gained] ?? 1];
    return isLoss(operator) ? -lost : changesType(operator) ? gained : gained - lost;
  }

  const front = frontRates(events, problem, surroundings);
  return terms.reduce((sum, term) => {
    const lead = term.factor * (term.rateIn === 'front' ? front[term.event] : 1);
    const coefficient = term.closures.reduce((product, closure) => product * valueOf(closure), lead);
    const place = isScalar ? point[states.length] ** term.equation : 1;
    return (
      sum + place * coefficient * multiplier(term) * total(derivativesOf(problem, operandOf(term), isScalar), point)
    );
  }, 0);
}
