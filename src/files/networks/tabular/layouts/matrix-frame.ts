// Where the labels and the cells of a matrix are.
import { isNumber, type Row } from '../../../tables/rows.js';
import { isCounter } from '../../../tables/column-names.js';
import { allDiffer, columnOf, filled, MISSING, shareOf } from '../table/evidence.js';
import type { Table } from '../table/table.js';

const MAX_TITLES = 4;
const WORDS = new Map([
  ...['', '-', '–', '—', '.', 'false', 'no', ...MISSING].map((word) => [word.toLowerCase(), 0] as const),
  ...['x', 'true', 'yes'].map((word) => [word, 1] as const),
]);

/** The number in a cell, or NaN. A blank or a missing value is 0, and a tick is 1. */
export function cellValue(cell: string): number {
  if (cell === '0') return 0;
  const value = isNumber(cell) ? Number(cell.replace(',', '.')) : NaN;
  return Number.isNaN(value) ? (WORDS.get(cell.toLowerCase()) ?? NaN) : value;
}

const isCell = (field: string): boolean => !Number.isNaN(cellValue(field));

/** What is kept of every row, so that a large matrix need not be held as text. */
export interface Outline {
  line: number;
  /** Its first field that is not blank. */
  lead: string;
  /** The positions of that field, of the next one that is not blank, and past the last one. */
  first: number;
  second: number;
  end: number;
  filled: number;
  length: number;
}

function outlineOf({ fields, line }: Row): Outline {
  const first = fields.findIndex(Boolean);
  const second = fields.findIndex((field, at) => field && at > first);
  const end = fields.findLastIndex(Boolean) + 1;
  const count = fields.reduce((sum, field) => sum + (field ? 1 : 0), 0);
  return { line, lead: fields[first], first, second, end, filled: count, length: fields.length };
}

export interface Frame {
  /** The position of the first row of cells, and of the first cell in a row. */
  start: number;
  offset: number;
  titles: Row[];
  header?: Row;
  rowLabels?: string[];
  columnLabels?: string[];
  rows: Outline[];
  width: number;
  /** Set where the rows form a triangle, so that an upper one is aligned on the right. */
  triangle?: 'lower' | 'upper';
  /** Whether rows may stop short of the last column. */
  trimmed: boolean;
}

/** The cells of a row, and the column of the first. */
export function cellsOf({ offset, triangle, width }: Frame, fields: string[]): [cells: string[], column: number] {
  const cells = fields.slice(offset);
  if (triangle !== 'upper') return [cells, 0];
  const given = cells.filter(Boolean);
  return [given, width - given.length];
}

function findTriangle(rows: Outline[], offset: number, side: boolean): Frame['triangle'] {
  const counts = rows.map((row) => row.filled - Number(side));
  const unbroken = rows.every((row, i) => counts[i] === 0 || row.end - (side ? row.second : row.first) === counts[i]);
  const [top, bottom] = [counts[0], counts.at(-1)!];
  if (rows.length < 3 || !unbroken) return undefined;
  if (top <= 1 && rows.every((row, i) => counts[i] === top + i && row.end === offset + counts[i])) return 'lower';
  return bottom <= 1 && counts.every((count, i) => count === top - i) ? 'upper' : undefined;
}

/** Labels are words, or whole numbers that all differ. */
function canBeLabels(labels: string[]): boolean {
  const isLabel = (label: string): boolean => Number.isInteger(Number(label)) || !isCell(label) || /^\D/.test(label);
  return labels.every(Boolean) && (shareOf(labels, isCell) < 0.5 || (allDiffer(labels) && labels.every(isLabel)));
}

/** The labels above the cells. The corner may be blank, hold a name, or be left out as R leaves it out. */
function columnLabelsOf(header: Row, rows: Outline[], margin: number, rowLabels?: string[]): string[] | undefined {
  const fields = header.fields.slice(margin, header.fields.findLastIndex(Boolean) + 1);
  if (!rowLabels) return fields;
  const [corner, ...labels] = fields;
  const longest = rows.reduce((most, { length }) => Math.max(most, length), 0);
  if (corner && (header.fields.length < longest || (corner === rowLabels[0] && !labels.includes(corner))))
    return fields;
  // A number in the corner makes the row a row of cells, unless the labels count on from it.
  return !isNumber(corner) || (labels.length > 3 && isCounter(labels)) ? labels : undefined;
}

