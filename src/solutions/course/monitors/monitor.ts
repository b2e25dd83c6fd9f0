import type { Problem } from '../../../problem/problem.js';
import type { Step } from '../../../problem/schedule.js';

/** What a monitor sees of a trajectory. */
export interface Observed {
  readonly t: number;
  /** The logarithm of each kind's size, which is exact however rare the kind is. */
  readonly logs: readonly number[];
  /** With the rates that hold at present. */
  readonly problem: Problem;
}

/** Watches a trajectory, and may stop it by throwing. */
export interface Monitor {
  /** Is also called at the start, and may see one time twice. */
  afterStep(trajectory: Observed): void;
  beforeScheduled?(step: Step): void;
  warnings?(): string[];
}
