import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { textOf } from '../ipynb/format.js';
import { Bibliography } from './core/bibliography.js';
import { renderCell } from './content/cells.js';
import { resolvePage } from './content/resolve.js';
import { mathJaxMacros, plainText, textWithMath } from './content/tex.js';
import { element } from './core/html.js';
import { type Page, Place, type Site } from './core/model.js';
import { claimName } from './core/names.js';
import type { PublishOptions, PublishResult } from './options.js';
import { chapter, generatedIndex, notebookList } from './site/article.js';
import { addAssets } from './site/assets.js';
import { htmlDocument } from './site/document.js';
import { SiteFiles } from './core/files.js';
import { checkFolder, writeSingleFile, writeSite } from './site/write.js';
import { type Source, filesIn, readSources, runOrderWarnings } from './core/sources.js';

function bibliographyPaths(sources: Source[], given: PublishOptions['bibliography']): string[] {
  const named = sources.flatMap(({ path, about }) =>
    [about.bibliography].flat().flatMap((name) => (typeof name === 'string' ? resolve(dirname(path), name) : [])),
  );
  const beside = (): string[] => sources.flatMap(({ path }) => filesIn(dirname(path), '.bib'));
  return [...new Set(given === undefined ? [...named, ...beside()] : [given].flat())];
}

async function executeAll(sources: Source[], report: PublishOptions['onProgress']): Promise<void> {
  const { checkLanguage, executeNotebook } = await import('../notebook/runner/execute.js');
  for (const { notebook, path } of sources) checkLanguage(notebook, path);
  for (const source of sources) {
    let cells = 0;
    const onProgress = (done: number, total: number): void => report?.(source.path, done, (cells = total));
    source.notebook = await executeNotebook(source.notebook, { cwd: source.folder, name: source.path, onProgress });
    onProgress(cells, cells);
  }
}

/** The first top-level heading is the title, unless the metadata names another. */
function takeTitle(page: Page, place: Place): void {
  const titled = (text: string): HTMLElement => textWithMath('h1', text, place);
  const words = (heading: HTMLElement): string => plainText([heading], page.macros);
  const own = page.body.querySelector<HTMLElement>('.tj-prose h1');
  const stated = textOf(page.about.title) && titled(page.about.title);
  const isOwn = own && words(own) !== '' && (!stated || words(stated) === words(own));
  page.heading = isOwn ? own : stated || element('h1', {}, basename(page.path).replace(/\.ipynb$/i, ''));
  page.title = words(page.heading);
}

async function renderPage(source: Source, site: Site, ids: Set<string>): Promise<Page> {
  const page: Page = {
    ...source,
    file: site.singleFile || source.isIndex ? 'index.html' : `${source.name}.html`,
    title: '',
    heading: element('h1'),
    top: claimName(ids, `notebook-${source.name}`),
    body: element('div', 'tj-body'),
    parts: [],
    targets: new Map(),
    ids,
    macros: mathJaxMacros(),
    seeds: new Set(),
    cited: new Map(),
  };
  for (const index of source.notebook.cells.keys()) {
    const place = new Place(site, page, index);
    const cell = await renderCell(place);
    if (cell) page.parts.push({ place, element: page.body.appendChild(cell) });
  }
  takeTitle(page, new Place(site, page, 0));
  return page;
}

/** The HTML documents, by file name. */
function assemble(site: Site, siteTitle: string | undefined): Map<string, string> {
  const [first, ...others] = site.pages;
  const title = siteTitle ?? (first.isIndex ? first.title : 'Notebooks');
  for (const page of site.pages) page.heading.remove();
  if (first.isIndex && others.length > 0) {
    const heading = element('h2', { id: claimName(first.ids, 'notebooks') }, 'Notebooks');
    const section = element('div', 'tj-cell tj-prose', heading, notebookList(site, first));
    first.body.insertBefore(section, first.body.querySelector('h2 + .tj-references')?.parentNode ?? null);
  }
  const assets = addAssets(site);
  const index = first.isIndex ? [] : [generatedIndex(title, site)];
  const chapters = site.pages.map((page) => chapter(page, site));
  const write = (parts: HTMLElement[], page?: Page): string => htmlDocument(site, assets, title, parts, page);
  if (site.singleFile) return new Map([['index.html', write([...index, ...chapters])]]);
  const documents = new Map(site.pages.map((page, at) => [page.file, write([chapters[at]], page)]));
  if (!first.isIndex) documents.set('index.html', write(index));
  // Under its own name too, so that links to a lone notebook still work once it has company.
  if (others.length === 0) documents.set(`${first.name}.html`, documents.get('index.html')!);
  return documents;
}

/** The paths in `stored` have no executed copy. They keep their own outputs, and their pages say so. */
export async function buildSite(paths: string[], options: PublishOptions, stored?: string[]): Promise<PublishResult> {
  const { singleFile = false, out } = options;
  const index = resolve(singleFile && /\.html?$/i.test(out) ? out : join(out, 'index.html'));
  checkFolder(dirname(index));
  const sources = readSources(paths, options.index, options.executed, stored);
  const site: Site = {
    singleFile,
    pages: [],
    files: new SiteFiles(singleFile),
    bibliography: new Bibliography(bibliographyPaths(sources, options.bibliography)),
    counts: { figure: 0, table: 0, equation: 0 },
    warnings: new Set(options.execute ? [] : sources.flatMap(runOrderWarnings)),
    errors: new Set(),
  };
  if (options.execute) await executeAll(sources, options.onProgress);
  const sharedIds = new Set<string>();
  for (const source of sources) site.pages.push(await renderPage(source, site, singleFile ? sharedIds : new Set()));
  site.pages.forEach(resolvePage);
  if (site.errors.size > 0) throw new InputError(['Nothing was published.', ...site.errors].join('\n  '));
  const documents = assemble(site, options.title);
  const notebooks = sources.map(({ realPath }) => realPath);
  if (singleFile) writeSingleFile(index, documents.get('index.html')!);
  else writeSite(dirname(index), new Map([...site.files.contents, ...documents]), notebooks);
  return { index, warnings: [...site.warnings] };
}
