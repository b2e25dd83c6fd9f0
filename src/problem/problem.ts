import { checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { compile } from '../model/compile/compile.js';
import type { ModelEvent, RatedModel } from '../model/compile/events.js';
import { resolveParameters, ruleRates } from '../model/compile/parameters.js';
import type { Model, ModelSource, Parameters } from '../model/format/types.js';
import { nameRule } from '../model/format/words.js';
import { asModel } from '../model/load.js';
import { readsTime } from '../model/rates/expression.js';
import { describeDropped, describeUnusedStates } from '../network/dropped.js';
import { describeStructure } from '../network/structure.js';
import { described, option } from '../spelling.js';
import type { Interval, Method, RunOptions, Setup } from './options.js';
import { ProgressMeter } from './progress.js';
import type { Provenance, Stats } from './results.js';
import { describeStep, resolveSchedule, type Step } from './schedule.js';
import { describeStart, resolveStart, type Start } from './start.js';

export const SETUP_OPTIONS = ['parameters', 'meanDegree', 'degrees', 'shares', 'network', 'states', 'nodes', 'seed'];

/** A model with its parameters and start, checked: what every method begins from. */
export interface Problem extends RatedModel {
  model: Model;
  parameters: Parameters;
  start: Start;
  schedule: Step[];
  /** The size and seed, should it be simulated. */
  nodes: number;
  seed: number | string;
  progress: ProgressMeter;
}

export function poseProblem(
  source: ModelSource,
  setup: Setup & Pick<RunOptions, 'onProgress' | 'schedule'>,
  defaultNodes = 10_000,
): Problem {
  const model = asModel(source);
  const parameters = resolveParameters(model, setup.parameters);
  const start = resolveStart(model, setup);
  const { onProgress, seed = 1, nodes = start.network?.nodeCount ?? defaultNodes } = setup;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new InputError(`onProgress is ${quote(onProgress)}, but must be a function.`);
  }
  checkNumber(described('The number of nodes', 'nodes'), nodes, { min: 1, integer: true });
  if (typeof seed !== 'string' && !Number.isFinite(seed)) {
    throw new InputError(`The seed is ${quote(seed)}, but must be a finite number or text.`);
  }
  return {
    model,
    ...compile(model),
    parameters,
    ...ruleRates(model, parameters),
    schedule: resolveSchedule(model, parameters, setup.schedule),
    start,
    nodes,
    seed,
    progress: new ProgressMeter(onProgress),
  };
}

export function provenanceOf(
  { model, parameters, start, schedule, nodes, seed }: Problem,
  simulated: boolean,
  interval?: Interval,
): Provenance {
  return {
    model: model.name,
    parameters: Object.fromEntries(Object.entries(parameters).filter(([name]) => name !== interval?.vary)),
    meanDegree: start.degrees.mean,
    shares: Object.fromEntries(model.states.map((state, index) => [state, start.shares[index]])),
    start: describeStart(start),
    ...(schedule.length > 0 && { schedule: schedule.map((step) => describeStep(model, step)) }),
    ...(simulated && { nodes, seed }),
    ...(interval && { varied: { name: interval.vary, from: interval.from, to: interval.to } }),
  };
}

/** What the user should know about the start, whatever the method. */
export function startWarnings({ start }: Problem): string[] {
  const { network, states } = start;
  if (!network) return [];
  return [describeDropped(network), states ? undefined : describeUnusedStates(network)].filter(
    (note) => note !== undefined,
  );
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
