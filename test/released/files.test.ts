// Files that the release e7e5f50 wrote or read. Never write them again.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { loadModel, run, storedRuns, sweep } from '../../src/index.js';
import { attributes, formulas, project, publishFiles, texts, useScratchFolder } from '../publish/fixtures.js';
import { runFiles } from '../sweep/support.js';

useScratchFolder();

const at = (...parts) => join(fileURLToPath(new URL('e7e5f50', import.meta.url)), ...parts);
const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

it.each(readdirSync(at('models')))('keeps every field of %s', (name) => {
  expect(loadModel(at('models', name))).toMatchObject(readJson(at('models', name)));
});

it('opens every run of the store, also after a sweep has added to it', async () => {
  const written = runFiles(at('store'))
    .sort()
    .map((file) => readJson(file).run);
  expect(new Set(written.map(({ measure }) => measure))).toEqual(new Set(['run', 'steady', 'threshold']));
  expect(storedRuns(at('store'))).toMatchObject(written);

  const store = project({});
  cpSync(at('store'), store, { recursive: true });
  await sweep(at('models/seasons.json'), { nodes: 20, replicas: 1, until: 1, store, workers: 1 });
  expect(storedRuns(store)).toHaveLength(written.length + 1);
  expect(storedRuns(store)).toEqual(expect.arrayContaining(storedRuns(at('store'))));
});

it('repeats the stored simulations from their models and options', () => {
  const runs = storedRuns(at('store')).filter(({ measure }) => measure === 'run');
  const repeated = runs.map(({ model, options }) => run(model, options).series);
  expect(repeated).toHaveLength(4);
  expect(repeated).toMatchObject(runs.map(({ result }) => result.series));
});

it('publishes the notebook with its front matter and cell options', async () => {
  const site = await publishFiles({ 'notebook.ipynb': readFileSync(at('notebook.ipynb')) });
  const page = site.page();
  expect(site.warnings).toEqual([]);
  expect(site.read('index.html')).toContain('<html lang="no"');
  expect(formulas(page)).toEqual(['\\beta = 1', '\\nu_{1}', '\\beta', '\\gamma']);
  for (const formula of page.querySelectorAll('.katex')) formula.replaceWith('TeX');
  for (const buttons of page.querySelectorAll('.tj-downloads')) buttons.remove();
  expect(texts(page, 'h1, .tj-subtitle, .tj-byline')).toEqual([
    'Rewiring: run #2',
    'At TeX, "fast"',
    "Team #3, O'Neill · 2020.10",
  ]);
  expect(texts(page, '.tj-prose')).toEqual(['See Table 1 and Figure 1.']);
  expect(texts(page, 'figcaption')).toEqual([
    'Table 1. Rates: TeX of run #2, and more: [all]',
    'Figure 1. Growth of TeX and TeX',
    'Table 2. 1.10',
    'Table 3. true',
  ]);
  expect(attributes(page, 'figure img', 'alt')).toEqual(['[One], [two]']);
  const cells = (selector) => [...page.querySelectorAll(selector)].map((one) => one.closest('.tj-cell').dataset.cell);
  expect(cells('.tj-input[open]')).toEqual(['notebook/3', 'notebook/6', 'notebook/8']);
  expect(cells('.tj-input:not([open])')).toEqual(['notebook/5']);
  expect(texts(page, '.tj-input code').at(-1)).toBe("// | a | b | console.log('seen');");
  expect(page.textContent).not.toContain('unseen');
});
