import { type ColumnPair, plainName } from '../../../tables/column-names.js';
import { isNumber, type Row } from '../../../tables/rows.js';
import { agreements, columnOf, shareOf, tally } from '../table/evidence.js';
import type { Table } from '../table/table.js';
import { type Heading, namedColumn } from './header.js';
import type { TimeColumns } from './times.js';
import { option, settings } from '../../../../spelling.js';

/** The columns of a table of links, and the sample of its rows. */
export interface LinkColumns extends Heading {
  ends: ColumnPair;
  times?: TimeColumns;
  rows: Row[];
}

/** In order of preference. */
const WEIGHT_NAMES = [
  /^(edge|link|tie)?(weights?|wt|w|gewicht|poids|peso)$/,
  /^(edge|link|tie)?(value|strength|count|n|freq|frequency|score)$/,
];

const isZero = (field: string): boolean => isNumber(field) && Number(field.replace(',', '.')) === 0;

/** The weight in a field, which may be a dictionary of networkx. */
export function weightIn(field: string | undefined): string | undefined {
  return field?.[0] === '{' ? /['"]weight['"]: *(?:np\.\w+\()?([^,})]+)/.exec(field)?.[1] : field;
}

/** The column of the weights, if any, and a note if its zeros may have been misjudged. */
export function findWeights(table: Table, columns: LinkColumns): { column?: number; note?: string } {
  const { weightColumn, weights, layout } = table.request;
  const { ends, times, names, rows } = columns;
  if (weightColumn !== undefined) {
    return weightColumn === 'none' ? {} : { column: namedColumn(table, columns, weightColumn, ends) };
  }
  const values = (column: number): string[] => columnOf(rows, column).filter(Boolean);
  const width = rows.reduce((most, { fields }) => Math.max(most, Math.min(fields.length, 30)), 3);
  const others = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !ends.includes(column) && !times?.includes(column) && names[column] !== '',
  );
  for (const name of WEIGHT_NAMES) {
    const column = others.find((each) => name.test(plainName(names[each] ?? '')));
    if (column !== undefined) return { column };
  }
  const isWeight = (value: string): boolean => isNumber(value) || value[0] === '{';
  const numeric = others.filter((column) => column > ends[1] && shareOf(values(column), isWeight) > 0.5);
  if (weights.least !== undefined) {
    if (numeric.length <= 1 || (names.length === 0 && numeric[0] === 2)) return { column: numeric[0] };
    throw table.file.error(undefined, `several columns hold numbers. Name the weight with ${option('weightColumn')}.`);
  }
  const [column] = numeric;
  if (column === undefined) return {};
  const cells = values(column);
  if (cells[0][0] === '{') return { column };

  // Times, layers and kinds start from 0 too. They are in order or all equal, or the same pair comes up under several.
  const pairs = rows.map(({ fields }) => ends.map((end) => fields[end]));
  const nodeCount = new Set(pairs.flat()).size;
  const ordered = cells.every((cell, row) => row === 0 || Number(cell) >= Number(cells[row - 1]));
  const [first, second] = tally(pairs.map(([source]) => source)).values();
  const listsAllPairs =
    nodeCount > 3 &&
    (table.whole
      ? rows.length >= (nodeCount * (nodeCount - 1)) / 2
      : first >= nodeCount - 1 && second >= nodeCount - 2);
  const repeated = agreements(pairs.map(String)) > rows.length / 20;
  const clock = (ordered && rows.length > 3 && !listsAllPairs) || cells.every(isZero) || repeated;
  const usualPlace = names.length === 0 && column === 2 && layout !== 'contacts';
  const taken = !clock && (usualPlace || (listsAllPairs && numeric.length === 1));
  const note = taken
    ? `Column ${column + 1} was read as the weight; if it is not, give ${settings({ weightColumn: 'none' })}.`
    : `Rows with 0 in column ${column + 1} were kept; if that is a weight, give ${settings({ weightColumn: column + 1 })}.`;
  return { column: taken ? column : undefined, note: cells.some(isZero) ? note : undefined };
}