/** A guess at a frame: the rows of titles, the blank columns on the left, and whether there are labels. */
interface Guess {
  top: number;
  margin: number;
  header: boolean;
  side: boolean;
}

/** Whether the first rows bear a guess out, so that the whole table is worth a scan. */
function fitsSample(table: Table, { top, margin, header, side }: Guess): boolean {
  const [start, offset] = [top + Number(header), margin + Number(side)];
  const body = table.head.slice(start);
  const sample = body.slice(0, 100).map(({ fields }) => fields.slice(offset, offset + 200));
  const cells = sample.flat();
  // A stray cell is a fault in a matrix, which reading reports. A whole row or column of them is not a matrix.
  const edges = [sample[0] ?? [], sample.map(([cell = '']) => cell)];
  if (sample.length < (header && side && cells.length > 4 ? 1 : 2) || shareOf(cells, isCell) < 0.9) return false;
  if (edges.some((edge) => shareOf(edge, (cell) => !isCell(cell)) >= 0.5)) return false;
  if (side && !canBeLabels(columnOf(body, margin))) return false;
  if (table.whole || cells.length >= 20 * sample.length) return true;
  // A long, narrow table must have zeros or ones where an edge list has its second label.
  const small = (): number => shareOf(table.sample(start), ({ fields }) => cellValue(fields[margin + 1] ?? '') <= 1);
  return (
    ['matrix', 'two-mode'].includes(table.request.layout!) || (cells.length >= 3 * sample.length && small() > 0.25)
  );
}

function frameOf({ head }: Table, outlines: Outline[], { top, margin, side, ...guess }: Guess): Frame | undefined {
  const [start, offset] = [top + Number(guess.header), margin + Number(side)];
  const rows = outlines.slice(start);
  const rowLabels = side ? rows.map(({ lead, first }) => (first === margin ? lead : '')) : undefined;
  const header = guess.header ? head[top] : undefined;
  const columnLabels = header && columnLabelsOf(header, rows, margin, rowLabels);
  if (header && !(columnLabels && columnLabels.length > 1 && canBeLabels(columnLabels))) return undefined;
  // Under a header, blanks keep each cell in its place.
  const ragged = rows.some(({ length }) => length !== rows[0].length);
  const triangle = !header || ragged ? findTriangle(rows, offset, side) : undefined;
  const widest = (key: 'length' | 'end'): number => rows.reduce((most, row) => Math.max(most, row[key]), 0) - offset;
  const width = columnLabels?.length ?? (triangle || widest('length') === rows.length ? rows.length : widest('end'));
  // Where blanks stand for zeros, those at the end of a row may be left out.
  const cells = head.slice(start, start + 100).flatMap(({ fields }) => fields.slice(offset, offset + 200));
  const blankZeros = Boolean(header) && side && cells.includes('') && !cells.includes('0');
  const trimmed =
    triangle !== undefined || (blankZeros && shareOf(rows, ({ length }) => length - offset < width) > 1 / 3);
  const misfits = shareOf(rows, (row) => row.end - offset > width || (!trimmed && row.length - offset < width));
  if (misfits > 1 / 3) return undefined;
  return { start, offset, titles: head.slice(0, top), header, rowLabels, columnLabels, rows, width, triangle, trimmed };
}

/** Every way to see the table as cells, with or without labels above and beside them. */
export function findFrames(table: Table): Frame[] {
  const { head, request } = table;
  const isTitle = (row: Row): boolean => filled(row).length === 1 || shareOf(filled(row), isCell) <= 0.5;
  const guesses: Guess[] = [];
  for (let top = 0; top <= MAX_TITLES && top < head.length - 1 && (top === 0 || isTitle(head[top - 1])); top++) {
    const blanks = Math.min(...head.slice(top).map(({ fields }) => fields.findIndex(Boolean)));
    for (const margin of new Set([0, blanks])) {
      for (const header of request.header === undefined ? [true, false] : [request.header]) {
        guesses.push({ top, margin, header, side: true }, { top, margin, header, side: false });
      }
    }
  }
  const likely = guesses.filter((guess) => fitsSample(table, guess));
  const outlines = likely.length > 0 ? Array.from(table.whole ? head : table.rows(), outlineOf) : [];
  return likely.flatMap((guess) => frameOf(table, outlines, guess) ?? []);
}
