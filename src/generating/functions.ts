import { checkChoice, checkNumber } from '../checks.js';
import { Schema } from '../model/format/schema.js';
import { Lattice } from '../moments/lattice.js';
import { checkLatticeSize, checkNeighbourhoods, fromLattice, toLattice } from '../moments/neighbourhoods.js';
import { locateAll } from '../moments/point-set.js';
import type { Neighbourhoods } from '../network/types.js';
import { observe } from '../problem/observables.js';
import type { Observables } from '../problem/results.js';

/** For each state X, the polynomial G(x, y, …) = Σ X(k, l, …) xᵏ yˡ …, with one variable for each state of neighbour. */
export interface GeneratingFunctions {
  readonly stateNames: readonly string[];
  /** G at a point, differentiated once for each state in `by`. */
  at(state: string, point: readonly number[], by?: readonly string[]): number;
  /** The nodes, the links and the closures α to ζ: the derivatives at 1. */
  observables(): Observables;
  /** The map back: the coefficients of the powers of x, y, …. */
  neighbourhoods(): Neighbourhoods;
}

/** `coefficients` multiply the powers of x − `centre`, for each state in turn. */
export function polynomials(
  stateNames: readonly string[],
  lattice: Lattice,
  coefficients: Float64Array,
  centre: number,
): GeneratingFunctions {
  const ones = stateNames.map(() => 1);
  const indexOf = (name: string): number => stateNames.indexOf(checkChoice('The state', name, stateNames));

  function evaluate(state: number, point: readonly number[], by: readonly number[]): number {
    // For each variable, the derivative of each of its powers.
    const powers = point.map((value, axis) => {
      const times = by.filter((each) => each === axis).length;
      return Float64Array.from({ length: lattice.top + 1 }, (_, power) => {
        let factor = power < times ? 0 : (value - centre) ** (power - times);
        for (let taken = 0; taken < times; taken++) factor *= power - taken;
        return factor;
      });
    });
    let total = 0;
    for (let index = 0; index < lattice.size; index++) {
      let term = coefficients[state * lattice.size + index];
      for (let axis = 0; axis < powers.length; axis++) term *= powers[axis][lattice.counts[axis][index]];
      total += term;
    }
    return total;
  }

  return {
    stateNames,
    at(state, point, by = []) {
      checkNumber('The number of coordinates of the point', point?.length, {
        min: stateNames.length,
        max: stateNames.length,
      });
      return evaluate(
        indexOf(state),
        point.map((value) => checkNumber('A coordinate', value)),
        by.map(indexOf),
      );
    },
    observables: () => observe(new Schema(stateNames), (state, ...by) => evaluate(state, ones, by)),
    neighbourhoods: () => fromLattice(lattice, stateNames, recentred(lattice, coefficients, -centre)),
  };
}

/** The coefficients of p(u + shift), by Horner's rule along each axis. */
export function recentred(lattice: Lattice, coefficients: Float64Array, shift: number): Float64Array {
  const result = coefficients.slice();
  if (shift === 0) return result;
  lattice.counts.forEach((counts, axis) => {
    const lower = locateAll(
      lattice,
      lattice,
      lattice.counts.map((_, each) => -Number(each === axis)),
    );
    for (let offset = 0; offset < result.length; offset += lattice.size) {
      for (let done = 0; done < lattice.top; done++) {
        for (let index = lattice.size - 1; index > 0; index--) {
          if (counts[index] > done) result[offset + lower[index]] += shift * result[offset + index];
        }
      }
    }
  });
  return result;
}

/** The generating functions of a distribution of neighbourhoods, from the equations or from a simulation. */
export function generatingFunctions(neighbourhoods: Neighbourhoods): GeneratingFunctions {
  const top = checkNeighbourhoods(neighbourhoods);
  const { stateNames } = neighbourhoods;
  checkLatticeSize(stateNames.length, top);
  const lattice = new Lattice(stateNames.length, top);
  return polynomials(stateNames, lattice, toLattice(lattice, neighbourhoods), 0);
}
