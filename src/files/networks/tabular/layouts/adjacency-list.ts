// Tables in which each row is a node and its neighbours.
import { quote } from '../../../../checks.js';
import { withNotes } from '../../../../network/dropped.js';
import type { Network } from '../../../../network/types.js';
import { settings } from '../../../../spelling.js';
import { isHeaderWord, numbersColumns, quoteRow, stemOf } from '../../../tables/column-names.js';
import { BLANKS, isNumber, type Row } from '../../../tables/rows.js';
import { findLookAlikes } from '../links/look-alikes.js';
import { NAMED, type PairReading } from '../links/pairs.js';
import { allDiffer, avoidance, clamp, coincidences, filled, likeness, points, shareOf } from '../table/evidence.js';
import type { Reading, Table } from '../table/table.js';
import { findSplitters, type Splitter } from './list-splitters.js';
import { NeighbourLists } from './neighbours.js';

const NAME = 'an adjacency list';
const MAX_TITLES = 4;
/** Of the neighbours in one row, this many are judged. */
const MAX_NEIGHBOURS = 200;

/** The rows above the first list: a header, and titles. None of their words is a node below. */
function countTop({ head, request }: Table): number {
  if (request.header === false) return 0;
  let count = 0;
  for (let at = 0; at < Math.min(MAX_TITLES, head.length - 1); at++) {
    if (numbersColumns(head[at].fields)) return at + 1;
    const words = filled(head[at]);
    const below = head.slice(at + 1);
    const fields = new Set(below.flatMap(filled));
    const nodes = below.map((row) => row.fields[0]);
    if (words.some((word) => fields.has(word) || isNumber(word))) break;
    const stems = new Set(nodes.map(stemOf));
    if (words.some((word) => word.length > 1 && stems.has(stemOf(word)))) break;
    const namesColumns = words.some((word) => isHeaderWord(word) || /^(list|adjacen|nominat|alters)/i.test(word));
    // Below numbers or codes, a word stands out. Among names, a row of strangers does once the rest is closed.
    const coded = nodes.every((node) => /\d$/.test(node));
    const closed = words.length > 1 && below.length > 5 && fields.size === new Set(nodes).size;
    if (namesColumns || coded || closed) count = at + 1;
  }
  return request.header ? Math.max(1, count) : count;
}

/** The sample as one splitter sees it. */
class Lists {
  readonly lists: string[][];
  /** Those with more than one neighbour, which alone tell an adjacency list from an edge list. */
  readonly long: string[][];
  readonly nodes: Set<string>;
  /** Whether nearly every node has one row only. */
  readonly unique: boolean;
  /** The number of different lengths. */
  readonly widths: number;

  constructor(
    readonly splitter: Splitter,
    rows: string[][],
  ) {
    const lists = (this.lists = rows.map((fields) => splitter.split(fields).slice(0, MAX_NEIGHBOURS)));
    this.long = lists.filter((list) => list.length > 2);
    this.nodes = new Set(lists.map(([node]) => node));
    this.unique = this.nodes.size >= 0.95 * lists.length;
    // A short last row may be cut off.
    const whole = lists.length > 3 && lists.at(-1)!.length < 3 ? lists.slice(0, -1) : lists;
    this.widths = new Set(whole.map((list) => list.length)).size;
  }

  /** The log-odds that these are lists of neighbours, and not links with further data. */
  odds(wholeFile: boolean): number {
    const { lists, long, unique, widths, splitter } = this;
    if (lists.some(([node]) => !node) || (long.length === 0 && !splitter.announced)) return -Infinity;
    const pairs = new Set(lists.flatMap(([node, ...others]) => others.map((other) => `${node}\n${other}`)));
    const returned = shareOf([...pairs], (pair) => pairs.has(pair.split('\n').reverse().join('\n')));
    const numeric = lists.every((list) => list.every(isNumber));
    const labels = numeric ? this.numberOdds() : this.wordOdds(wholeFile);
    const odds =
      -4 +
      (unique ? Math.min(2, lists.length / 5) : -5) +
      (widths > 2 ? Math.min(10, 2.5 * (widths - 1)) : widths - 1) +
      points([shareOf(long, (list) => !allDiffer(list)) > 0.3, -12], [unique && returned > 0.95, 7]);
    return splitter.announced ? Math.max(odds + labels, -4) + 8 : odds + labels;
  }

