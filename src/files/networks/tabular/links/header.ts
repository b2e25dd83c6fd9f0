// Finds the titles and the header above a list of links.
import { quote } from '../../../../checks.js';
import {
  columnIndex,
  type ColumnPair,
  isColumnNumber,
  isCounter,
  isHeaderWord,
  isMeasureName,
  type NamedEnds,
  namedEnds,
  numbersColumns,
  quoteRow,
  stemOf,
} from '../../../tables/column-names.js';
import { BLANKS, isNumber, type Row } from '../../../tables/rows.js';
import { allDiffer, columnOf, filled, isInteger, likeness } from '../table/evidence.js';
import type { TableOptions } from '../table/options.js';
import type { Table } from '../table/table.js';
import type { ListComments } from './comments.js';

/** How far down a header is looked for. */
const TOP = 30;

export interface Heading {
  /** The position of the first link among the rows. Those above it are the header and titles. */
  start: number;
  header?: Row;
  /** Whether it is beyond doubt that the links start there. */
  sure: boolean;
  /** The name of each column, from the header or a comment. */
  names: string[];
  /** The ends of the links, where an option or the header names them. */
  named?: NamedEnds;
  /** The columns that are not empty, an index or a measure, and the first two of them. */
  usable: number[];
  usual: ColumnPair;
}

const leadingPair = (row: Row): string[] => filled(row).slice(0, 2);

/** Whether one of the fields comes up again below row `at`, which a column's name or a title would not. */
function recurs(rows: Row[], at: number, fields = leadingPair(rows[at])): boolean {
  return rows.slice(at + 1).some((row) => fields.some((field) => row.fields.includes(field)));
}

function passForLabels(rows: Row[], at: number, columns: number[]): boolean {
  const stems = columns.map((column) => stemOf(rows[at].fields[column]));
  const below = columns.flatMap((column) => columnOf(rows.slice(at + 1), column));
  return below.length === 0 || below.some((label) => stems.includes(stemOf(label)));
}

/** Like `namedEnds`, but "Calls from A to B" has more words than a list with blanks has columns, so it names none. */
function endsOver(names: string[], below: Row[], blanks: boolean): NamedEnds | undefined {
  const ends = namedEnds(names);
  const leading = ends?.columns.every((column) => column < 2);
  return blanks && !leading && below.at(-1)?.fields.length !== names.length ? undefined : ends;
}

/** The row that names the ends of a link, unless there are links above it. */
function findNamedHeader(rows: Row[], blanks: boolean): number {
  const at = rows.slice(0, TOP).findIndex(({ fields }, at) => {
    const ends = endsOver(fields, rows.slice(at + 1), blanks);
    return ends && (ends.sure || !passForLabels(rows, at, ends.columns));
  });
  if (at <= 0) return at;
  const { sure } = namedEnds(rows[at].fields)!;
  const isLink = (row: Row, above: number): boolean => {
    if (filled(row).length < 2 || filled(row).length > rows[at].fields.length) return false;
    if (sure) return leadingPair(row).every((field) => recurs(rows, at - 1, [field]));
    return recurs(rows, above) || rows[above + 1].line === row.line + 1;
  };
  return rows.slice(0, at).some(isLink) ? -1 : at;
}

/** The number of rows of text above a list in which all labels are whole numbers. */
function countAboveNumbers(rows: Row[]): number {
  const count = rows.findLastIndex((row) => !leadingPair(row).every(isInteger)) + 1;
  if (count > TOP || 2 * count > rows.length + 1 || count === rows.length) return 0;
  const isText = (row: Row): boolean => {
    const words = leadingPair(row).filter((field) => !isNumber(field));
    const wordy = filled(row).length > filled(rows[count]).length && !filled(row).slice(2).every(isNumber);
    return (wordy || words.length === leadingPair(row).length) && !recurs(rows, count - 1, words);
  };
  return rows.slice(0, count).every(isText) ? count : 0;
}

function isTitle(rows: Row[], at: number, { header, loneNodes }: TableOptions): boolean {
  const [words, next] = [filled(rows[at]), rows[at + 1]];
  if (!next || at >= TOP || words.every(isNumber)) return false;
  if (words.length === 1) return !loneNodes && !recurs(rows, at);
  // Two words are a title only if they stand apart from the rows and are like none of their labels.
  const apart = next.line > rows[at].line + 1 && rows[at + 2]?.line === next.line + 1;
  if (apart && header === undefined && !words.some(isNumber) && !recurs(rows, at) && !looksLikeHeader(rows, at)) {
    if (!passForLabels(rows, at, [0, 1])) return true;
  }
  // A paragraph of prose, parted from the table by an empty line.
  const gap = rows.slice(at, TOP).findIndex((row, i) => rows[at + i + 1]?.line > row.line + 1);
  const prose = gap >= 0 && words.length > filled(rows[at + gap + 1]).length && !words.slice(2).every(isNumber);
  const opensWithLabel = words[0].length > 1 && recurs(rows, at, [words[0]]);
  return header !== false && prose && !opensWithLabel;
}

