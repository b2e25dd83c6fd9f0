// The ways in which a row can hold a node and its neighbours.
import { numbersColumns, plainName } from '../../../tables/column-names.js';
import type { Row } from '../../../tables/rows.js';
import { allDiffer, columnOf, filled, isInteger, MISSING, shareOf } from '../table/evidence.js';

export interface Splitter {
  /** Gives the node of a row, and then its neighbours. */
  split(fields: string[]): string[];
  /** Whether the neighbours share a cell. */
  packed?: boolean;
  /** Whether it cuts the first cell too, which may as well be a label of two words. */
  cutsNode?: boolean;
  /** Whether the header or the punctuation says that the rows are lists. */
  announced?: boolean;
}

const IN_CELL = [/;/, /,/, /\|/, /\s+/];
/** As in "a: b c" and "a -> b, c". */
const AFTER_NODE = /^([^{]+?)\s*(?::|->)(?:\s+|$)([^{]*)$/;
const MAX_COLUMNS = 12;

const isLabel = (field: string): boolean => field !== '' && field !== '-' && !MISSING.includes(field);
const listOf = (node: string, neighbours: string[]): string[] => [node, ...neighbours.filter(isLabel)];

/** The items of a cell, which may be a list as Python, JSON or R writes it. */
function itemsOf(cell: string, separator: RegExp): string[] {
  const inner = /^(?:\[|\{|c\()(.*)[\]})]$/s.exec(cell)?.[1];
  const items = (inner ?? cell).split(separator).map((item) => item.trim());
  return inner === undefined ? items : items.map((item) => item.replace(/^(['"])(.*)\1$/s, '$2'));
}

function afterColon(rows: Row[], joint: string): Splitter | undefined {
  const parts = (fields: string[]): string[] => AFTER_NODE.exec(fields.join(joint))?.slice(1) ?? [];
  if (rows.some(({ fields }) => parts(fields).length === 0)) return undefined;
  const nodes = new Set(rows.map(({ fields }) => parts(fields)[0]));
  const separator = [...nodes].some((node) => node.includes(' ')) ? /[\t,;]/ : /[\s,;]/;
  const split = (fields: string[]): string[] => {
    const [node = '', rest = ''] = parts(fields);
    return listOf(node, itemsOf(rest, separator));
  };
  // Labels such as "Alien: Covenant" have a colon too, but what follows it is no node.
  const neighbours = rows.flatMap(({ fields }) => split(fields).slice(1));
  const apart = rows.every(({ fields }) => fields[0].endsWith(':') || [':', '->'].includes(fields[1]));
  return (apart && separator.test(' ')) || shareOf(neighbours, (label) => nodes.has(label)) > 0.3
    ? { split, announced: true }
    : undefined;
}

/** One neighbour in each cell. Under a header, columns of traits such as age are left out. */
function inCells(rows: Row[], names: string[], own: number): Splitter {
  const nodes = new Set(columnOf(rows, own));
  // A data frame turns whole numbers into decimals in each column that has a gap.
  const numbered = [...nodes].every(isInteger);
  const nodeIn = (field = ''): string => (numbered && field.endsWith('.0') ? field.slice(0, -2) : field);
  const stems = names.map((name) => /^(.*\D)\d+$/.exec(plainName(name))?.[1]);
  const stem = stems.find((each, column) => column !== own && each && stems.lastIndexOf(each) > column);
  if (stem) {
    // A survey numbers its columns, as friend1 to friend5, and may fill the places that were left empty with 0.
    const family = [...stems.keys()].filter((column) => column !== own && stems[column] === stem);
    const isNamed = (field: string): boolean => field !== '' && (field !== '0' || nodes.has('0'));
    const split = (fields: string[]): string[] =>
      listOf(fields[own], family.map((column) => nodeIn(fields[column])).filter(isNamed));
    return { split, announced: family.length > 2 };
  }
  const isTrait = names.map((_, column) => {
    const cells = columnOf(rows, column).filter(isLabel);
    return cells.length > rows.length / 2 && shareOf(cells, (cell) => nodes.has(nodeIn(cell))) < 0.3;
  });
  const hasTraits = isTrait.slice(own + 1).includes(false);
  return {
    split: (fields) =>
      listOf(fields[own], fields.filter((_, at) => at > own && !(hasTraits && isTrait[at])).map(nodeIn)),
  };
}

function inOneCell(rows: Row[], own: number, column: number): Splitter[] {
  const nodes = new Set(columnOf(rows, own));
  return IN_CELL.flatMap((separator) => {
    const lists = columnOf(rows, column).filter((cell) => separator.test(cell));
    // A cell that is itself a node is one label, whatever it holds.
    if (lists.length === 0 || lists.some((cell) => nodes.has(cell))) return [];
    return [
      { split: (fields: string[]) => listOf(fields[own], itemsOf(fields[column] ?? '', separator)), packed: true },
    ];
  });
}

/** The column of each row's own node. A form puts a time or an address before it, and pandas and R an index. */
function ownColumn(rows: Row[], names: string[]): number {
  if (numbersColumns(names)) return 0;
  const usual = Number(names[0] === '' && names.length > 2);
  const mentions = names.slice(0, MAX_COLUMNS).map((name, column) => {
    const labels = columnOf(rows, column);
    if (column !== usual && !(name && labels.every(isLabel) && allDiffer(labels))) return 0;
    const nodes = new Set(labels);
    const others = rows.flatMap(({ fields }) => fields.filter((_, at) => at !== column && names[at]));
    return others.flatMap((cell) => itemsOf(cell, /[;,|]/)).filter((item) => nodes.has(item)).length;
  });
  const most = Math.max(...mentions);
  return most > rows.length && most > 2 * mentions[usual] ? mentions.indexOf(most) : usual;
}

/** `names` is the header, if there is one. `blanks` says whether the rows were parted at blanks. */
export function findSplitters(rows: Row[], names: string[], blanks: boolean): Splitter[] {
  const colon = afterColon(rows, blanks ? ' ' : '\t');
  if (colon) return [colon];
  const own = ownColumn(rows, names);
  const hasTwo = rows.every((row) => filled(row).length < 3);
  const cells = names.length > 0 ? [...names.keys()].filter((at) => at !== own && at < MAX_COLUMNS) : hasTwo ? [1] : [];
  const splitters = [inCells(rows, names, own), ...cells.flatMap((column) => inOneCell(rows, own, column))];
  if (names.length > 0 || rows.some(({ quoted }) => quoted)) return splitters;
  // In "a b,c,d" the node has a separator of its own, whichever of the two was taken for the delimiter.
  const mixed = [/[,;|]/, /[\s,;|]+/].filter((separator) => columnOf(rows, 0).some((cell) => separator.test(cell)));
  const atEvery = (separator: RegExp): Splitter => ({
    split: (fields) => fields.flatMap((field) => itemsOf(field, separator)).filter(isLabel),
    packed: true,
    cutsNode: true,
  });
  return [...splitters, ...mixed.map(atEvery)];
}
