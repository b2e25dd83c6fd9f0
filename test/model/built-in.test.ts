import { readdirSync, readFileSync } from 'node:fs';
import katex from 'katex';
import { expect, test } from 'vitest';
import { BUILT_IN_MODELS } from '../../src/model/built-in/index.js';
import { asModel, defineModel } from '../../src/model/load.js';

const RELEASED = ['adaptive-voter', 'adaptive-voter-any', 'adaptive-sis', 'adaptive-sirs', 'static-sis', 'static-sir'];

test('every model of each file of built-in/ is listed, under a name of its own', () => {
  const files = readdirSync('src/model/built-in').map((file) => readFileSync(`src/model/built-in/${file}`, 'utf8'));
  const written = files.join('').match(/(?<=^ {4}name: ').*(?=',$)/gm)!;
  expect(BUILT_IN_MODELS.map(({ name }) => name).sort()).toEqual(written.sort());
  expect(new Set(written).size).toBe(written.length);
});

test.each(BUILT_IN_MODELS.map(({ name }) => name))('%s has its notes, and survives as a file', (name) => {
  const model = asModel(name);
  expect(model.source).toMatch(/\(\d{4}\)|no paper/);
  expect(Object.keys(model.symbols)).toEqual(Object.keys(model.parameters));
  for (const symbol of Object.values(model.symbols)) katex.renderToString(symbol);
  // The released models keep their start of equal shares.
  expect('start' in model).toBe(!RELEASED.includes(name));
  expect(defineModel(JSON.parse(JSON.stringify(model)))).toEqual(model);
});
