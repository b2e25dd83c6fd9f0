import { LIMITS } from '../../limits.js';
import { between, extrapolateToZero, heading, moved, type Point } from '../../numerics/continuation.js';
import { Failure } from '../../numerics/failure.js';
import { scale } from '../../numerics/vectors.js';
import type { SpecialPoint } from '../../problem/results.js';
import { Truncation, type State } from '../../truncations/truncation.js';
import { growthOf, seeded } from '../invasion/growth.js';
import { kindSizes, replacing, report } from '../readings.js';
import { FAINT, SHORTEST_STEP, SIGN_ACCURACY } from '../tolerances.js';
import { correctOntoBranch, firstPoint, type ContinuedPoint, type SteadyFamily } from './family.js';

/** Where a branch meets the absorbing states, or those without one of its contagions. */
export interface TranscriticalPoint extends Point {
  family: SteadyFamily;
  uncertainty: number;
  /** The state there, with what has vanished at exactly 0. */
  state: State;
}

export interface Path {
  /** Each tangent points along the path. */
  points: ContinuedPoint[];
  transcritical?: TranscriticalPoint;
  /** Why the path stops inside the interval, if it does so without meeting the absorbing states. */
  cutShort?: string;
}

const inner = (a: readonly number[], b: readonly number[]): number =>
  a.reduce((sum, part, axis) => sum + part * b[axis], 0);

export function reversed(point: ContinuedPoint): ContinuedPoint {
  return { ...point, tangent: { y: scale(point.tangent.y.slice(), -1), value: -point.tangent.value } };
}

export function amplitudeSlope(point: ContinuedPoint): number {
  const { family, tangent } = point;
  return (family.amplitude(moved(point, 1e-6, tangent)) - family.amplitude(point)) / 1e-6;
}

function courseOf(point: ContinuedPoint): number[] {
  return heading(point.family, point, point.tangent);
}

function aligned(point: ContinuedPoint, course: readonly number[]): ContinuedPoint {
  return inner(courseOf(point), course) < 0 ? reversed(point) : point;
}

/** The same point in a smaller system, where the branch has left some classes behind. */
function pruned(point: ContinuedPoint): ContinuedPoint | undefined {
  const { family, value } = point;
  const state = family.truncation.pruned?.(family.state(point), 0, family.problemAt(value));
  if (!state) return undefined;
  const [smaller, course] = [family.on(state.system), courseOf(point)];
  const { from, to } = family.interval;
  const landed = correctOntoBranch(smaller, smaller.pointOf(state.y, value), course);
  return landed && (landed.value - from) * (to - landed.value) > 0 && value !== from && value !== to
    ? aligned(landed, course)
    : undefined;
}

/** The point of the branch a fraction of the way between two neighbours. */
export function pointBetween(a: ContinuedPoint, b: ContinuedPoint, fraction: number): ContinuedPoint | undefined {
  const { family } = b;
  const start = family.adopt(a);
  const origin = family.coordinates(start);
  const chord = family.coordinates(b).map((value, axis) => value - origin[axis]);
  const point = correctOntoBranch(family, between(start, b, fraction), chord);
  return point && aligned(point, chord);
}

export function describePoint(point: ContinuedPoint): SpecialPoint {
  return { value: point.value, ...report(point.family.problemAt(point.value), point.family.state(point)) };
}

/** Should the question fail, it hands over these points, as many as there are by then, after those of earlier paths. */
function recordPartial({ status }: Truncation, points: readonly ContinuedPoint[]): void {
  const earlier = status.partial;
  status.partial = () => ({
    points: [...(earlier?.()?.points ?? []).slice(1).reverse(), ...points.map(describePoint)],
  });
}

/**
 * Follows the branch along the first point's tangent, to an end of the interval or to the absorbing states. At an end
 * where a rule is off more is conserved, and Newton's method may be singular, so a step of `nearEnough` there is left out.
 */
