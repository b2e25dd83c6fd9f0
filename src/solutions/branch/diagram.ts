import { contagions } from '../../model/compile/contagion.js';
import { Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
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
import { describePoint, followOn, reversed, type Path, type TranscriticalPoint } from './path.js';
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

/** Where others go on, it names the state that ends. */
function describeTranscritical({ value, family, state, uncertainty }: TranscriticalPoint): SpecialPoint {
  const observables = report(family.problemAt(value), state);
  const heads = family.contagions.map(([head]) => family.truncation.problem.model.states[head]);
  const lost = heads.filter((name) => observables.nodes[name] === 0);
  return { value, ...observables, uncertainty, ...(lost.length === 1 && heads.length > 1 && { invader: lost[0] }) };
}

/** The whole active branch through a point, from its end nearer to `from`, in one piece for each set of contagions. */
function followBothWays(
  first: ContinuedPoint,
  { from, to, points }: DiagramRequest,
): { pieces: ContinuedPoint[][]; paths: Path[] } {
  const forwards = first.tangent.value * (to - from) > 0 ? first : reversed(first);
  const [back, ahead] = [reversed(forwards), forwards].map((start) => followOn(start, 1.3 / points));
  // Each later path begins at a transcritical point, whose stability is neutral.
  const [before, after] = [back, ahead].map((paths) => paths.map((path) => path.points.slice(1)));
  const [middle, ...earlier] = before.map((piece) => piece.reverse().map(reversed));
  return {
    pieces: [...earlier.reverse(), [...middle, forwards, ...after[0]], ...after.slice(1)],
    paths: [...back, ...ahead],
  };
}

/** The line from which a small seed takes off or does not. */
function residentLine(scan: Scan, interval: Interval): Line | undefined {
  const [residents, { problem }] = [scan.ofResidents(), scan.truncation];
  if (!residents) return undefined;
  const isFree = (settled: Equilibrium): boolean =>
    contagions(problem)[0].every((state) => kindSizes(problem, settled)[state] === 0);
  const line = sampledLine(residents, interval, isFree);
  return line.points.length > 0 ? line : undefined;
}

function activeDiagram(
  scan: Scan,
  first: ContinuedPoint,
  options: DiagramRequest,
): Diagram & { solved: Solved; warnings: string[] } {
  const { truncation } = scan;
  const { progress } = truncation.problem;
  const { pieces, paths } = progress.during(0.1, 0.5, () => followBothWays(first, options));
  const points = pieces.flat();
  const analysed = pieces.map((piece) =>
    piece.map((point) => (progress.update(0.5 + (0.3 * points.indexOf(point)) / points.length), analysePoint(point))),
  );
  const active = analysed.flat().map(({ point, spectrum, invasion }): BranchPoint => ({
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
  const transcriticals = paths.flatMap(({ transcritical }) => transcritical ?? []);
  const met = transcriticals.find(({ state }) => activityOf(truncation.problem, state) < VANISHED);
  const isCutOff =
    met || isAbsorbingAt(0) || (transcriticals.length === 0 && active.at(-1)!.value !== options.to && isAbsorbingAt(1));
  const absorbing =
    met && !truncation.request.variesMeanDegree
      ? lineThrough(met)
      : isCutOff
        ? sampledLine(scan, options, (settled) => settled.absorbing).points
        : [];

  const folds = pieces.flatMap(findFolds);
  // A given order has slow unstable modes of its own.
  const crossings =
    truncation instanceof GivenOrder
      ? []
      : analysed.flatMap((piece) => findCrossings(piece, folds)).map(describeLocated);
  const states = points.map((point) => truncation.solved(point.family.state(point)));
  const finest = states.reduce((a, b) => (b.system.level > a.system.level ? b : a));
  return {
    points: isAbsorbingAt(0) ? [...absorbing, ...active] : [...active, ...absorbing],
    folds: folds.map(describeLocated),
    thresholds: [...transcriticals.map(describeTranscritical), ...analysed.flatMap(findInvasions).map(describeLocated)],
    oscillations: analysed.flatMap(findOscillations).map(describeLocated),
    ...(crossings.length > 0 && { crossings }),
    solved: {
      ...finest,
      massAtCutoff: Math.max(...states.map(({ massAtCutoff }) => massAtCutoff)),
      error: Math.max(...points.map(({ error }) => error)) || undefined,
    },
    warnings: [
      ...paths.flatMap(({ cutShort }) => cutShort ?? []),
      ...pathDependenceWarnings(
        first,
        pieces.find((piece) => piece.some(({ y }) => y === first.y))!,
      ),
    ],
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
  const doubt = `Stability is unknown at ${options.vary} = ${[...new Set(unknown.map(({ value }) => Number(value.toPrecision(5))))].join(', ')}.`;
  return {
    ...diagram,
    ...(residents && { residents }),
    warnings: [
      ...scan.startWarnings(),
      ...diagram.warnings,
      ...scan.failures(),
      ...(unknown.length > 0 ? [doubt] : []),
    ],
  };
}
