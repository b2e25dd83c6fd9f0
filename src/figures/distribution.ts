import { checkChoice, checkKeys, checkNumber, isRecord } from '../checks.js';
import { InputError } from '../errors.js';
import { componentSizes, degreeDistribution } from '../network/measures.js';
import type { Neighbourhoods, Network, Snapshot } from '../network/types.js';
import { AXES_OPTIONS, type AxesOptions } from './curves.js';
import type { Figure } from './figure.js';
import { checkFlag, extent, isList, namedItems, unique } from './inputs.js';
import { assemble, axis, countAxis } from './layout.js';
import { type Line, lineTraces } from './lines.js';
import { isNeighbourhoods, solutionWarnings } from './neighbourhood.js';
import { escapeText, formatNumber } from './text.js';

/** A list of numbers is what `degreeDistribution` or `componentSizes` returned. */
type Subject = Network | Snapshot | Neighbourhoods | ArrayLike<number>;

const KINDS = ['degrees', 'components'] as const;
type Kind = (typeof KINDS)[number];

export interface DistributionFigureOptions extends AxesOptions {
  /** Default 'degrees', except for lists of component sizes. */
  of?: Kind;
  names?: readonly string[];
  /** The parameters and seeds behind the numbers, for `layout.meta`. */
  provenance?: unknown;
}

function isSubject(value: unknown): value is Subject {
  if (isList(value)) return typeof value[0] === 'number';
  return (
    isNeighbourhoods(value) ||
    (isRecord(value) && isList(isRecord(value.network) ? value.network.ends && value.states : value.ends))
  );
}

function looksLikeSizes(subject: Subject): boolean {
  return isList(subject) && Array.from(subject).every((size) => Number.isInteger(size) && size >= 1);
}

function degreeShares(subject: Subject): number[] {
  if (isList(subject)) {
    // A distribution from the equations may be slightly negative in its tail.
    return Array.from(subject, (share, degree) =>
      checkNumber(`The share of degree ${degree}`, share, { min: -0.001, max: 1.001 }),
    );
  }
  if (!isNeighbourhoods(subject)) return degreeDistribution(subject);
  const shares: number[] = [];
  for (const { neighbours, share } of subject.classes) {
    const degree = neighbours.reduce((sum, count) => sum + count, 0);
    shares[degree] = (shares[degree] ?? 0) + share;
  }
  // Equations carry a long tail of negligible classes up to their cut-off.
  return Array.from(shares.slice(0, shares.findLastIndex((share) => share > 1e-8) + 1), (share) => share ?? 0);
}

/** The points to draw. Markers leave out what does not occur, which is most degrees in a network with hubs. */
function points(subject: Subject, kind: Kind): [number, number][] {
  if (kind === 'degrees')
    return [...degreeShares(subject).entries()].filter(([, share]) => share > 0 || isNeighbourhoods(subject));
  if (isNeighbourhoods(subject))
    throw new InputError('Neighbourhoods say nothing of components. Give a network or a snapshot.');
  const counts = new Map<number, number>();
  for (const size of isList(subject) ? Array.from(subject) : componentSizes(subject)) {
    counts.set(checkNumber('A component size', size, { min: 1, integer: true }), (counts.get(size) ?? 0) + 1);
  }
  return [...counts].sort(([a], [b]) => a - b);
}

/** Distributions of degrees or of component sizes: markers for networks, and lines for neighbourhood distributions. */
export function distributionFigure(
  given: Subject | readonly Subject[] | Readonly<Record<string, Subject>>,
  options: DistributionFigureOptions = {},
): Figure {
  checkKeys('distributionFigure', options, ['of', 'names', 'provenance', ...AXES_OPTIONS]);
  const wanted = 'distributionFigure needs networks, snapshots, neighbourhoods or measured distributions';
  const subjects = namedItems(given, isSubject, wanted, options.names);
  const guess = subjects.some(({ item }) => looksLikeSizes(item)) ? 'components' : 'degrees';
  const kind = checkChoice('of', options.of ?? guess, KINDS);
  const [logX, logY] = [checkFlag('logX', options.logX), checkFlag('logY', options.logY)];
  const times = subjects.map(({ item }) => ('t' in item ? `t = ${formatNumber(item.t, 4)}` : undefined));
  const hasTheory = subjects.some(({ item }) => isNeighbourhoods(item));
  const lines = subjects.map(({ item, name }, index): Line => {
    const drawn = points(item, kind);
    const time = unique(times).length === times.length ? times[index] : undefined;
    return {
      name: escapeText(name ?? time ?? (subjects.length > 1 ? `${kind} ${index + 1}` : kind)),
      x: drawn.map(([x]) => x),
      y: drawn.map(([, y]) => y),
      method: hasTheory && !isNeighbourhoods(item) ? 'simulation' : undefined,
      draw: isNeighbourhoods(item) ? 'line' : 'markers',
    };
  });
  const largest = (side: 'x' | 'y'): number => extent(lines.flatMap((line) => line[side]))[1];
  const yaxis =
    kind === 'degrees' ? axis('share of nodes', logY) : countAxis('number of components', largest('y'), logY);
  return assemble(lineTraces(lines, logY), {
    xaxis: countAxis(kind === 'degrees' ? 'degree k' : 'nodes in the component', largest('x'), logX),
    yaxis: { ...yaxis, rangemode: logY ? undefined : 'tozero' },
    showlegend: lines.length > 1,
    meta: { provenance: [options.provenance ?? [], solutionWarnings(subjects)].flat() },
  });
}
