import { compile } from '../model/compile/compile.js';
import { ruleRates } from '../model/compile/parameters.js';
import type { Model } from '../model/format/types.js';
import type { Result } from '../problem/results.js';
import { seededStates, whichTookOff } from '../problem/take-off.js';

/** Which of a point's replicas took off, if they parted ways. Their events stand for their cases. */
export function replicasThatTookOff(model: Model, results: readonly Result[]): boolean[] | undefined {
  const { nodes, parameters, shares } = results[0].provenance;
  const outbreaks = results.map(({ stats }) => ({ diedOut: stats.absorbed !== undefined, cases: stats.events ?? 0 }));
  const tookOff = whichTookOff(outbreaks, nodes ?? Infinity);
  if (!tookOff) return undefined;
  const rated = { ...compile(model), ...ruleRates(model, parameters) };
  const start = model.states.map((state) => shares[state]);
  return seededStates(rated, start).length > 0 ? tookOff : undefined;
}
