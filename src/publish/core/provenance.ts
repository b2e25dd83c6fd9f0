import { execFileSync } from 'node:child_process';
import katex from 'katex';
import { hasTag } from '../../ipynb/cell-options.js';
import { plotlyVersion } from '../../ipynb/plotly.js';
import { packageVersion } from '../../package.js';
import type { Page } from './model.js';

/** Gathers every field named `seed` or `seeds`, or with a name such as `layoutSeed`, at any depth. */
export function collectSeeds(value: unknown, seeds: Set<string>, isSeed = false): void {
  if (typeof value !== 'object' || value === null) {
    if (isSeed && (typeof value === 'number' || typeof value === 'string')) seeds.add(String(value));
    return;
  }
  for (const [key, item] of Object.entries(value)) {
    collectSeeds(item, seeds, Array.isArray(value) ? isSeed : /^seeds?$|Seed$/.test(key));
  }
}

const SEED_IN_CODE =
  /(?:\b(?:\w+_)?(?:seed|random_state)["']?\s*[:=]|\b(?:seed!?|seedrandom|default_rng|RandomState)\s*\()\s*(?:(\d+)(?=\s*(?:[,;)}#]|\/\/|$))|(["'])([^"'\n]+)\2)/gim;

/** The seeds that the figures record, and those that the code states outright. */
function seedsOf({ notebook, seeds }: Page): string[] {
  const code = notebook.cells.filter(({ cell_type }) => cell_type === 'code');
  const seedsIn = (cells: typeof code): string[] =>
    cells.flatMap(({ source }) => [...source.matchAll(SEED_IN_CODE)].map(([, number, , text]) => number ?? text));
  const tagged = (tag: string): typeof code => code.filter((cell) => hasTag(cell, tag));
  const replaced = seedsIn(tagged('injected-parameters')).length > 0 ? tagged('parameters') : [];
  const stated = seedsIn(code.filter((cell) => !replaced.includes(cell)));
  return [...new Set([...seeds, ...stated])].sort(new Intl.Collator('en', { numeric: true }).compare);
}

/** What git prints, or nothing where there is no git or no repository. */
export function git(folder: string, ...args: string[]): string | undefined {
  try {
    const options = { cwd: folder, encoding: 'utf8', stdio: 'pipe' } as const;
    return execFileSync('git', ['--no-optional-locks', ...args], options).trim();
  } catch {
    return undefined;
  }
}

function commitOf({ folder, realPath }: Page): string {
  const commit = git(folder, 'rev-parse', '--short=12', 'HEAD');
  if (!commit) return 'none: the notebook is not in a git repository';
  // An ignored notebook is a product of the commit, as an executed copy is.
  const isKnown = git(folder, 'ls-files', '--', realPath) || git(folder, 'check-ignore', '--', realPath);
  if (!isKnown) return `${commit}, which does not hold this notebook`;
  return git(folder, 'status', '--porcelain', '--untracked-files=no') ? `${commit}, with uncommitted changes` : commit;
}

/** What a reader needs to repeat the pages' results, as terms and their values. */
export function provenanceOf(pages: Page[]): [string, string][] {
  const distinct = (describe: (page: Page) => string | string[]): string[] => [...new Set(pages.flatMap(describe))];
  const kernels = distinct(({ notebook: { metadata } }) => {
    const { name, version } = metadata.language_info ?? {};
    const kernel = String(metadata.kernelspec?.display_name ?? name ?? '');
    if (!version) return kernel || [];
    const isNamed = kernel.toLowerCase().startsWith(String(name).toLowerCase());
    return isNamed ? `${kernel.slice(0, String(name).length)} ${version}` : `${kernel} (${name} ${version})`;
  });
  const versions = `triple-jump ${packageVersion()}, Node ${process.versions.node}, Plotly ${plotlyVersion()}, KaTeX ${katex.version}`;
  return [
    ['Kernel', kernels.join('; ') || 'not recorded'],
    ['Published with', versions],
    [
      'Commit',
      distinct((page) => commitOf(page) + (page.isStored ? ' (the stored outputs may be older)' : '')).join('; '),
    ],
    ['Seeds', distinct(seedsOf).join(', ') || 'none recorded'],
  ];
}
