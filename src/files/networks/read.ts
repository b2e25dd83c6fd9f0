import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { withNotes } from '../../network/dropped.js';
import { asNetwork } from '../../network/source.js';
import type { Network, NetworkSource } from '../../network/types.js';
import { WeightFilter } from '../../network/weights.js';
import { option, settings } from '../../spelling.js';
import { namedEnds } from '../tables/column-names.js';
import { readTableText } from '../tables/sheet.js';
import { fileError, Source } from '../text/file-error.js';
import { noteOrigin } from '../text/overwrite.js';
import { detectFormat, extensionOf } from './detect.js';
import { parseGexf } from './formats/gexf.js';
import { parseGml } from './formats/gml.js';
import { parseGraphml } from './formats/graphml.js';
import { parseMatrixMarket } from './formats/matrix-market.js';
import { parseNodeLink } from './formats/node-link.js';
import { parsePajek } from './formats/pajek.js';
import { findCaseTwins } from './letter-case.js';
import { checkReadOptions, type GraphFormat, type ReadNetworkOptions } from './read-options.js';
import { parseTable } from './tabular/choose.js';
import { LAYOUTS, TABLE_OPTIONS } from './tabular/table/options.js';

const PARSERS: Record<GraphFormat, (file: Source, weights: WeightFilter) => Network> = {
  gml: parseGml,
  graphml: parseGraphml,
  gexf: parseGexf,
  pajek: parsePajek,
  matrixmarket: parseMatrixMarket,
  json: parseNodeLink,
};

const SHEETS = {
  likely: /edge|link|\bties?\b|adjacen|matrix|contact|friendship|relation/i,
  unlikely: /node|vert(ex|ices)|attribute|state|read ?me|about|info|note|legend|codebook|meta|people|participant/i,
  isHeader: (cells: string[]) => namedEnds(cells) !== undefined,
};

/** Parses the text of a network file. `path` is for its extension and for messages. */
export function parseNetwork(path: string, text: string, options: ReadNetworkOptions = {}): Network {
  const file = new Source(path, text);
  if (!/\S/.test(text)) throw file.error(undefined, 'the file is empty.');
  const format = options.format ?? detectFormat(path, text);
  const layout = LAYOUTS.find((each) => each === format);
  const parser = format && !layout && format !== 'xlsx' ? PARSERS[format as GraphFormat] : undefined;
  const idle = TABLE_OPTIONS.find((name) => options[name] !== undefined);
  if (parser && idle) {
    const cause = `the option ${option(idle)} is for edge lists and other tables, but this file is ${format}.`;
    throw file.error(undefined, `${cause} If it is not, name its layout with the option ${option('format')}.`);
  }
  const weights = new WeightFilter(options.minWeight, (cause) => file.error(undefined, cause));
  const network =
    parser?.(file, weights) ?? parseTable(file, { ...options, layout, extension: extensionOf(path), weights });
  if (network.nodeCount > 0) return withNotes(network, ...weights.notes(), findCaseTwins(network.labels!));
  const hint =
    !parser && /^[#%]\S/m.test(text) ? ` If labels start with # or %, give ${settings({ comments: '' })}.` : '';
  throw file.error(undefined, `the file holds no nodes and no links.${hint}`);
}

/** Adds to a refusal what only the caller knows. */
function withAdvice(read: () => Network, adviceOn: (message: string) => string | undefined): Network {
  try {
    return read();
  } catch (error) {
    const advice = error instanceof InputError && adviceOn(error.message);
    throw advice ? new InputError(`${error.message} ${advice}`) : error;
  }
}

/**
 * Reads a table (edge list, contact list, matrix or adjacency list, as text or .xlsx), GML, GraphML, GEXF, Pajek,
 * MatrixMarket or JSON, gzipped or not, as a simple undirected network. `describeDropped` says what was left out.
 */
export function readNetwork(path: string, options: ReadNetworkOptions = {}): Network {
  checkReadOptions(options);
  let guessed = false;
  const onGuess = (): boolean => (guessed = true);
  const { name, text, sheet } = readTableText(
    path,
    { ...SHEETS, sheet: options.sheet },
    { encoding: options.encoding, onGuess },
  );
  if (!sheet && options.format === 'xlsx') throw fileError(path, 'this is text, and no .xlsx workbook.');
  const settled = sheet?.delimiter && { format: options.format ?? 'xlsx', delimiter: sheet.delimiter };
  const network = withAdvice(
    () => parseNetwork(name, text, { ...options, ...settled }),
    () => sheet?.note,
  );
  noteOrigin(network.labels, path);
  const sample = guessed && network.labels!.find((label) => /[^\t-~]/.test(label));
  return withNotes(
    network,
    sheet?.note,
    sample &&
      `The file was read as Windows-1252; if ${quote(sample)} is misspelt, give the option ${option('encoding')}.`,
  );
}

/** Reads a path, converts a graphology graph, or checks a network and returns it as it is. */
export function toNetwork(source: NetworkSource): Network {
  if (typeof source !== 'string') return asNetwork(source);
  // A path has no place for the options that a message offers.
  const advice = 'Give that to readNetwork, and pass its result in place of the path.';
  return withAdvice(
    () => readNetwork(source),
    (message) => (/\{ \w+: /.test(message) ? advice : undefined),
  );
}
