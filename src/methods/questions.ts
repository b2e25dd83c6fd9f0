// The questions that every method answers.
import { InputError } from '../errors.js';
import type { ModelSource } from '../model/format/types.js';
import type {
  BranchOptions,
  InvasionOptions,
  MethodOptions,
  RunOptions,
  SteadyOptions,
  ThresholdOptions,
} from '../problem/options.js';
import { provenanceOf } from '../problem/problem.js';
import { impliedInvader, poseInvasion } from '../problem/residents.js';
import type { Branch, Invasion, Oscillation, SteadyState, Threshold, TimeCourse } from '../problem/results.js';
import { typicalProblem } from '../problem/vary.js';
import { checkRequest, chosenMethod } from './request.js';
import { runFromStartTime } from './start-time.js';

/** The time course of a model from a start, by any method. */
export function run(model: ModelSource, options: RunOptions): TimeCourse {
  const { problem, solver } = checkRequest('run', model, options);
  const answer = problem.progress.whole(() => runFromStartTime(solver, problem, options));
  return { ...answer, provenance: provenanceOf(problem, solver.isStochastic) };
}

/** The steady state that a start approaches, by any method. */
export function steady(model: ModelSource, options: SteadyOptions = {}): SteadyState {
  const { problem, solver } = checkRequest('steady', model, options);
  const answer = problem.progress.whole(() => solver.steady(problem, options));
  return { ...answer, provenance: provenanceOf(problem, solver.isStochastic) };
}

/** The lasting oscillation that a start approaches: its period, and each observable's mean and range. */
export function oscillation(model: ModelSource, options: MethodOptions = {}): Oscillation {
  const { problem, solver } = checkRequest('oscillation', model, options);
  const answer = problem.progress.whole(
    () => solver.oscillation?.(problem, options) ?? cannotAnswer(options, 'a period'),
  );
  return { ...answer, provenance: provenanceOf(problem, solver.isStochastic) };
}

/** How a rare state grows among the others, once they have settled. */
export function invasion(model: ModelSource, options: InvasionOptions): Invasion {
  const { problem: posed, solver } = checkRequest('invasion', model, options);
  const problem = poseInvasion(posed, options.invader, options);
  const answer = problem.progress.whole(
    () => solver.invasion?.(problem, options) ?? cannotAnswer(options, 'an invasion'),
  );
  return { ...answer, provenance: provenanceOf(problem, solver.isStochastic) };
}

/** The value of a parameter at which the active steady state meets the absorbing ones, or at which an invader's growth rate is 0. */
export function threshold(model: ModelSource, options: ThresholdOptions): Threshold {
  const { problem: posed, solver } = checkRequest('threshold', model, options);
  const typical = typicalProblem(posed, options);
  const invader = options.invader ?? impliedInvader(typical, options);
  if (invader === undefined) {
    const answer = posed.progress.whole(() => solver.threshold(posed, options));
    const kind = solver.isStochastic ? 'persistence' : 'invasion';
    return { ...answer, kind, provenance: provenanceOf(posed, solver.isStochastic, options) };
  }
  const problem = poseInvasion(typical, invader, options);
  const answer = problem.progress.whole(
    () => solver.invasionThreshold?.(problem, options) ?? cannotAnswer(options, 'an invasion'),
  );
  return {
    ...answer,
    kind: 'invasion',
    invader,
    provenance: provenanceOf(
      { ...posed, start: { ...problem.start, degrees: posed.start.degrees } },
      solver.isStochastic,
      options,
    ),
  };
}

/** The steady states along an interval of a parameter, stable and unstable, with their folds, thresholds and Hopf points. */
export function branch(model: ModelSource, options: BranchOptions): Branch {
  const { problem, solver } = checkRequest('branch', model, options);
  const answer = problem.progress.whole(() => ({ vary: options.vary, ...solver.branch(problem, options) }));
  return { ...answer, provenance: provenanceOf(problem, solver.isStochastic, options) };
}

function cannotAnswer(options: MethodOptions, what: string): never {
  throw new InputError(`The method ${chosenMethod(options)} cannot measure ${what}. Use the method ode.`);
}
