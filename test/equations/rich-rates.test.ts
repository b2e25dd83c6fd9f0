import { createRequire } from 'node:module';
import fc from 'fast-check';
import katex from 'katex';
import { expect, test } from 'vitest';
import { hop } from '../../src/files/api.js';
import { generatingFunctions } from '../../src/generating/functions.js';
import { jump, step } from '../../src/methods/stages.js';
import { BUILT_IN_MODELS } from '../../src/model/built-in/index.js';
import { defineModel } from '../../src/model/load.js';
import { distance } from '../support/distances.js';
import { randomDistribution } from '../support/distributions.js';

const math = createRequire(import.meta.url)('mathjs/lib/browser/math.js');
const [parameters, t] = [{ a: 0.7, b: 0.4 }, 1.3];

const POLYNOMIALS = [
  'a * k',
  'a * n($X) * (n($X) - 1) / 2 + b',
  '(a + b * n(I) + n($X))^2 / (1 + t)',
  '(k - n(S)) * share($X) + links(I, I) * links($X, S)',
  't > 1 ? n(S) * n(I) : a * k',
  '-(-a - n(I)^3) * 0.5',
  'b * (2 - sin(pi * t)) * share(I)',
  'a - b',
];
const OTHERS = [
  'a / (2 + k)',
  'n($X) > b * k ? a : n(S) == 1 or not (k < 2 and t) ? 2e-7 : 1',
  '(n(I) >= 2) + exp(-k / a)^2^b - -mod(k, 2)',
  'a / (b / (3 + n(S))) - (b - a) * floor(abs(k) / 2)',
];

/** Rules of every kind, with patterns among their states. */
function richModels(rates) {
  return fc.constantFrom(['S', 'I'], ['S', 'I', 'R']).chain((states) => {
    const fields = fc.constantFrom(
      { kind: 'change', node: '$X', becomes: 'I' },
      { kind: 'change', node: 'I', neighbour: '$X', becomes: 'S' },
      { kind: 'convert', node: '$X', neighbour: 'S', becomes: states.at(-1) },
      { kind: 'rewire', node: 'S', neighbour: '$X', to: ['S', states.at(-1)] },
      { kind: 'cut', node: '$X', neighbour: 'I' },
      { kind: 'link', node: '$X', to: ['I'] },
    );
    const rule = fc.tuple(fields, fc.constantFrom(...rates)).map(([fields, rate]) => ({ ...fields, rate }));
    return fc.array(rule, { minLength: 1, maxLength: 2 }).map((rules) => defineModel({ states, parameters, rules }));
  });
}

