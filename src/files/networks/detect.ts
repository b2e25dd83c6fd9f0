import { extname } from 'node:path';
import { fileError } from '../text/file-error.js';
import type { GraphFormat } from './read-options.js';
import { MATRIX_MARKET_BANNER } from './formats/matrix-market.js';

const EXTENSIONS = new Map<string, GraphFormat>([
  ['.gml', 'gml'],
  ['.graphml', 'graphml'],
  ['.xml', 'graphml'],
  ['.gexf', 'gexf'],
  ['.mtx', 'matrixmarket'],
  ['.json', 'json'],
  ['.cyjs', 'json'],
]);

/** Formats that would otherwise pass for an edge list. */
const OTHER_FORMATS: [RegExp, string][] = [
  [/^<(!doctype html|html)\b/i, 'a web page. Download the raw file'],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer. Fetch the file with "git lfs pull"'],
  [
    /^(\/\*.*\*\/\s*)?(strict\s+)?(di)?graph(\s+("[^"]*"|\w+))?\s*\{/i,
    'a Graphviz file. Save it as GraphML or an edge list',
  ],
  [/^dl\s[\s,]*n\w*\s*=/i, 'a UCINET file. Save it as GraphML or an edge list'],
  [/^nodedef>/i, 'a GDF file. Save it as GraphML or an edge list'],
  [/^(c\b.*\n)*p \w+ \d+ \d+\s*\n/, 'a DIMACS file. Save it as GraphML or an edge list'],
];

/** The extension in lower case, looking past ".gz". */
export function extensionOf(path: string): string {
  return extname(path.toLowerCase().replace(/\.gz$/, ''));
}

/** The content decides. The extension speaks only for a file that is too short or too broken to tell. A table gives undefined. */
export function detectFormat(path: string, text: string): GraphFormat | undefined {
  if (MATRIX_MARKET_BANNER.test(text)) return 'matrixmarket';
  const head = text
    .slice(0, 100_000)
    .replace(/^[ \t]*[#%].*/gm, '')
    .trimStart();
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(head));
  if (other) throw fileError(path, `this is ${other[1]}.`);
  if (/^<([?!]|(\w+:)?(graphml|gexf)\b)/.test(head)) {
    return /<(?:\w+:)?(graphml|gexf)\b/.exec(head)?.[1] === 'gexf' ? 'gexf' : 'graphml';
  }
  if (/^(\{\s*["'}]|\[\s*[[{\]]|[{[]\s*\n)/.test(head)) return 'json';
  if (/^\*(vertices|network)\b/i.test(head)) return 'pajek';
  if (/^(\w+\s+("[^"]*"|[\w.]+)\s+){0,10}graph\s*\[/i.test(head) || /^Creator\s+"/.test(head)) return 'gml';
  const extension = extensionOf(path);
  if (['.net', '.paj'].includes(extension) && /^\*/m.test(head)) return 'pajek';
  return EXTENSIONS.get(extension);
}
