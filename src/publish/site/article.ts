import { basename } from 'node:path';
import { formatNotebook, textOf } from '../../ipynb/format.js';
import { addressOf } from '../content/links.js';
import { HEADINGS } from '../content/prose.js';
import { textWithMath } from '../content/tex.js';
import { type Child, copyOfContent, element, fold } from '../core/html.js';
import { type Page, Place, type Site } from '../core/model.js';
import { provenanceOf } from '../core/provenance.js';

const STORED = 'The outputs on this page were stored by an earlier run, and were not recomputed for this site.';

function byline(page: Page, site: Site): Child[] {
  const { about } = page;
  const authors = [about.authors ?? about.author ?? []].flat().map((author) => textOf(author?.name ?? author));
  const line = [authors.filter(Boolean).join(', '), textOf(about.date)].filter(Boolean).join(' · ');
  const subtitle = textOf(about.subtitle);
  return [
    subtitle && element('p', 'tj-subtitle', textWithMath('span', subtitle, new Place(site, page, 0))),
    line && element('p', 'tj-byline', line),
    page.isStored && element('p', 'tj-byline', STORED),
  ];
}

function tableOfContents(body: Element): HTMLElement | undefined {
  const headings = [...body.querySelectorAll(HEADINGS)].filter(
    (heading) => heading.id && !heading.closest('details, .tj-callout, .tj-html, figure'),
  );
  const levels = [...new Set(headings.map(({ tagName }) => tagName))].sort().slice(0, 2);
  const items = headings
    .filter(({ tagName }) => levels.includes(tagName))
    .map((heading) => {
      const link = element('a', { href: `#${heading.id}` }, ...copyOfContent(heading));
      return element('li', { class: heading.tagName === levels[1] && 'tj-inner' }, link);
    });
  return items.length > 1 ? element('ol', 'tj-contents', ...items) : undefined;
}

function addHeadingLinks(body: Element): void {
  for (const heading of [...body.querySelectorAll(HEADINGS)].filter(({ id }) => id)) {
    heading.append(element('a', { class: 'tj-anchor', href: `#${heading.id}`, 'aria-hidden': 'true', tabindex: -1 }));
  }
}

function summaryOf(page: Page, site: Site): Child[] {
  const { about, body } = page;
  const paragraph = [...body.querySelectorAll('.tj-cell > .tj-prose > p')].find((one) => one.textContent!.trim());
  const description = textOf(about.description) ?? textOf(about.subtitle);
  if (description) return [textWithMath('span', description, new Place(site, page, 0))];
  if (!paragraph) return [];
  const copy = element('span', {}, ...copyOfContent(paragraph));
  for (const block of copy.querySelectorAll('.tj-equation, img, .footnote-ref')) block.remove();
  return [...copy.childNodes];
}

/** A card for each notebook but the index. */
export function notebookList(site: Site, from: Page | undefined): HTMLElement {
  const pages = site.pages.filter(({ isIndex }) => !isIndex);
  const card = (page: Page): HTMLElement => {
    const link = element('a', { href: addressOf(page, from) }, ...copyOfContent(page.heading));
    return element('li', {}, link, element('p', {}, ...summaryOf(page, site)));
  };
  return element('ol', 'tj-cards', ...pages.map(card));
}

function colophon(pages: Page[]): HTMLElement {
  const terms = provenanceOf(pages).flatMap(([term, value]) => [element('dt', {}, term), element('dd', {}, value)]);
  return element('footer', 'tj-colophon', element('dl', {}, ...terms));
}

function neighbours(page: Page, { pages }: Site): HTMLElement {
  const link = (step: number, rel: string, word: string): Child => {
    const other = pages[pages.indexOf(page) + step];
    if (!other) return undefined;
    const text = [element('small', {}, word), ...copyOfContent(other.heading)];
    return element('a', { rel, href: addressOf(other, page) }, ...text);
  };
  const links = [link(-1, 'prev', 'Previous'), link(1, 'next', 'Next')];
  return element('nav', { class: 'tj-neighbours', 'aria-label': 'Previous and next' }, ...links);
}

/** One notebook with its title, tools and provenance, and its table of contents beside it. */
export function chapter(page: Page, site: Site): HTMLElement {
  const contents = tableOfContents(page.body);
  addHeadingLinks(page.body);
  const href = site.files.add('downloads', page.name, 'ipynb', formatNotebook(page.notebook));
  const download = element('a', { href, download: basename(page.path) }, 'Download the notebook');
  const foldAll = element('button', { type: 'button', class: 'tj-fold-all' }, 'Hide all code');
  const tools = element('p', 'tj-tools', download, page.body.querySelector('.tj-input') !== null && foldAll);
  const article = element(
    'article',
    {},
    element('header', 'tj-title', page.heading.cloneNode(true), ...byline(page, site), tools),
    contents && fold('tj-folded-contents', 'On this page', false, contents.cloneNode(true)),
    page.body,
    !site.singleFile && site.pages.length > 1 && neighbours(page, site),
    colophon([page]),
  );
  const aside =
    contents &&
    element('nav', { class: 'tj-aside', 'aria-label': 'On this page' }, element('p', {}, 'On this page'), contents);
  return element('div', { class: 'tj-chapter', id: page.top }, article, aside);
}

/** The index of a site in which no notebook has that role. */
export function generatedIndex(title: string, site: Site): HTMLElement {
  const header = element('header', 'tj-title', element('h1', {}, title));
  const list = notebookList(site, site.singleFile ? site.pages[0] : undefined);
  return element('div', 'tj-chapter', element('article', {}, header, list, !site.singleFile && colophon(site.pages)));
}
