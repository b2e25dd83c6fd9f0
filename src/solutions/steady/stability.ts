import { contagions } from '../../model/compile/contagion.js';
import { fastestRate, slowestRate } from '../../model/compile/events.js';
import { atRates } from '../../moments/system.js';
import { attempt, Failure } from '../../numerics/failure.js';
import { rightmostEigenvalues, type Complex } from '../../numerics/spectrum.js';
import type { Problem } from '../../problem/problem.js';
import type { Stability } from '../../problem/results.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import {
  absentKinds,
  forAccuracy,
  growthOf,
  reusableShape,
  seeded,
  type Growth,
  type Seeded,
} from '../invasion/growth.js';
import { kindSizes, unfed } from '../readings.js';
import { SAME_GROWTH, SIGN_ACCURACY, VANISHED } from '../tolerances.js';

/** A kind of link can fade together with the classes that feed it. What is left is noise, and so are its closures. */
function hasNoise(problem: Problem, state: State): boolean {
  const sizes = kindSizes(problem, state).map(Math.abs);
  const isFaded = problem.schema.kindStates.map((ends, kind) =>
    ends.every((end) => sizes[kind] < VANISHED * sizes[end]),
  );
  const isUnfed = unfed(problem, state, isFaded);
  return isFaded.some((is, kind) => is && !isUnfed[kind]);
}

/** The eigenvalues that decide how an active steady state answers a push by the kinds that it has, rightmost first. */
export function spectrumOf(problem: Problem, { system, y }: State, laxity?: number): Complex[] | undefined {
  const events = system.eventRates(0, y, problem);
  // Each event relaxes something at about the rate at which it fires, which near a threshold is far below its own.
  const slow = Math.max(
    1e-5 * fastestRate(problem),
    Math.min(fastestRate(problem), ...events.filter((rate) => rate > 0)),
  );
  const fast = Math.max(slowestRate(problem), ...events);
  const spectrum = rightmostEigenvalues(atRates(system, problem), y, { slow, fast }, laxity);
  if (!spectrum?.length || !spectrum.every(({ re }) => Number.isFinite(re))) return undefined;
  // Noise makes up slow and growing modes. Only a clear decay, which the way to the state bears out, still counts.
  return spectrum[0].re > -slow && hasNoise(problem, { system, y }) ? undefined : spectrum;
}

/**
 * How a trace of every absent kind grows. It is undefined if none would do anything, and a failure if it could not be
 * found. `nearby` is the same state's answer at other rates, whose shape is the best seed.
 */
export function invasionOf(
  truncation: Truncation,
  problem: Problem,
  state: State,
  accuracy = SIGN_ACCURACY,
  nearby?: Growth | Failure,
): Growth | Failure | undefined {
  if (!absentKinds(problem, state).includes(true)) return undefined;
  const shape = nearby instanceof Failure ? undefined : reusableShape(nearby, accuracy);
  const growthIn = (residents: State, known?: Seeded): Growth | undefined =>
    growthOf(truncation, problem, known ?? seeded(forAccuracy(truncation, accuracy), problem, residents), accuracy);
  return attempt(() => {
    const growth = growthIn(state, shape);
    if (!growth || !truncation.finer) return growth;
    // The order was chosen for the state, and may be too low for what invades it.
    const system = truncation.finer(state.system, -1);
    const lower = growthIn({ system, y: system.adopt(state.y, state.system) });
    const error = Math.abs(growth.rate - (lower?.rate ?? NaN));
    if (error <= SAME_GROWTH * Math.max(Math.abs(growth.rate), slowestRate(problem)))
      return { ...growth, error: Math.max(growth.error, error) };
    throw new Failure('unconverged', 'Two orders of the series give different growth rates.');
  });
}

export const UNDETERMINED: Stability = { stable: false, leading: { re: NaN, im: 0 }, undetermined: true };

/**
 * A state is stable only if its own spectrum and every absent kind's growth say so. An absorbing state is one of a
 * continuum, along which nothing moves, so its spectrum is empty.
 */
export function stabilityOf(spectrum: readonly Complex[] | undefined, invasion?: Growth | Failure): Stability {
  const growth = invasion instanceof Failure ? undefined : invasion;
  const isNeutral = growth !== undefined && Math.abs(growth.rate) <= growth.error;
  const known = [...(spectrum ?? []), ...(growth && !isNeutral ? [{ re: growth.rate, im: 0 }] : [])];
  const { re, im } = known.reduce((best, value) => (value.re > best.re ? value : best), known[0] ?? { re: 0, im: 0 });
  const leading = { re, im };
  if (leading.re > 0) return { stable: false, leading };
  return !spectrum || invasion instanceof Failure || isNeutral ? UNDETERMINED : { stable: true, leading };
}

/** The state that an invasion brings in. */
export function invaderOf(problem: Problem, { event, shape }: Growth): string | undefined {
  const { transitions } = problem.events[event];
  const invading = contagions(problem).filter(([head]) => shape.invading[head]);
  const infected = invading.find((states) =>
    transitions.some(({ from, to }) => states.includes(from) || states.includes(to)),
  );
  return problem.model.states[(infected ?? (invading.length === 1 ? invading[0] : []))[0]];
}
