// Tables with one link in each row. Each pair of columns that could hold the ends is a reading.
import { type ColumnPair, plainName } from '../../../tables/column-names.js';
import { isNumber, type Row } from '../../../tables/rows.js';
import { agreements, avoidance, clamp, coincidences, columnOf, likeness, shareOf } from '../table/evidence.js';
import type { Reading, Table } from '../table/table.js';
import { ListComments } from './comments.js';
import { findHeading, type Heading } from './header.js';
import { readLinks } from './read.js';
import { findTimes } from './times.js';

const MAX_COLUMNS = 12;
/** What it adds to a pair's score that the header names it, surely (source, target) or not (node1, node2). */
export const NAMED = { surely: 10, perhaps: 6 };
/** The score of a pair of columns that are cells of a matrix. */
const CELLS = -8;

export interface PairReading extends Reading {
  /** The part of the score that comes from the values, and not from the header or the columns' places. */
  evidence: number;
}

const gcd = (a: number, b: number): number => (b ? gcd(b, a % b) : a);

/** One column of the sample, and what it looks like. */
class Column {
  readonly values: string[];
  readonly distinct: Set<string>;
  readonly numeric: boolean;
  readonly text: boolean;
  readonly fractional: boolean;
  readonly ascending: boolean;
  /** Dates, or ascending seconds since 1970, or ascending ticks of 20 seconds, as SocioPatterns has, or of minutes. */
  readonly clock: boolean;
  /** The share of values that are empty, 0 or 1. */
  readonly binary: number;

  constructor(rows: Row[], column: number) {
    const values = (this.values = columnOf(rows, column));
    const share = (pattern: RegExp): number => shareOf(values, (value) => pattern.test(value));
    this.distinct = new Set(values);
    this.numeric = shareOf(values, isNumber) > 0.9;
    this.text = shareOf(values, isNumber) < 0.1;
    this.fractional = share(/^-?\d*[.,]\d*[1-9]\d*$/) > 0.5;
    this.binary = share(/^([01]([.,]0+(e\+0+)?)?|true|false|)$/i);
    const numbers = this.numeric ? values.map(Number) : [];
    this.ascending = this.distinct.size > 2 && numbers.every((value, row) => !(value < numbers[row - 1]));
    const tick = numbers.every(Number.isSafeInteger)
      ? numbers.reduce((step, value) => gcd(step, Math.abs(value - numbers[0])), 0)
      : 0;
    const ticks =
      this.ascending && ((tick > 0 && tick % 20 === 0 && this.distinct.size > 4) || share(/^1\d{9}$/) === 1);
    this.clock = ticks || share(/^(\d{4}-\d\d-\d\d|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?:\d\d)\b/) > 0.9;
  }
}

/**
 * The two ends of links share their labels, are seldom equal, and seldom make the same pair twice. The `usual` columns
 * get the benefit of the doubt, since a network may have two modes, self-loops or a single hub.
 */
function endEvidence(one: Column, other: Column, usual: boolean): number {
  if (one.clock && !other.clock && likeness(one.values, other.values) < 0.2) return -4;
  if ((one.numeric && other.text) || (one.text && other.numeric)) return -2.5;
  if (one.fractional || other.fractional) return -1.5;
  const variety = Math.min(one.distinct.size, other.distinct.size);
  if (variety < 3) return usual ? -Number(other.distinct.size === 1) : -3;
  const rows = one.values.length;
  const [loops, loopsByChance] = coincidences(one.values, other.values);
  const repeats = agreements(one.values.map((value, row) => `${value}\n${other.values[row]}`));
  const repeatsByChance = (agreements(one.values) * agreements(other.values)) / ((rows * (rows - 1)) / 2);
  // A few kinds are shared by any two columns that hold them, and in a short table small numbers meet by accident.
  const trust = usual ? 1 : Math.min(1, variety / Math.min(rows, 8)) * (one.numeric ? rows / (rows + 15) : 1);
  return (
    trust * Math.min(4, 5 * likeness(one.values, other.values)) +
    (usual && loops > 3 * loopsByChance ? 0 : clamp(avoidance(loops, loopsByChance), usual ? -1 : -3, 5)) +
    clamp(avoidance(repeats, repeatsByChance), 0, 2)
  );
}

/** The share of the values of the less varied column that the other one has too. */
function containment(one: Column, other: Column): number {
  const [fewer, more] = [one.distinct, other.distinct].sort((a, b) => a.size - b.size);
  return shareOf([...fewer], (value) => more.has(value));
}

