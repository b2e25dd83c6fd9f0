import type { Complex } from '../../numerics/spectrum.js';
import type { Problem } from '../../problem/problem.js';
import { Truncation, type State } from '../../truncations/truncation.js';
import type { Equilibrium } from './approach.js';
import { isIsolated } from './isolation.js';
import { carryOver } from './root.js';
import { invasionOf, spectrumOf } from './stability.js';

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
  if (
    !truncation.isConservative &&
    spectrum?.[0]?.im === 0 &&
    spectrum[0].re > 0 &&
    !isIsolated(truncation, state, problem)
  )
    return undefined;
  const suspect = spectrum?.find(({ re, im }) => re > 0 && im > 0);
  const finer = suspect && truncation.finer && carryOver(problem, state, truncation.finer(state.system));
  if (!finer) return spectrum;
  const next = spectrumOf(problem, finer);
  const isConfirmed = next?.some(({ re, im }) => Math.hypot(re - suspect.re, im - suspect.im) < 0.01 * suspect.im);
  return isConfirmed || !next ? next : trustedSpectrum(truncation, problem, finer, next);
}

/** All that decides the stability of a steady state. */
export function analyse(
  truncation: Truncation,
  settled: Equilibrium,
  problem = truncation.problem,
): NonNullable<Equilibrium['analysis']> {
  const { analysis, absorbing } = settled;
  const invasion = analysis && 'invasion' in analysis ? analysis.invasion : invasionOf(truncation, problem, settled);
  const isUnknown = analysis && !analysis.spectrum;
  return {
    invasion,
    spectrum: absorbing
      ? []
      : isUnknown
        ? undefined
        : trustedSpectrum(truncation, problem, settled, analysis?.spectrum),
  };
}
