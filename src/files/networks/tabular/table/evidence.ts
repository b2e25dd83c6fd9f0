// Measures on the columns of a sample, from which the readings of a table make their scores.
import { overlap } from '../../../tables/delimiter.js';
import type { Row } from '../../../tables/rows.js';

/** What R, pandas and spreadsheets write for a missing value. */
export const MISSING = ['NA', 'NaN', 'nan', 'NULL', 'null', 'None', 'N/A', '#N/A', '<NA>'];

export const isInteger = (field: string | undefined): boolean => field !== undefined && /^-?\d+$/.test(field);
export const filled = ({ fields }: Row): string[] => fields.filter(Boolean);
export const columnOf = (rows: Row[], column: number): string[] => rows.map(({ fields }) => fields[column] ?? '');

export const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
export const allDiffer = (values: readonly unknown[]): boolean => new Set(values).size === values.length;

/** The sum of the points whose conditions hold. */
export function points(...items: [condition: unknown, points: number][]): number {
  return items.reduce((sum, [condition, value]) => sum + (condition ? value : 0), 0);
}

export function shareOf<Item>(items: readonly Item[], test: (item: Item, index: number) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

export function tally(values: readonly string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return counts;
}

/** The number of pairs of rows that agree in a column. */
export function agreements(values: readonly string[]): number {
  return [...tally(values).values()].reduce((sum, count) => sum + (count * (count - 1)) / 2, 0);
}

/**
 * The log-likelihood ratio that something is avoided, and so happens a tenth as often as chance would have it, against
 * chance. Both counts are taken to be Poisson.
 */
export function avoidance(observed: number, byChance: number): number {
  return 0.9 * byChance - Math.LN10 * observed;
}

/** The rows in which two columns are equal, and how many there would be if the columns were independent. */
export function coincidences(one: readonly string[], other: readonly string[]): [observed: number, byChance: number] {
  const counts = tally(other);
  const matches = one.reduce((sum, value) => sum + (value ? (counts.get(value) ?? 0) : 0), 0);
  return [one.filter((value, row) => value && value === other[row]).length, matches / Math.max(1, one.length)];
}

/** From 0 to 1, how far two columns seem drawn from one set of labels. */
export function likeness(one: readonly string[], other: readonly string[]): number {
  const shared = overlap(one, other);
  if (one.length < 1000 || !one.every(isInteger) || !other.every(isInteger)) return shared;
  // A sample of a large network meets few nodes twice, but their numbers span the same range.
  const [a, b] = [one, other].map((values) => Float64Array.from(new Set(values), Number).sort());
  const [lows, highs] = [0, -1].map((end) => [a.at(end)!, b.at(end)!]);
  const common = (Math.min(...highs) - Math.max(...lows)) / (Math.max(...highs) - Math.min(...lows));
  return Math.min(a.length, b.length) < 200 ? shared : Math.max(shared, 0.8 * common);
}