function looksLikeHeader(rows: Row[], at: number): boolean {
  const { fields } = rows[at];
  const below = rows.slice(at + 1);
  const [firsts, seconds] = [columnOf(below, 0), columnOf(below, 1)];
  if (below.length === 0) return false;
  // pandas gives no names to the two labels of a stacked matrix.
  if (fields.length === 3 && !fields[0] && !fields[1] && below.every((row) => row.fields[0])) return true;
  if (fields[0] === '' && fields.length > 2 && isCounter(firsts)) return true;
  // pandas numbers the columns of a frame that has no names.
  if (numbersColumns(fields)) return true;
  if (isCounter(fields) && fields[0] === '0' && ![...firsts, ...seconds].some(isNumber)) return true;
  const ends = leadingPair(rows[at]);
  if (ends.some(isNumber) || recurs(rows, at)) return false;
  const isName = (field: string): boolean => /^\p{L}/u.test(field) && !/^(na|nan|null|none|inf)$/i.test(field);
  const namesNumbers = fields.some(
    (name, index) => index > 1 && isName(name) && columnOf(below, index).every(isNumber),
  );
  const endColumns = ends.map((end) => fields.indexOf(end));
  const sameStems = passForLabels(rows, at, endColumns);
  const namesMeasure = fields.length > 2 && fields.some((name) => isMeasureName(name) && !recurs(rows, at, [name]));
  return namesNumbers || (!sameStems && (namesMeasure || ends.every(isHeaderWord)));
}

type Start = Pick<Heading, 'start' | 'header' | 'sure'>;

function findStart({ file, head: rows }: Table, options: TableOptions, blanks: boolean): Start {
  const under = (at: number, sure: boolean): Start => ({ start: at + 1, header: rows[at], sure });
  const { columns = [], weightColumn, timeColumn } = options;
  const given = [...columns, weightColumn === 'none' ? undefined : weightColumn, timeColumn];
  const wanted = given.filter((column) => column !== undefined).filter((column) => !isColumnNumber(column));
  if (wanted.length > 0) {
    const at = rows.slice(0, TOP).findIndex(({ fields }) => wanted.every((name) => columnIndex(name, fields) >= 0));
    if (at >= 0 && options.header !== false) return under(at, true);
    const cause = `no header has the columns ${wanted.map(quote).join(' and ')}. This row is ${quoteRow(rows[0].fields)}.`;
    throw file.error(rows[0].line, cause);
  }
  if (options.header !== false) {
    const at = findNamedHeader(rows, blanks);
    if (at >= 0) return under(at, options.header ?? namedEnds(rows[at].fields)!.sure);
    const count = countAboveNumbers(rows);
    if (count > 0 && filled(rows[count - 1]).length > 1) return under(count - 1, options.header ?? false);
  }
  let start = 0;
  while (isTitle(rows, start, options)) start++;
  const sure = options.header !== undefined;
  return (options.header ?? looksLikeHeader(rows, start)) ? under(start, sure) : { start, sure };
}

/** R's write.table gives the column of row names no heading. They are quoted, or else numbers that rise. */
function hasRowNames(header: Row, body: Row[]): boolean {
  const [firsts, seconds, thirds] = [0, 1, 2].map((column) => columnOf(body, column));
  const width = header.fields.length + 1;
  if (body[0]?.fields.length !== width || !allDiffer(firsts)) return false;
  if (header.quoted && body[0].quoted && (isCounter(firsts) || !isNumber(body[0].fields[width - 1]))) return true;
  // A tree that is listed node by node rises too, so the last column must look like no unnamed weight.
  const rises = firsts.every((first, row) => isInteger(first) && !(Number(first) < Number(firsts[row - 1])));
  const filledOut = body.every(({ fields }) => fields.length === width) && columnOf(body, width - 1).some(Boolean);
  const endsFollow = width > 3 || likeness(seconds, thirds) > likeness(firsts, seconds) / 2;
  return rises && body.length > 4 && filledOut && endsFollow;
}

/** The position of a column that an option names, other than the ends. */
export function namedColumn(table: Table, { names, start }: Heading, column: string | number, ends: number[]): number {
  const at = columnIndex(column, names);
  const row = table.head[start];
  if (!ends.includes(at) && table.head.some(({ fields }) => at < fields.length)) return at;
  throw table.file.error(row?.line, `the column ${quote(column)} is missing, or holds an end of the links.`);
}

export function findHeading(table: Table, comments: ListComments): Heading {
  const { head: rows, request } = table;
  const options = comments.written ? { ...request, header: request.header ?? false } : request;
  const blanks = table.dialect.delimiter === BLANKS;
  const top = rows.length > 0 ? findStart(table, options, blanks) : { start: 0, sure: true };
  // SNAP and others name the columns in the last comment above the rows.
  const commented = comments.lastAbove;
  const body = rows.slice(top.start);
  const width = body[0]?.fields.length ?? 2;
  const namesInComment = !top.header && commented.length === width && namedEnds(commented);
  let names = top.header?.fields ?? (namesInComment ? commented : []);
  if (top.header && hasRowNames(top.header, body)) names = ['', ...names];
  const given = options.columns?.map((column) => columnIndex(column, names)) as ColumnPair | undefined;
  const named = given ? { columns: given, sure: true } : endsOver(names, body, blanks);
  const usable = Array.from({ length: Math.min(width, 100) }, (_, column) => column).filter(
    (column) =>
      names[column] !== '' && !isMeasureName(names[column] ?? '') && body.some(({ fields }) => fields[column]),
  );
  const [source, target] = usable.length > 1 ? usable : [0, 1];
  return { ...top, sure: top.sure || Boolean(namesInComment), names, named, usable, usual: [source, target] };
}
