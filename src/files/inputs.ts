// Turns the paths in a request into values, so that the science never touches a file.
import { existsSync, statSync } from 'node:fs';
import { parse } from 'node:path';
import { isRecord } from '../checks.js';
import { InputError } from '../errors.js';
import { asModel, checkedModel, isBuiltIn } from '../model/load.js';
import type { Model, ModelSource } from '../model/format/types.js';
import { isSnapshot } from '../network/measures.js';
import { assignStates } from '../network/states.js';
import type { Setup } from '../problem/options.js';
import { toNetwork } from './networks/read.js';
import { readScheduleFile } from './schedule-file.js';
import { readStateFile } from './states/state-file.js';
import { readJsonFile } from './text/json.js';
import { noteOrigin } from './text/overwrite.js';

/** The built-in model of that name, or the model in that JSON file. A model itself is checked and passed on. */
export function loadModel(source: ModelSource): Model {
  const isFile =
    typeof source === 'string' && !isBuiltIn(source) && existsSync(source) && !statSync(source).isDirectory();
  if (!isFile) return asModel(source);
  const json = readJsonFile(source);
  try {
    const model = checkedModel(json, parse(source).name);
    noteOrigin(model, source);
    return model;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${source}: ${error.message}`) : error;
  }
}

/** The same options with their files read. Options that are wrong are passed on, for the method to say why. */
export function readInputs<Options extends Setup | undefined>(model: Model, options: Options): Options {
  return readStart(model, readSchedule(model, options));
}

export function readSchedule<Options>(model: Model, options: Options): Options {
  if (!isRecord(options) || typeof options.schedule !== 'string') return options;
  return { ...options, schedule: readScheduleFile(options.schedule, model) };
}

function readStart<Options extends Setup | undefined>(model: Model, options: Options): Options {
  if (!isRecord(options) || options.network === undefined) return options;
  const { network: source, states } = options as Setup;
  if (!isRecord(states) || !('file' in states)) {
    return typeof source === 'string' ? { ...options, network: toNetwork(source) } : options;
  }
  const network = toNetwork(isSnapshot(source) ? source.network : source!);
  noteOrigin(network.labels, states);
  const assigned = assignStates(network, model.states, states, readStateFile);
  const t = isSnapshot(source) ? source.t : 0;
  return { ...options, states: undefined, network: { t, network, states: assigned, stateNames: model.states } };
}
