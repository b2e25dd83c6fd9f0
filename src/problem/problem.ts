import { checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import { compile } from '../model/compile/compile.js';
import type { ModelEvent, RatedModel } from '../model/compile/events.js';
import { resolveParameters, ruleRates } from '../model/compile/parameters.js';
import type { Model, ModelSource, Parameters } from '../model/format/types.js';
import { nameRule } from '../model/format/words.js';
import { asModel } from '../model/load.js';
import { readsTime } from '../model/rates/expression.js';
import { describeDropped, describeUnusedStates } from '../network/dropped.js';
import { isSnapshot } from '../network/measures.js';
import { describeStructure } from '../network/structure.js';
import type { Snapshot } from '../network/types.js';
import { described, option } from '../spelling.js';
import { clockWarnings } from './clock.js';
import type { Interval, Method, RunOptions, Setup } from './options.js';
import { ProgressMeter } from './progress.js';
import type { Provenance, Stats } from './results.js';
import { describeStep, resolveSchedule, withoutPastMoves, type Step } from './schedule.js';
import { describeStart, resolveStart, type Start } from './start.js';

export const SETUP_OPTIONS = ['parameters', 'meanDegree', 'degrees', 'shares', 'network', 'states', 'nodes', 'seed'];

/** A model with its parameters and start, checked: what every method begins from. */
export interface Problem extends RatedModel {
  model: Model;
  parameters: Parameters;
  start: Start;
  schedule: Step[];
  /** Absent unless the user gave it. The run then starts at 0. */
  startTime?: number;
  /** Present where the start is a snapshot. */
  snapshot?: Pick<Snapshot, 't' | 'seed'>;
  /** The size and seed, should it be simulated. */
  nodes: number;
  seed: number | string;
  progress: ProgressMeter;
}

export function poseProblem(
  source: ModelSource,
  setup: Setup & Pick<RunOptions, 'onProgress' | 'schedule' | 'startTime'>,
  defaultNodes = 10_000,
): Problem {
  const model = asModel(source);
  const parameters = resolveParameters(model, setup.parameters);
  const start = resolveStart(model, setup);
  const { onProgress, startTime, seed = 1, nodes = start.network?.nodeCount ?? defaultNodes } = setup;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new InputError(`onProgress is ${quote(onProgress)}, but must be a function.`);
  }
  checkNumber(described('The number of nodes', 'nodes'), nodes, { min: 1, integer: true });
  if (typeof seed !== 'string' && !Number.isFinite(seed)) {
    throw new InputError(`The seed is ${quote(seed)}, but must be a finite number or text.`);
  }
  if (startTime !== undefined) checkNumber('startTime', startTime, { min: 0, max: LIMITS.time });
  return {
    model,
    ...compile(model),
    parameters,
    ...ruleRates(model, parameters),
    schedule: withoutPastMoves(resolveSchedule(model, parameters, setup.schedule), startTime),
    startTime,
    snapshot: isSnapshot(setup.network) ? setup.network : undefined,
    start,
    nodes,
    seed,
    progress: new ProgressMeter(onProgress),
  };
}

export function provenanceOf(
  { model, parameters, start, startTime, schedule, nodes, seed }: Problem,
  simulated: boolean,
  interval?: Interval,
): Provenance {
  return {
    model: model.name,
    parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => name !== interval?.vary)),
    meanDegree: start.degrees.mean,
    shares: Object.fromEntries(model.states.map((state, index) => [state, start.shares[index]])),
    start: describeStart(start),
    ...(startTime !== undefined && { startTime }),
    ...(schedule.length > 0 && { schedule: schedule.map((step) => describeStep(model, step)) }),
    ...(simulated && { nodes, seed }),
    ...(interval && { varied: { name: interval.vary, from: interval.from, to: interval.to } }),
  };
}

/** What the user should know about the start, whatever the method. */
export function startWarnings(problem: Problem): string[] {
  const { network, states } = problem.start;
  if (!network) return [];
  const notes = [describeDropped(network), states ? undefined : describeUnusedStates(network)];
  return [...notes.filter((note) => note !== undefined), ...clockWarnings(problem, problem.snapshot?.t)];
}

function structureWarnings({ start: { network } }: Problem, method: Method): string[] {
  const found = network && describeStructure(network, { ignoreAssortativity: method === 'linked' });
  if (!found) return [];
  return [
    `The equations assume a random network, but ${found}. The result may be far off: use ${option('method')} simulation.`,
  ];
}

/** For a method of equations. `began` is a reading of `performance.now()`. */
export function basicStats(problem: Problem, method: Method, began: number, more: readonly string[] = []): Stats {
  const warnings = [...startWarnings(problem), ...structureWarnings(problem, method), ...more];
  return { method, seconds: (performance.now() - began) / 1000, ...(warnings.length > 0 && { warnings }) };
}

/** Whether such an event can happen at any time. */
export function someEvent({ events, rates, schedule }: Problem, isSuch: (event: ModelEvent) => boolean): boolean {
  return events.some((event, index) => isSuch(event) && [{ rates }, ...schedule].some((step) => step.rates[index] > 0));
}

/** Whether a link is ever moved, cut or made. */
export function linksMove(problem: Problem): boolean {
  return someEvent(problem, ({ movesLinks }) => movesLinks);
}

/** Whether the number of links is conserved. */
export function keepsLinks(problem: Problem): boolean {
  return !someEvent(problem, ({ linkGain }) => linkGain !== 0);
}

/** Questions about where a model settles have no meaning if its rates read the time. */
export function checkTimeless({ model, events, expressions }: Problem, question: string): void {
  const index = expressions.findIndex(readsTime);
  if (index < 0) return;
  const { declared } = events[index];
  throw new InputError(
    `${question} needs rates that are constant in time, but the rate ${quote(model.rules[declared].rate)} of ${nameRule(model, declared)} reads t. Use run, or oscillation.`,
  );
}
