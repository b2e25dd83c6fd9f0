// A polynomial rate as a differential operator. On a generating function, the number of neighbours in a state is x∂.
import { Schema, type Slot } from '../model/format/schema.js';
import { constant, readsNeighbourhood, type Formula } from '../model/rates/expression.js';

/** weight × the coefficient × the counts to these powers. The coefficient is Π factors / Π divisors, and reads no count. */
interface Monomial {
  weight: number;
  factors: Formula[];
  divisors: Formula[];
  powers: number[];
}

/** weight × coefficient × xᵐ ∂ᵐ, where m lists its variables with repeats. */
export interface OperatorPart {
  weight: number;
  coefficient: Formula;
  variables: number[];
}

function gathered(monomials: Monomial[]): Monomial[] {
  const sorted = (parts: Formula[]): string[] => parts.map((part) => JSON.stringify(part)).sort();
  const alike = new Map<string, Monomial>();
  for (const monomial of monomials) {
    const key = JSON.stringify([sorted(monomial.factors), sorted(monomial.divisors), monomial.powers]);
    const known = alike.get(key);
    alike.set(key, known ? { ...known, weight: known.weight + monomial.weight } : monomial);
  }
  return [...alike.values()].filter(({ weight }) => weight !== 0);
}

function multiply(first: Monomial[], second: Monomial[]): Monomial[] {
  return gathered(
    first.flatMap((a) =>
      second.map((b) => ({
        weight: a.weight * b.weight,
        factors: [...a.factors, ...b.factors],
        divisors: [...a.divisors, ...b.divisors],
        powers: a.powers.map((power, axis) => power + b.powers[axis]),
      })),
    ),
  );
}

/** Multiplies out a rate whose `polynomialDegree` is finite, with `shift` added to the counts. */
function multiplyOut(rate: Formula, schema: Schema, shift: readonly number[]): Monomial[] {
  const one: Monomial = { weight: 1, factors: [], divisors: [], powers: schema.slots.map(() => 0) };
  const count = (axis: number): Monomial[] => [
    { ...one, powers: one.powers.with(axis, 1) },
    { ...one, weight: shift[axis] },
  ];
  const times = (part: Formula, change: Partial<Monomial>): Monomial[] => multiply([{ ...one, ...change }], out(part));

  function out(part: Formula): Monomial[] {
    if (part.op === 'number' && Number.isSafeInteger(part.value)) return [{ ...one, weight: part.value }];
    if (!readsNeighbourhood(part)) return [{ ...one, factors: [part] }];
    if (part.op === 'neighbours') return count(schema.slotOf(schema.states.indexOf(part.state)));
    if (!('operands' in part)) return schema.slots.flatMap((_, axis) => count(axis));
    const [a, b, c] = part.operands;
    switch (part.op) {
      case 'add':
        return [...out(a), ...out(b)];
      case 'subtract':
        return [...out(a), ...times(b, { weight: -1 })];
      case 'unaryMinus':
        return times(a, { weight: -1 });
      case 'multiply':
        return multiply(out(a), out(b));
      case 'divide':
        return times(a, { divisors: [b] });
      case 'pow':
        return Array.from({ length: (b as { value: number }).value }, () => out(a)).reduce(multiply, [one]);
      default: {
        const when = (op: 'equal' | 'unequal'): Formula[] => [{ op, operands: [a, constant(0)] }];
        return [...times(b, { factors: when('unequal') }), ...times(c, { factors: when('equal') })];
      }
    }
  }
  return gathered(out(rate));
}

/** Stirling's numbers of the second kind: (x∂)ⁿ = Σ S(n, m) xᵐ ∂ᵐ. */
function stirling(n: number, m: number): number {
  return n === m ? 1 : m === 0 || m > n ? 0 : m * stirling(n - 1, m) + stirling(n - 1, m - 1);
}

function coefficientOf({ factors, divisors }: Monomial): Formula {
  const product = (parts: Formula[]): Formula =>
    parts.length === 0 ? constant(1) : parts.reduce((a, b) => ({ op: 'multiply', operands: [a, b] }));
  return divisors.length === 0 ? product(factors) : { op: 'divide', operands: [product(factors), product(divisors)] };
}

/**
 * The operator that a rate F becomes once the derivatives `by` have been moved past it: ∂ F(x∂) = F(x∂ + 1) ∂.
 * Its parts come in rising order.
 */
export function rateOperator(rate: Formula, schema: Schema, by: readonly Slot[]): OperatorPart[] {
  const shift = schema.slots.map((_, axis) => by.filter((each) => each === axis).length);
  const ordered = schema.slots.reduce(
    (monomials, _, axis) =>
      monomials.flatMap(({ weight, powers, ...rest }) =>
        Array.from({ length: powers[axis] + 1 }, (_, order) => ({
          ...rest,
          weight: weight * stirling(powers[axis], order),
          powers: powers.with(axis, order),
        })),
      ),
    multiplyOut(rate, schema, shift),
  );
  return gathered(ordered)
    .map((monomial) => ({
      weight: monomial.weight,
      coefficient: coefficientOf(monomial),
      variables: monomial.powers.flatMap((power, axis) => Array<number>(power).fill(axis)),
    }))
    .sort((a, b) => a.variables.length - b.variables.length);
}
