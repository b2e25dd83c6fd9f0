import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineModel } from '../../src/index.js';
import { contagions } from '../../src/model/compile/contagion.js';
import { evaluate } from '../../src/model/rates/expression.js';
import { periodsOf } from '../../src/model/rates/period.js';
import { vanishesAmong } from '../../src/model/rates/vanishing.js';
import { poseProblem } from '../../src/problem/problem.js';

const withInfection = (rate, states = ['S', 'I']) =>
  poseProblem(defineModel({ states, rules: [{ kind: 'change', node: 'S', becomes: 'I', rate }] }), {});

describe('what a rate needs', () => {
  test.each([
    'n(I) > 12',
    '(k > 12) * n(I)',
    '1 - exp(-3 * share(I))',
    '1 - share(S)',
    'k - n(S)',
    '1 - n(S) / k',
    'n(S) < k',
    '1 - 0.9 ^ n(I)',
    'max(0, n(I) - 20)',
    '(t > 100) * links(S, I)',
  ])('I is contagious at the rate %s', (rate) => expect(contagions(withInfection(rate))).toEqual([[1]]));

  test.each(['(k > 12) * (1 + n(I))', '(k > 8) * (1 + n(I))', '(t > 100) * (1 + n(I))', 'n(I) + (n(S) == 7)'])(
    'I is not at the rate %s, which does without it',
    (rate) => expect(contagions(withInfection(rate))).toEqual([]),
  );

  test('a rate that is said to vanish is not positive in any network of those states', () => {
    const { term } = fc.letrec((tie) => ({
      term: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom('n(S)', 'n(I)', 'n(R)', 'k', 'share(S)', 'share(I)', 'share(R)', '1', '2'),
        fc
          .tuple(tie('term'), fc.constantFrom('+', '-', '-', '*', '/', '>', '<='), tie('term'))
          .map((parts) => `(${parts.join(' ')})`),
      ),
    }));
    let vanishing = 0;
    const holds = (text, s, r, eighths) => {
      const { schema, expressions } = withInfection(`${text} * (1 + t)`, ['S', 'I', 'R']);
      if (!expressions[0] || !vanishesAmong(expressions[0], schema, [0, 2])) return true;
      vanishing++;
      const read = ({ op, slot, state }) =>
        ({ time: 1, degree: s + r, neighbours: [s, 0, r][slot], share: [eighths / 8, 0, 1 - eighths / 8][state] })[op];
      return s + r === 0 || !(evaluate(expressions[0], read) > 1e-12);
    };
    fc.assert(fc.property(term, fc.nat(4), fc.nat(4), fc.nat(8), holds), { seed: 1, numRuns: 600 });
    expect(vanishing).toBeGreaterThan(50);
  });
});

describe('the period of a rate', () => {
  const periodOf = (rate, from = 0) => {
    const periods = periodsOf(withInfection(rate).expressions, from, 1e-3);
    return periods.whole ?? periods;
  };

  test.each([
    ['1 + sin(2 * pi * t / 5)', 5],
    ['2 + sin(2 * pi * t / 7) + cos(2 * pi * t / 364)', 364],
    ['2 + sin(2 * pi * t / 4) * cos(2 * pi * t / 6)', 12],
    ['(mod(t, 7) < 5) * (mod(t, 365) < 300)', 2555],
    ['mod(floor(t / 3), 2)', 6],
    ['t - 7 * floor(t / 7)', 7],
    ['1e-6 * (1 + sin(t + k)) * share(I)', 2 * Math.PI],
  ])('%s is %d', (rate, period) => expect(periodOf(rate)).toBeCloseTo(period, 9));

  test('holds once the switches and transients are past', () => {
    const rate = 't < 50 ? 1 : 1 + exp(-t / 20) + sin(t)';
    expect([10, 60, 200].map((from) => periodOf(rate, from))).toEqual(['aperiodic', 'aperiodic', 2 * Math.PI]);
    expect(periodOf('t < 50 ? 1 + sin(t) : 1', 60)).toBe('constant');
  });

  test.each(['2 + sin(t) + sin(sqrt(2) * t)', '1 + sin(t ^ 2)', 't', '1 + sin(k * t)'])('%s has none', (rate) =>
    expect(periodOf(rate)).toBe('aperiodic'),
  );
});
