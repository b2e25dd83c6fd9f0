import { checkChoice, quote } from '../checks.js';
import { InputError } from '../errors.js';
import type { ScheduleStep } from '../problem/options.js';
import { isSimulated } from '../problem/results.js';
import type { Sweep, SweepSummary } from '../sweep/types.js';
import { describeWarnings } from '../sweep/warnings.js';
import type { PlotlyObject } from './figure.js';
import { listOf, unique } from './inputs.js';
import { defaultQuantities, sharesMove, withDriftFreeGamma, withIncidence } from './quantities.js';
import { scheduleWords, type Series, telling } from './series.js';

export function checkSweeps(given: Sweep | readonly Sweep[], who: string): Sweep[] {
  const sweeps = listOf(given, `${who} needs the result of sweep`, 'varied', 'summary');
  for (const { summary, failures } of sweeps) {
    if (summary.length === 0)
      throw new InputError(`${who}: no run of the sweep succeeded. ${failures?.[0]?.message ?? ''}`);
  }
  return sweeps;
}

/** The varied quantities that take more than one value. */
export function sweptNames({ varied, provenance }: Sweep): string[] {
  return varied.filter((name) => provenance.vary[name].length > 1);
}

/** The summary at the time `t`, or by default at the last time. */
function rowsAt({ summary }: Sweep, t: number | undefined): SweepSummary[] {
  const times = unique(summary.flatMap((row) => row.t ?? [])).sort((a, b) => a - b);
  if (t === undefined) return summary.filter((row) => row.t === times.at(-1));
  const time = times.find((candidate) => Math.abs(candidate - t) <= 1e-9 * Math.abs(t));
  if (time !== undefined) return summary.filter((row) => row.t === time);
  const known = times.length > 0 ? `the times ${quote(times)}` : 'no times';
  throw new InputError(`t is ${quote(t)}, but the sweep has ${known}.`);
}

/** A sweep as curves along `x`, one for each setting of whatever else was varied. A point that failed is a gap. */
export function sweepSeries(sweep: Sweep, x: string, t?: number): Series[] {
  const { varied, method, provenance } = sweep;
  checkChoice('x', x, sweep.measure === 'run' ? [...varied, 't'] : varied);
  const inTime = !varied.includes(x);
  const rows = inTime ? sweep.summary : rowsAt(sweep, t);
  const positions = unique(inTime ? rows.map((row) => row.t!) : provenance.vary[x]).sort((a, b) => a - b);
  const groups = new Map<string, { at: Record<string, number>; rows: Map<number, SweepSummary> }>();
  for (const row of rows) {
    const at = Object.fromEntries(Object.entries(row.at).filter(([name]) => name !== x));
    const key = JSON.stringify(at);
    if (!groups.has(key)) groups.set(key, { at, rows: new Map() });
    groups.get(key)!.rows.set(inTime ? row.t! : row.at[x], row);
  }
  const { meanDegree, shares, degrees, reduced, order, maxDegree, nodes, until } = provenance.options;
  return [...groups.values()].map(({ at, rows }) => {
    const points = positions.map((position) => rows.get(position));
    const means = points.map((row) => (!row ? {} : row.replicas > 1 ? row.mean : withDriftFreeGamma(row.mean)));
    const steps = provenance.options.schedule as ScheduleStep[] | undefined;
    return {
      method,
      system: {
        model: provenance.model,
        ...provenance.parameters,
        meanDegree,
        ...at,
        [x]: undefined,
        schedule: scheduleWords(steps),
      },
      details: { reduced, shares, degrees, order, maxDegree, nodes, until, seed: provenance.seed },
      x: positions,
      means: inTime ? withIncidence(positions, means) : means,
      steps: inTime ? steps : undefined,
      // A single threshold has no spread over replicas, but states its own uncertainty.
      errors: points.map((row) =>
        row?.mean.uncertainty ? { value: row.mean.uncertainty, ...row.error } : (row?.error ?? {}),
      ),
    };
  });
}

/** A threshold's value; or else the node shares, if they move by more than their noise; or else the active links. */
export function defaultSweepQuantities(sweeps: readonly Sweep[], series: readonly Series[]): string[] {
  if (sweeps[0].measure === 'threshold') return ['value'];
  const judged = telling(series);
  const [means, errors] = [judged.flatMap((one) => one.means), judged.flatMap((one) => one.errors)];
  const found = [...means.keys()].filter((index) => Object.keys(means[index]).length > 0);
  const points = found.map((index) => means[index]);
  const spread = (index: number, name: string): number =>
    Math.hypot(errors[found[0]][name], errors[found[index]][name]);
  const noisy = judged.some(isSimulated);
  const moving = sharesMove(points, (index, name) => (noisy ? Math.min(0.25, 5 * spread(index, name) || 0.1) : 0));
  return defaultQuantities(points, moving, true);
}

export function sweepProvenance(sweep: Sweep): PlotlyObject {
  const { provenance } = sweep;
  const failures = sweep.failures?.length || undefined;
  const warnings = describeWarnings(sweep);
  if (failures)
    warnings.push(`${failures} of the runs failed and are left out. The first: ${sweep.failures[0].message}`);
  // The model's rules and the engine's digest are bulky, and stay with the sweep.
  return {
    ...provenance,
    definition: undefined,
    engine: undefined,
    failures,
    ...(warnings.length > 0 && { warnings }),
  };
}
