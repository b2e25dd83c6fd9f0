import { checkChoice, checkKeys, quote } from '../checks.js';
import { InputError, TripleJumpError } from '../errors.js';
import type { ModelSource } from '../model/format/types.js';
import { asModel } from '../model/load.js';
import { Failure } from '../numerics/failure.js';
import { METHODS, type Method, type RunOptions } from '../problem/options.js';
import { poseProblem } from '../problem/problem.js';
import type { Comparison, TimeCourse } from '../problem/results.js';
import { sampleTimes } from '../problem/times.js';
import { option } from '../spelling.js';
import { run } from './questions.js';
import { checkRanges, METHOD_OPTIONS } from './request.js';
import { SOLVERS } from './table.js';
import { distances, trustOf } from './trust.js';

export interface CompareOptions extends Omit<RunOptions, 'method' | 'events'> {
  /** Default: all, but linked only where it takes seconds. The first that gives a result is the reference. */
  methods?: readonly Method[];
}

/** The budget of the linked closure, in seconds, for a caller who did not ask for it and will not wait. */
const UNASKED_WORK = 4;

/** Runs several methods from one start, and measures how far each strays from the first. */
export function compare(source: ModelSource, options: CompareOptions): Comparison {
  checkKeys('compare', options, [
    ...METHOD_OPTIONS.filter((name) => name !== 'method'),
    'methods',
    'times',
    'until',
    'every',
    'startTime',
    'schedule',
  ]);
  const { methods = METHODS, ...shared } = options;
  if (!Array.isArray(methods) || methods.length === 0) {
    throw new InputError(`methods is ${quote(methods)}, but must list some of: ${METHODS.join(', ')}.`);
  }
  const chosen = new Set(methods.map((method) => checkChoice('A method', method, METHODS)));
  const model = asModel(source);
  // What is wrong for every method is an error; what is wrong for one is a reason to skip it.
  checkRanges(shared);
  const { start } = poseProblem(model, shared);
  sampleTimes(shared);

  const courses: TimeCourse[] = [];
  const skipped: Comparison['skipped'] = [];
  for (const method of chosen) {
    const isUnasked = method === 'linked' && options.methods === undefined;
    try {
      courses.push(run(model, { ...(isUnasked && { maxWork: UNASKED_WORK }), ...shared, method }));
    } catch (error) {
      if (!(error instanceof TripleJumpError) || (SOLVERS[method].isStochastic && error instanceof InputError))
        throw error;
      const isSlow =
        isUnasked && shared.maxWork === undefined && error instanceof Failure && error.reason === 'out of work';
      skipped.push({
        method,
        reason: isSlow
          ? `It would take more than a few seconds. To wait for it, name it in ${option('methods')}.`
          : error.message,
      });
    }
  }
  if (courses.length === 0)
    throw new InputError(`No method gave a result. ${skipped.map(({ reason }) => reason).join(' ')}`);

  const [reference, ...others] = courses;
  const differences = others.map((course) => ({ method: course.stats.method, ...distances(course, reference) }));
  const trust = trustOf(courses, start.network, (replicas) =>
    run(model, { ...shared, method: 'simulation', replicas }),
  );
  return { courses, reference: reference.stats.method, differences, skipped, ...(trust && { trust }) };
}
