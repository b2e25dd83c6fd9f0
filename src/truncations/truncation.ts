import { ConvergenceError } from '../errors.js';
import type { Rates } from '../model/compile/events.js';
import type { MomentSystem } from '../moments/system.js';
import type { Expansion } from '../moments/terms.js';
import { Work } from '../numerics/work.js';
import type { MethodOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Stats } from '../problem/results.js';
import type { Start } from '../problem/start.js';

/** A state of the equations. */
export interface State {
  system: MomentSystem;
  y: Float64Array;
  /** For each kind, the factor by which it may be less accurate than the tolerance asks. */
  toleranceWeights?: readonly number[];
}

/** A state, with what is known of its truncation. */
export interface Solved extends State {
  massAtCutoff: number;
  error?: number;
}

/** How far a question has come: for its progress, and for its message if it fails. */
export interface Status {
  state?: State;
  t?: number;
  partial?(): ConvergenceError['partial'];
}

export interface TruncationRequest {
  create(request: TruncationRequest): Truncation;
  problem: Problem;
  options: MethodOptions;
  expansion: Expansion;
  /** These two are shared by all the truncations that serve one question. */
  work: Work;
  status: Status;
  /** Whether every class of node is wanted, and not only what the observables need. */
  wantsClasses?: boolean;
  /** Whether every system must also hold the starts of all smaller mean degrees. */
  variesMeanDegree?: boolean;
}

/** How to solve in one system, given the solution in the one before, and the numbers by which two solutions are compared. */
export type Convergence<Solution> = [
  solve: (system: MomentSystem, previous: Solution | undefined) => Solution,
  measure: (solution: Solution) => number[],
];

/** One way to make the endless hierarchy of equations finite: its systems, and the choice among them. */
export abstract class Truncation {
  readonly problem: Problem;
  readonly work: Work;
  readonly status: Status;
  readonly tolerance: number;
  /** What to try when it fails. */
  abstract readonly advice: string;
  /** Whether its systems are so small that any number of solutions is cheap. */
  readonly isCheap: boolean = false;
  /** Whether a solution at a large tolerance is a sound guide to the accurate one, and much cheaper. */
  readonly allowsRoughPass: boolean = true;
  /** Whether it conserves all that the model does, such as the share of each state among nodes without links. */
  readonly isConservative: boolean = true;

  constructor(readonly request: TruncationRequest) {
    ({ problem: this.problem, work: this.work, status: this.status } = request);
    this.tolerance = request.options.tolerance ?? (this.problem.model.states.length <= 2 ? 1e-6 : 1e-5);
  }

  /** The system to begin with, which holds the start. */
  abstract first(): MomentSystem;

  /** What a result says of its truncation. */
  abstract stats(solved: Omit<Solved, 'y'>): Partial<Stats>;

  /** A system of this truncation that holds all that `system` does, and perhaps another start too. */
  abstract containing(system: MomentSystem, start?: Start): MomentSystem;

  /**
   * Solves to the tolerance. One solution is enough where the error shows as flux at the boundary. Otherwise several are
   * compared, and `error` is their difference.
   */
  converge<Solution extends object>(...[solve]: Convergence<Solution>): Solution & { error?: number } {
    return solve(this.first(), undefined);
  }

  /** Where a result counts only once another level confirms it: the next one to try, or the one this many above. */
  finer?(system: MomentSystem, levels?: number): MomentSystem;

  /** The flux that the boundary of a state's system blocks, over what is allowed. Above 1 it must be expanded. */
  boundaryFlux?(state: State, t: number, rates: Rates): number;

  /**
   * The state in a system whose boundary has moved out. That system also holds `earlier`, which is moved in its place.
   * Unless this `isRepeat` of a call that did not move it far enough, it may also drop what has emptied.
   */
  expanded?(state: State, t: number, rates: Rates, earlier?: Float64Array, isRepeat?: boolean): State;

  /** The state in a much smaller system, if it fits into one. */
  pruned?(state: State, t: number, rates: Rates): State | undefined;

  /** The share of the nodes at the largest degree. */
  massAtCutoff?(state: State): number;

  /** Refuses at once a start that is too large for the memory. */
  checkStart?(): void;

  /** Ends an integration that the truncation has led astray. */
  checkStep?(state: State, t: number): void;

  /** A truncation with the same steady states and fewer unknowns, if there is one. */
  sparing?(): Truncation | undefined;

  /** The same truncation for another problem, or with other options. */
  varied(changes: Partial<TruncationRequest>): Truncation {
    return this.request.create({ ...this.request, ...changes });
  }

  withOptions(options: MethodOptions): Truncation {
    return this.varied({ options: { ...this.request.options, ...options } });
  }

  /** The start, in the first system or in this one. */
  begin(system = this.first()): State {
    return { system, y: system.initial(this.problem.start) };
  }

  solved(state: State): Solved {
    return { system: state.system, y: state.y, massAtCutoff: this.massAtCutoff?.(state) ?? 0 };
  }
}
