import { averageObservables } from '../problem/average.js';
import { isSimulated, type Stats, type SteadyState, type TimeCourse } from '../problem/results.js';
import { courseOfTakeOff, steadyOutcomes } from '../problem/take-off.js';
import { respell } from '../spelling.js';
import { ColumnNames } from './columns.js';
import type { Outcome } from './ledger.js';
import { type Plan, runCount } from './plan.js';
import { combine, type Reading, readings } from './quantities.js';
import { runPlace } from './runs.js';
import { parseRun } from './store.js';
import { replicasThatTookOff } from './take-off.js';
import type { StoredRun, Sweep, SweepProvenance, SweepRow, SweepRun, SweepSummary } from './types.js';
import { gatherWarnings, inputWarnings } from './warnings.js';

type Run = SweepRun<StoredRun['result']>;
type Parts = Pick<Sweep, 'rows' | 'summary' | 'courses' | 'runs' | 'failures'>;

/** What a row says of its run beside the measured quantities. The wall time stays out, as it is never the same twice. */
function diagnostics(result: Run['result'], t: number | undefined): SweepRow {
  const { events, absorbed, order, maxDegree, massAtCutoff, error } = result.stats;
  const stopped = absorbed && (t === undefined || absorbed.t <= t) ? absorbed : undefined;
  const cells = {
    ...(isSimulated(result.stats) &&
      !('value' in result) && { 'absorbed.kind': stopped?.kind ?? null, 'absorbed.t': stopped?.t ?? null }),
    ...('absorbing' in result && { 'stats.absorbing': result.absorbing, 'stats.stable': result.stable }),
    'stats.events': events,
    'stats.order': order,
    'stats.maxDegree': maxDegree,
    'stats.massAtCutoff': massAtCutoff,
    'stats.error': error,
  };
  return Object.fromEntries(Object.entries(cells).filter(([, value]) => value !== undefined)) as SweepRow;
}

function tidyRow(names: ColumnNames, { at, replica, seed, result }: Run, { t, values }: Reading): SweepRow {
  const row: SweepRow = {};
  for (const [name, value] of Object.entries(at)) row[names.parameter(name)] = value;
  if (replica !== undefined) row.replica = replica;
  if (seed !== undefined) row.seed = seed;
  if (t !== undefined) row.t = t;
  for (const [name, value] of Object.entries(values)) row[names.quantity(name)] = value;
  row.method = result.stats.method;
  return Object.assign(row, diagnostics(result, t));
}

function averageCourses(courses: TimeCourse[]): TimeCourse {
  const [first] = courses;
  if (courses.length === 1) return first;
  const total = (field: 'seconds' | 'events'): number => courses.reduce((sum, { stats }) => sum + stats[field]!, 0);
  const absorptions = courses.map(({ stats }) => stats.absorbed ?? null);
  const absorbed = absorptions.find(Boolean);
  const warnings = [...new Set(courses.flatMap(({ stats }) => stats.warnings ?? []))];
  const stats: Stats = {
    method: first.stats.method,
    seconds: total('seconds'),
    events: total('events'),
    replicas: courses.length,
    absorptions,
    ...(absorbed && { absorbed }),
    ...(warnings.length > 0 && { warnings }),
  };
  const series = first.series.map(({ t }, at) => ({ t, ...averageObservables(courses.map((one) => one.series[at])) }));
  return { series, stats, provenance: first.provenance };
}

function summarise(runs: Run[], readingsByRun: Reading[][]): SweepSummary[] {
  const replicas = runs.reduce((sum, { result }) => sum + (result.stats.replicas ?? 1), 0);
  return readingsByRun[0].map(({ t }, sample) => ({
    at: runs[0].at,
    ...(t !== undefined && { t }),
    replicas,
    ...combine(readingsByRun.map((list) => list[sample])),
  }));
}

function describe(plan: Plan): SweepProvenance {
  const { model, measure, axes, version, engine } = plan;
  const { method, parameters = {}, seed, replicas = plan.replicas?.count ?? 1, ...others } = plan.options;
  const isFixed = ([name]: [string, unknown]): boolean => !Object.hasOwn(axes, name) && name !== others.interval?.vary;
  const firstReplica = plan.replicas?.first || others.firstReplica;
  const options = Object.entries({ ...others, firstReplica, ...plan.inputs.digests });
  return {
    model: model.name,
    definition: model,
    parameters: Object.fromEntries(Object.entries(parameters).filter(isFixed)),
    measure,
    method,
    vary: axes,
    replicas,
    ...(seed !== undefined && { seed }),
    options: Object.fromEntries(options.filter((entry) => entry[1] !== undefined && isFixed(entry))),
    version,
    engine,
  };
}

/** Puts the outcomes in the order of the grid, whatever the order in which they came. */
export function assemble(plan: Plan, outcomes: Outcome[]): Sweep {
  const names = new ColumnNames();
  const parts: Parts = { rows: [], summary: [], courses: [], runs: [], failures: [] };
  for (const [point, at] of plan.points.entries()) {
    const runs: Run[] = [];
    for (let index = point; index < runCount(plan); index += plan.points.length) {
      const outcome = outcomes[index];
      if ('run' in outcome) runs.push({ ...runPlace(plan, index), result: parseRun(outcome.run).result });
      else parts.failures.push({ ...runPlace(plan, index), message: respell(outcome.failure) });
    }
    if (runs.length === 0) continue;
    const readingsByRun = runs.map(({ result }) => readings(result));
    const notes = inputWarnings(plan, runs[0].result.provenance);
    for (const [replica, run] of runs.entries()) {
      for (const note of notes) (run.result.stats.warnings ??= []).push(note);
      parts.runs.push(run);
      for (const reading of readingsByRun[replica]) parts.rows.push(tidyRow(names, run, reading));
    }
    for (const entry of summarise(runs, readingsByRun)) parts.summary.push(entry);
    const results = runs.map(({ result }) => result);
    const tookOff = replicasThatTookOff(plan.model, results);
    let mixed;
    if (tookOff && plan.measure === 'run') {
      const courses = (results as TimeCourse[]).map(({ series }) => series);
      const times = courses[0].map(({ t }) => t);
      mixed = courseOfTakeOff(tookOff, times, courses);
    }
    const { warning } = (plan.measure === 'steady' ? steadyOutcomes(tookOff, results as SteadyState[]) : mixed) ?? {};
    // The warning is the whole point's, and is kept with a run that ended.
    const ended = tookOff?.indexOf(false) ?? results.findIndex((result) => 'absorbing' in result && result.absorbing);
    if (warning) (results[ended].stats.warnings ??= []).push(warning);
    if (plan.measure === 'run')
      parts.courses.push({ at, ...averageCourses(results as TimeCourse[]), ...(mixed && { takeOff: mixed.takeOff }) });
  }
  const { method } = plan.options;
  const warnings = gatherWarnings(parts.runs);
  return {
    varied: Object.keys(plan.axes),
    measure: plan.measure,
    method,
    provenance: describe(plan),
    ...parts,
    warnings,
  };
}
