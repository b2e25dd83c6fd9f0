import { findZero } from '../../numerics/bisection.js';
import { extrapolateToZero } from '../../numerics/continuation.js';
import { Failure } from '../../numerics/failure.js';
import type { Complex } from '../../numerics/spectrum.js';
import { largestDifference } from '../../numerics/vectors.js';
import type { Growth } from '../invasion/growth.js';
import { trustedSpectrum } from '../steady/analysis.js';
import { invaderOf, invasionOf, spectrumOf } from '../steady/stability.js';
import { DIAGRAM_ACCURACY, NEAR } from '../tolerances.js';
import type { ContinuedPoint } from './family.js';
import { pointBetween } from './path.js';

/** A point of a branch, with all that decides its stability. */
export interface AnalysedPoint {
  point: ContinuedPoint;
  spectrum: Complex[] | undefined;
  invasion: Growth | Failure | undefined;
}

export interface Located {
  point: ContinuedPoint;
  uncertainty: number;
}

function spectrumAt(point: ContinuedPoint, laxity?: number): Complex[] | undefined {
  const { family } = point;
  const [problem, state] = [family.problemAt(point.value), family.state(point)];
  return trustedSpectrum(family.truncation, problem, state, spectrumOf(problem, state, laxity));
}

function invasionAt(point: ContinuedPoint, accuracy = DIAGRAM_ACCURACY): AnalysedPoint['invasion'] {
  const { family } = point;
  return invasionOf(family.truncation, family.problemAt(point.value), family.state(point), accuracy);
}

export function analysePoint(point: ContinuedPoint): AnalysedPoint {
  // A diagram is read by eye, so its eigenvalues are refined only where their sign is in doubt.
  const rough = spectrumAt(point, 5);
  const isClear = rough?.every(({ re, accuracy = 0 }) => Math.abs(re) > 5 * accuracy);
  return { point, spectrum: isClear ? rough : spectrumAt(point), invasion: invasionAt(point) };
}

export const rateOf = (invasion: AnalysedPoint['invasion']): number =>
  invasion && !(invasion instanceof Failure) ? invasion.rate : NaN;

/**
 * The zero of `measure` between two neighbours, at which it has these values of opposite sign. The search stops at
 * `noise`, the error of the measure itself. The uncertainty is what is left of the search, and the truncation's error.
 */
function locate(
  [a, b]: ContinuedPoint[],
  values: number[],
  measure: (point: ContinuedPoint) => number,
  noise = 0,
): Located {
  const { truncation, span } = b.family;
  const tried = [a, b];
  let isLost = false;
  const { x, width } = findZero(
    (fraction) => {
      const point = pointBetween(a, b, fraction);
      const value = point ? measure(point) : NaN;
      if (Number.isNaN(value)) isLost = true;
      else tried.push(point!);
      return value || 0;
    },
    values.map((value, x) => ({ x, value })),
    (left, value) => left < 1e-4 || Math.abs(value) <= noise,
  );
  const point = tried.length > 2 ? tried.at(-1)! : tried[Math.round(x)];
  const chord = largestDifference(a.family.coordinates(a), b.family.coordinates(b));
  const length = chord * (isLost ? 1 : width + noise / Math.abs(values[1] - values[0]));
  // Along the branch the value changes by its slope, and at a fold by its curvature alone.
  const bend = Math.abs(b.tangent.value - a.tangent.value) / chord;
  return {
    point,
    uncertainty:
      Math.abs(point.tangent.value) * length + bend * length ** 2 + Math.max(point.error, truncation.tolerance * span),
  };
}

const neighbours = <Item>(items: readonly Item[]): Item[][] => items.slice(1).map((item, at) => [items[at], item]);

/** The points at which the parameter turns back. */
export function findFolds(points: readonly ContinuedPoint[]): Located[] {
  const slope = ({ tangent }: ContinuedPoint): number => tangent.value;
  return neighbours(points).flatMap((pair) => {
    if (!(slope(pair[0]) * slope(pair[1]) < 0)) return [];
    const tried: ContinuedPoint[] = [];
    const found = locate(pair, pair.map(slope), (point) => (tried.push(point), slope(point)));
    // Where two branches cross, as at a pitchfork, the tangent is less sure than the points themselves.
    const reach = (point: ContinuedPoint): number => Math.sign(slope(pair[0])) * (point.value - found.point.value);
    const point = tried.reduce((best, each) => (reach(each) > reach(best) ? each : best), found.point);
    return { point, uncertainty: found.uncertainty + reach(point) };
  });
}

