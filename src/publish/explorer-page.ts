import { explorerBundle } from '../explorer/bundle.js';
import { EXPLORER_TAG, type Explorer } from '../explorer/plan.js';
import { renderSvg } from '../ipynb/svg/render.js';
import { describeRule } from '../model/format/words.js';
import { THEMES } from './browser/colours.js';
import { element, serialise } from './core/html.js';
import { checkSingleFile, writeSingleFile } from './site/write.js';

/** No address is allowed, and no text may be run as code. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; style-src 'unsafe-inline'; img-src data:";

const { light, dark } = THEMES;
const STYLE = `
:root { color-scheme: light dark; background: light-dark(${light.page}, ${dark.page}) }
body { max-width: 56rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
  color: light-dark(#22282f, #dde3ea) }
h1 { margin: 0; font-size: 1.7rem }
h1 + p { margin-top: 0.25rem }
figure { margin: 1.25rem 0 }
figcaption { margin-top: 0.6rem; font-size: 0.9rem }
img { width: 100% }
table { border-collapse: collapse; font-size: 0.9rem }
th, td { padding: 0.3rem 2rem 0.3rem 0; border-bottom: 1px solid ${light.grid}; text-align: left }
@media print { :root { color-scheme: light } }`;

/** Writes one file that holds an explorer, its still picture and the model's rules. */
export async function writeExplorerPage(path: string, figure: Explorer): Promise<void> {
  checkSingleFile(path);
  const { name, description, source, rules } = figure.explorer.model;
  const src = `data:image/svg+xml;base64,${Buffer.from(await renderSvg(figure)).toString('base64')}`;
  const caption = 'A small network under these rules, beside the time courses of a larger one.';
  const still = element('img', { src, alt: `A network of the model ${name}, and its time courses.` });
  const row = (tag: string, ...cells: string[]): HTMLElement =>
    element('tr', {}, ...cells.map((cell) => element(tag, {}, cell)));
  const head = element(
    'head',
    {},
    element('meta', { charset: 'utf-8' }),
    element('meta', { name: 'generator', content: 'triple-jump' }),
    element('meta', { 'http-equiv': 'Content-Security-Policy', content: POLICY }),
    element('meta', { name: 'viewport', content: 'width=device-width, initial-scale=1' }),
    element('title', {}, name),
    element('link', { rel: 'icon', href: 'data:,' }),
    element('style', {}, STYLE),
  );
  const main = element(
    'main',
    {},
    element('h1', {}, name),
    description && element('p', {}, description),
    element(
      'figure',
      {},
      element(EXPLORER_TAG, { 'data-plan': JSON.stringify(figure.explorer) }, still),
      element('figcaption', {}, caption),
    ),
    element(
      'table',
      {},
      row('th', 'Rule', 'Rate'),
      ...rules.map((rule) => row('td', describeRule(rule), `${rule.rate}`)),
    ),
    source && element('p', {}, `Source: ${source}`),
  );
  const body = element('body', {}, main, element('script', {}, explorerBundle()));
  writeSingleFile(path, `<!doctype html>\n${serialise(element('html', { lang: 'en' }, head, body))}\n`);
}
