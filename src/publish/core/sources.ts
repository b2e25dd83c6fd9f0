import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../errors.js';
import { hasTag } from '../../ipynb/cell-options.js';
import { readFields } from '../../ipynb/fields.js';
import { type Metadata, type Notebook, readNotebook } from '../../ipynb/format.js';
import { option, settings } from '../../spelling.js';
import { claimName, slug } from './names.js';

export interface Source {
  /** As the user gave it, for messages. */
  path: string;
  realPath: string;
  folder: string;
  /** Unique in the site, and safe as a file name. */
  name: string;
  notebook: Notebook;
  isIndex: boolean;
  /** Its outputs are those of its own file, in a site whose other notebooks were executed. */
  isStored: boolean;
  /** The notebook's metadata, overlaid with the front matter of its first cell. */
  about: Metadata;
}

export function filesIn(folder: string, extension: string): string[] {
  return readdirSync(folder)
    .filter((name) => name.toLowerCase().endsWith(extension) && !name.startsWith('.'))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => join(folder, name));
}

function expand(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const notebooks = filesIn(path, '.ipynb');
  if (notebooks.length === 0) throw new InputError(`The folder ${path} holds no notebook.`);
  return notebooks;
}

/** YAML at the top of a notebook, as Quarto and MyST write it. It must open with a key, or it is a pair of rules. */
export const FRONT_MATTER = /^\s*---[ \t]*\r?\n([\w-]+:[^]*?)\n---[ \t]*(?:\r?\n|$)/;

function describe(notebook: Notebook): Metadata {
  const [first] = notebook.cells;
  const yaml = first && first.cell_type !== 'code' ? FRONT_MATTER.exec(first.source)?.[1] : undefined;
  return { ...notebook.metadata, ...readFields(yaml ?? '') };
}

/** Reads the notebooks in the order given, with the index first. */
export function readSources(paths: string[], index?: string, executed?: string, stored: string[] = []): Source[] {
  const byRealPath = new Map<string, Omit<Source, 'name' | 'isIndex'>>();
  for (const path of [...(index === undefined ? [] : [index]), ...paths.flatMap(expand)]) {
    const original = readNotebook(path);
    const isStored = stored.includes(path);
    const notebook = executed === undefined || isStored ? original : readNotebook(join(executed, basename(path)));
    const realPath = realpathSync(path);
    if (byRealPath.has(realPath)) continue;
    byRealPath.set(realPath, {
      path,
      realPath,
      folder: dirname(resolve(path)),
      notebook,
      isStored,
      about: describe(notebook),
    });
  }
  const all = [...byRealPath.values()];
  const marked = all.filter(({ notebook }) => notebook.metadata['triple-jump']?.index === true);
  if (index === undefined && marked.length > 1) {
    const names = marked.map(({ path }) => path).join(' and ');
    throw new InputError(`${names} are each marked as the index page. Choose one with ${option('index')}.`);
  }
  const named = all.find(({ path }) => /^index\.ipynb$/i.test(basename(path)));
  const first = index !== undefined || all.length === 1 ? all[0] : (marked[0] ?? named);
  const taken = new Set(first === named && named ? [] : ['index']);
  return [...(first ? [first] : []), ...all.filter((source) => source !== first)].map((source) => ({
    ...source,
    name: claimName(taken, slug(basename(source.path).replace(/\.ipynb$/i, ''), 'notebook')),
    isIndex: source === first,
  }));
}

/** Says why the stored outputs may not be what a run from top to bottom gives. */
export function runOrderWarnings({ path, notebook }: Source): string[] {
  const runnable = notebook.cells.flatMap((cell, index) =>
    cell.cell_type === 'code' && cell.source.trim() !== '' && !hasTag(cell, 'skip-execution')
      ? [{ number: index + 1, count: cell.execution_count }]
      : [],
  );
  const advice = `Run it from the top, or publish with ${settings({ execute: true })}.`;
  const unrun = runnable.filter(({ count }) => count === null).map(({ number }) => number);
  const run = runnable.filter(({ count }) => count !== null);
  const warnings: string[] = [];
  if (unrun.length > 0) {
    const cells = unrun.length === 1 ? `cell ${unrun[0]} was` : `cells ${unrun.join(', ')} were`;
    warnings.push(run.length === 0 ? `${path} has not been run. ${advice}` : `${path}: ${cells} not run. ${advice}`);
  }
  const early = run.findIndex(({ count }, at) => at > 0 && Number(count) <= Number(run[at - 1].count));
  if (early > 0) {
    const order = `cell ${run[early].number} ran before cell ${run[early - 1].number}`;
    warnings.push(`${path} was run out of order: ${order}. ${advice}`);
  }
  return warnings;
}
