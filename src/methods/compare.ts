import { checkChoice, checkKeys, quote } from '../checks.js';
import { InputError, TripleJumpError } from '../errors.js';
import { asModel } from '../model/load.js';
import type { ModelSource } from '../model/format/types.js';
import { METHODS, type Method, type RunOptions } from '../problem/options.js';
import { poseProblem, provenanceOf } from '../problem/problem.js';
import type { Comparison, TimeCourse } from '../problem/results.js';
import { sampleTimes } from '../problem/times.js';
import { BriefLinkedTruncation } from '../truncations/linked/linked.js';
import { equationSolver } from './equation-solver.js';
import { run } from './questions.js';
import { checkRanges, checkRequest, METHOD_OPTIONS } from './request.js';
import { SOLVERS } from './table.js';
import { distances, trustOf } from './trust.js';

export interface CompareOptions extends Omit<RunOptions, 'method' | 'events'> {
  /** Default: all, but linked only where it takes seconds. The first that gives a result is the reference. */
  methods?: readonly Method[];
}

const briefLinked = equationSolver('linked', (request) => new BriefLinkedTruncation(request));

function runIfBrief(model: ModelSource, options: RunOptions): TimeCourse {
  const { problem } = checkRequest('run', model, options);
  const times = sampleTimes(options);
  briefLinked.check('run', problem, options, times.at(-1)!);
  const answer = problem.progress.whole(() => briefLinked.run(problem, times, options));
  return { ...answer, provenance: provenanceOf(problem, false) };
}

/** Runs several methods from one start, and measures how far each strays from the first. */
export function compare(source: ModelSource, options: CompareOptions): Comparison {
  checkKeys('compare', options, [
    ...METHOD_OPTIONS.filter((name) => name !== 'method'),
    'methods',
    'times',
    'until',
    'every',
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
    try {
      const isUnasked = method === 'linked' && options.methods === undefined;
      courses.push((isUnasked ? runIfBrief : run)(model, { ...shared, method }));
    } catch (error) {
      if (!(error instanceof TripleJumpError) || (SOLVERS[method].isStochastic && error instanceof InputError))
        throw error;
      skipped.push({ method, reason: error.message });
    }
  }
  if (courses.length === 0)
    throw new InputError(`No method gave a result. ${skipped.map(({ reason }) => reason).join(' ')}`);

  const [reference, ...others] = courses;
  const differences = others.map((course) => ({ method: course.stats.method, ...distances(course, reference) }));
  const trust = trustOf(courses, start.network);
  return { courses, reference: reference.stats.method, differences, skipped, ...(trust && { trust }) };
}
