// Scores the readings of a table as a matrix: square, triangular or two-mode.
import { isCounter, namedEnds } from '../../../tables/column-names.js';
import { isNumber, TABS } from '../../../tables/rows.js';
import { numberLabels } from '../../formats/numbered.js';
import { allDiffer, clamp, points, shareOf } from '../table/evidence.js';
import { type Reading, Table } from '../table/table.js';
import { type Axes, endsInTotal, isAutomatic, oneModeAxes, triangleAxes, twoModeAxes } from './matrix-axes.js';
import { cellsOf, cellValue, findFrames, type Frame } from './matrix-frame.js';
import { readMatrix } from './matrix-read.js';
import { option } from '../../../../spelling.js';

/** The cells are judged by this many rows and columns. */
const BLOCK = 300;

const isBinary = (value: number): boolean => value === 0 || value === 1;
const areWords = (labels?: string[]): boolean => shareOf(labels ?? [], (label) => !isNumber(label)) > 0.5;

/** The top left corner of a matrix, and what it shows. */
class Block {
  readonly rows: number[][];
  readonly binary: boolean;
  readonly density: number;

  constructor({ head }: Table, frame: Frame) {
    const height = Math.min(BLOCK, frame.rows.length - Number(endsInTotal(frame.rowLabels)));
    const width = Math.min(BLOCK, frame.width - Number(endsInTotal(frame.columnLabels)));
    this.rows = head.slice(frame.start, frame.start + Math.max(1, height)).map(({ fields }) => {
      const [cells, from] = cellsOf(frame, fields);
      return Array.from({ length: width }, (_, at) => cellValue(cells[at - from] ?? '') || 0);
    });
    const cells = this.rows.flat();
    this.binary = cells.every(isBinary);
    this.density = shareOf(cells, Boolean);
  }

  /** Among the nodes that have both a row and a column: their number, their entries, and the two marks of one mode. */
  mirror({ rows, columns }: Axes): { size: number; entries: number; symmetric: boolean; hollow: boolean } {
    const columnOf = new Map(columns.slice(0, BLOCK).map((label, column) => [label, column]));
    const both = this.rows.flatMap((cells, row) =>
      columnOf.has(rows[row]) ? [{ cells, at: columnOf.get(rows[row])! }] : [],
    );
    const entries = both.reduce(
      (sum, one) => sum + both.filter((other) => other !== one && one.cells[other.at]).length,
      0,
    );
    const symmetric =
      entries > 0 && both.every((one) => both.every((other) => one.cells[other.at] === other.cells[one.at]));
    return { size: both.length, entries, symmetric, hollow: both.every(({ cells, at }) => !cells[at]) };
  }
}

/** How much a table looks like a matrix of any shape: mostly zeros, where an edge list would have its labels too. */
function sparseOdds({ rowLabels, columnLabels, header, offset, width, rows }: Frame, block: Block): number {
  const labelled = Boolean(rowLabels && columnLabels);
  const blankCorner = labelled && (header!.fields[offset - 1] === '' || header!.fields[0] === columnLabels![0]);
  const named = areWords(rowLabels);
  const leading = Math.min(...(rowLabels ? [0] : [0, 1]).map((at) => shareOf(block.rows, (row) => row[at] <= 1)));
  const plain = Math.min(
    1,
    block.binary ? 1 : 2 * (1 - block.density),
    1.5 * leading + (named ? (blankCorner ? 1 : 0.5) : 0),
  );
  return (
    -5 +
    8 * plain +
    clamp(labelled ? width - 4 : Math.min(width - 4, 4 * (width - 4)), labelled ? -1 : -8, 4) +
    points(
      [blankCorner, 2],
      [named && areWords(columnLabels), 2],
      [named && width > 7, 3],
      [labelled && !blankCorner && !named && width < 4, -6],
      [!named && !labelled && (rows.length < 4 || (width < 5 && !block.binary)), -6],
    )
  );
}

/** Few edge lists have as many columns of numbers as rows. */
function squareOdds({ rowLabels, columnLabels, rows, width }: Frame, block: Block, axes?: Axes): number {
  if (!axes || rows.length !== width || width < 3) return -Infinity;
  const { symmetric, hollow } = block.mirror(axes);
  const named = areWords(rowLabels) || areWords(columnLabels);
  const size = symmetric || hollow || block.binary ? width - 3 : width - 5;
  return -3 + Math.min(14, 2 * size) + points([symmetric, 6], [hollow, 5], [block.binary, 4], [named, 1]);
}

/** The score of a frame as a matrix, whatever its rows and columns stand for. */
function frameOdds(frame: Frame, block: Block, axes?: Axes): number {
  const { rowLabels, columnLabels, rows, width, header, triangle } = frame;
  const shared = axes?.shared ?? 0;
  const triangular = triangle ? 3 * rows.length + points([block.density < 0.4 || block.binary, 8]) : -Infinity;
  let odds = Math.max(sparseOdds(frame, block), squareOdds(frame, block, axes), triangular);
  // Labels that come up both above and beside the cells.
  if (shared > 1 && areWords(rowLabels)) odds = Math.max(odds + 4, shared === width ? 16 : shared > width / 2 ? 10 : 0);
  else if (shared > 2 && shared >= width - 1 && rows.length <= width + 1) odds += 4;
  else if (header && namedEnds(header.fields)?.sure) odds -= 20;
  // Of two frames, the better takes labels for labels. Cells that count, or all differ beside zeros and ones, are such.
  const [top, ...below] = block.rows;
  const isBinaryInside = (): boolean => below.every((row) => row.slice(1).every(isBinary));
  const areLabels = (edge: number[]): boolean =>
    edge.length > 3 && (isCounter(edge.map(String)) || (allDiffer(edge) && isBinaryInside()));
  return (
    odds -
    frame.titles.length +
    points(
      [!rowLabels && areLabels(block.rows.map(([first]) => first)), -8],
      [!header && areLabels(top.slice(rowLabels ? 0 : 1)), -8],
      [!header && rowLabels && !isNumber(rowLabels[0]) && rowLabels.slice(1).every(isNumber), -8],
      // A number on top may give the size. Any other is the tip of a triangle.
      [frame.titles.some(({ fields: [first] }) => isNumber(first) && Number(first) !== rows.length), -8],
      [header, areWords(columnLabels) || isAutomatic(columnLabels) || shared > 1 ? 1.5 : -3],
    )
  );
}

