import { readsNeighbourhood, type Expression, type Formula } from './expression.js';

/** The degree of a rate as a polynomial in the numbers of neighbours, or Infinity if it is not written as one. */
export function polynomialDegree(rate: Expression | Formula): number {
  if (!readsNeighbourhood(rate)) return 0;
  if (!('operands' in rate)) return 1;
  const [a, b, c] = rate.operands.map(polynomialDegree);
  const [, second] = rate.operands;
  switch (rate.op) {
    case 'add':
    case 'subtract':
      return Math.max(a, b);
    case 'unaryMinus':
      return a;
    case 'multiply':
      return a + b;
    case 'divide':
      return b === 0 ? a : Infinity;
    case 'choose':
      return a === 0 ? Math.max(b, c) : Infinity;
    case 'pow':
      return second.op === 'number' && Number.isInteger(second.value) && second.value >= 0
        ? second.value && a * second.value
        : Infinity;
    default:
      return Infinity;
  }
}
