import type {
  AnyOptions,
  BranchOptions,
  InvasionOptions,
  MethodOptions,
  RunOptions,
  SteadyOptions,
  Task,
  ThresholdOptions,
} from './options.js';
import type { Problem } from './problem.js';
import type { InvasionProblem } from './residents.js';
import type { Branch, Invasion, Oscillation, Result, SteadyState, Threshold, TimeCourse } from './results.js';

type Answer<Asked extends Result> = Omit<Asked, 'provenance'>;

/** One method: how it answers each question. methods/table.ts has a row for each. */
export interface Solver {
  /** Whether its results depend on the size of the network and on the seed. */
  isStochastic: boolean;
  /** Refuses a request that it cannot serve, without computing any of it. */
  check(task: Task, problem: Problem, options: AnyOptions): void;
  run(problem: Problem, times: readonly number[], options: RunOptions): Answer<TimeCourse>;
  steady(problem: Problem, options: SteadyOptions): Answer<SteadyState>;
  /** These three may be left out by a method that cannot answer them. */
  oscillation?(problem: Problem, options: MethodOptions): Answer<Oscillation>;
  invasion?(problem: InvasionProblem, options: InvasionOptions): Answer<Invasion>;
  invasionThreshold?(problem: InvasionProblem, options: ThresholdOptions): Omit<Answer<Threshold>, 'kind'>;
  threshold(problem: Problem, options: ThresholdOptions): Omit<Answer<Threshold>, 'kind'>;
  branch(problem: Problem, options: BranchOptions): Omit<Answer<Branch>, 'vary'>;
}