function nearestOscillation(spectrum: readonly Complex[] = []): Complex {
  const pairs = spectrum.filter(({ im }) => im > 0);
  return pairs.sort((a, b) => Math.abs(a.re) - Math.abs(b.re))[0] ?? { re: NaN, im: 0 };
}

/** The Hopf points: where a complex pair of eigenvalues crosses the imaginary axis. */
export function findOscillations(analysed: readonly AnalysedPoint[]): (Located & { frequency: number })[] {
  return neighbours(analysed).flatMap((pair) => {
    const [before, after] = pair.map(({ spectrum }) => spectrum?.filter(({ re }) => re > 0).length ?? NaN);
    const nearest = pair.map(({ spectrum }) => nearestOscillation(spectrum));
    // Two unstable real eigenvalues that merge into a pair leave the count as it is.
    if (!(Math.abs(after - before) >= 2 && nearest[0].re * nearest[1].re < 0)) return [];
    let latest = nearest[0];
    const measure = (point: ContinuedPoint): number => (latest = nearestOscillation(spectrumAt(point))).re;
    const found = locate(
      pair.map(({ point }) => point),
      nearest.map(({ re }) => re),
      measure,
      latest.accuracy ?? 0,
    );
    return { ...found, frequency: latest.im || nearest[0].im };
  });
}

/** Where the branch loses its stability to a real eigenvalue without turning back, so that another branch crosses it. */
export function findCrossings(analysed: readonly AnalysedPoint[], folds: readonly Located[]): Located[] {
  // A point that lands on a fold can have its tangent on one side and its eigenvalue on the other.
  const isAtFold = ({ point, uncertainty }: Located): boolean =>
    folds.some(
      (fold) =>
        Math.abs(fold.point.value - point.value) <= fold.uncertainty + uncertainty &&
        largestDifference(fold.point.family.coordinates(fold.point), point.family.coordinates(point)) < NEAR.direct,
    );
  return stabilityChanges(analysed).filter((change) => !isAtFold(change));
}

function stabilityChanges(analysed: readonly AnalysedPoint[]): Located[] {
  const clear = analysed.flatMap(({ point, spectrum: [leading] = [] }) =>
    Math.abs(leading?.re) > 5 * (leading?.accuracy ?? 0) ? { point, leading } : [],
  );
  return neighbours(clear).flatMap(([a, b]) => {
    const unstable = a.leading.re > 0 ? a.leading : b.leading;
    const turns = a.point.tangent.value * b.point.tangent.value < 0;
    if (turns || a.leading.re * b.leading.re > 0 || unstable.im !== 0) return [];
    // Newton's method is singular at the crossing itself, so it is interpolated from points on both sides.
    const guess = a.leading.re / (a.leading.re - b.leading.re);
    const inner = [0.8 * guess, 0.2 + 0.8 * guess].flatMap((fraction) => {
      const point = pointBetween(a.point, b.point, fraction);
      const leading = point && spectrumAt(point)?.[0];
      return leading && (leading.re - a.leading.re) * (b.leading.re - leading.re) > 0 ? { point, leading } : [];
    });
    const known = [a, ...inner, b].sort((one, other) => Math.abs(one.leading.re) - Math.abs(other.leading.re));
    // A pair may have crossed at a Hopf point, and then merged into real eigenvalues.
    if (known[0].leading.im !== 0) return [];
    const { family, error } = b.point;
    const [best, rougher] = [known, known.slice(0, -1)].map((some) =>
      extrapolateToZero(
        some.map(({ leading }) => leading.re),
        some.map(({ point }) => family.adopt(point)),
      ),
    );
    const noise = ((unstable.accuracy ?? 0) * (b.point.value - a.point.value)) / (b.leading.re - a.leading.re);
    const floor = Math.max(error, family.truncation.tolerance * family.span);
    return {
      point: { ...b.point, ...best },
      uncertainty: Math.abs(best.value - rougher.value) + Math.abs(noise) + floor,
    };
  });
}

/** The points from which on a state that the branch lacks can invade it. */
export function findInvasions(analysed: readonly AnalysedPoint[]): (Located & { invader?: string })[] {
  const clear = analysed.filter(({ invasion }) => Math.abs(rateOf(invasion)) > (invasion as Growth)?.error);
  return neighbours(clear).flatMap((pair) => {
    const rates = pair.map(({ invasion }) => rateOf(invasion));
    if (!(rates[0] * rates[1] < 0)) return [];
    const { truncation } = pair[0].point.family;
    const found = locate(
      pair.map(({ point }) => point),
      rates,
      (point) => rateOf(invasionAt(point, truncation.tolerance)),
    );
    return { ...found, invader: invaderOf(truncation.problem, pair[Number(rates[1] > 0)].invasion as Growth) };
  });
}