export function follow(first: ContinuedPoint, longestStep: number, nearEnough = 0): Path {
  const { vary, from, to } = first.family.interval;
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  const points = [first];
  recordPartial(first.family.truncation, points);
  for (let step = longestStep; points.length < 4 * LIMITS.branchPoints;) {
    const here = points[points.length - 1];
    const { family, tangent } = here;
    const edge = tangent.value > 0 ? high : low;
    if (Math.abs(edge - here.value) < 1e-9 * (high - low)) return { points };
    const transcritical = transcriticalPointAhead(points);
    if (transcritical)
      return transcritical.value >= low && transcritical.value <= high ? { points, transcritical } : { points };
    if (points.length > 8 && closesLoop(points, step)) return { points };

    // What is present may halve in a step, but must not be stepped through zero.
    const slope = amplitudeSlope(here);
    const toEdge = (edge - here.value) / tangent.value;
    const length = Math.min(step, slope < 0 ? (-0.5 * family.amplitude(here)) / slope : Infinity);
    const isOff = (rate: number, event: number): boolean => rate === 0 && family.truncation.problem.rates[event] > 0;
    const isSingular = family.problemAt(edge).rates.some(isOff);
    if (isSingular && toEdge <= Math.min(length, nearEnough)) return { points };
    const course = courseOf(here);
    const landed =
      toEdge <= length
        ? correctOntoBranch(family, { y: moved(here, toEdge, tangent).y, value: edge })
        : correctOntoBranch(family, moved(here, length, tangent), course);
    const next = landed && aligned(landed, course);
    const isSmooth =
      next &&
      (toEdge <= length || inner(courseOf(next), course) > 0.97) &&
      next.family.amplitude(next) > 0.1 * family.amplitude(here);
    if (next && isSmooth && next.value >= low && next.value <= high) {
      points.push((points.length % 3 === 0 && pruned(next)) || next);
      family.truncation.problem.progress.update(points.length / (points.length + 0.5 / longestStep));
      step = Math.min(longestStep, next.iterations <= 4 ? 1.6 * length : length);
    } else if (isSingular && toEdge < 1e-3) return { points };
    else if ((step = Math.min(length, toEdge) / 2) < SHORTEST_STEP) {
      if (toEdge < 1e-4) return { points };
      return {
        points,
        cutShort: `The branch could not be followed past ${vary} = ${here.value.toPrecision(6)}.`,
      };
    }
  }
  throw new Failure('unconverged', `The branch had not left the interval after ${points.length} steps.`);
}

/** The branch that goes on without the contagion that has ended, towards where that cannot invade, if another is left. */
function branchBeyond({ family, state, value }: TranscriticalPoint): ContinuedPoint | undefined {
  const { truncation, interval, contagions } = family;
  const sizes = kindSizes(truncation.problem, state);
  const lost = contagions.map(([head]) => head).filter((head) => sizes[head] === 0);
  if (lost.length === 0 || lost.length === contagions.length) return undefined;
  const point = firstPoint(truncation, interval, state, value);
  const ahead = correctOntoBranch(point.family, moved(point, 0.01, point.tangent), courseOf(point)) ?? point;
  const problem = ahead.family.problemAt(ahead.value);
  const growth = growthOf(
    truncation,
    problem,
    seeded(truncation, problem, ahead.family.state(ahead), lost),
    SIGN_ACCURACY,
  );
  return growth && growth.rate > 0 ? reversed(point) : point;
}

/** As `follow`, and on past each point at which one of several contagions ends. */
export function followOn(first: ContinuedPoint, longestStep: number, nearEnough = 0): Path[] {
  const path = follow(first, longestStep, nearEnough);
  const next = path.transcritical && branchBeyond(path.transcritical);
  return [path, ...(next ? followOn(next, longestStep, nearEnough) : [])];
}

function closesLoop(points: readonly ContinuedPoint[], step: number): boolean {
  const [first, last] = [points[0], points[points.length - 1]];
  const origin = first.family.coordinates(first);
  const gap = last.family.coordinates(last).map((value, axis) => origin[axis] - value);
  return Math.hypot(...gap) < step && inner(gap, courseOf(last)) > 0 && inner(courseOf(first), courseOf(last)) > 0.9;
}

/** Extrapolates to zero activity, once a cubic and a parabola through the last points agree on where that is. */
function transcriticalPointAhead(points: readonly ContinuedPoint[]): TranscriticalPoint | undefined {
  const last = points.slice(-4);
  const activities = last.map((point) => point.family.amplitude(point));
  const isFading = last.length === 4 && activities.every((value, at) => at === 0 || value < 0.8 * activities[at - 1]);
  if (!isFading || activities[3] > FAINT) return undefined;
  const { family } = last[3];
  const alike = last.map((point) => family.adopt(point));
  const cubic = extrapolateToZero(activities, alike);
  const uncertainty = Math.abs(cubic.value - extrapolateToZero(activities.slice(1), alike.slice(1)).value);
  const { from, to } = family.interval;
  const isSharp =
    uncertainty < 0.3 * Math.max(family.truncation.tolerance * Math.min(1, Math.abs(to - from)), last[3].error);
  if (!isSharp && activities[3] > 1e-5) return undefined;
  const [before, there] = [last[3], cubic].map((point) => kindSizes(family.truncation.problem, family.state(point)));
  const state = replacing(
    { ...family.truncation.problem, start: family.problemAt(cubic.value).start },
    family.state(cubic),
    there.map((size, kind) => Math.abs(size) <= 0.05 * before[kind]),
  );
  return { ...cubic, family, state, uncertainty: uncertainty + last[3].error };
}
