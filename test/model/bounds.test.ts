import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bounds } from '../../src/model/rates/bounds.js';
import { bind, evaluate, OPERATIONS } from '../../src/model/rates/expression.js';
import { parseRate } from '../../src/model/rates/parse.js';

const rate = (text) => bind(parseRate(text, [], 'The rule'), {}, () => 0);
const value = fc.integer({ min: -12, max: 12 }).map((halves) => halves / 2);
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(fc.record({ op: fc.constant('number'), value }), fc.constantFrom({ op: 'time' }, { op: 'degree' })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...Object.keys(OPERATIONS)), fc.array(tie('tree'), { minLength: 3, maxLength: 3 }))
        .map(([op, operands]) => ({ op, operands: operands.slice(0, OPERATIONS[op].length) })),
    },
  ),
}));

test('bounds hold every finite value of an expression', () => {
  const triple = fc.tuple(value, value, value).map((values) => values.sort((a, b) => a - b));
  fc.assert(
    fc.property(tree, triple, triple, (expression, time, degree) => {
      const exact = evaluate(expression, ({ op }) => ({ time, degree })[op][1]);
      const [low, high] = bounds(expression, ({ op }) => ({ time, degree })[op].toSpliced(1, 1));
      const slack = 1e-12 * (1 + Math.abs(exact));
      return !Number.isFinite(exact) || (low <= exact + slack && exact - slack <= high);
    }),
    { seed: 1, numRuns: 3000 },
  );
});

test.each([
  ['1 + sin(t)', [0, Infinity], [0, 2]],
  ['exp(-t)', [0, Infinity], [0, 1]],
  ['t < 5', [5, Infinity], [0, 0]],
  ['mod(t, 7) < 2', [9, 13], [0, 0]],
  ['1 / t', [0, 2], [0.5, Infinity]],
  ['tanh(sqrt(t - 1))', [0, 2], [-Infinity, Infinity]],
  ['t >= 1 ? 3 : sqrt(-t)', [1, 2], [3, 3]],
])('%s for t in %j is within %j', (text, range, expected) => {
  expect(bounds(rate(text), () => range)).toEqual(expected);
});
