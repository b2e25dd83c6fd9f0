import { checkChoice, checkKeys, checkNumber, isRecord, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { neighbourhoodDistribution } from '../network/measures.js';
import type { Neighbourhoods, Snapshot } from '../network/types.js';
import type { Result } from '../problem/results.js';
import type { Figure, PlotlyObject } from './figure.js';
import { extent, isList, namedItems } from './inputs.js';
import { assemble, axisSuffix, colourAxis, countAxis, panelGrid, wrapText } from './layout.js';
import { hoverTemplate } from './lines.js';
import { DENSITY_SCALE } from './style.js';
import { escapeText, formatNumber } from './text.js';

type Subject = Neighbourhoods | Snapshot;

export interface NeighbourhoodFigureOptions {
  /** The state of the nodes that are shown. Default: the first. */
  state?: string;
  /** The state whose neighbours are counted along each axis. Default: the first two. The rest are summed over. */
  x?: string;
  y?: string;
  /** The most neighbours shown along an axis. Default: as far as cells reach 0.5% of the fullest. */
  maxNeighbours?: number;
  names?: readonly string[];
  /** The parameters and seeds behind the numbers, for `layout.meta`. */
  provenance?: unknown;
}

const MAX_NEIGHBOURS = 300;
const FAINTEST = 0.005;

export function isNeighbourhoods(value: unknown): value is Neighbourhoods {
  return isRecord(value) && isList(value.classes) && isList(value.stateNames);
}

/** The warnings of those items that are solutions of the equations, for `layout.meta`. */
export function solutionWarnings(subjects: readonly { item: object; name?: string }[]): PlotlyObject[] {
  return subjects.flatMap(({ item, name }) => {
    const warnings = (item as Partial<Result>).stats?.warnings;
    return warnings ? [{ name, warnings }] : [];
  });
}

function isSubject(value: unknown): value is Subject {
  return isNeighbourhoods(value) || (isRecord(value) && isRecord(value.network) && isList(value.states));
}

/**
 * The nodes in `state` by their numbers of neighbours in the states `x` and `y`, as shares of the nodes in that state.
 * That makes a simulation, whose states drift in size, comparable with theory.
 */
function cellsOf({ stateNames, classes }: Neighbourhoods, state: string, x: string, y: string): number[][] {
  const indexOf = (option: string, name: string): number => stateNames.indexOf(checkChoice(option, name, stateNames));
  const [, across, up] = [indexOf('state', state), indexOf('x', x), indexOf('y', y)];
  const rows: number[][] = [];
  for (const { state: own, neighbours, share } of classes) {
    if (own !== state) continue;
    const row = (rows[neighbours[up]] ??= []);
    row[neighbours[across]] = (row[neighbours[across]] ?? 0) + share;
  }
  const total = rows.flat().reduce((sum, share) => sum + share, 0) || 1;
  return rows.map((row) => row.map((share) => share / total));
}

/** The largest number of neighbours in a cell that would be visible. */
function reach(grids: readonly number[][][]): number {
  const faintest = FAINTEST * extent(grids.flat(2))[1];
  const rowReach = (row: number[], l: number): number[] =>
    row.flatMap((share, k) => (share > 0 && share >= faintest ? Math.max(k, l) : []));
  return Math.max(2, extent(grids.flatMap((grid) => grid.flatMap(rowReach)))[1]);
}

/** The distribution A_{k,l} as a heat map. Several stand side by side, on one colour scale. */
export function neighbourhoodFigure(
  given: Subject | readonly Subject[] | Readonly<Record<string, Subject>>,
  options: NeighbourhoodFigureOptions = {},
): Figure {
  checkKeys('neighbourhoodFigure', options, ['state', 'x', 'y', 'maxNeighbours', 'names', 'provenance']);
  const subjects = namedItems(given, isSubject, 'neighbourhoodFigure needs neighbourhoods or snapshots', options.names);
  const { stateNames } = subjects[0].item;
  const { state = stateNames[0], x = stateNames.find((name) => name !== options.y)! } = options;
  const { y = stateNames.find((name) => name !== x) ?? x } = options;
  if (x === y) {
    throw new InputError(
      `neighbourhoodFigure needs two states for its axes, but both are ${quote(x)}. distributionFigure shows degrees.`,
    );
  }
  const grids = subjects.map(({ item }) =>
    cellsOf(isNeighbourhoods(item) ? item : neighbourhoodDistribution(item), state, x, y),
  );
  const maxNeighbours = options.maxNeighbours ?? Math.min(MAX_NEIGHBOURS, reach(grids));
  const last = checkNumber('maxNeighbours', maxNeighbours, { min: 1, max: MAX_NEIGHBOURS, integer: true });
  const counts = Array.from({ length: last + 1 }, (_, count) => count);
  const isAlone = subjects.length === 1;
  const names = subjects.map(
    ({ item, name }, index) =>
      name ?? (isAlone ? '' : 't' in item ? `t = ${formatNumber(item.t, 4)}` : `(${index + 1})`),
  );
  const title = escapeText(`share of the ${state} nodes`);
  const data = grids.map((grid, panel) => ({
    type: 'heatmap',
    name: escapeText(names[panel] || state),
    x: counts,
    y: counts,
    z: counts.map((l) => counts.map((k) => Number(formatNumber(grid[l]?.[k] ?? 0)))),
    xaxis: `x${axisSuffix(panel)}`,
    yaxis: `y${axisSuffix(panel)}`,
    coloraxis: 'coloraxis',
    hovertemplate: hoverTemplate(`%{x} ${escapeText(x)}, %{y} ${escapeText(y)}`, '%{z:.4~g}'),
  }));

  const { height, top, annotations, domains } = panelGrid(names, isAlone ? 320 : 230, 56);
  const axes: PlotlyObject = {};
  domains.forEach((domain, panel) => {
    const suffix = axisSuffix(panel);
    const [across, up] = [x, y].map((name) => ({
      ...countAxis(wrapText(`${name} neighbours`, 24), last),
      range: [-0.5, last + 0.5],
      showgrid: false,
    }));
    const unlabelled = panel % 2 === 1 && { title: undefined, showticklabels: false };
    axes[`xaxis${suffix}`] = { ...across, domain: domain.x, anchor: `y${suffix}` };
    axes[`yaxis${suffix}`] = { ...up, ...unlabelled, domain: domain.y, anchor: `x${suffix}` };
  });
  return assemble(data, {
    ...axes,
    annotations,
    coloraxis: colourAxis(title, DENSITY_SCALE, [0, extent(data.flatMap(({ z }) => z.flat()))[1]]),
    showlegend: false,
    height: height + top + 48,
    margin: { l: 48, t: top },
    meta: { provenance: [options.provenance ?? [], solutionWarnings(subjects)].flat() },
  });
}
