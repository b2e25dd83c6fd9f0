import { contagions } from '../../model/compile/contagion.js';
import { Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import { poseInvasion } from '../../problem/residents.js';
import type { Branch, BranchPoint, SpecialPoint } from '../../problem/results.js';
import { GivenOrder } from '../../truncations/series/series.js';
import type { Solved } from '../../truncations/truncation.js';
import { activityOf, kindSizes, report } from '../readings.js';
import type { Equilibrium } from '../steady/approach.js';
import { stabilityOf } from '../steady/stability.js';
import { VANISHED } from '../tolerances.js';
import type { ContinuedPoint } from './family.js';
import { linePoints, lineThrough, sampledLine, settledPoint, type Line } from './lines.js';
import { pathDependenceWarnings } from './path-dependence.js';
import { describePoint, follow, reversed, type Path } from './path.js';
import { Scan } from './scan.js';
import {
  analysePoint,
  findCrossings,
  findFolds,
  findInvasions,
  findOscillations,
  type Located,
} from './special-points.js';

export type DiagramRequest = Interval & { points: number };
export type Diagram = Pick<Branch, 'points' | 'folds' | 'thresholds' | 'oscillations' | 'crossings' | 'residents'>;

const FRACTIONS = [0, 0.01, 1, 0.99, 0.5, 0.25, 0.75];

function describeLocated<Found extends Located>({ point, ...rest }: Found): SpecialPoint & Omit<Found, 'point'> {
  return { ...describePoint(point), ...rest };
}

/** The whole active branch through a point, as one path that begins at its end nearer to `from`. */
function followBothWays(
  first: ContinuedPoint,
  { from, to, points }: DiagramRequest,
): { points: ContinuedPoint[]; ends: Path[] } {
  const forwards = first.tangent.value * (to - from) > 0 ? first : reversed(first);
  const ends = [follow(reversed(forwards), 1.3 / points), follow(forwards, 1.3 / points)];
  return { points: [...ends[0].points.slice(1).reverse().map(reversed), ...ends[1].points], ends };
}

/** Where one contagion spreads, the start without it: the line from which a small seed takes off or does not. */
function residentLine({ truncation }: Scan, interval: Interval): Line | undefined {
  const { problem } = truncation;
  const [infected, another] = contagions(problem);
  const hasBoth = [true, false].every((is) =>
    problem.start.shares.some((share, state) => share > 0 && infected?.includes(state) === is),
  );
  if (another || !hasBoth) return undefined;
  const residents = poseInvasion(problem, problem.model.states[infected[0]], { shares: {} });
  const isFree = (settled: Equilibrium): boolean => infected.every((state) => kindSizes(problem, settled)[state] === 0);
  const line = sampledLine(new Scan(truncation.varied({ problem: residents }), interval), interval, isFree);
  return line.points.length > 0 ? line : undefined;
}

function activeDiagram(
  scan: Scan,
  first: ContinuedPoint,
  options: DiagramRequest,
): Diagram & { solved: Solved; warnings: string[] } {
  const { truncation } = scan;
  const { progress } = truncation.problem;
  const { points, ends } = progress.during(0.1, 0.5, () => followBothWays(first, options));
  const analysed = points.map((point, at) => (progress.update(0.5 + (0.3 * at) / points.length), analysePoint(point)));
  const active = analysed.map(({ point, spectrum, invasion }): BranchPoint => ({
    ...describePoint(point),
    absorbing: false,
    ...stabilityOf(spectrum, invasion),
  }));
  const origin = scan.steadyAt(0);
  if (scan.isSingular(0) && !(origin instanceof Failure) && !origin.absorbing) {
    active.splice(
      0,
      Number(active[0].value === options.from),
      settledPoint(truncation, scan.problemAt(0), options.from, origin),
    );
  }

  const isAbsorbingAt = (fraction: number): boolean => (scan.steadyAt(fraction) as Equilibrium).absorbing === true;
  const transcriticals = ends.flatMap(({ transcritical }) => transcritical ?? []);
  const met = transcriticals.find(({ state }) => activityOf(truncation.problem, state) < VANISHED);
  const isCutOff =
    met || isAbsorbingAt(0) || (transcriticals.length === 0 && active.at(-1)!.value !== options.to && isAbsorbingAt(1));
  const absorbing =
    met && !truncation.request.variesMeanDegree
      ? lineThrough(met)
      : isCutOff
        ? sampledLine(scan, options, (settled) => settled.absorbing).points
        : [];

  // A given order has slow unstable modes of its own.
  const crossings = truncation instanceof GivenOrder ? [] : findCrossings(analysed).map(describeLocated);
  const states = points.map((point) => truncation.solved(point.family.state(point)));
  const finest = states.reduce((a, b) => (b.system.level > a.system.level ? b : a));
  return {
    points: isAbsorbingAt(0) ? [...absorbing, ...active] : [...active, ...absorbing],
    folds: findFolds(points).map(describeLocated),
    thresholds: [
      ...transcriticals.map(({ value, family, state, uncertainty }) => ({
        value,
        ...report(family.problemAt(value), state),
        uncertainty,
      })),
      ...findInvasions(analysed).map(describeLocated),
    ],
    oscillations: findOscillations(analysed).map(describeLocated),
    ...(crossings.length > 0 && { crossings }),
    solved: {
      ...finest,
      massAtCutoff: Math.max(...states.map(({ massAtCutoff }) => massAtCutoff)),
      error: Math.max(...points.map(({ error }) => error)) || undefined,
    },
    warnings: [...ends.flatMap(({ cutShort }) => cutShort ?? []), ...pathDependenceWarnings(scan, first, points)],
  };
}

function absorbingDiagram(scan: Scan, options: DiagramRequest): ReturnType<typeof activeDiagram> {
  const origin = scan.steadyAt(0);
  if (origin instanceof Failure) throw origin;
  return {
    ...sampledLine(scan, options, (settled) => settled.absorbing),
    folds: [],
    oscillations: [],
    solved: origin,
    warnings: [],
  };
}

export function traceDiagram(scan: Scan, options: DiagramRequest): Diagram & { solved: Solved; warnings: string[] } {
  const first = scan.findActive([...new Set([...FRACTIONS, ...linePoints(scan.truncation)])]);
  const diagram = first ? activeDiagram(scan, first, options) : absorbingDiagram(scan, options);
  const residents = scan.truncation.problem.progress.during(0.9, 1, () => residentLine(scan, options));
  const unknown = [...diagram.points, ...(residents?.points ?? [])].filter(({ undetermined }) => undetermined);
  const doubt = `Stability is unknown at ${options.vary} = ${unknown.map(({ value }) => Number(value.toPrecision(5))).join(', ')}.`;
  return {
    ...diagram,
    ...(residents && { residents }),
    warnings: [...diagram.warnings, ...scan.failures(), ...(unknown.length > 0 ? [doubt] : [])],
  };
}
