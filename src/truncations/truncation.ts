import { LIMITS } from '../limits.js';
import type { Rates } from '../model/compile/events.js';
import type { MomentSystem } from '../moments/system.js';
import type { Expansion } from '../moments/terms.js';
import type { Work } from '../numerics/work.js';
import type { MethodOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Stats } from '../problem/results.js';
import type { Start } from '../problem/start.js';

/** A state of the equations. */
export interface State {
  system: MomentSystem;
  y: Float64Array;
  /** For each kind, the factor by which it may be less accurate than the tolerance asks. */
  leniency?: readonly number[];
}

/** A state, with what is known of its truncation. */
export interface Solved extends State {
  massAtCutoff: number;
  error?: number;
}

export type TruncationKind = (request: TruncationRequest) => Truncation;

export interface TruncationRequest {
  kind: TruncationKind;
  problem: Problem;
  options: MethodOptions;
  expansion: Expansion;
  /** Shared by all the truncations that serve one question. */
  work: Work;
  /** Whether every class of node is wanted, and not only what the observables need. */
  wantsClasses?: boolean;
  /** Whether every system must also hold the starts of all smaller mean degrees. */
  variesMeanDegree?: boolean;
}

/** One way to make the endless hierarchy of equations finite: its systems, and the choice among them. */
export abstract class Truncation {
  readonly problem: Problem;
  readonly work: Work;
  readonly tolerance: number;
  /** What to try when it fails. */
  abstract readonly advice: string;
  /** Whether the level is ours to raise. */
  readonly automatic: boolean = false;
  /** A series has no edge at which to watch its error. That shows only in a comparison of two levels. */
  readonly isSeries: boolean = false;
  /** Whether its systems are so small that any number of solutions is cheap. */
  readonly isCheap: boolean = false;
  /** The multiplications that one solution may take. */
  readonly workLimit: number = LIMITS.work;

  constructor(readonly request: TruncationRequest) {
    ({ problem: this.problem, work: this.work } = request);
    this.tolerance = request.options.tolerance ?? (this.problem.model.states.length <= 2 ? 1e-6 : 1e-5);
  }

  /** The system to begin with, which holds the start. */
  abstract first(): MomentSystem;

  /** What a result says of its truncation. */
  abstract stats(solved: Omit<Solved, 'y'>): Partial<Stats>;

  /** A system of this truncation that holds all that `system` does, and perhaps another start too. */
  abstract holding(system: MomentSystem, start?: Start): MomentSystem;

  /** For a series: the next level to try, or the one that is this many above. */
  finer?(system: MomentSystem, levels?: number): MomentSystem;

  /** How hard a state presses on the edge of its system, which must be enlarged above 1. */
  pressure?(state: State, t: number, rates: Rates): number;

  /**
   * The state in a system with room where it presses. That system also holds `earlier`, which is moved in its place.
   * Unless this `isRepeat` of a call that did not make enough room, it may also drop what has emptied.
   */
  enlarged?(state: State, t: number, rates: Rates, earlier?: Float64Array, isRepeat?: boolean): State;

  /** The state in a much smaller system, if it fits into one. */
  trimmed?(state: State, t: number, rates: Rates): State | undefined;

  /** The share of the nodes at the largest degree. */
  massAtCutoff?(state: State): number;

  /** Refuses at once what could only run out of work. */
  checkAffordable?(duration: number): void;

  /** A truncation with the same steady states and fewer unknowns, if there is one. */
  sparing?(): Truncation | undefined;

  /** The same kind of truncation for another problem, or with other options. */
  varied(changes: Partial<TruncationRequest>): Truncation {
    return this.request.kind({ ...this.request, ...changes });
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