/** How far one kind of node leads over two. */
function oneModeLead({ rowLabels, columnLabels, rows, width }: Frame, block: Block, axes: Axes): number {
  const { size, entries, symmetric, hollow } = block.mirror(axes);
  const automatic = [rowLabels, columnLabels].filter(isAutomatic).length;
  const square = rows.length === width;
  // Shared words are the same nodes. Shared numbers may be two numberings.
  const byLabel = areWords(rowLabels) ? 8 : square && axes.shared === width ? 6 : 0;
  const prior = !square && automatic === 2 ? -4 : axes.shared ? byLabel : automatic > 0 ? 6 : -1;
  const diagonal = hollow ? Math.min(4, 1.2 * block.density * size) : symmetric ? 0 : -3;
  return prior + diagonal + (symmetric ? Math.min(8, entries) : 0);
}

/** Whether a matrix has fewer rows than columns, and its rows are the first of those columns. */
function isCutOff({ rows, width, rowLabels, triangle }: Frame, block: Block, axes?: Axes): boolean {
  if (rows.length >= width || (triangle && rows.length === width - 1)) return false;
  if (axes?.rows.every((label, row) => label === axes.columns[row]) && !isAutomatic(rowLabels)) return true;
  const labels = numberLabels(width);
  const { symmetric, entries, hollow } = block.mirror({ rows: labels, columns: labels });
  return symmetric && hollow && entries >= 6;
}

function reading(table: Table, frame: Frame, axes: Axes, score: number): Reading {
  const layout = axes.twoMode ? 'two-mode' : 'matrix';
  const name = axes.twoMode ? 'a two-mode matrix' : 'an adjacency matrix';
  return { layout, name, options: { format: layout }, score, read: () => readMatrix(table, frame, axes) };
}

function bareTriangleReadings(table: Table, frame: Frame, { rows, binary }: Block): Reading[] {
  const inner = rows.flatMap((row, i) => (frame.triangle === 'lower' ? row.slice(0, i) : row.slice(i + 1)));
  const density = shareOf(inner, Boolean);
  const edgeIs = (value: number): boolean => rows.every((row, i) => row[i] === value);
  // A diagonal is all zeros, or all ones in a table of similarities. A ring in its natural order has ones beside it.
  const lead = edgeIs(0) ? 2.5 + density * rows.length : edgeIs(1) ? points([!binary, 3.5]) : -3.5;
  // The adjacency list of a small complete graph is a triangle too.
  const score =
    Math.min(30, 3 * rows.length + 2) + points([binary, 6], [!binary && density > 0.9 && rows.length < 6, -8]);
  return [true, false]
    .filter((diagonal) => diagonal === (table.request.diagonal ?? diagonal))
    .map((diagonal) => ({
      ...reading(table, frame, triangleAxes(frame, diagonal), score + Math.min(0, diagonal ? lead : -lead)),
      name: `a triangle ${diagonal ? 'with' : 'without'} its diagonal`,
      options: { format: 'matrix', diagonal },
    }));
}

function frameReadings(table: Table, frame: Frame): Reading[] {
  const { rowLabels, rows, width, header, triangle } = frame;
  const { layout } = table.request;
  const block = new Block(table, frame);
  if (triangle && !rowLabels && !header) return bareTriangleReadings(table, frame, block);
  const axes = oneModeAxes(frame);
  const score = frameOdds(frame, block, axes);
  if (!layout && isCutOff(frame, block, axes)) {
    const read = (): never => {
      const cause = `the matrix has ${width} columns but only ${rows.length} rows, so the file seems cut off.`;
      throw table.file.errorAtEnd(`${cause} If it is whole, name its layout with the option ${option('format')}.`);
    };
    return [{ ...reading(table, frame, twoModeAxes(frame), score + 4), read }];
  }
  const lead = axes ? oneModeLead(frame, block, axes) : -Infinity;
  const readings = axes ? [reading(table, frame, axes, score + Math.min(0, lead))] : [];
  // Where blanks are zeros and nothing is labelled, rows of blanks would have gone unseen.
  const gaps = !rowLabels && !header && rows.some((row) => row.filled < width);
  if (triangle || gaps || (layout === 'matrix' && lead > -2)) return readings;
  return [...readings, reading(table, frame, twoModeAxes(frame), score - Math.max(0, lead))];
}

/** The readings of the frame that fits best. */
export function matrixReadings(table: Table): Reading[] {
  const { file, dialect, request } = table;
  // Tabs that seem doubled for the eye may stand around blank cells.
  const single = dialect.delimiter === TABS ? [new Table(file, { ...dialect, delimiter: '\t' }, request)] : [];
  const top = (readings: Reading[]): number => Math.max(...readings.map(({ score }) => score));
  return [...single, table]
    .flatMap((each) => findFrames(each).map((frame) => frameReadings(each, frame)))
    .reduce((best, readings) => (top(readings) > top(best) ? readings : best), []);
}
