import { InputError } from '../errors.js';
import type { Setup } from '../problem/options.js';
import type { Model } from '../model/format/types.js';
import { readInputs } from '../files/inputs.js';
import { resolveStart } from '../problem/start.js';
import { describeUnusedStates } from '../network/dropped.js';
import { isSnapshot } from '../network/measures.js';
import type { Network } from '../network/types.js';
import { digestJson, sha256 } from './digest.js';

/**
 * A given network and its states, read once and cut down to what bears on a result. File names and node labels are
 * gone, so they cannot reach a key, and a file that changes during the sweep cannot reach a run.
 */
export interface Inputs {
  network?: Network;
  /** The index of each node's state. */
  states?: Uint8Array;
  /** What the reader assumed. It belongs to the file, so it is added to the runs' warnings and never stored. */
  notes?: string[];
  /** Like the notes, it bears on warnings alone. */
  snapshotTime?: number;
  digests: { network?: string; states?: string };
}

export function loadInputs(model: Model, source: Setup['network'], initial: Setup['states']): Inputs {
  if (source === undefined) {
    if (initial === undefined) return { digests: {} };
    throw new InputError('states names the nodes of a given network, so it needs the option network too.');
  }
  const { network, states } = resolveStart(model, readInputs(model, { network: source, states: initial }));
  const { nodeCount, linkCount, ends, dropped } = network!;
  const links = sha256(new Uint8Array(ends.buffer, ends.byteOffset, ends.byteLength));
  const unused = states ? undefined : describeUnusedStates(network!);
  return {
    network: { nodeCount, linkCount, ends, dropped },
    states,
    snapshotTime: isSnapshot(source) ? source.t : undefined,
    notes: [...(network!.notes ?? []), ...(unused ? [unused] : [])],
    digests: { network: digestJson({ nodeCount, links, dropped }), ...(states && { states: sha256(states) }) },
  };
}

/** Copies the links to shared memory, which every worker then reads in place. */
export function shareInputs(inputs: Inputs): Inputs {
  if (!inputs.network) return inputs;
  const ends = new Int32Array(new SharedArrayBuffer(inputs.network.ends.byteLength));
  ends.set(inputs.network.ends);
  return { ...inputs, network: { ...inputs.network, ends } };
}

/** The inputs as options of a run. */
export function inputSetup(model: Model, { network, states }: Inputs): Setup {
  return network ? { network: states ? { t: 0, network, states, stateNames: model.states } : network } : {};
}
