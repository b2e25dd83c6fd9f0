import { ConvergenceError } from '../../errors.js';
import { flatten } from '../../problem/observables.js';
import type { Measured, Result, Stats } from '../../problem/results.js';
import type { Arguments, Flag } from '../arguments/command.js';
import { formatTable } from './table.js';

export const JSON_FLAG: Record<string, Flag> = { json: { help: 'print one JSON value in place of a table' } };

/** How to print the time averages of one replica, whose error is unknown. */
export const ONE_REPLICA = {
  digits: 3,
  note: 'One replica gives no error, so even these digits may be noise. For standard errors, add --replicas 8.',
};

export function formatNumber(value: number, digits = 7): string {
  const rounded = Number(value.toPrecision(digits));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential() : String(rounded);
}

/** The name and the value of each observable, with its standard error where there is one. */
export function observableCells(
  measured: Measured,
  withMotifs = false,
  digits?: number,
): [name: string, value: string][] {
  const errors = flatten(measured.errors);
  const values = Object.entries(flatten(withMotifs ? measured : { ...measured, motifs: undefined }));
  return values.map(([name, value]) => [name.replace(/^(nodes|links)\./, ''), withError(value, errors[name], digits)]);
}

export function withError(value: number, error = 0, digitsWithoutError?: number): string {
  if (error === 0) return formatNumber(value, digitsWithoutError);
  const decimals = Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(error))));
  // Eight decimals would leave nothing of a value that is tiny and yet known.
  const isTiny = error < 1e-7 && Math.abs(value) < 1e-4 && Math.abs(value) > error;
  const digits = Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(error)) + 2;
  const shown = isTiny ? formatNumber(value, Math.min(7, digits)) : value.toFixed(decimals);
  return `${shown} ± ${error < 1e-4 ? error.toExponential(1) : error.toFixed(decimals)}`;
}

/** One row for each sample or point. `states` adds a last column. */
export function observableTable(
  heading: string,
  rows: readonly (Measured & ({ t: number } | { value: number }))[],
  states?: string[],
): string {
  return formatTable([
    [heading, ...observableCells(rows[0]).map(([name]) => name), ...(states ? ['state'] : [])],
    ...rows.map((row, at) => [
      'value' in row ? formatNumber(row.value) : String(row.t),
      ...observableCells(row).map(([, value]) => value),
      ...(states ? [states[at]] : []),
    ]),
  ]);
}

/** What a solver had found before it failed. In JSON it stands under `partial`, so that it cannot pass for an answer. */
export function printPartial(args: Arguments, partial: NonNullable<ConvergenceError['partial']>): void {
  const rows = partial.series ?? partial.points ?? [];
  if (args.has('json')) console.log(JSON.stringify({ partial }));
  else if (rows.length > 0)
    console.log(`${observableTable(partial.series ? 't' : args.required('vary'), rows)}\n\nThis is only a part.`);
}

function summarise(stats: Stats, extinct: boolean): string {
  const { method, seconds, events, absorptions, maxDegree, massAtCutoff, order, error } = stats;
  const stops = (absorptions ?? []).flatMap((stop) => stop ?? []);
  const kinds = extinct ? 'extinct' : [...new Set(stops.map(({ kind }) => kind))].join(' or ');
  return [
    `Method ${method}`,
    order !== undefined && `order ${order}`,
    error !== undefined && `error about ${formatNumber(error, 1)}`,
    maxDegree !== undefined &&
      (massAtCutoff ? `cut-off ${maxDegree} with mass ${formatNumber(massAtCutoff, 1)}` : `degrees up to ${maxDegree}`),
    events !== undefined && `${events} events`,
    stops.length > 0 &&
      (absorptions!.length === 1
        ? `${kinds} at t = ${formatNumber(stops[0].t, 5)}`
        : `${kinds} in ${stops.length} of ${absorptions!.length} replicas`),
    `${formatNumber(seconds, 2)} s`,
  ]
    .filter(Boolean)
    .join(', ');
}

/** `extinct` says that the model's absorbing states are those of an epidemic that has ended. */
export function printResult(args: Arguments, result: Result, forPeople: () => string, extinct = false): void {
  const idle = ['nodes', 'replicas', 'seed'].find((flag) => args.has(flag));
  if (idle && !args.has('method')) console.error(`Warning: --${idle} has no effect without --method simulation.`);
  for (const warning of result.stats.warnings ?? []) console.error(`Warning: ${warning}`);
  console.log(args.has('json') ? JSON.stringify(result) : `${forPeople()}\n\n${summarise(result.stats, extinct)}`);
}
