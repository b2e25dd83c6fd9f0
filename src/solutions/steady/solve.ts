import { actingEvents } from '../../model/compile/events.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Complex } from '../../numerics/spectrum.js';
import { largestDifference } from '../../numerics/vectors.js';
import type { Problem } from '../../problem/problem.js';
import type { Result, SteadyState } from '../../problem/results.js';
import { option } from '../../spelling.js';
import { briefPair } from '../../truncations/pair/pair.js';
import type { Solved, State, Truncation } from '../../truncations/truncation.js';
import { climb } from '../convergence.js';
import { fingerprint, kindSizes, report } from '../readings.js';
import { SAME_STATE } from '../tolerances.js';
import { approach, type Settled } from './approach.js';
import { isIsolated } from './isolation.js';
import { carryOver } from './root.js';
import { invaderOf, invasionOf, spectrumOf, stabilityOf } from './stability.js';

/** A larger series takes its eigenvalues from the last order that the start was integrated at. */
const LARGEST_SPECTRUM = 6000;

/** The steady state that the problem's start approaches. */
export function solveSteady(truncation: Truncation): Settled {
  checkLinksLevelOff(truncation);
  return truncation.isSeries && !truncation.automatic ? atGivenOrder(truncation) : converged(truncation);
}

/** Where links are made and never cut, the cheap pair approximation shows whether that goes on for ever. */
function checkLinksLevelOff({ problem, isCheap, request }: Truncation): void {
  const gains = actingEvents(problem).map(({ linkGain }) => linkGain);
  if (isCheap || Math.max(...gains) <= 0 || Math.min(...gains) < 0) return;
  try {
    converged(briefPair({ ...request, options: {} }));
  } catch (failure) {
    if (!(failure instanceof Failure) || failure.reason === 'unbounded links') throw failure;
  }
}

/** Another order inherits all that this state conserves, so the two would agree on any error in that. */
function canCarry(truncation: Truncation, settled: Settled): boolean {
  return !settled.absorbing && !settled.hasCleared && isIsolated(truncation, settled);
}

function converged(truncation: Truncation): Settled {
  const { problem } = truncation;
  const { states } = problem.model;
  let integrated: Settled | undefined;
  return climb<Settled>(
    truncation,
    (system, previous) => {
      const carried = previous && canCarry(truncation, previous) && carryOver(problem, previous, system);
      if (!carried) return (integrated = approach(truncation, system));
      return { ...previous, ...carried, judged: system.size > LARGEST_SPECTRUM ? integrated?.judged : undefined };
    },
    (settled) => {
      // Just below a threshold two poor orders may agree that nothing is active. Their degrees tell them apart.
      const moment = settled.system.moments(settled.y);
      const weight = settled.absorbing ? 0.1 / (1 + problem.start.degrees.mean) : 0;
      const degrees = states.flatMap((_, state) =>
        problem.schema.slots.flatMap((_, a, slots) => slots.map((_, b) => weight * moment(state, a, b))),
      );
      return [...fingerprint(problem, settled), ...degrees];
    },
  );
}

/**
 * A low order has unstable modes of its own, so time may lead it nowhere, or to a state that is not the model's. Its
 * result therefore counts at once only if the next order confirms it. Otherwise the converged series says which of the
 * order's steady states is meant, and how far off that is.
 */
function atGivenOrder(truncation: Truncation): Settled {
  const { problem } = truncation;
  const distance = (a: State, b: State, measure = kindSizes): number =>
    largestDifference(measure(problem, a), measure(problem, b));
  const outcome = attempt(() => converged(truncation));
  const reached = outcome instanceof Failure ? undefined : outcome;
  const system = truncation.first();
  const neighbour =
    reached &&
    canCarry(truncation, reached) &&
    attempt(() => carryOver(problem, reached, truncation.finer!(system, 1)));
  if (
    neighbour &&
    !(neighbour instanceof Failure) &&
    distance(reached, neighbour) <= SAME_STATE &&
    (reached.judged!.spectrum?.[0].re ?? NaN) <= 0
  ) {
    return { ...reached, error: distance(reached, neighbour, fingerprint) };
  }

  const automatic = truncation.withOptions({ order: undefined, tolerance: 1e-3 });
  const truth = converged(automatic);
  const lowered = (): Settled | undefined => {
    // Directly, or by way of the next order of the same parity.
    const direct = carryOver(problem, truth, system);
    const halfway = direct ? undefined : carryOver(problem, truth, truncation.finer!(system, 2));
    const root = direct ?? (halfway && carryOver(problem, halfway, system));
    return root && { ...truth, ...root };
  };
  const own =
    truth.absorbing || (reached && distance(reached, truth) <= SAME_STATE)
      ? reached
      : (lowered() ?? (reached?.absorbing ? reached : undefined));
  // Every order has the absorbing states, but nothing says that this one would end in them.
  if (!own && truth.absorbing) return { ...truth, system, y: system.adopt(truth.y, truth.system), error: undefined };
  if (!own)
    throw new Failure(
      'unconverged',
      `It has no steady state near the true one. Raise ${option('order')}, or leave it out.`,
    );
  if (own.absorbing !== truth.absorbing) return { ...own, error: distance(own, truth) };
  return { ...own, error: distance(own, truth, fingerprint), judged: judgement(automatic, truth) };
}

