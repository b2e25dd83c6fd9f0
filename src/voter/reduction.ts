import { deriveTerms } from '../moments/derive.js';
import type { Lattice } from '../moments/lattice.js';
import { changesType, type Expansion, type Moment, type Term } from '../moments/terms.js';
import type { Problem } from '../problem/problem.js';
import { recogniseVoter } from './recognise.js';

/** Where A and B are mirror images, a moment of B is the mirrored moment of A. */
function mirrorToFirstState({ type, slots }: Moment): Moment {
  return { type: 0, slots: slots.map((slot) => slot ^ type).sort() };
}

/** The paper's reduced model: the equation of A alone, with l A(k,l) ≈ k B(k,l), which cancels term (i). */
export function reduceTerms(terms: readonly Term[]): Term[] {
  return terms
    .filter(({ equation, operator }) => equation === 0 && !changesType(operator))
    .map((term) => ({
      ...term,
      closures: term.closures.map(({ numerator, denominator, seekers }) => ({
        numerator: numerator.map(mirrorToFirstState),
        denominator: denominator.map(mirrorToFirstState),
        seekers: seekers && mirrorToFirstState(seekers),
      })),
    }));
}

export function reducedExpansion(problem: Problem): Expansion {
  recogniseVoter(problem, 'The reduced model');
  return {
    schema: problem.schema,
    events: problem.events,
    isBalanced: false,
    terms: reduceTerms(deriveTerms(problem)),
    equationCount: 1,
    represent: mirrorToFirstState,
  };
}

/** The numbers of both states, from those of A. */
export function withMirrorImage(lattice: Lattice, y: Float64Array): Float64Array {
  const both = new Float64Array(2 * lattice.size);
  both.set(y);
  y.forEach((value, index) => (both[lattice.size + lattice.indexOf(lattice.pointAt(index).reverse())] = value));
  return both;
}
