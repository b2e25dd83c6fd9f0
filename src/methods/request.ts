import { checkChoice, checkKeys, checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { ModelSource } from '../model/format/types.js';
import {
  METHODS,
  type AnyOptions,
  type Interval,
  type Method,
  type MethodOptions,
  type Task,
} from '../problem/options.js';
import { checkTimeless, poseProblem, SETUP_OPTIONS, type Problem } from '../problem/problem.js';
import type { Solver } from '../problem/solver.js';
import { sampleTimes } from '../problem/times.js';
import { checkInterval, withValue } from '../problem/vary.js';
import { checkSize } from '../simulation/create-world.js';
import { averagingWindow } from '../simulation/settling.js';
import { option } from '../spelling.js';
import { SOLVERS } from './table.js';

export const METHOD_OPTIONS = [
  ...SETUP_OPTIONS,
  'method',
  'replicas',
  'firstReplica',
  'order',
  'maxDegree',
  'tolerance',
  'maxWork',
  'reduced',
  'onProgress',
];
export const OWN_OPTIONS = {
  run: ['times', 'until', 'every', 'schedule'],
  steady: ['burnIn', 'until'],
  oscillation: [],
  invasion: ['invader', 'burnIn', 'until'],
  threshold: ['vary', 'from', 'to', 'until', 'invader'],
  branch: ['vary', 'from', 'to', 'points'],
};

export function chosenMethod({ method, order }: MethodOptions): Method {
  return checkChoice('method', method ?? (order === undefined ? 'ode' : 'taylor'), METHODS);
}

/**
 * Checks a whole request without computing any of it. Options that belong to another method are checked and then
 * ignored, so that one set of options serves every method.
 */
export function checkRequest(
  task: Task,
  model: ModelSource,
  options: AnyOptions,
): { problem: Problem; solver: Solver } {
  checkKeys(task, options, [
    ...METHOD_OPTIONS,
    ...OWN_OPTIONS[task],
    ...(task === 'run' ? ['events', 'startTime'] : []),
  ]);
  const solver = SOLVERS[chosenMethod(options)];
  checkRanges(options);
  const problem = poseProblem(model, options, task === 'run' ? 10_000 : 100_000);

  if (task === 'run') {
    if (options.events) checkLoggable(solver, options);
    const times = sampleTimes(options);
    const samples =
      times.length * (solver.isStochastic ? (options.replicas ?? 1) : 1) * problem.schema.kindStates.length;
    checkNumber('Sample times × replicas × kinds of node and link', samples, { min: 1, max: LIMITS.samples });
  } else if (options.until !== undefined) checkNumber('until', options.until, { above: 0, max: LIMITS.time });
  if (options.burnIn !== undefined)
    checkNumber('burnIn', options.burnIn, { min: 0, max: averagingWindow(problem, options).until || 0 });

  const interval = options as Interval;
  const varies = task === 'threshold' || task === 'branch';
  if (varies) checkInterval(problem, interval);
  for (const posed of varies
    ? [interval.from, interval.to].map((value) => withValue(problem, interval.vary, value))
    : [problem]) {
    if (task !== 'run' && task !== 'oscillation') checkTimeless(posed, task);
    if (options.nodes !== undefined) checkSize(posed.start, posed.nodes);
    solver.check(task, posed, options);
  }
  return { problem, solver };
}

function checkLoggable({ isStochastic }: Solver, { replicas = 1 }: AnyOptions): void {
  if (!isStochastic)
    throw new InputError(`${option('events')} needs ${option('method')} simulation, as equations have no events.`);
  if (replicas > 1)
    throw new InputError(
      `${option('events')} logs one run, but there are ${replicas} replicas. Choose one with ${option('firstReplica')}.`,
    );
}

export function checkRanges(options: AnyOptions): void {
  const ranges = {
    replicas: { min: 1, max: LIMITS.replicas, integer: true },
    firstReplica: { min: 0, integer: true },
    order: { min: 2, max: LIMITS.order, integer: true },
    maxDegree: { min: 1, max: LIMITS.maxDegree, integer: true },
    tolerance: { min: 1e-10, max: 0.01 },
    maxWork: { above: 0 },
    points: { min: 2, max: LIMITS.branchPoints, integer: true },
    burnIn: { min: 0, max: LIMITS.time },
  };
  for (const [name, range] of Object.entries(ranges)) {
    const value = options[name as keyof typeof ranges];
    if (value !== undefined) checkNumber(name, value, range);
  }
  if (options.reduced !== undefined && typeof options.reduced !== 'boolean') {
    throw new InputError(`reduced is ${quote(options.reduced)}, but must be true or false.`);
  }
}
