import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { jumpsWithNetwork } from '../model/rates/expression.js';
import { fullExpansion } from '../moments/derive.js';
import { Failure } from '../numerics/failure.js';
import { heap } from '../numerics/heap.js';
import { Work } from '../numerics/work.js';
import type { Interval, Method, MethodOptions } from '../problem/options.js';
import { basicStats, type Problem } from '../problem/problem.js';
import type { Stats } from '../problem/results.js';
import type { Solver } from '../problem/solver.js';
import { isParameter, typicalProblem } from '../problem/vary.js';
import { traceDiagram } from '../solutions/branch/diagram.js';
import { describeInvasion, findInvasionThreshold } from '../solutions/branch/invader.js';
import { Probes } from '../solutions/branch/probes.js';
import { findThreshold } from '../solutions/branch/threshold.js';
import { eventsWithMoves } from '../solutions/course/moves.js';
import { solveCourse } from '../solutions/course/samples.js';
import { solveCycle } from '../solutions/steady/cycle.js';
import { describeSteady } from '../solutions/steady/solve.js';
import { checkSpanOfRates, WIDEST_SPAN } from '../solutions/steady/time-scales.js';
import type { Solved, Truncation, TruncationKind, TruncationRequest } from '../truncations/truncation.js';
import { reducedExpansion } from '../voter/reduction.js';

/** A threshold or a branch solves the equations many times, and may take this many times the work of one solution. */
const SEARCH_EFFORT = 10;

const HELD_AT_A_JUMP =
  'A rate that jumps with a share or a density can hold the course at the jump, where no step is short enough. Smooth the jump, as with tanh, or use the method simulation.';

export function truncate(
  kind: TruncationKind,
  problem: Problem,
  options: MethodOptions,
  more: Partial<TruncationRequest> = {},
): Truncation {
  const { name, states } = problem.model;
  if (states.length > LIMITS.equationStates) {
    throw new InputError(
      `${name} has ${states.length} states, but the equations are limited to ${LIMITS.equationStates}. Use the method simulation.`,
    );
  }
  const expansion = options.reduced
    ? reducedExpansion(problem)
    : fullExpansion({ schema: problem.schema, events: eventsWithMoves(problem) });
  const truncation = kind({
    kind,
    problem,
    options,
    expansion,
    work: new Work(Infinity, () => problem.progress.update()),
    ...more,
  });
  truncation.work.limit = truncation.workLimit;
  return truncation;
}

/** Solves, and adds the statistics to the answer or the advice to the failure. */
export function answer<Found extends { solved: Omit<Solved, 'y'>; warnings?: string[] }>(
  method: Method,
  truncation: Truncation,
  solve: (truncation: Truncation) => Found,
): Omit<Found, 'solved' | 'warnings'> & { stats: Stats } {
  const began = performance.now();
  const { problem, work, request, advice } = truncation;
  try {
    const { solved, warnings = [], ...found } = solve(truncation);
    const { warnings: more = [], ...own } = truncation.stats(solved);
    const stats = {
      ...basicStats(problem, method, began, [...warnings, ...more]),
      ...(request.options.reduced && { reduced: true }),
      unknowns: solved.system.size,
      evaluations: work.evaluations,
      operations: work.spent,
      ...own,
    };
    return { ...found, stats };
  } catch (failure) {
    if (!(failure instanceof Failure) || failure.isFinding) throw failure;
    const isGivenOrder = truncation.isSeries && !truncation.automatic;
    const lead = isGivenOrder ? `The Taylor series of order ${request.options.order} did not converge. ` : '';
    const isHeld = failure.reason === 'out of work' && problem.expressions.some(jumpsWithNetwork);
    throw new Failure(failure.reason, `${lead}${failure.message} ${isHeld ? HELD_AT_A_JUMP : advice}`);
  } finally {
    heap.release();
  }
}

/** The method that solves the moment equations under this kind of truncation. */
export function equationSolver(method: Method, kind: TruncationKind): Solver {
  const sparing = (truncation: Truncation): Truncation => truncation.sparing?.() ?? truncation;
  const forSearch = (problem: Problem, options: MethodOptions & Interval): Truncation => {
    const truncation = truncate(kind, typicalProblem(problem, options), options, {
      variesMeanDegree: !isParameter(problem, options.vary),
    });
    truncation.work.limit *= SEARCH_EFFORT;
    return sparing(truncation);
  };
  return {
    isStochastic: false,
    check(task, problem, options, duration) {
      const truncation = truncate(kind, problem, options);
      (task === 'run' ? truncation : sparing(truncation)).checkAffordable?.(duration);
    },
    run: (problem, times, options) =>
      answer(method, truncate(kind, problem, options), (truncation) => {
        const solved = solveCourse(truncation, times);
        return { series: solved.series, solved, warnings: solved.warnings };
      }),
    steady: (problem, options) => answer(method, truncate(kind, problem, options), describeSteady),
    oscillation: (problem, options) => answer(method, sparing(truncate(kind, problem, options)), solveCycle),
    invasion: (problem, options) =>
      answer(method, sparing(truncate(kind, problem, options)), (truncation) => describeInvasion(truncation, problem)),
    invasionThreshold: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => findInvasionThreshold(truncation, problem, options)),
    threshold: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => {
        checkSpanOfRates(truncation.problem, WIDEST_SPAN.newton);
        return findThreshold(new Probes(truncation, options), options);
      }),
    branch: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => {
        checkSpanOfRates(truncation.problem, WIDEST_SPAN.newton);
        // A further state or a dense network multiplies the unknowns by about ten, and a diagram is read by eye.
        const isLarge = problem.model.states.length > 2 || truncation.problem.start.degrees.mean > 12;
        const points = options.points ?? (isLarge && !truncation.isCheap ? 16 : 40);
        return traceDiagram(new Probes(truncation, options), { ...options, points });
      }),
  };
}
