import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { branch, defineModel, InputError, loadModel, run, steady } from '../../src/index.js';
import { ruleRates } from '../../src/model/compile/parameters.js';

const good = { kind: 'change', node: 'S', becomes: 'I', rate: 'a' };
const withRule = (rule) => () =>
  defineModel({ states: ['S', 'I'], parameters: { a: 1 }, rules: [good, { ...good, ...rule }] });

describe('a wrong model names its rule and the fix', () => {
  test.each([
    [{ node: 'X' }, /rule 2.*"node" is the unknown state "X".*S, I/],
    [{ becomes: undefined }, /rule 2.*"becomes" is missing/],
    [{ becomes: 'S' }, /rule 2.*Name another state/],
    [{ neighbor: 'I' }, /rule 2.*unknown field "neighbor".*neighbour/],
    [{ kind: 'swap' }, /rule 2.*"swap".*change, rewire, cut, link/],
    [{ rate: 'b * 2' }, /rule 2.*unknown name "b".*parameters.*a/],
    [{ rate: -1 }, /rule 2.*rate is -1.*not negative/],
    [{ rate: '1 / (a - 1)' }, /rule 2.*Infinity.*finite/],
    [{ rate: 'sqrt(-a)' }, /rule 2.*NaN/],
    [{ rate: null }, /rule 2.*"rate" is null/],
    [{ rate: '' }, /rule 2.*empty/],
  ])('%j', (rule, message) => expect(withRule(rule)).toThrow(message));

  test.each([
    'a = 2',
    'f(x) = x',
    'import("fs")',
    'a.constructor',
    'a["b"]',
    '"text"',
    '[1]',
    'a; a',
    'evaluate("1")',
    'process.exit(1)',
    'a!',
    '(',
    'true',
    '1 # 2',
  ])('the rate %s is not arithmetic', (rate) => expect(withRule({ rate })).toThrow(/rule 2.*not plain arithmetic/));

  test('a call of what is no function is named, and a missing * is pointed out', () => {
    expect(withRule({ rate: 'ln(2)' })).toThrow(/no function "ln".*log, /);
    expect(withRule({ rate: 'k(k - 1)' })).toThrow(/no function "k".*write k \* \(/);
  });

  test.each([
    [{ states: ['S', 'I', 'S'] }, /duplicate "S"/],
    [{ states: ['S', 'S-I', 'I', 'I-I'] }, /both be called "S-I-I"/],
    [{ states: Array.from({ length: 65 }, (_, state) => `s${state}`) }, /states is 65.*1 to 64/],
    [{ rule: [] }, /unknown field "rule"/],
    [{ parameters: { a: '1' } }, /parameter a is "1"/],
    [{ rules: [{ kind: 'link', node: 'S', to: 'I', rate: 1 }] }, /rule 1.*must be a list of states/],
  ])('%j', (fields, message) => {
    expect(() => defineModel({ states: ['S', 'I'], parameters: { a: 1 }, rules: [good], ...fields })).toThrow(message);
  });
});

test.each([
  ['(1 - a) / 2', 0.375],
  ['-2 ^ 2 + 2 a', -3.5],
  ['max(a, 1e-1, 0) * exp(0) + sqrt(a)', 0.75],
  ['e + 0 * pi', 7],
  ['a > 0 ? floor(2.5) : 0', 2],
  ['(0 < a < 0.2) + 2 * (a == 0.25 and not 0) + (0 or 3)', 3],
  ['mod(-1, 3) + 7 mod 4 + 0 / 0', 5],
])('the rate %s is %f', (rate, value) => {
  const model = defineModel({
    states: ['S', 'I'],
    parameters: { a: 0.25, e: 7 },
    rules: [{ ...good, rate: `4 + (${rate})` }],
  });
  expect(ruleRates(model, model.parameters).rates).toEqual([4 + value]);
});

describe('a model file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'models-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const load = (bytes) => (writeFileSync(join(folder, 'm.json'), bytes), loadModel(join(folder, 'm.json')));
  const model = { name: 'é', states: ['S', 'I'], parameters: { a: 1 }, rules: [good] };
  const text = JSON.stringify(model, null, 2);

  test('loads with a byte-order mark, CRLF, or as UTF-16', () => {
    const utf16 = Buffer.from(`\uFEFF${text}`, 'utf16le');
    for (const bytes of [`\uFEFF${text}`, text.replaceAll('\n', '\r\n'), utf16, Buffer.from(utf16).swap16()])
      expect(load(bytes)).toEqual(model);
  });

  test('that is broken gets its name, line and cause', () => {
    expect(() => load(text.replace('"S",', '"S"'))).toThrow(/m\.json.*5.*comma is missing/);
    expect(() => load(text.replace('"becomes": "I"', '"becomes": "R"'))).toThrow(/m\.json: rule 1/);
    expect(() => loadModel('adaptive-votr')).toThrow(/neither.*adaptive-voter/);
  });
});

