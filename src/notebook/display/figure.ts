import { gzipSync } from 'node:zlib';
import { EXPLORER_TAG, planOf } from '../../explorer/plan.js';
import { decodeArrays } from '../../figures/arrays.js';
import type { Figure } from '../../figures/figure.js';
import { visibleText } from '../../figures/text.js';
import { EXPLORER_MIME, PLOTLY_MIME } from '../../ipynb/format.js';
import { cellHost } from '../host.js';
import { KERNELSPEC } from '../kernelspec.js';
import { renderSvg, storedSvg } from '../../ipynb/svg/render.js';
import { defineLiveFigure } from './live.js';
import { loadExplorer } from './live-explorer.js';
import { escapeMarkup } from './markup.js';
import { captionHtml, newOutput, type ShowOptions } from './output.js';
import { showWarnings } from './warnings.js';

const TAG = 'triple-jump-plot';
const BUNDLE_PATHS = [`kernelspecs/${KERNELSPEC.name}/plotly.js`, 'files/node_modules/plotly.js-dist/plotly.js'];
const EXPLORER_PATHS = [
  `kernelspecs/${KERNELSPEC.name}/explorer.js`,
  'files/node_modules/triple-jump/dist/explorer/browser.js',
];

function liveScript(start: (tag: string, paths: string[]) => unknown, tag: string, paths: string[]): string {
  const source = String(start)
    .replace(/^\s*\/\/.*/gm, '')
    .replace(/\s*\n\s*/g, ' ');
  return `<script>(${source})(${JSON.stringify(tag)}, ${JSON.stringify(paths)})</script>`;
}

function describe({ data, layout }: Figure): string {
  const [title, x, y] = [layout, layout.xaxis, layout.yaxis].map((part) => part?.title?.text ?? part?.title);
  const names = new Set(data.filter((trace) => trace.name && trace.showlegend !== false).map(({ name }) => name));
  const subject = [title, y && x && `${y} against ${x}`, [...names].slice(0, 8).join(', ')];
  return visibleText(subject.filter((part) => part && typeof part === 'string').join(': ')) || 'A figure';
}

function plotElement(figure: Figure): string {
  const packed = gzipSync(JSON.stringify(figure), { level: 9 });
  // The header names the operating system, and a notebook should be the same wherever it is run.
  packed[9] = 255;
  return `<${TAG} data-figure="${packed.toString('base64')}"></${TAG}>`;
}

function figureHtml(figure: Figure, svg: string, { caption, alt }: ShowOptions): string {
  const source = `data:image/svg+xml;base64,${Buffer.from(svg).toString('base64')}`;
  const picture = `<img src="${source}" alt="${escapeMarkup(alt ?? describe(figure))}" style="max-width:100%">`;
  const plan = planOf(figure);
  const attributes = plan && `data-plan="${escapeMarkup(JSON.stringify(plan))}" style="max-width:860px"`;
  return [
    '<figure style="margin:0">',
    plan ? `<${EXPLORER_TAG} ${attributes}>${picture}</${EXPLORER_TAG}>` : `${plotElement(figure)}\n${picture}`,
    captionHtml('figcaption', caption),
    '</figure>',
    plan ? liveScript(loadExplorer, EXPLORER_TAG, EXPLORER_PATHS) : liveScript(defineLiveFigure, TAG, BUNDLE_PATHS),
  ].join('\n');
}

/** The output takes its place at once, with a copy of the figure as it is now. The picture may follow later. */
export function showFigure(source: Figure, options: ShowOptions): Promise<void> {
  const figure = decodeArrays(source);
  const output = newOutput(options);
  const text = { 'text/plain': `Figure: ${output.caption ?? output.alt ?? describe(figure)}` };
  const finish = (svg: string): void =>
    output({
      ...text,
      [planOf(figure) ? EXPLORER_MIME : PLOTLY_MIME]: figure,
      'text/html': figureHtml(figure, svg, output),
      'image/svg+xml': svg,
    });

  const host = cellHost();
  const stored = host && storedSvg(figure);
  if (stored) finish(stored);
  else output(text);
  showWarnings(figure);
  return stored || !host ? Promise.resolve() : host.waitFor((host.renderSvg ?? renderSvg)(figure).then(finish));
}
