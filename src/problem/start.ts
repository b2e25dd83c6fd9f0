import { checkChoice } from '../checks.js';
import { InputError } from '../errors.js';
import { defaultShares, resolveShares } from '../model/format/shares.js';
import type { Model } from '../model/format/types.js';
import { checkSnapshot, degreeDistribution, isSnapshot } from '../network/measures.js';
import { asNetwork } from '../network/source.js';
import { assignStates } from '../network/states.js';
import type { Network, Snapshot } from '../network/types.js';
import { option } from '../spelling.js';
import { fromWeights, resolveDegrees, type DegreeDistribution } from './degrees.js';
import type { Setup } from './options.js';

/** Where a run begins. Without `states`, the states are assigned at random in the proportions `shares`. */
export interface Start {
  degrees: DegreeDistribution;
  shares: number[];
  network?: Network;
  states?: Uint8Array;
}

export function resolveStart(model: Model, setup: Setup): Start {
  const shares = resolveShares(model.states, setup.shares === undefined ? defaultShares(model) : setup.shares);
  if (setup.network === undefined) {
    if (setup.states !== undefined) throw new InputError('states names nodes, so it needs a network. Or give shares.');
    return { degrees: resolveDegrees(setup.degrees, setup.meanDegree), shares };
  }
  for (const name of ['meanDegree', 'degrees', 'nodes'] as const) {
    if (setup[name] !== undefined)
      throw new InputError(`${option(name)} cannot be set, because the network decides it.`);
  }
  const snapshot = isSnapshot(setup.network) ? setup.network : undefined;
  const network = asNetwork(snapshot?.network ?? (setup.network as Network));
  if (network.nodeCount === 0) throw new InputError('The network has no nodes.');
  const degrees = fromWeights('measured', degreeDistribution(network));
  if (setup.states === undefined && !snapshot) return { network, degrees, shares };
  if (setup.shares !== undefined)
    throw new InputError(`${option('shares')} and ${option('states')} both set the start. Give one of them.`);

  const states =
    setup.states !== undefined ? assignStates(network, model.states, setup.states) : statesOf(snapshot!, model);
  const counts = model.states.map(() => 0);
  for (const state of states) counts[state]++;
  return { network, degrees, states, shares: counts.map((count) => count / network.nodeCount) };
}

/** States are matched by name, so a snapshot of one model can start another. */
function statesOf(snapshot: Snapshot, { states }: Model): Uint8Array {
  checkSnapshot(snapshot);
  const indices: number[] = [];
  return Uint8Array.from(
    snapshot.states,
    (state) =>
      (indices[state] ??= states.indexOf(checkChoice('A state of the snapshot', snapshot.stateNames[state], states))),
  );
}

export function describeStart({ degrees, network, states }: Start): string {
  if (!network) return `random network with ${degrees.name} degrees, states at random`;
  return `given network of ${network.nodeCount} nodes and ${network.linkCount} links, states ${states ? 'given' : 'at random'}`;
}
