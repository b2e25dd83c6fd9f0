import type { Interval, Method, RunOptions, SteadyOptions } from '../problem/options.js';
import type { SteadyState, Threshold, TimeCourse } from '../problem/results.js';
import type { Model } from '../model/format/types.js';

export const MEASURES = ['run', 'steady', 'threshold'] as const;
export type Measure = (typeof MEASURES)[number];

export interface MeasureResults {
  run: TimeCourse;
  steady: SteadyState;
  threshold: Threshold;
}

/** The values of one varied quantity. A range includes `to` where a step lands on it. */
export type Axis = readonly number[] | { from: number; to: number; step: number };

/** One point of the grid: the value of each varied quantity. */
export type Point = Record<string, number>;

export interface SweepProgress {
  /** Runs that are settled, the cached and the failed among them. */
  done: number;
  total: number;
  cached: number;
  failed: number;
  /** Absent until a run has finished. */
  secondsLeft?: number;
}

export interface SweepOptions<M extends Measure = Measure> extends Omit<RunOptions, 'events'>, SteadyOptions {
  /** The grid: parameters of the model, `meanDegree`, `nodes`, `order` or `maxDegree`. By default, a single point. */
  vary?: Readonly<Record<string, Axis>>;
  /** The function that is called at each point. Default 'run', where `until` alone reports just the end time. */
  measure?: M;
  /** With the measure 'threshold': the quantity and the interval to search. */
  interval?: Interval;
  /** Default: one for each core. */
  workers?: number;
  /** The folder of finished runs, or false to keep none. Default: TRIPLE_JUMP_STORE, or else .triple-jump/store. */
  store?: string | false;
  /** Stops the workers. Finished runs stay in the store. */
  signal?: AbortSignal;
  onProgress?: (progress: SweepProgress) => void;
}

/** Where a run sits in its sweep. */
export interface RunPlace {
  at: Point;
  /** Simulation: the `firstReplica` that repeats this run. */
  replica?: number;
  /** Simulation: the `seed` that repeats this run. */
  seed?: number | string;
}

export interface SweepRun<Result> extends RunPlace {
  result: Result;
}

export interface SweepFailure extends RunPlace {
  message: string;
}

export interface SweepWarning {
  message: string;
  points: Point[];
  /** How many runs gave it. One about a point's mean counts once. */
  runs: number;
}

/** One run at one time, keyed by the names of the CSV columns. Null stands for an empty cell. */
export type SweepRow = Record<string, number | string | boolean | null>;

/**
 * One point at one time, over its replicas. The quantities are `nodes.A`, `links.A-B`, `counts.NAME`, `alpha` to `zeta` and
 * `driftFreeGamma`, or for a threshold `value` and `uncertainty`.
 */
export interface SweepSummary {
  at: Point;
  t?: number;
  replicas: number;
  mean: Record<string, number>;
  /** Standard errors of the means. A quantity that has none, as in a deterministic method, is absent. */
  error: Record<string, number>;
}

/** What a sweep was computed from, as plain JSON. It holds no date, so equal sweeps have equal provenance. */
export interface SweepProvenance {
  /** The name of the model. */
  model: string;
  definition: Model;
  /** The parameters that were not varied. */
  parameters: Record<string, number>;
  measure: Measure;
  method: Method;
  vary: Record<string, number[]>;
  replicas: number;
  /** Simulation: the seed from which each point's own is derived. */
  seed?: number | string;
  /** The other options that every run shared. A network or a table of states appears as the SHA-256 of its contents. */
  options: Record<string, unknown>;
  version: string;
  /** The SHA-256 of the code that computed the runs. */
  engine: string;
}

export interface Sweep<M extends Measure = Measure> {
  /** The names of the varied quantities. The last one changes fastest. */
  varied: string[];
  measure: M;
  method: Method;
  provenance: SweepProvenance;
  rows: SweepRow[];
  summary: SweepSummary[];
  /** With the measure 'run': each point's time course, averaged over its replicas, with errors. */
  courses: (TimeCourse & { at: Point })[];
  runs: SweepRun<MeasureResults[M]>[];
  /** Each distinct warning of the runs. */
  warnings: SweepWarning[];
  failures: SweepFailure[];
}

/** A finished run as the store keeps it: the call, its result, and the code that computed it. */
export interface StoredRun {
  version: string;
  engine: string;
  measure: Measure;
  model: Model;
  options: Record<string, unknown>;
  result: MeasureResults[Measure];
}