/**
 * A series can have the right steady state before its own spurious oscillations have died away, so under an
 * automatic order an oscillatory instability counts only if the next order has it too.
 */
export function trustedSpectrum(
  truncation: Truncation,
  problem: Problem,
  state: State,
  spectrum = spectrumOf(problem, state),
): Complex[] | undefined {
  // What the model conserves, a series may let leak, and that can look like slow growth.
  if (truncation.isSeries && spectrum?.[0]?.im === 0 && spectrum[0].re > 0 && !isIsolated(truncation, state, problem))
    return undefined;
  const suspect = spectrum?.find(({ re, im }) => re > 0 && im > 0);
  const finer =
    suspect &&
    truncation.isSeries &&
    truncation.automatic &&
    carryOver(problem, state, truncation.finer!(state.system));
  if (!finer) return spectrum;
  const next = spectrumOf(problem, finer);
  const isConfirmed = next?.some(({ re, im }) => Math.hypot(re - suspect.re, im - suspect.im) < 0.01 * suspect.im);
  return isConfirmed || !next ? next : trustedSpectrum(truncation, problem, finer, next);
}

/** All that decides the stability of a steady state. */
export function judgement(
  truncation: Truncation,
  settled: Settled,
  problem = truncation.problem,
): NonNullable<Settled['judged']> {
  const { judged, absorbing } = settled;
  const invasion = judged && 'invasion' in judged ? judged.invasion : invasionOf(truncation, problem, settled);
  const isUnknown = judged && !judged.spectrum;
  return {
    invasion,
    spectrum: absorbing ? [] : isUnknown ? undefined : trustedSpectrum(truncation, problem, settled, judged?.spectrum),
  };
}

export function describeSteady(
  whole: Truncation,
): Omit<SteadyState, keyof Result> & { solved: Solved; warnings: string[] } {
  const truncation = whole.sparing?.() ?? whole;
  const { problem } = truncation;
  const settled = solveSteady(truncation);
  const { spectrum, invasion } = judgement(truncation, settled);
  const stability = stabilityOf(spectrum, invasion);
  const warnings = [...(settled.warnings ?? [])];
  if (stability.undetermined) {
    const isNeutral = spectrum && !(invasion instanceof Failure);
    const cause = isNeutral
      ? 'a trace of what is absent neither grows nor fades'
      : 'the rates that decide it did not converge';
    warnings.push(`The stability of this steady state is unknown: ${cause}.`);
  } else if (!stability.stable) {
    const isInvaded = !(invasion instanceof Failure) && invasion?.rate === stability.leading.re;
    const cause = isInvaded
      ? `${invaderOf(problem, invasion) ?? 'what the start lacks'} would invade it`
      : 'only a symmetry of the start leads to it';
    warnings.push(`This steady state is unstable: ${cause}.`);
  }
  const solved = { ...settled, ...inWhole(whole, truncation, settled) };
  return {
    ...report(problem, settled),
    absorbing: settled.absorbing,
    ...(stability.undetermined ? { undetermined: true } : stability),
    solved,
    warnings,
  };
}

/** A state of the sparing truncation, in the system that was asked for. */
export function inWhole(whole: Truncation, sparing: Truncation, state: State): State {
  const system = whole === sparing ? state.system : whole.first();
  return { system, y: system.adopt(state.y, state.system) };
}
