import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { fullExpansion } from '../moments/derive.js';
import { Failure } from '../numerics/failure.js';
import { heap } from '../numerics/heap.js';
import { SECOND, Work } from '../numerics/work.js';
import type { Interval, Method, MethodOptions } from '../problem/options.js';
import { basicStats, type Problem } from '../problem/problem.js';
import type { Stats } from '../problem/results.js';
import type { Solver } from '../problem/solver.js';
import { isParameter, typicalProblem } from '../problem/vary.js';
import { traceDiagram } from '../solutions/branch/diagram.js';
import { findInvasionThreshold } from '../solutions/branch/invasion-threshold.js';
import { Scan } from '../solutions/branch/scan.js';
import { findThreshold, hysteresisOfInvader } from '../solutions/branch/threshold.js';
import { solveCourse } from '../solutions/course/samples.js';
import { eventsWithMoves } from '../solutions/course/schedule.js';
import { describeInvasion } from '../solutions/steady/residents.js';
import { solveCycle } from '../solutions/steady/cycle.js';
import { describeSteady } from '../solutions/steady/solve.js';
import { checkSpanOfRates, WIDEST_SPAN } from '../solutions/steady/time-scales.js';
import type { Solved, Truncation, TruncationRequest } from '../truncations/truncation.js';
import { reducedExpansion } from '../voter/reduction.js';
import { explained } from './advice.js';

/** The default budget in seconds, and its factors: a given cut-off may be far larger than need be, and a search solves many times. */
const BUDGET = { seconds: 400, givenCutoff: 5, search: 10 };

export function truncate(
  create: TruncationRequest['create'],
  problem: Problem,
  options: MethodOptions & Partial<Interval>,
  more: Partial<TruncationRequest> = {},
): Truncation {
  const { name, states } = problem.model;
  if (states.length > LIMITS.equationStates) {
    throw new InputError(
      `${name} has ${states.length} states, but the equations are limited to ${LIMITS.equationStates}. Use the method simulation.`,
    );
  }
  const { reduced, maxDegree, vary, maxWork } = options;
  const expansion = reduced
    ? reducedExpansion(problem)
    : fullExpansion({ schema: problem.schema, events: eventsWithMoves(problem) });
  const seconds = maxWork ?? BUDGET.seconds * (maxDegree ? BUDGET.givenCutoff : 1) * (vary ? BUDGET.search : 1);
  const work = new Work(seconds * SECOND, () => problem.progress.update());
  return create({ create, problem, options, expansion, work, status: {}, ...more });
}

/** Solves, and adds the statistics to the answer or the advice to the failure. */
export function answer<Found extends { solved: Omit<Solved, 'y'>; warnings?: string[] }>(
  method: Method,
  truncation: Truncation,
  solve: (truncation: Truncation) => Found,
): Omit<Found, 'solved' | 'warnings'> & { stats: Stats } {
  const began = performance.now();
  const { problem, work, request, status } = truncation;
  const { budget } = work;
  problem.progress.details = () => ({
    t: status.t,
    unknowns: status.state?.system.size,
    workShare: work.spent / budget,
  });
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
    throw failure instanceof Failure && !failure.isFinding ? explained(failure, truncation) : failure;
  } finally {
    heap.release();
  }
}

/** The method that solves the moment equations under this truncation. */
export function equationSolver(method: Method, create: TruncationRequest['create']): Solver {
  const sparing = (truncation: Truncation): Truncation => truncation.sparing?.() ?? truncation;
  const forSearch = (problem: Problem, options: MethodOptions & Interval): Truncation => {
    const variesMeanDegree = !isParameter(problem, options.vary);
    return sparing(truncate(create, typicalProblem(problem, options), options, { variesMeanDegree }));
  };
  return {
    isStochastic: false,
    check(task, problem, options) {
      const truncation = truncate(create, problem, options);
      (task === 'run' ? truncation : sparing(truncation)).checkStart?.();
    },
    run: (problem, times, options) =>
      answer(method, truncate(create, problem, options), (truncation) => {
        const solved = solveCourse(truncation, times);
        return { series: solved.series, solved, warnings: solved.warnings };
      }),
    steady: (problem, options) => answer(method, truncate(create, problem, options), describeSteady),
    oscillation: (problem, options) => answer(method, sparing(truncate(create, problem, options)), solveCycle),
    invasion: (problem, options) =>
      answer(method, sparing(truncate(create, problem, options)), (truncation) =>
        describeInvasion(truncation, problem),
      ),
    invasionThreshold: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => {
        const { spreadsAt, ...found } = findInvasionThreshold(truncation, problem, options);
        if (options.invader !== undefined) return found;
        // The question was where activity ends, which may be elsewhere.
        const { fold, warnings } = hysteresisOfInvader(truncation, problem, options, { ...found, spreadsAt });
        return { ...found, ...(fold && { fold }), warnings: [...found.warnings, ...warnings] };
      }),
    threshold: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => {
        checkSpanOfRates(truncation.problem, WIDEST_SPAN.newton);
        return findThreshold(new Scan(truncation, options), options);
      }),
    branch: (problem, options) =>
      answer(method, forSearch(problem, options), (truncation) => {
        checkSpanOfRates(truncation.problem, WIDEST_SPAN.newton);
        // A further state or a dense network multiplies the unknowns by about ten, and a diagram is read by eye.
        const isLarge = problem.model.states.length > 2 || truncation.problem.start.degrees.mean > 12;
        const points = options.points ?? (isLarge && !truncation.isCheap ? 16 : 40);
        return traceDiagram(new Scan(truncation, options), { ...options, points });
      }),
  };
}