describe('bad options get the name, the value and the range', () => {
  test.each([
    [{ parameters: { p: 1.2 } }, /p is 1.2, but must be a finite number from 0 to 1/],
    [{ parameters: { p: NaN } }, /p is NaN, but must be a finite number from 0 to 1/],
    [{ parameters: { q: 1 } }, /unknown parameter "q".*p/],
    [{ meanDegree: -1 }, /mean degree is -1.*from 0/],
    [{ method: 'simulation', nodes: 5, meanDegree: 5 }, /mean degree is 5.*0 to 4.*13 links.*10 pairs/],
    [{ shares: { A: 0.5, B: 0.6 } }, /A=0.5, B=0.6.*sum to 1.1.*sum to 1/],
    [{ shares: { A: 1, C: 0 } }, /unknown state "C"/],
    [{ method: 'exact' }, /"exact".*simulation, ode, taylor/],
    [{ mean_degree: 3 }, /unknown option "mean_degree".*meanDegree/],
    [{ degrees: { probabilities: [0.5, 0.4] } }, /sum to 0.9/],
    [{ degrees: 'regular', meanDegree: 2.5 }, /2.5.*whole number/],
    [{ maxDegree: 3 }, /maxDegree is 3.*above the mean degree/],
    [{ method: 'characteristics', shares: { A: 0.3, B: 0.7 } }, /equal shares.*taylor or ode/],
    [{ method: 'characteristics', degrees: 'regular' }, /Poisson start/],
    [{ order: 1e6 }, /order is 1000000.*2 to 120/],
    [{ maxDegree: 1e6 }, /maxDegree is 1000000.*1 to 2000/],
    [{ method: 'simulation', nodes: 1e12 }, /nodes is 1000000000000.*to 30000000/],
    [{ method: 'simulation', nodes: 1e7, meanDegree: 100 }, /links.*500000000/],
    [{ meanDegree: 5000 }, /limited to a cut-off/],
    [{ every: 1e-9 }, /sample times.*100000/],
    [{ method: 'simulation', replicas: 10_000, every: 1e-4 }, /times × replicas.*20000000/],
    [{ until: Infinity }, /until is Infinity/],
  ])('%o', (options, message) => {
    const call = () => run('adaptive-voter', { until: 1, ...options });
    expect(call).toThrow(InputError);
    expect(call).toThrow(message);
  });

  test('for the size of larger models, and for intervals', () => {
    expect(() => steady('adaptive-sirs', { maxDegree: 1000 })).toThrow(/With 3 states, maxDegree is 1000.*to 20\d/);
    expect(() => branch('adaptive-voter', { vary: 'p', from: 0, to: 2 })).toThrow(/p is 2.*0 to 1/);
    expect(() => branch('adaptive-voter', { vary: 'q', from: 0, to: 1 })).toThrow(/"q".*p, meanDegree/);
  });
});

test('any name can be a state', () => {
  const states = ['__proto__', 'constructor'];
  const model = defineModel({ states, rules: [{ kind: 'change', node: states[0], becomes: states[1], rate: 1 }] });
  expect(Object.entries(run(model, { times: [1] }).series[0].nodes)[0]).toEqual([
    '__proto__',
    expect.closeTo(0.5 / Math.E, 7),
  ]);
});
