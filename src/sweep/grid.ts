import { checkKeys, checkNumber, isRecord, quote } from '../checks.js';
import { InputError } from '../errors.js';
import type { Model } from '../model/format/types.js';
import { option, optionAsValue } from '../spelling.js';
import { digestJson } from './digest.js';
import type { Point } from './types.js';

/** Larger sweeps are refused before any work starts. Rows are runs × sample times. docs/sweeps.md lists these. */
export const SWEEP_LIMITS = { runs: 250_000, rows: 1_000_000, workers: 1024 } as const;

/** The options that can be varied, beside the model's parameters. */
const VARIABLE_OPTIONS = ['meanDegree', 'nodes', 'order', 'maxDegree'] as const;

export function checkSize(what: string, count: number, limit: number, remedy: string): void {
  if (count > limit) throw new InputError(`This sweep has ${count} ${what}, but the limit is ${limit}. ${remedy}`);
}

/** Writes numbers exactly as whole multiples of one power of ten, going by their shortest decimal forms. */
function onDecimalScale(numbers: number[]): { multiples: bigint[]; exponent: number } {
  const parts = numbers.map((number) => {
    const [mantissa, power] = number.toExponential().split('e');
    const [whole, fraction = ''] = mantissa.split('.');
    return { digits: BigInt(whole + fraction), power: Number(power) - fraction.length };
  });
  const exponent = Math.min(...parts.map(({ power }) => power));
  return { multiples: parts.map(({ digits, power }) => digits * 10n ** BigInt(power - exponent)), exponent };
}

/** Counts in decimals, so that 0.1 three times over is the 0.3 that a user types, and has its seed and stored runs. */
function rangeValues(name: string, range: Record<string, unknown>): number[] {
  checkKeys(`The range of ${name}`, range, ['from', 'to', 'step'], 'field');
  const [from, to, step] = ['from', 'to', 'step'].map((field) =>
    checkNumber(`"${field}" in the range of ${name}`, range[field]),
  );
  // The slack lets a step such as 1/3, which has no decimal form, still land on the end.
  const steps = (to - from) / step;
  const count = Math.floor(steps + 1e-9) + 1;
  if (step === 0 || steps < 0) {
    throw new InputError(`The step of ${name} is ${step}, which never leads from ${from} to ${to}.`);
  }
  checkSize(`values of ${name}`, count, SWEEP_LIMITS.runs, 'Take a larger step.');
  const { multiples, exponent } = onDecimalScale([from, step]);
  return Array.from({ length: count }, (_, index) =>
    index > 0 && Math.abs(steps - index) < 1e-9
      ? to
      : Number(`${multiples[0] + BigInt(index) * multiples[1]}e${exponent}`),
  );
}

function axisValues(name: string, axis: unknown): number[] {
  const list = ArrayBuffer.isView(axis) ? Array.from(axis as Float64Array) : axis;
  const given = isRecord(list) ? rangeValues(name, list) : list;
  if (!Array.isArray(given) || given.length === 0) {
    throw new InputError(
      `${option('vary')} gives ${name} as ${quote(axis)}, but needs a list of numbers or {from, to, step}.`,
    );
  }
  // A repeated value would repeat its random streams, and pass for more replicas than there are.
  const values = new Set<number>();
  for (const value of given) {
    if (values.has(value))
      throw new InputError(`${option('vary')} gives ${name} the value ${value} twice. Give each value once.`);
    values.add(checkNumber(`A value of ${name}`, value));
  }
  return [...values];
}

/** A varied quantity's name in a message. */
export function axisLabel(name: string, parameters: readonly string[]): string {
  return parameters.includes(name) ? name : optionAsValue(name);
}

/** The values along each axis. */
export function expandAxes(vary: unknown, parameters: readonly string[]): Record<string, number[]> {
  const label = (name: string): string => axisLabel(name, parameters);
  const known = [...new Set([...parameters, ...VARIABLE_OPTIONS])];
  const unknown = isRecord(vary) && Object.entries(vary).filter(([name]) => !known.includes(name));
  checkKeys(option('vary'), unknown ? Object.fromEntries(unknown) : vary, known.map(label), 'parameter');
  return Object.fromEntries(
    Object.entries(vary as object).map(([name, axis]) => [name, axisValues(label(name), axis)]),
  );
}

/** Every combination of values, with the last axis changing fastest. */
export function gridPoints(axes: Record<string, number[]>): Point[] {
  const count = Object.values(axes).reduce((product, values) => product * values.length, 1);
  checkSize('points', count, SWEEP_LIMITS.runs, 'Take a coarser grid.');
  return Object.entries(axes).reduce<Point[]>(
    (points, [name, values]) => points.flatMap((point) => values.map((value) => ({ ...point, [name]: value }))),
    [{}],
  );
}

/**
 * Depends on the point's values and not on its place, so that a grid can grow and keep its runs. 48 bits make equal
 * seeds unlikely in the largest grid, and still fit the 15 digits that a spreadsheet keeps.
 */
export function pointSeed(seed: number | string, point: Point): number | string {
  if (Object.keys(point).length === 0) return seed;
  return parseInt(digestJson([String(seed), point]).slice(0, 12), 16);
}

export function describePoint(point: Point, { parameters }: Model): string {
  return Object.entries(point)
    .map(([name, value]) => `${axisLabel(name, Object.keys(parameters))} = ${value}`)
    .join(', ');
}
