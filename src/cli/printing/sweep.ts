import { isSimulated } from '../../problem/results.js';
import { describePoint } from '../../sweep/grid.js';
import type { RunPlace, Sweep, SweepProvenance } from '../../sweep/types.js';
import { ONE_REPLICA, withError } from './results.js';
import { formatTable } from './table.js';

/** How many failures are spelt out. The provenance file has every one. */
const SHOWN = 5;

function atPlace({ definition }: SweepProvenance, { at, replica }: RunPlace, message: string): string {
  const place = [describePoint(at, definition), replica !== undefined && `replica ${replica}`]
    .filter(Boolean)
    .join(', ');
  return place === '' ? message : `${place}: ${message}`;
}

function firstFew(lines: string[]): string[] {
  return lines.length > SHOWN ? [...lines.slice(0, SHOWN), `and ${lines.length - SHOWN} more.`] : lines;
}

export function describeFailures({ runs, failures, provenance }: Sweep): string {
  const lines = firstFew(failures.map((failure) => atPlace(provenance, failure, failure.message)));
  const count = `${failures.length} of ${runs.length + failures.length} runs failed`;
  return [`${count}. The same command tries them again.`, ...lines].join('\n  ');
}

/** The means for people: without the motifs, which would not fit a terminal. */
export function summaryTable({ varied, summary, measure, provenance }: Sweep): string {
  const rough = measure === 'steady' && isSimulated(provenance) && provenance.replicas === 1 ? ONE_REPLICA : undefined;
  const quantities = Object.keys(summary[0].mean).filter((name) =>
    /\.|^(value|uncertainty|driftFreeGamma)$/.test(name),
  );
  const rows = summary.map(({ at, t, mean, error }) => [
    ...varied.map((name) => String(at[name])),
    ...(t === undefined ? [] : [String(t)]),
    ...quantities.map((name) => withError(mean[name], error[name], rough?.digits)),
  ]);
  const table = formatTable([[...varied, ...(summary[0].t === undefined ? [] : ['t']), ...quantities], ...rows]);
  return rough ? `${table}\n\n${rough.note}` : table;
}
