import { checkChoice, checkKeys } from '../checks.js';
import { InputError } from '../errors.js';
import type { Interval, Method, RunOptions, SteadyOptions } from '../problem/options.js';
import { isSimulated } from '../problem/results.js';
import { checkRanges, chosenMethod, METHOD_OPTIONS } from '../methods/request.js';
import { loadModel, readSchedule } from '../files/inputs.js';
import type { Model, ModelSource } from '../model/format/types.js';
import { packageVersion } from '../package.js';
import { option } from '../spelling.js';
import { digestJson } from './digest.js';
import { engineDigest } from './engine.js';
import { axisLabel, checkSize, expandAxes, gridPoints, SWEEP_LIMITS } from './grid.js';
import { type Inputs, loadInputs } from './inputs.js';
import { storeFolder } from './store.js';
import { type Measure, MEASURES, type Point, type SweepOptions } from './types.js';

/** What is said about a model changes no number, so stored runs outlive an edit of it. */
const WITHOUT_WORDS = { description: undefined, source: undefined, symbols: undefined };

/** A sweep as plain data, from which any thread or machine can work out any run by its index. */
export interface Plan {
  model: Model;
  measure: Measure;
  /** What every run shares, but for the inputs. */
  options: RunOptions & SteadyOptions & { method: Method; interval?: Interval };
  inputs: Inputs;
  axes: Record<string, number[]>;
  points: Point[];
  /** Present where each replica is a run of its own. */
  replicas?: { first: number; count: number };
  store?: string;
  version: string;
  engine: string;
  /** The digest of all that the runs have in common, but for `options`. */
  basis: string;
}

const MEASURE_OPTIONS = {
  run: ['times', 'until', 'every', 'startTime', 'schedule'],
  steady: ['burnIn', 'until'],
  threshold: ['interval', 'until'],
};

/** The options that do not reach a run as they are. */
const OWN_OPTIONS = ['vary', 'measure', 'network', 'states', 'workers', 'store', 'signal', 'onProgress'];

/** Replicas, or a range of sizes, would mean nothing to the equations, so they ask for a simulation. */
function sweepMethod(options: SweepOptions, varied: Point): Method {
  const { method, replicas, firstReplica, order = varied.order } = options;
  const simulated = [replicas, firstReplica, varied.nodes].some((value) => value !== undefined);
  return chosenMethod({ method: method ?? (simulated ? 'simulation' : undefined), order });
}

function checkSearch(interval: Interval | undefined, axes: Plan['axes'], { parameters }: Model): void {
  if (interval === undefined) {
    throw new InputError("The measure 'threshold' needs an interval to search, such as {vary: 'p', from: 0, to: 1}.");
  }
  checkKeys('interval', interval, ['vary', 'from', 'to'], 'field');
  if (!Object.hasOwn(axes, interval.vary)) return;
  const name = axisLabel(interval.vary, Object.keys(parameters));
  throw new InputError(`${name} cannot be both varied and searched for the threshold.`);
}

/** Tells the model's parameters from the options. A parameter hides an option of the same name. */
export function splitPoint(model: Model, point: Point): { parameters: Point; options: Point } {
  const pick = (wanted: boolean): Point =>
    Object.fromEntries(Object.entries(point).filter(([name]) => Object.hasOwn(model.parameters, name) === wanted));
  return { parameters: pick(true), options: pick(false) };
}

export function planSweep(source: ModelSource, given: SweepOptions): Plan {
  const model = loadModel(source);
  const measure = checkChoice('measure', given?.measure ?? 'run', MEASURES);
  const known = new Set([...OWN_OPTIONS, ...MEASURE_OPTIONS[measure], ...METHOD_OPTIONS]);
  const stray = Object.values(MEASURE_OPTIONS)
    .flat()
    .find((name) => !known.has(name) && name in Object(given));
  if (stray) throw new InputError(`${option(stray)} does not apply to a sweep with the measure '${measure}'.`);
  checkKeys(`sweep with the measure '${measure}'`, given, [...known]);
  const { vary = {}, interval, store, network, states, replicas: count = 1, firstReplica: first = 0 } = given;
  checkRanges({ replicas: count, firstReplica: first });
  checkKeys(option('parameters'), given.parameters ?? {}, Object.keys(model.parameters), 'parameter');
  const axes = expandAxes(vary, Object.keys(model.parameters));
  if (measure === 'threshold') checkSearch(interval, axes, model);
  const points = gridPoints(axes);

  const method = sweepMethod(given, splitPoint(model, points[0]).options);
  const simulated = isSimulated({ method });
  // A simulated threshold weighs its replicas together, so it is one run.
  const pooled = simulated && measure === 'threshold';
  const dropped = pooled ? OWN_OPTIONS : [...OWN_OPTIONS, 'replicas', 'firstReplica'];
  // The steps, and not the name of their file, are part of each run's key.
  const shared = Object.entries(readSchedule(model, given)).filter(
    ([name, value]) => value !== undefined && !dropped.includes(name),
  );
  const parameters = { ...model.parameters, ...given.parameters };
  const options = { ...(simulated && { seed: 1 }), ...Object.fromEntries(shared), method, parameters };

  const inputs = loadInputs(model, network, states);
  const [version, engine] = [packageVersion(), engineDigest()];
  const plan: Plan = {
    model,
    measure,
    options,
    inputs,
    axes,
    points,
    replicas: simulated && !pooled ? { first, count } : undefined,
    store: store === false ? undefined : storeFolder(store),
    version,
    engine,
    basis: digestJson({ engine, measure, model: { ...model, ...WITHOUT_WORDS }, inputs: inputs.digests }),
  };
  checkSize('runs', runCount(plan), SWEEP_LIMITS.runs, 'Take a coarser grid or fewer replicas.');
  return plan;
}

export function runCount({ points, replicas }: Plan): number {
  return points.length * (replicas?.count ?? 1);
}
