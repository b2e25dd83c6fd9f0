import type { InitialStates, NetworkSource, Snapshot } from '../network/types.js';
import type { SimulatedEvent } from './events.js';
import type { Progress } from './progress.js';

export const METHODS = ['simulation', 'ode', 'taylor', 'characteristics', 'pair', 'linked'] as const;
export type Method = (typeof METHODS)[number];

/** The degrees of a random start. Poisson and regular ones take their mean from `meanDegree`. */
export type Degrees =
  'poisson' | 'regular' | { exponent: number; min?: number; max: number } | { probabilities: readonly number[] };

/** The parameters and the start, which mean the same in every method. */
export interface Setup {
  /** Replaces the model's own values. */
  parameters?: Readonly<Record<string, number>>;
  /** Default 4. */
  meanDegree?: number;
  /** Default 'poisson'. */
  degrees?: Degrees;
  /** The share of nodes in each state, assigned at random. Equal by default. */
  shares?: Readonly<Record<string, number>>;
  /** Start from this network in place of a random one. A snapshot brings its states with it. */
  network?: NetworkSource | Snapshot;
  /** With `network`: the state of each node, in place of `shares`. */
  states?: InitialStates;
  /** The size of a simulated random network. Default 10,000, or 100,000 for a steady state or a threshold. */
  nodes?: number;
  /** Default 1. */
  seed?: number | string;
}

export interface MethodOptions extends Setup {
  /** Default 'ode', or 'taylor' where an order is given. */
  method?: Method;
  /** Independent simulations to average. Default 1. */
  replicas?: number;
  /** The number of the first replica. Each number has its own random stream. Default 0. */
  firstReplica?: number;
  /** The Taylor order. By default it is raised until the answer settles. */
  order?: number;
  /** The cut-off of the ODEs. By default it is raised until the mass at it is negligible. */
  maxDegree?: number;
  /** The error that an automatic order or cut-off aims for. Default 1e-6, or 1e-5 with three or more states. */
  tolerance?: number;
  /** The budget of the equations, in seconds of a typical core. Default 400; 5 times that with `maxDegree`, and 10 for a threshold or a branch. */
  maxWork?: number;
  /** Solve the paper's reduced equations in place of the full ones (the symmetric voter model alone). */
  reduced?: boolean;
  /** Called a few times a second once the calculation has taken two seconds, in place of the usual display. */
  onProgress?(progress: Progress): void;
}

/** From the time `t` on these parameters hold, or at that time this share of the nodes in `from` is moved to `to`. */
export interface ScheduleStep {
  t: number;
  parameters?: Readonly<Record<string, number>>;
  move?: { from: string; to: string; share: number };
}

export interface RunOptions extends MethodOptions {
  /** Steps, or the path of a file of them. A sample at a step's time follows the step. */
  schedule?: readonly ScheduleStep[] | string;
  /** Simulation: logs each event to the CSV file at this path, to this function, or with true to the result's `events`. */
  events?: string | boolean | ((event: SimulatedEvent) => void);
  /** The time at the start, such as a snapshot's `t`. Rates, the schedule and all other times are on this clock. Default 0. */
  startTime?: number;
  /** The times to report, in place of `until` and `every`. */
  times?: readonly number[];
  until?: number;
  /** Default: a hundredth of the run. */
  every?: number;
}

export interface SteadyOptions extends MethodOptions {
  /** Simulation: the time that is discarded. Default half of `until`. */
  burnIn?: number;
  /** Simulation: the end of the averaging. By default it follows from how fast the run relaxes. */
  until?: number;
}

/** A parameter of the model, or 'meanDegree', and the interval to search. */
export interface Interval {
  vary: string;
  from: number;
  to: number;
}

export interface InvasionOptions extends SteadyOptions {
  /** The rare state. `shares` gives the others, by default all in the first state. */
  invader: string;
}

export interface ThresholdOptions extends SteadyOptions, Interval {
  /** Find where this state can first invade the others, in place of where activity ends. */
  invader?: string;
}

export interface BranchOptions extends MethodOptions, Interval {
  /** About how many points to report across the interval. Default 40, or 16 with three or more states or a mean degree above 12. */
  points?: number;
}

export type Task = 'run' | 'steady' | 'oscillation' | 'invasion' | 'threshold' | 'branch';
export type AnyOptions = Partial<RunOptions & ThresholdOptions & BranchOptions>;
