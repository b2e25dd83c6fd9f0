// Where activity ends along a parameter, and whether it outlasts the point from which it can set in.
import { slowestRate } from '../../model/compile/events.js';
import { alwaysEnds } from '../../model/compile/transitions.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import { linksMove } from '../../problem/problem.js';
import { invaderHint, type InvasionProblem } from '../../problem/residents.js';
import type { Result, Threshold } from '../../problem/results.js';
import { noThreshold } from '../../problem/vary.js';
import { Truncation, type Solved } from '../../truncations/truncation.js';
import { kindSizes } from '../readings.js';
import { firstPoint, type ContinuedPoint } from './family.js';
import { pathDependenceWarnings } from './path-dependence.js';
import { amplitudeSlope, follow, followOn, reversed, type Path, type TranscriticalPoint } from './path.js';
import { Scan } from './scan.js';
import { findFolds, rateOf, type Located } from './special-points.js';

const FRACTIONS = [0.5, 0.25, 0.75, 0.05, 0.95, 0, 1, 0.005, 0.995];
const STEP = 0.15;
/** A seed that grows or fades at this share of the slowest rate is clearly not at its own threshold. */
const OFF_THRESHOLD = 0.02;

export type Thresholds = Omit<Threshold, keyof Result | 'kind'> & { solved: Omit<Solved, 'y'>; warnings: string[] };

const fading = (point: ContinuedPoint): ContinuedPoint => (amplitudeSlope(point) < 0 ? point : reversed(point));
const foldsOf = (paths: readonly Path[]): Located[] => paths.flatMap(({ points }) => findFolds(points));

/** The fold that lies furthest from the threshold, and the warning that goes with it. */
function hysteresis(
  { vary }: Interval,
  threshold: number,
  folds: readonly Located[],
): Pick<Thresholds, 'fold' | 'warnings'> {
  if (folds.length === 0) return { warnings: [] };
  const away = ({ point }: Located): number => Math.abs(point.value - threshold);
  const { point, uncertainty } = folds.reduce((a, b) => (away(b) > away(a) ? b : a));
  const warning =
    `The transition has hysteresis. This value is where a small seed can spread, but the active state lasts ${point.value < threshold ? 'down' : 'up'} ` +
    `to the fold at ${vary} = ${point.value.toPrecision(6)}. Use branch to see it.`;
  return { fold: { value: point.value, uncertainty }, warnings: [warning] };
}

/** The absorbing state at the end of a branch has the degrees that the active one left it, and not those of the start. */
function ownSeedWarnings(scan: Scan, { value }: TranscriticalPoint): string[] {
  const residents = linksMove(scan.truncation.problem) ? scan.ofResidents() : undefined;
  if (!residents) return [];
  const { problem } = residents.truncation;
  const settled = residents.steadyAt(scan.fractionOf(value));
  const growth = settled instanceof Failure ? undefined : residents.invasion(scan.fractionOf(value), settled);
  if (!(Math.abs(rateOf(growth)) > OFF_THRESHOLD * slowestRate(problem))) return [];
  return [
    `This threshold holds for the degrees that the active state leaves behind. In the start's own network a small seed ${rateOf(growth) > 0 ? 'grows' : 'fades'} there.${invaderHint(problem)}`,
  ];
}

/** Follows the active branch both ways, to where its last contagion ends. */
export function findThreshold(scan: Scan, interval: Interval): Thresholds {
  const { problem } = scan.truncation;
  const first = scan.findActive(FRACTIONS);
  if (!first) {
    const finding = `this start ends in an absorbing state throughout. ${scan.startWarnings().join(' ')} Use branch to see which.`;
    throw scan.firstFailure() ?? noThreshold(interval, finding.replace('  ', ' ') + invaderHint(problem));
  }
  const ways = [fading(first), reversed(fading(first))].map((start) => attempt(() => followOn(start, STEP, STEP)));
  const stops = ways.flatMap((way) => (way instanceof Failure ? way.message : (way.at(-1)!.cutShort ?? [])));
  const followed = ways.filter((way): way is Path[] => !(way instanceof Failure));
  const [main, ...others] = followed.filter((paths) => paths.at(-1)!.transcritical);
  if (!main) {
    if (stops.length > 0) throw new Failure('unconverged', stops[0]);
    const at = (value: number): string => `${interval.vary} = ${value.toPrecision(6)}`;
    const folds = foldsOf(followed.flat()).map(({ point }) => `folds at ${at(point.value)}`);
    const losses = followed
      .flat()
      .flatMap(({ transcritical }) => (transcritical ? `loses a state at ${at(transcritical.value)}` : []));
    const course = [...folds, ...losses, folds.length > 0 ? 'leaves the interval' : 'spans the interval'].join(
      ', and ',
    );
    throw noThreshold(
      interval,
      `the active branch ${course} without meeting the absorbing states. Widen it, or use branch.${invaderHint(problem)}`,
    );
  }
  const { points, transcritical } = main.at(-1)!;
  const { state, value, uncertainty } = transcritical!;
  const ends = others
    .map((paths) => paths.at(-1)!.transcritical!)
    .map((end) => ({ value: end.value, uncertainty: end.uncertainty }));
  const { fold, warnings } = hysteresis(interval, value, foldsOf(main));
  return {
    value,
    uncertainty,
    ...(ends.length > 0 && { others: ends }),
    ...(fold && { fold }),
    solved: { ...scan.truncation.solved(state), error: points.at(-1)!.error || undefined },
    warnings: [
      ...scan.startWarnings(),
      ...warnings,
      ...ownSeedWarnings(scan, transcritical!),
      ...stops.map((stop) => `${stop} There may be another threshold beyond.`),
      ...pathDependenceWarnings(first, main[0].points),
    ],
  };
}

/** The fold of the endemic branch, if it has one. `spreadsAt` is a value at which the invader can spread. */
export function hysteresisOfInvader(
  truncation: Truncation,
  problem: InvasionProblem,
  interval: Interval,
  { value, spreadsAt }: { value: number; spreadsAt: number },
): Pick<Thresholds, 'fold' | 'warnings'> {
  if (alwaysEnds(problem)) return { warnings: [] };
  const shares = problem.start.shares.map((share, state) => (share + Number(state === problem.invader)) / 2);
  const scan = new Scan(truncation, interval).from(shares);
  const paths = attempt(() => {
    const settled = scan.steadyAt(scan.fractionOf(spreadsAt));
    if (settled instanceof Failure) throw settled;
    if (!(kindSizes(problem, settled)[problem.invader] > 0)) return [];
    return [follow(fading(firstPoint(scan.truncation, interval, settled, spreadsAt)), STEP, STEP)];
  });
  if (!(paths instanceof Failure)) return hysteresis(interval, value, foldsOf(paths));
  return { warnings: [`Whether the active state outlasts this threshold could not be found. ${paths.message}`] };
}