  /** Words beyond the second column are neighbours if they have rows of their own, and data if not. */
  private wordOdds(wholeFile: boolean): number {
    const { long, nodes, widths, splitter } = this;
    const stems = new Set([...nodes].filter((node) => /\D\d+$/.test(node)).map(stemOf));
    const further = long.flatMap((list) => list.slice(2));
    // In rows of one length, a single column of something else spoils it.
    const places = Array.from({ length: widths === 1 ? long[0]?.length - 1 : 1 }, (_, at) =>
      long.map((list) => list[at + 1]),
    );
    const isNode = (label = ''): boolean => nodes.has(label) || stems.has(stemOf(label));
    const closure = Math.min(...[further, ...places].map((labels) => shareOf(labels, isNode)));
    // A sample of a long file meets few of the nodes that it names.
    if (!wholeFile && widths > 3 && !further.some(isNumber)) return 6 * closure;
    const trust = splitter.packed ? long.length / 3 : widths === 1 ? 1.6 * likeness(further, [...nodes]) : 1;
    return 10 * Math.min(1, trust) * closure - 4 - points([closure < 0.1, 2], [splitter.cutsNode && widths < 3, 3]);
  }

  /** Whole numbers may be weights or times. They are nodes if they cover the nodes, and avoid the rest of their row. */
  private numberOdds(): number {
    const { long, nodes, widths, splitter } = this;
    const further = long.flatMap((list) => list.slice(2));
    if (further.some((label) => /[.,]/.test(label))) return -12;
    const neighbours = long.flatMap((list) => list.slice(1));
    const closure = shareOf(neighbours, (label) => nodes.has(label));
    if (widths > 2 || splitter.packed) return 2 * closure - points([widths < 3, 2]);
    const [own, second, third] = [0, 1, 2].map((at) => long.map((list) => list[at]));
    const avoided = avoidance(...coincidences(own, third)) + avoidance(...coincidences(second, third));
    return 10 * likeness(further, [...nodes]) - 8 + clamp(avoided, -3, 3) - points([closure < 0.8, 3]);
  }
}

/** Any word in a list becomes a node, so a title or a slip of the pen must be pointed out. */
function describeStrays(network: Network, listed: Set<number>, top: Row): string | undefined {
  const strays = network.labels!.filter((_, node) => !listed.has(node));
  if (strays.length > 0 && strays.length < listed.size / 5) {
    return `No row is there for ${strays.length} of the nodes, such as ${quote(strays[0])}.`;
  }
  const isAlone = network.linkCount > 0 && !network.ends.includes(0) && !isNumber(network.labels![0]);
  if (!isAlone) return undefined;
  return `Line ${top.line} (${quoteRow(filled(top))}) was read as a node; if it is a title, give ${settings({ skip: top.line })}.`;
}

function readLists(table: Table, start: number, { split }: Splitter): Network {
  const lists = new NeighbourLists(table.request.weights);
  const listed = new Set<number>();
  for (const { fields, line } of table.rows(start)) {
    const [label, ...neighbours] = split(fields);
    if (!label) throw table.file.error(line, `a row must start with its node, but this one is ${quoteRow(fields)}.`);
    const node = lists.index.add(label);
    listed.add(node);
    for (const neighbour of neighbours) lists.link(node, neighbour);
  }
  const top = table.head[start - 1];
  const network = lists.finish(NAME);
  return withNotes(
    network,
    top &&
      !table.request.header &&
      `Line ${top.line} (${quoteRow(top.fields)}) was read as a header; if it is a node, give ${settings({ header: false })}.`,
    describeStrays(network, listed, table.head[start]),
    findLookAlikes(lists.index),
  );
}

/** An adjacency list starts with two columns of labels too, so its odds are added to the score of the best such pair. */
function baseScore(pairs: PairReading[], { packed }: Splitter): number {
  // A header that names two ends speaks against further columns of nodes, but less against a list in one cell.
  const scores = pairs.map(({ score, evidence }) => Math.min(score, evidence + (packed ? NAMED.surely - 3 : 1.5)));
  return Math.max(...scores);
}

export function adjacencyListReadings(table: Table, pairs: PairReading[]): Reading[] {
  const { extension, layout } = table.request;
  const start = countTop(table);
  const rows = table.sample(start);
  if (rows.length === 0) return [];
  const splitters = findSplitters(rows, table.head[start - 1]?.fields ?? [], table.dialect.delimiter === BLANKS);
  const cells = rows.map(({ fields }) => fields.slice(0, MAX_NEIGHBOURS));
  const [{ best, own }] = splitters
    .map((splitter) => new Lists(splitter, cells))
    .map((lists) => ({ best: lists, own: lists.odds(table.whole) }))
    .sort((one, other) => other.own - one.own || 0);
  // networkx writes the time in a comment on top. Without long or lone rows, an edge list reads the same.
  const marked =
    best.unique && (['.adjlist', '.adj'].includes(extension) || table.comments[1]?.text.startsWith('# GMT '));
  const lone = best.lists.some((list) => list.length === 1);
  const odds = marked ? Math.max(own + 8, lone ? 5 : -Infinity) : own;
  if (odds === -Infinity && layout !== 'adjlist') return [];
  return [
    {
      layout: 'adjlist',
      name: NAME,
      options: { format: 'adjlist' },
      score: baseScore(pairs, best.splitter) + Math.max(odds, -30),
      conceivable: best.unique && best.widths > 2 && odds > -6,
      read: () => readLists(table, start, best.splitter),
    },
  ];
}
