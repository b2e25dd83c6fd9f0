import type { SimulatedEvent } from './events.js';
import type { Method, ScheduleStep } from './options.js';

/** The paper's closures. A ratio whose denominator vanishes is reported as 0. */
export interface Motifs {
  alpha: number;
  beta: number;
  gamma: number;
  delta: number;
  epsilon: number;
  zeta: number;
}

export interface Observables {
  /** The share of the nodes in each state. */
  nodes: Record<string, number>;
  /** Links per node of the whole network, keyed "A-B" in the declared order of states, each link counted once. */
  links: Record<string, number>;
  /** For a model of two states. */
  motifs?: Motifs;
  /** In a time course of a model with named rules: how often the rules of each name have fired so far, per node. */
  counts?: Record<string, number>;
}

export interface Measured extends Observables {
  /** Standard errors of the mean, from two or more replicas. */
  errors?: Observables;
}

export interface Sample extends Measured {
  t: number;
}

/** How a simulation came to a stop: one state is left, or several that no longer interact. */
export interface Absorption {
  kind: 'consensus' | 'fragmentation' | 'frozen';
  t: number;
}

export interface Stats {
  method: Method;
  /** Wall time; for a simulation, of the dynamics alone. The only field that differs between equal calls. */
  seconds: number;
  /** Simulation: the events that changed something, over all replicas. */
  events?: number;
  replicas?: number;
  /** Simulation: how the run stopped, or the first replica that did. */
  absorbed?: Absorption;
  /** Simulation: one entry for each replica, null where it did not stop. */
  absorptions?: (Absorption | null)[];
  /** True for the paper's reduced equations. */
  reduced?: boolean;
  unknowns?: number;
  /** Evaluations of the right-hand side. */
  evaluations?: number;
  /** The multiplications that the solver counted: a cost that is the same on every machine. */
  operations?: number;
  maxDegree?: number;
  /** The largest share of nodes that sat at the cut-off, or 0 where no degree could pass it. */
  massAtCutoff?: number;
  order?: number;
  /** An estimate of the largest truncation error in a reported number. */
  error?: number;
  /** Things the user should know before trusting the result. */
  warnings?: string[];
}

/** Whether the numbers of a result, a sweep or a curve are random, and so have seeds and standard errors. */
export function isSimulated({ method }: { method?: Method }): boolean {
  return method === 'simulation';
}

/** What a result was computed from, as plain JSON. */
export interface Provenance {
  model: string;
  parameters: Record<string, number>;
  meanDegree: number;
  shares: Record<string, number>;
  /** The kind of start, in words. */
  start: string;
  nodes?: number;
  seed?: number | string;
  /** What a threshold or a branch was searched along. */
  varied?: { name: string; from: number; to: number };
  startTime?: number;
  /** In order of time. */
  schedule?: ScheduleStep[];
  /** The parameters from each time on at which a paused simulation was given new ones. */
  changes?: { t: number; parameters: Record<string, number> }[];
}

export interface Result {
  stats: Stats;
  provenance: Provenance;
}

/** The replicas that took off, where the others died out. */
export interface TakeOff {
  share: number;
  replicas: number;
}

export interface TimeCourse extends Result {
  series: Sample[];
  /** Simulation: present where some replicas died out early, with the mean of the others. */
  takeOff?: TakeOff & { series: Sample[] };
  /** Simulation: present with `events: true`. */
  events?: SimulatedEvent[];
}

export interface Stability {
  stable: boolean;
  /**
   * The eigenvalue with the largest real part, leaving out the zeros of conserved quantities, or the growth rate of an
   * absent state if that is larger.
   */
  leading: { re: number; im: number };
  /** Present where stability is unknown. A steady state then has neither field above, and a point of a branch has false and NaN. */
  undetermined?: true;
}

export interface SteadyState extends Measured, Result, Partial<Stability> {
  /** True where no rule can change a node's state any more. */
  absorbing: boolean;
  /**
   * Simulation of two states: A-B links / (2u(1 − u)), with u the share of A. It equals γ at equal shares, and is free
   * of the drift of u in a finite network.
   */
  driftFreeGamma?: number;
  driftFreeGammaError?: number;
  /** Simulation: present where some replicas died out, with the mean of the others. */
  takeOff?: TakeOff & Measured;
}

export interface Estimate {
  value: number;
  uncertainty: number;
}

export interface Threshold extends Result, Estimate {
  /** Where a trace of activity can first spread, or where activity that has set in stops. Under hysteresis they differ. */
  kind: 'invasion' | 'persistence';
  /** Present where this is the value at which that state's growth rate is 0. */
  invader?: string;
  /** The interval's further thresholds, if it has any. */
  others?: Estimate[];
  /** Under hysteresis, by the equations: the value up to which the active state lasts. */
  fold?: Estimate;
}

export interface BranchPoint extends Observables, Stability {
  value: number;
  /** True on the line of absorbing states, which is a curve of its own: before or after the active one in `points`. */
  absorbing: boolean;
}

export interface SpecialPoint extends Observables {
  value: number;
  /** How far `value` may be from that of the equations. */
  uncertainty?: number;
  /** At a threshold: the absent state that can invade on one side of it. */
  invader?: string;
}

export interface Branch extends Result {
  vary: string;
  /** In order along the branch, so `value` turns back at a fold. */
  points: BranchPoint[];
  folds: SpecialPoint[];
  /** Where the branch meets the absorbing states or loses a state, and then where an absent state can invade. */
  thresholds: SpecialPoint[];
  /** Hopf points, where oscillations set in. */
  oscillations: (SpecialPoint & { frequency: number })[];
  /** Where it changes stability as another branch crosses it, as a symmetric state does at a pitchfork. */
  crossings?: SpecialPoint[];
  /** The start's own residents, without the one state that spreads among them, and where it can invade. */
  residents?: { points: BranchPoint[]; thresholds: SpecialPoint[] };
}

/** The largest distance at any time in each node share and link density. */
export interface Distances {
  nodes: Record<string, number>;
  links: Record<string, number>;
}

/** How far the theory can be trusted, from the steps between pair, ode and linked. It is an estimate, and no bound. */
export interface Trust {
  /** The expected error of the linked closure in any share or link density. That of the ODEs is about twice this. */
  error: number;
  /** False where `error` means little: the steps do not shrink, a given network is small or not random, or the simulation disagrees. */
  reliable: boolean;
  pairToOde: Distances;
  odeToLinked: Distances;
  /** All this in words. */
  verdict: string;
}

export interface Comparison {
  /** One time course for each method that applied, at the same times. */
  courses: TimeCourse[];
  reference: Method;
  /** For each other method, its largest distance from the reference in each node share and link density. */
  differences: { method: Method; nodes: Record<string, number>; links: Record<string, number> }[];
  skipped: { method: Method; reason: string }[];
  /** Present where pair, ode and linked all gave a result. */
  trust?: Trust;
}

/** How a rare state grows among the others. */
export interface Invasion extends Result {
  invader: string;
  /** The rate at which the infected multiply, or fade if it is negative, while they are few. */
  growthRate: number;
  /** R₀: the new cases that one case leads to. It is given where a case never returns to the state that it came from. */
  reproductionNumber?: number;
  /** Simulation: the standard errors of those two. */
  growthRateError?: number;
  reproductionNumberError?: number;
  /** The steady state of the others, which the invader meets. */
  resident: Observables;
}

/** A lasting oscillation. `series` holds one period, from t = 0. */
export interface Oscillation extends TimeCourse {
  period: number;
  /** Each observable's mean over a period, and its range. */
  mean: Observables;
  min: Observables;
  max: Observables;
}
