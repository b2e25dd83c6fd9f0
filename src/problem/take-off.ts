// Replicas that start from a few cases part ways: some die out by chance, and the others take off.
import { possibleContagions } from '../model/compile/contagion.js';
import type { RatedModel } from '../model/compile/events.js';
import { averageObservables } from './average.js';
import type { Measured, Observables, Sample, TakeOff } from './results.js';

/** A start with less than this share in contagious states is a seed, and more is a population. */
const RARE = 0.2;

/** How one replica ended for the states that were seeded. */
export interface Outbreak {
  diedOut: boolean;
  cases: number;
}

/** The contagious states that start rare, with those that lead to them. A schedule may yet turn their rules on. */
export function seededStates(problem: Omit<RatedModel, 'rates'>, shares: readonly number[]): number[] {
  const shareOf = (states: number[]): number => states.reduce((sum, state) => sum + shares[state], 0);
  const seeded = possibleContagions(problem)
    .filter((infected) => shareOf(infected) < RARE)
    .flat();
  return shareOf(seeded) < RARE ? seeded : [];
}

/**
 * Which replicas took off, if some did and some did not. One died out early if it had under a tenth of the most cases,
 * and those must pass N^(2/3), the size that an outbreak reaches by chance at its threshold.
 */
export function whichTookOff(outbreaks: readonly Outbreak[], nodes: number): boolean[] | undefined {
  const most = outbreaks.reduce((largest, { cases }) => Math.max(largest, cases), 0);
  const tookOff = outbreaks.map(({ diedOut, cases }) => !diedOut || cases >= most / 10);
  return most > nodes ** (2 / 3) && tookOff.includes(false) ? tookOff : undefined;
}

/** The mean state of the replicas that took off, and the warning that goes with the mean of all. */
function stateOfTakeOff(
  tookOff: readonly boolean[],
  states: readonly Observables[],
  { ended = 'died out early', went = 'took off', when = '' } = {},
): { takeOff: TakeOff & Measured; warning: string } {
  const kept = states.filter((_, replica) => tookOff[replica]);
  const [share, average] = [kept.length / states.length, averageObservables(kept)];
  const shares = Object.entries(average.nodes).map(([state, value]) => `${state} = ${Number(value.toPrecision(3))}`);
  const warning =
    `${states.length - kept.length} of ${states.length} replicas ${ended}, so the mean mixes two outcomes. ` +
    `Among the ${Number((100 * share).toPrecision(3))}% that ${went}, ${shares.join(', ')}${when}.`;
  return { takeOff: { share, replicas: kept.length, ...average }, warning };
}

/** What to add to a mean of steady states, if some replicas died out early, or else if some were absorbed and others not. */
export function steadyOutcomes(
  tookOff: readonly boolean[] | undefined,
  states: readonly (Observables & { absorbing: boolean })[],
): { takeOff?: TakeOff & Measured; warning: string } | undefined {
  if (tookOff) return stateOfTakeOff(tookOff, states);
  const active = states.map(({ absorbing }) => !absorbing);
  if (!active.includes(true) || !active.includes(false)) return undefined;
  return { warning: stateOfTakeOff(active, states, { ended: 'were absorbed', went: 'went on' }).warning };
}

/** The mean course of the replicas that took off, and the warning that goes with the mean of all. */
export function courseOfTakeOff(
  tookOff: readonly boolean[],
  times: readonly number[],
  courses: readonly (readonly Observables[])[],
): { takeOff: TakeOff & { series: Sample[] }; warning: string } {
  const kept = courses.filter((_, replica) => tookOff[replica]);
  const series = times.map((t, at) => ({ t, ...averageObservables(kept.map((samples) => samples[at])) }));
  const ends = courses.map((samples) => samples.at(-1)!);
  const { takeOff, warning } = stateOfTakeOff(tookOff, ends, { when: ` at t = ${times.at(-1)}` });
  return { takeOff: { share: takeOff.share, replicas: takeOff.replicas, series }, warning };
}
