import { existsSync, readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, join, relative } from 'node:path';
import { InputError } from '../errors.js';
import { executeFiles } from '../notebook/runner/execute-files.js';
import { refreshCommitted } from './refresh.js';

const INDEX = '00-overview.ipynb';
/** The notebooks that recompute the paper. */
const PAPER = /^0[0-3]-/;

export interface ReproduceOptions {
  /** Execute every notebook, and not only the paper's. */
  all?: boolean;
  /** Execute every notebook, and rewrite the outputs that the repository holds. */
  refresh?: boolean;
  /** How many notebooks run at once. By default two, if there are two cores. */
  jobs?: number;
}

/** Executes the paper's notebooks in `root`, and publishes all under build/. Returns the index page's path. */
export async function reproduce(root: string, { all, refresh, jobs }: ReproduceOptions = {}): Promise<string> {
  const at = (...parts: string[]): string => relative('.', join(root, ...parts));
  const names = existsSync(at('notebooks'))
    ? readdirSync(at('notebooks')).filter((name) => /^[^.].*\.ipynb$/.test(name))
    : [];
  if (names.length === 0) throw new InputError(`${at('notebooks')} holds no notebook.`);
  const paths = names.sort().map((name) => at('notebooks', name));
  const copies = at('build', 'notebooks');
  const due = paths.filter((path) => all || refresh || PAPER.test(basename(path)));
  const stored = paths.filter((path) => !due.includes(path));
  const executed = await executeFiles(due, { out: copies, concurrency: jobs ?? Math.min(2, availableParallelism()) });
  const { buildSite } = await import('../publish/build.js');
  const site = { out: at('build', 'site'), executed: copies, index: paths[names.indexOf(INDEX)] };
  const { index, warnings } = await buildSite(paths, site, stored);
  for (const path of stored) console.error(`${path}: not recomputed, published from its stored outputs`);
  if (stored.length > 0) console.error('To recompute every notebook: npm start -- --all');
  for (const warning of warnings) console.error(`Warning: ${warning}`);
  if (refresh) await refreshCommitted(root, executed);
  return index;
}
