import { actingEvents } from '../../model/compile/events.js';
import { Failure } from '../../numerics/failure.js';
import type { Result, SteadyState } from '../../problem/results.js';
import { briefPair } from '../../truncations/pair/pair.js';
import { GivenOrder } from '../../truncations/series/series.js';
import type { Solved, State, Truncation } from '../../truncations/truncation.js';
import { report } from '../readings.js';
import { analyse } from './analysis.js';
import type { Equilibrium } from './approach.js';
import { converged } from './converged.js';
import { atGivenOrder } from './given-order.js';
import { invaderOf, stabilityOf } from './stability.js';

/** The steady state that the problem's start approaches. */
export function solveSteady(truncation: Truncation): Equilibrium {
  checkLinksLevelOff(truncation);
  return truncation instanceof GivenOrder ? atGivenOrder(truncation) : converged(truncation);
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

export function describeSteady(
  whole: Truncation,
): Omit<SteadyState, keyof Result> & { solved: Solved; warnings: string[] } {
  const truncation = whole.sparing?.() ?? whole;
  const { problem } = truncation;
  const settled = solveSteady(truncation);
  const { spectrum, invasion } = analyse(truncation, settled);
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
function inWhole(whole: Truncation, sparing: Truncation, state: State): State {
  const system = whole === sparing ? state.system : whole.first();
  return { system, y: system.adopt(state.y, state.system) };
}