/** The log-odds that the ends are in these columns and not in the usual ones, before their values are compared. */
function placeOdds([one, other]: ColumnPair, columns: Column[], [first]: ColumnPair): number {
  if (columns[one].text) return -2;
  if (columns[first].text && columns[first + 1].text && !columns[first].clock) return -8;
  // Numbered ends stand around a kind of link, or after a time, a layer or an index, or after the two times of a spell.
  const between = columns[one + 1];
  if (one === first && other === one + 2 && between.text && between.distinct.size <= between.values.length / 4)
    return -2;
  if (other !== one + 1 || one <= first || one > first + 2) return -8;
  return (one === first + 1 ? -3 : -4.5) + Number(columns[one - 1].ascending);
}

/** "from" and "to" also head the dates of a link whose ends come first. */
function namesDates({ names, named }: Heading, columns: Column[]): boolean {
  const [from, to] = named!.columns;
  const dated =
    plainName(names[from]) === 'from' &&
    Math.min(from, to) > 1 &&
    columns[from]?.values.every((value) => !/^\p{L}/u.test(value));
  return dated && columns[0].text && endEvidence(columns[0], columns[1], false) > 1.5;
}

export function pairReadings(table: Table): PairReading[] {
  const { request } = table;
  const comments = new ListComments(table);
  for (const { text, line } of table.comments) comments.read(text, line);
  const heading = findHeading(table, comments);
  const width = table.head[heading.start]?.fields.length ?? 2;
  const rows = width > 2 ? table.sample(heading.start) : table.head.slice(heading.start);
  const columns = Array.from({ length: clamp(width, 2, MAX_COLUMNS) }, (_, column) => new Column(rows, column));
  const columnsAt = (ends: ColumnPair): Column[] => ends.map((end) => columns[end] ?? new Column(rows, end));

  const reading = (ends: ColumnPair, odds: number, usual = true): PairReading => {
    const times = findTimes(table, heading, ends, rows);
    const timed = times !== undefined && (times[0] < ends[0] || request.layout === 'contacts');
    const [one, other] = columnsAt(ends);
    const evidence = endEvidence(one, other, usual);
    const numbers = ends.map((column) => column + 1);
    return {
      layout: timed ? 'contacts' : 'edgelist',
      name: `${timed ? 'a contact list' : 'an edge list'} with its nodes in columns ${numbers.join(' and ')}`,
      options: { format: timed ? 'contacts' : undefined, columns: numbers },
      score: odds + evidence,
      evidence,
      conceivable: usual ? one.numeric && containment(one, other) >= 0.5 : evidence > (one.text ? 1 : 4),
      read: (advice) => readLinks(table, { ...heading, ends, times, rows }, advice),
    };
  };

  const { named, usual, usable } = heading;
  const [source, target] = columnsAt(named?.columns ?? usual);
  const cells =
    width > 4 && rows.length > 4 && target.binary > 0.8 && columns.slice(2).every(({ binary }) => binary > 0.5);
  if (comments.written) return [reading(named?.columns ?? usual, Infinity)];
  if (named && request.columns) return [reading(named.columns, cells ? CELLS : 0)];
  if (named && namesDates(heading, columns)) return [reading([0, 1], NAMED.perhaps), reading(named.columns, 0)];
  if (named) return [reading(named.columns, named.sure ? NAMED.surely : cells ? CELLS : NAMED.perhaps)];
  if (cells) return [reading(usual, Math.min(0, CELLS - endEvidence(source, target, true)))];
  // The lists of KONECT and SNAP have their ends in front.
  if (comments.declaresLinks) return [reading(usual, NAMED.perhaps)];

  const wantsTimes = request.layout === 'contacts' || request.window !== undefined;
  const readings = [reading(usual, 1.5 * containment(source, target) - (wantsTimes ? 3 : 0))];
  const candidates = usable.filter((column) => column < columns.length);
  for (const [at, one] of candidates.entries()) {
    for (const other of candidates.slice(at + 1)) {
      if (one === usual[0] && other === usual[1]) continue;
      if (columns[one].clock || columns[other].clock) continue;
      const sameKind = target.numeric === columns[other].numeric && !columns[other].fractional;
      const followsClock = source.clock && one === usual[1] && other === one + 1 && sameKind;
      if (!followsClock && likeness(columns[one].values, columns[other].values) < 0.2) continue;
      const rival = reading([one, other], placeOdds([one, other], columns, usual), followsClock);
      if (followsClock || (rival.evidence > 1 && rival.score > -2)) readings.push(rival);
    }
  }
  return readings;
}
