import { mean, meanAndError } from '../numerics/statistics.js';
import { averageObservables, meanState } from '../problem/average.js';
import type { SteadyOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Observables, SteadyState } from '../problem/results.js';
import { steadyOutcomes, whichTookOff } from '../problem/take-off.js';
import { option } from '../spelling.js';
import { finish, inTurn, outbreakReader, replicaNumbers, simulationStats, startProcess } from './replicas.js';
import { describeWindow, settle } from './settling.js';

/** A-B links / (2u(1 − u)). The share u of A wanders in a finite network, and the links follow u(1 − u). */
function driftFreeGamma({ model }: Problem, { nodes, links }: Observables): number {
  const [a, b] = model.states;
  const between = links[`${a}-${b}`];
  return between === 0 ? 0 : between / (2 * nodes[a] * nodes[b]);
}

/** Time averages after a burn-in. A replica whose states have stopped changing counts with its last state. */
export function simulateSteady(problem: Problem, options: SteadyOptions): Omit<SteadyState, 'provenance'> {
  const replicas = replicaNumbers(options);
  const outbreakOf = outbreakReader(problem, replicas.length);
  const runs = inTurn(problem, replicas, (replica) => {
    const process = startProcess(problem, replica);
    const { samples, ...window } = settle(process, problem, options);
    const absorbing = process.activity() === 0;
    const average = meanState(samples);
    const gamma = average.motifs && mean(samples.map((sample) => driftFreeGamma(problem, sample)));
    return { average, gamma, absorbing, ...window, ...outbreakOf(process), ...finish(process) };
  });

  const warnings: string[] = [];
  const drifting = runs.filter(({ hasTrend }) => hasTrend);
  if (drifting.length > 0) {
    const which = runs.length > 1 ? `${drifting.length} of ${runs.length} replicas` : 'a replica';
    warnings.push(`Not steady: ${which} still had a trend ${describeWindow(drifting[0])}. Raise ${option('until')}.`);
  }
  const averages = runs.map(({ average, absorbing }) => ({ ...average, absorbing }));
  const mixed = steadyOutcomes(whichTookOff(runs, problem.nodes), averages);
  if (mixed) warnings.push(mixed.warning);
  const gamma = problem.model.states.length === 2 && meanAndError(runs.map((run) => run.gamma!));
  return {
    ...averageObservables(averages),
    absorbing: runs.every(({ absorbing }) => absorbing),
    ...(gamma && { driftFreeGamma: gamma.mean, ...(runs.length > 1 && { driftFreeGammaError: gamma.error }) }),
    ...(mixed?.takeOff && { takeOff: mixed.takeOff }),
    stats: simulationStats(problem, runs, warnings),
  };
}
