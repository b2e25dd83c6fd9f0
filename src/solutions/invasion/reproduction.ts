import { infectionIn } from '../../model/compile/contagion.js';
import { slowestRate } from '../../model/compile/events.js';
import type { StateId } from '../../model/format/schema.js';
import { changesType, isLoss, type Expansion } from '../../moments/terms.js';
import { findZero } from '../../numerics/bisection.js';
import type { InvasionProblem } from '../../problem/residents.js';
import type { Truncation } from '../../truncations/truncation.js';
import { growthOf, reusableShape, type Growth, type Measure, type Seeded } from './growth.js';

/** The growth of new cases. Unlike that of the abundance, it is below 0 even where the cases never recover. */
export function incidence({ infected }: InvasionProblem): Measure {
  return { events: (event) => infectionIn(event, infected) !== undefined };
}

/** The same equations with each new case counted only in part: its node, and its links as their other ends see them. */
function withInfectionsScaled(expansion: Expansion, infected: readonly StateId[], scale: number): Expansion {
  const terms = expansion.terms.map((term) => {
    const bringsCase =
      (changesType(term.operator) && !isLoss(term.operator)) ||
      (term.viewpoint.startsWith('bystander') && !infected.includes(expansion.schema.stateOf(term.equation)));
    return bringsCase && infectionIn(expansion.events[term.event], infected)
      ? { ...term, factor: term.factor * scale }
      : term;
  });
  return { ...expansion, terms, isBalanced: false };
}

/**
 * R₀ is the number by which every generation of cases must be divided for the invader just to hold its own. It is
 * undefined if no number will do, as where a case stays infectious for ever. `growth` is that of the incidence.
 */
export function reproductionNumber(
  truncation: Truncation,
  problem: InvasionProblem,
  growth: Growth,
  seed: Seeded,
): number | undefined {
  const { infected } = problem;
  const { system, y, invading } = reusableShape(growth, truncation.tolerance) ?? seed;
  const growthAt = (scale: number): number => {
    const scaled = truncation.varied({
      expansion: withInfectionsScaled(truncation.request.expansion, infected, scale),
    });
    const same = scaled.containing(system);
    const start = { system: same, y: same.adopt(y, system), invading };
    return growthOf(scaled, problem, start, truncation.tolerance, incidence(problem))?.rate ?? -slowestRate(problem);
  };
  const ends = [{ x: 1, value: growth.rate }];
  const stride = growth.rate > 0 ? 1 / 4 : 4;
  for (let x = stride; ends[0].value * growth.rate > 0 || ends.length < 2; x *= stride) {
    if (x > 1 / truncation.tolerance) return 0;
    if (x < truncation.tolerance) return undefined;
    ends.unshift({ x, value: growthAt(x) });
  }
  return (
    1 / findZero(growthAt, ends.slice(0, 2), (width) => width < truncation.tolerance * Math.min(ends[0].x, ends[1].x)).x
  );
}
