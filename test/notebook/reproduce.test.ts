import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { readNotebook, writeNotebook } from '../../src/ipynb/format.js';
import { refreshCommitted } from '../../src/cli/refresh.js';
import { reproduce } from '../../src/cli/reproduce.js';
import { notebookOf, printed, scratchFolder } from './support.js';

const root = scratchFolder();
const other = scratchFolder();
const read = (path) => readFileSync(join(root, path), 'utf8');
const FIGURE = `//| label: fig-fragmentation
//| caption: Split
//| alt: [One]
//|   [point]
import { show } from 'triple-jump';
await show({ data: [{ x: [1], y: [0.625] }], layout: { meta: { seed: 7 } } });
await show({ toLatex: () => 'x' });`;
// Two tests run the same cells, so that those are compiled once.
const OVERVIEW = notebookOf(FIGURE, 'if (process.env.MISCHIEF) await new Promise(() => {});');
const HOP = notebookOf('6 * 7', 'if (process.env.MISCHIEF) throw new Error("wrong")');

it('builds the site and leaves the sources alone, until they are refreshed', async () => {
  writeNotebook(join(root, 'notebooks/00-overview.ipynb'), OVERVIEW);
  writeNotebook(join(root, 'notebooks/01-hop.ipynb'), HOP);
  const before = read('notebooks/00-overview.ipynb');
  expect(await reproduce(root)).toBe(join(root, 'build/site/index.html'));
  expect(read('build/site/index.html')).toMatch(/alt="\[One\] \[point\]".*Figure 1\.<\/a> Split/s);
  expect(read('build/site/index.html')).not.toContain('//|');
  const [figure, formula] = readNotebook(join(root, 'build/notebooks/00-overview.ipynb')).cells[0].outputs;
  expect(figure.data['text/html']).toMatch(/alt="\[One\] \[point\]".*>Split<\/figcaption>/s);
  expect(JSON.stringify(formula)).not.toContain('Split');
  expect([read('notebooks/00-overview.ipynb'), readdirSync(root).sort()]).toEqual([before, ['build', 'notebooks']]);

  mkdirSync(join(root, 'data/figures'), { recursive: true });
  const files = {
    'fig-old.json': JSON.stringify({ label: 'fig-old', notebook: '' }, null, 2),
    'fig-old.csv': '',
    'mine.json': '{}',
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(root, 'data/figures', name), text);
  const executed = readdirSync(join(root, 'build/notebooks')).map((name) => join(root, 'build/notebooks', name));
  await refreshCommitted(root, executed);
  expect(printed(readNotebook(join(root, 'notebooks/01-hop.ipynb')).cells[0])).toBe('42\n');
  expect(readdirSync(join(root, 'data/figures'))).toEqual([
    'fig-fragmentation.csv',
    'fig-fragmentation.json',
    'mine.json',
  ]);
  expect(read('data/figures/fig-fragmentation.csv')).toContain('0.625');
  expect(JSON.parse(read('data/figures/fig-fragmentation.json')).provenance).toEqual({ seed: 7 });
  expect(read('docs/fragmentation.svg')).toMatch(/^<svg/);

  writeNotebook(join(root, 'notebooks/01-hop.ipynb'), notebookOf('an edit'));
  await expect(refreshCommitted(root, executed)).rejects.toThrow(/01-hop\.ipynb was edited/);
});

it.each([
  [{}, true],
  [{ all: true }, false],
  [{ refresh: true }, false],
])('with %j, publishes stored outputs past the paper, and says so: %s', async (options, isStored) => {
  const later = notebookOf('6 * 7');
  Object.assign(later.cells[0], {
    execution_count: 1,
    outputs: [{ output_type: 'stream', name: 'stdout', text: 'old' }],
  });
  for (const name of ['03-jump', '04-later']) writeNotebook(join(other, `notebooks/${name}.ipynb`), later);
  // A copy that an earlier run left must not be taken for the notebook.
  writeNotebook(join(other, 'build/notebooks/04-later.ipynb'), notebookOf('stale'));
  const said = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => said.mockRestore());
  await reproduce(other, options);

  const page = (name) => {
    const html = readFileSync(join(other, `build/site/${name}.html`), 'utf8');
    return { output: />(old|42)\s*</.exec(html)?.[1], saysStored: html.includes('were not recomputed') };
  };
  expect(page('03-jump')).toEqual({ output: '42', saysStored: false });
  expect(page('04-later')).toEqual({ output: isStored ? 'old' : '42', saysStored: isStored });
  const notices = [expect.stringMatching(/04-later\.ipynb: not recomputed/), expect.stringContaining('-- --all')];
  expect(said.mock.calls.flat()).toEqual(isStored ? notices : []);
});

it('stops the notebook beside one that fails', async () => {
  writeNotebook(join(root, 'notebooks/00-overview.ipynb'), OVERVIEW);
  writeNotebook(join(root, 'notebooks/01-hop.ipynb'), HOP);
  vi.stubEnv('MISCHIEF', 'yes');
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(reproduce(root, { jobs: 2 })).rejects.toThrow(/01-hop\.ipynb, cell 2[^]*wrong/);
});
