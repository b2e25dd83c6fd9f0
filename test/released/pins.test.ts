import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { simulated, solved, typeset } from './pins.js';

const pins = JSON.parse(readFileSync(new URL('pins.json', import.meta.url), 'utf8'));
const TOLERANCES = { pair: 1e-7, ode: 1e-5, linked: 1e-4 };

it.each(Object.keys(pins.runs))('simulates the same network on the same engines: %s', (name) => {
  expect(simulated(name)).toEqual(pins.runs[name]);
});

it('has pinned each engine, changes of engine, and growing memory on each', () => {
  const runs = Object.values(pins.runs);
  const histories = runs.map(({ engines }) => `;${engines.join(';')};`).join();
  for (const engines of ['listed;uniform;listed', 'thinning, uniform;thinning, listed'])
    expect(histories).toContain(`;${engines};`);
  const grown = runs.filter(({ hasGrown }) => hasGrown).map(({ engines }) => engines.join());
  expect(grown).toEqual(expect.arrayContaining(['uniform', 'listed', 'thinning, uniform']));
});

it.each(Object.keys(pins.typeset))('prints the same terms and LaTeX for %s', (name) => {
  expect(typeset(name)).toEqual(pins.typeset[name]);
});

it.each(Object.keys(pins.solved))('solves %s to the same numbers', { tags: 'slow' }, (name) => {
  const found = solved(name);
  for (const [method, tolerance] of Object.entries(TOLERANCES)) {
    const errors = pins.solved[name][method].map((value, at) => Math.abs(found[method][at] - value));
    expect(Math.max(...errors), method).toBeLessThan(tolerance);
  }
});
