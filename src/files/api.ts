// The public functions: the methods, taking the path of a file wherever they take a model, a network or states.
import type { LinkedEquations } from '../equations/linked.js';
import * as questions from '../methods/questions.js';
import { compare as comparisonOf, type CompareOptions } from '../methods/compare.js';
import * as stages from '../methods/stages.js';
import type { Model, ModelSource } from '../model/format/types.js';
import type { Snapshot } from '../network/types.js';
import * as logs from '../problem/events.js';
import type {
  BranchOptions,
  InvasionOptions,
  MethodOptions,
  RunOptions,
  Setup,
  SteadyOptions,
  ThresholdOptions,
} from '../problem/options.js';
import type {
  Branch,
  Comparison,
  Invasion,
  Oscillation,
  Sample,
  SteadyState,
  Threshold,
  TimeCourse,
} from '../problem/results.js';
import { Simulation as ValueSimulation, type SimulationOptions } from '../simulation/simulation.js';
import { EventFile, readEvents } from './event-file.js';
import { loadModel, readInputs } from './inputs.js';
import { noteOrigin } from './text/overwrite.js';

/** A list of events, or the path of a log. */
type EventSource = readonly logs.SimulatedEvent[] | string;

function read<Options extends Setup>(source: ModelSource, options: Options): [Model, Options] {
  const model = loadModel(source);
  return [model, readInputs(model, options)];
}

function eventFileOf(model: ModelSource, options: SimulationOptions): EventFile | undefined {
  if (typeof options?.events !== 'string') return undefined;
  return new EventFile(options.events, [model, options.network, options.states, options.schedule]);
}

const eventsIn = (log: EventSource): readonly logs.SimulatedEvent[] =>
  typeof log === 'string' ? readEvents(log) : log;

/** The time course of a model from a start, by any method. */
export function run(model: ModelSource, options: RunOptions): TimeCourse {
  const file = eventFileOf(model, options);
  const solve = (given: RunOptions): TimeCourse => questions.run(...read(model, given));
  return file ? file.during(() => solve({ ...options, events: file.add })) : solve(options);
}

/** The steady state that a start approaches, by any method. */
export function steady(model: ModelSource, options: SteadyOptions = {}): SteadyState {
  return questions.steady(...read(model, options));
}

/** The lasting oscillation that a start approaches: its period, and each observable's mean and range. */
export function oscillation(model: ModelSource, options: MethodOptions = {}): Oscillation {
  return questions.oscillation(...read(model, options));
}

/** How a rare state grows among the others, once they have settled. */
export function invasion(model: ModelSource, options: InvasionOptions): Invasion {
  return questions.invasion(...read(model, options));
}

/** The value of a parameter at which the active steady state meets the absorbing ones, or at which an invader's growth rate is 0. */
export function threshold(model: ModelSource, options: ThresholdOptions): Threshold {
  return questions.threshold(...read(model, options));
}

/** The steady states along an interval of a parameter, stable and unstable, with their folds, thresholds and Hopf points. */
export function branch(model: ModelSource, options: BranchOptions): Branch {
  return questions.branch(...read(model, options));
}

/** Runs several methods from one start, and measures how far each strays from the first. */
export function compare(model: ModelSource, options: CompareOptions): Comparison {
  return comparisonOf(...read(model, options));
}

/** The hop: from a model's rules to the ODEs for the share of nodes with each state and neighbourhood. */
export function hop(model: ModelSource, options?: { reduced?: boolean; closure?: 'ode' }): stages.MomentEquations;
/** A second hop: the equations of linked pairs of neighbourhoods, which the method linked solves. */
export function hop(model: ModelSource, options: { closure: 'linked' }): LinkedEquations;
export function hop(model: ModelSource, options: object = {}): stages.MomentEquations | LinkedEquations {
  const equations = stages.hop(loadModel(model), options);
  if (!equations.solve) return equations;
  const { solve } = equations;
  equations.solve = (given) => solve(readInputs(equations.model, given));
  return equations;
}

/** The jump: from the PDEs to their solution, as Taylor series at 1. */
export function jump(
  equations: stages.GeneratingEquations | stages.ScalarEquation,
  options: stages.SolveOptions & { order?: number } = {},
): ReturnType<typeof stages.jump> {
  return stages.jump(equations, equations?.model ? readInputs(equations.model, options) : options);
}

/** One simulated network that can be paused, inspected, given new parameters and continued. */
export class Simulation extends ValueSimulation {
  private readonly file: EventFile | undefined;
  /** Stands for the files that were read, which a snapshot must not replace. */
  private readonly origin = {};

  constructor(model: ModelSource, options: SimulationOptions = {}) {
    const file = eventFileOf(model, options);
    super(...read(model, file ? { ...options, events: file.add } : options));
    this.file = file;
    noteOrigin(this.origin, model, options.schedule);
  }

  override snapshot(): Snapshot {
    const snapshot = super.snapshot();
    noteOrigin(snapshot, this.origin);
    return snapshot;
  }

  override runUntil(until: number, options?: { every?: number }): Sample {
    const advance = (): Sample => super.runUntil(until, options);
    return this.file ? this.file.during(advance) : advance();
  }
}

/** The events in which one node took part, each with its role and its state afterwards. */
export function nodeHistory(events: EventSource, node: string | number): logs.HistoryEntry[] {
  return logs.nodeHistory(eventsIn(events), node);
}

/** Who changed whom. `states` keeps only the changes into those states. */
export function transmissionTree(events: EventSource, options?: { states?: readonly string[] }): logs.TransmissionTree {
  return logs.transmissionTree(eventsIn(events), options);
}