/** Reads printed equations with mathjs, and gives each right-hand side by its left. `fill` puts numbers in for the unknowns. */
function readPrinted(equations, scope, fill) {
  const blocks = equations.toString().replace(/ *#.*/g, '').split('\n\n');
  const isEquation = (block) => /^\S+ =\n/.test(block);
  const definitions = blocks.flatMap((block) => (isEquation(block) ? [] : block.split('\n')));
  for (const line of definitions) if (!line.startsWith('G =')) math.evaluate(fill(line), scope);
  const sides = blocks.filter(isEquation).map((block) => block.replaceAll('\n', ' ').split(' = '));
  return Object.fromEntries(sides.map(([left, right]) => [left, math.evaluate(fill(right), scope)]));
}

/** A derivative of G = Σ X(k, l, …) xᵏ yˡ … zᵐ, class by class. */
function scalarDerivative({ stateNames, classes }, point, by) {
  return classes.reduce((sum, { state, neighbours, share }) => {
    const powers = [...neighbours, stateNames.indexOf(state)];
    const factor = by.reduce((product, axis) => product * powers[axis]--, share);
    return factor === 0 ? sum : sum + powers.reduce((product, power, axis) => product * point[axis] ** power, factor);
  }, 0);
}

const relativeDistance = (found, expected) => distance(found, expected) / Math.max(1, ...expected.map(Math.abs));

test('the printed ODEs are those that are solved, for any rate', () => {
  fc.assert(
    fc.property(richModels([...POLYNOMIALS, ...OTHERS]), fc.nat(), (model, seed) => {
      const shares = randomDistribution(model.states, seed, 3);
      const odes = hop(model);
      const place = [1, 2, 0].slice(0, model.states.length);
      const shareOf = ({ classes }, name, counts) =>
        classes.find(({ state, neighbours }) => state === name && `${neighbours}` === `${counts}`)?.share ?? 0;
      const solved = odes.rateOfChange(shares, undefined, t);
      const [, list] = /\((.*?)\)\/dt/.exec(odes.toString());
      const at = (counts) => Object.fromEntries(list.split(',').map((index, axis) => [index, counts[axis]]));
      for (const form of seed % 4 === 0 ? [odes, odes.collected()] : [odes]) {
        const scope = { ...parameters, t, ...at(place) };
        for (const name of model.states) scope[name] = (...counts) => shareOf(shares, name, counts);
        const sumOver = (summand) => {
          const compiled = math.compile(summand);
          const classes = shares.classes.filter(({ state }) => state === 'S');
          return classes.reduce((sum, { neighbours }) => sum + compiled.evaluate({ ...scope, ...at(neighbours) }), 0);
        };
        const fill = (line) => line.replace(/sum\(((?:[^()]|\([^()]*\))*)\)/g, (_, summand) => `(${sumOver(summand)})`);
        const printed = readPrinted(form, scope, fill);
        const found = model.states.map((name) => printed[`d${name}(${list})/dt`] ?? 0);
        const expected = model.states.map((name) => shareOf(solved, name, place));
        expect(relativeDistance(found, expected)).toBeLessThan(1e-12);
        katex.renderToString(form.toLatex(), { displayMode: true, strict: true });
      }
    }),
    { seed: 1, numRuns: 20 },
  );
});

test(
  'for polynomial rates the coupled and the scalar PDEs, evaluated and as printed, are the transform of the ODEs',
  { tags: 'slow' },
  () => {
    fc.assert(
      fc.property(richModels(POLYNOMIALS), fc.nat(), (model, seed) => {
        const { states } = model;
        const shares = randomDistribution(states, seed, 4);
        const functions = generatingFunctions(shares);
        const [point, letters] = states.length === 2 ? [[0.4, 1.3], 'xyz'] : [[0.4, 1.3, 0.9], 'xyzu'];
        const wider = [...point, -0.6];
        const odes = hop(model);
        const change = odes.rateOfChange(shares, undefined, t);
        const expected = [
          ...states.map((name) => generatingFunctions(change).at(name, point)),
          scalarDerivative(change, wider, []),
        ];

        const pdes = step(odes);
        const evaluated = Object.values(pdes.rateOfChange(functions, point, undefined, t));
        evaluated.push(pdes.scalar().rateOfChange(functions, wider, undefined, t));
        expect(relativeDistance(evaluated, expected)).toBeLessThan(1e-11);

        const fill = (line) =>
          line.replace(/\bG([SIR]?)(?:_([xyzu]+))?\b(?:\(([01,]+)\))?/g, (_, name, by = '', spot) => {
            const axes = [...by].map((letter) => letters.indexOf(letter));
            const where = spot?.split(',').map(Number) ?? (name ? point : wider);
            const names = axes.map((axis) => states[axis]);
            return `(${name ? functions.at(name, where, names) : scalarDerivative(shares, where, axes)})`;
          });
        const scope = {
          ...parameters,
          t,
          ...Object.fromEntries([...letters].map((letter, axis) => [letter, wider[axis]])),
        };
        const forms = [pdes, pdes.scalar()].map((form) => (seed % 4 === 0 ? form.collected() : form));
        const printed = Object.assign({}, ...forms.map((form) => readPrinted(form, { ...scope }, fill)));
        const found = [...states, ''].map((name) => printed[`G${name}_t`] ?? 0);
        expect(relativeDistance(found, expected)).toBeLessThan(1e-11);
      }),
      { seed: 2, numRuns: 16 },
    );
  },
);

const pairs = (rate, more = {}) =>
  defineModel({
    states: ['S', 'I'],
    parameters: { a: 0.1, q: 2 },
    rules: [
      { kind: 'change', node: 'S', becomes: 'I', rate },
      { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
    ],
    ...more,
  });

test('infection by pairs of neighbours gives a PDE of the second order, whose series meets the ODEs', () => {
  const odes = hop(pairs('a * n(I) * (n(I) - 1)'));
  const pdes = step(odes);
  expect(pdes.toString()).toContain('- a * y^2 * GS_yy ');
  const setup = { degrees: 'regular', t: 1 } as const;
  expect(jump(pdes.scalar(), setup).at('I', [0.5, 0.8])).toBeCloseTo(
    generatingFunctions(odes.solve(setup)).at('I', [0.5, 0.8]),
    6,
  );
});

test('step says why there is no PDE', () => {
  expect(() => step(hop('glauber'))).toThrow(/no PDEs.*rule 1.*not a polynomial.*Use the ODEs/);
  expect(() => step(hop(pairs('n(I)^q')))).toThrow(/rule 1.*only at some values of its parameters/);
  expect(() => step(hop(pairs('k^400')))).toThrow(/degree of the rate of rule 1.* is 400/);
});

test('terms name the rule as it was declared, whatever its patterns', () => {
  const { terms } = hop('node-update-voter');
  expect(terms.map(({ rules }) => rules.join()).join(' ')).toBe('1 1 1 1 2 2 2 1 1 1 1 2 2 2');
});

test("LaTeX has the model's symbols, and no closure or variable takes one of them", () => {
  const latex = step(hop('adaptive-sis')).toLatex();
  expect(latex).toContain('\\beta\\,c_{1}\\,\\left(y - x\\right)\\,G^{S}_{x}');
  expect(latex).not.toMatch(/infection|\\beta *=/);
  const clashing = (symbols) => step(hop(pairs('a * q * n(I)', { symbols }))).toLatex();
  expect(clashing({ a: 'y', q: 'c_1' })).toMatch(/y\\,c_1\\,x_\{2\}[^]*c_\{11\} =/);
  expect(clashing({ a: 'q' })).toContain('a\\,q\\,y');
});

test.each(BUILT_IN_MODELS.map(({ name }) => name))('the ODEs of %s are valid LaTeX', (name) => {
  expect(() => katex.renderToString(hop(name).toLatex(), { displayMode: true, strict: true })).not.toThrow();
});
