import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineModel, invasion, run, threshold } from '../../src/index.js';
import { R3 } from '../support/cases.js';

const change = (node, becomes, rate, neighbour?) => ({
  kind: 'change',
  node,
  becomes,
  rate,
  ...(neighbour && { neighbour }),
});

/** What an epidemic of I may have besides, each at the strength a. */
const EXTRAS = {
  'links to the invader': (a) => [
    { kind: 'link', node: 'S', to: ['I'], rate: `${a} * share(I)` },
    { kind: 'cut', node: 'S', neighbour: 'I', rate: 1 },
  ],
  'rates that read its share': (a) => [
    change('S', 'I', `${a / 2} * (1 - exp(-share(I)))`),
    change('I', 'S', 'share(I)'),
  ],
  'contagion of higher order': (a) => [change('S', 'I', `${a} * (n(I) >= 2) + 3 * share(I) ^ 2`)],
  coinfection: (a) => [
    ...['A', 'AI'].flatMap((source) => [change('S', 'A', 1.5, source), change('I', 'AI', a, source)]),
    ...['I', 'AI'].map((source) => change('A', 'AI', `${a} * x`, source)),
    change('S', 'I', 'x', 'AI'),
    change('A', 'S', 1),
    change('AI', 'I', 1),
    change('AI', 'A', 1),
  ],
};

const epidemics = (always, others) =>
  fc
    .tuple(fc.subarray(others), fc.array(fc.integer({ min: 4, max: 12 }), { minLength: 4, maxLength: 4 }))
    .map(([more, tenths]) => {
      const names = [...new Set([always, ...more])];
      const rules = [
        change('S', 'I', 'x', 'I'),
        change('I', 'S', 1),
        ...names.flatMap((name, at) => EXTRAS[name](tenths[at] / 10)),
      ];
      const shares = names.includes('coinfection') ? { S: 0.3, A: 0.7 } : { S: 1 };
      return {
        model: defineModel({ states: ['S', 'I', ...('A' in shares ? ['A', 'AI'] : [])], parameters: { x: 1 }, rules }),
        shares,
      };
    });

describe.each([
  ['pair', 1, []],
  ['ode', 2, ['slow']],
])('by %s, a run from a tiny seed bears out the invasion and the threshold', (method, numRuns, tags) => {
  test.each(Object.keys(EXTRAS))('with %s', { tags }, (always) => {
    // Four states whose links move are too much for a quick test.
    const isHeavy = (name) => name === 'coinfection' || (always === 'coinfection' && name === 'links to the invader');
    const others = Object.keys(EXTRAS).filter((name) => !isHeavy(name));
    const property = ({ model, shares }) => {
      const common = { ...R3, method, shares };
      const { value } = threshold(model, { ...common, invader: 'I', vary: 'x', from: 0.01, to: 3 });
      for (const x of [0.85 * value, 1.15 * value]) {
        const setup = { ...common, parameters: { x } };
        const { growthRate } = invasion(model, { ...setup, invader: 'I' });
        expect(growthRate > 0).toBe(x > value);
        for (const I of [1e-9, 1e-30]) {
          const [early, late] = run(model, { ...setup, shares: { ...shares, I }, times: [22, 24] }).series;
          expect(Math.log(late.nodes.I / early.nodes.I) / 2).toBeCloseTo(growthRate, 3);
        }
      }
    };
    fc.assert(fc.property(epidemics(always, others), property), { seed: always.length, numRuns, endOnFailure: true });
  });
});
