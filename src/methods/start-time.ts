// Equations are solved from t = 0. For a later start they are posed in the elapsed time, t − startTime.
import { ConvergenceError, TripleJumpError } from '../errors.js';
import type { Rates } from '../model/compile/events.js';
import { constant, folded, substitute, type Expression, type Reading } from '../model/rates/expression.js';
import type { RunOptions } from '../problem/options.js';
import { startWarnings, type Problem } from '../problem/problem.js';
import type { TimeCourse } from '../problem/results.js';
import type { Solver } from '../problem/solver.js';
import { sampleTimes } from '../problem/times.js';

function inElapsedTime(problem: Problem, startTime: number): Problem {
  const later = (reading: Reading): Expression =>
    reading.op === 'time' ? folded('add', reading, constant(startTime)) : reading;
  const shifted = ({ expressions }: Rates): Rates['expressions'] =>
    expressions.map((rate) => rate && substitute(rate, later));
  return {
    ...problem,
    // The clock's warnings are those of the problem as it was posed.
    snapshot: undefined,
    expressions: shifted(problem),
    schedule: problem.schedule.map((step) => ({
      ...step,
      t: Math.max(0, step.t - startTime),
      expressions: shifted(step),
    })),
  };
}

/** A solver's time course from the problem's start time on. A simulation sets its own clock. */
export function runFromStartTime(
  solver: Solver,
  problem: Problem,
  options: RunOptions,
): Omit<TimeCourse, 'provenance'> {
  const [{ startTime }, times] = [problem, sampleTimes(options)];
  if (!startTime || solver.isStochastic) return solver.run(problem, times, options);
  const onClock = <Sample>(series: Sample[]): Sample[] => series.map((sample, at) => ({ ...sample, t: times[at] }));
  const explained = (message: string): string =>
    /\bt = \d/.test(message) ? `${message} Here t counts from the start time, ${startTime}.` : message;
  try {
    const elapsed = times.map((t) => t - startTime);
    const { series, stats } = solver.run(inElapsedTime(problem, startTime), elapsed, options);
    const warnings = [...new Set([...startWarnings(problem), ...(stats.warnings ?? []).map(explained)])];
    return { series: onClock(series), stats: { ...stats, ...(warnings.length > 0 && { warnings }) } };
  } catch (error) {
    if (error instanceof TripleJumpError) error.message = explained(error.message);
    if (error instanceof ConvergenceError && error.partial?.series)
      error.partial.series = onClock(error.partial.series);
    throw error;
  }
}
