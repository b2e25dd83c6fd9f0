import { infectionIn } from '../../model/compile/contagion.js';
import { actingEvents, contactOf } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import type { InvasionProblem } from '../../problem/residents.js';
import type { Observer } from '../world.js';
import { extrapolate, type Estimate, type Trials } from './trials.js';

/** Trials wait for the last cases for at most this many horizons. */
const MOST_HORIZONS = 200;

/** Whether each new case comes from one neighbour, who is a case. */
export function hasSingleSources(problem: InvasionProblem): boolean {
  return actingEvents(problem).every((event) => {
    const infection = infectionIn(event, problem.infected);
    return !infection || problem.infected.includes(contactOf(event, infection));
  });
}

/** The cases that the seeds cause, and those that these cause. Later ones are rejected, so the outbreak ends. */
function countGenerations(trials: Trials, horizon: number, seeds: number, network: number): number[] {
  const { infected, nodes } = trials.problem;
  const generations = new Uint8Array(nodes);
  const sizes = [0, 0];
  const observer: Observer = {
    event(_, reaction, node, neighbour) {
      const infection = infectionIn(reaction, infected);
      if (!infection) return true;
      const [source, target] = infection.of === 'neighbour' ? [node, neighbour] : [neighbour, node];
      if (source === NONE || generations[source] === sizes.length) return false;
      sizes[generations[source]]++;
      generations[target] = generations[source] + 1;
      return true;
    },
  };
  const process = trials.begin(seeds, network, observer);
  for (let step = 1, before = -Infinity; step <= MOST_HORIZONS && sizes[1] > 1.001 * before; step++) {
    before = sizes[1];
    process.advance(step * horizon);
  }
  trials.end(process);
  return [seeds + sizes[0] + sizes[1], ...sizes];
}

/** R₀ = Z₂ / Z₁, with Zₙ the size of generation n. The seeds are no typical cases, as no link led to them. */
export function measureReproduction(trials: Trials, horizon: number, pairCount: number): Estimate | undefined {
  const pilotSeeds = Math.ceil(0.002 * trials.susceptibleCount);
  const [size] = countGenerations(trials, horizon, pilotSeeds, 0);
  const pairs = trials.pairs(pairCount, trials.seedsFor(size / pilotSeeds), (seeds, network) =>
    countGenerations(trials, horizon, seeds, network),
  );
  const estimate = extrapolate(pairs, ([, parents, children]) => children / parents);
  return Number.isFinite(estimate.value + estimate.error) ? estimate : undefined;
}
