import type { Snapshot } from '../network/types.js';
import type { Trace } from './figure.js';
import type { Positions } from './force-layout.js';
import { extent } from './inputs.js';
import { DECORATION, hoverTemplate } from './lines.js';
import { linkPairs } from './links.js';
import { COLOURS, nthColour, nthSymbol } from './style.js';
import { escapeText } from './text.js';

/** Positions are whole numbers up to this, which is finer than a pixel and short in a notebook. */
export const CANVAS = 999;

/** Scales layouts together onto the canvas, keeping their proportions. */
export function fitToCanvas(layouts: readonly Positions[]): Positions[] {
  const [[left, right], [bottom, top]] = (['x', 'y'] as const).map((side) =>
    extent(layouts.flat().map((node) => node[side])),
  );
  const scale = CANVAS / (Math.max(right - left, top - bottom) || 1);
  const place = (value: number, centre: number): number => Math.abs(Math.round(CANVAS / 2 + (value - centre) * scale));
  return layouts.map((nodes) =>
    nodes.map(({ x, y }) => ({ x: place(x, (left + right) / 2), y: place(y, (bottom + top) / 2) })),
  );
}

/** Chains links end to end into walks, with null between them. That takes about half the numbers of separate links. */
function walks(links: readonly (readonly [number, number])[], nodeCount: number): (number | null)[] {
  const unused = Array.from({ length: nodeCount }, () => new Set<number>());
  for (const [a, b] of links) {
    unused[a].add(b);
    unused[b].add(a);
  }
  const path: (number | null)[] = [];
  // A walk has to end at a node of odd degree, so starting at one saves a walk.
  for (const oddOnly of [true, false]) {
    unused.forEach((neighbours, start) => {
      if (neighbours.size === 0 || (oddOnly && neighbours.size % 2 === 0)) return;
      path.push(start);
      for (let node = start; unused[node].size > 0;) {
        const [next] = unused[node];
        unused[node].delete(next);
        unused[next].delete(node);
        path.push((node = next));
      }
      path.push(null);
    });
  }
  return path;
}

/** What changes from one moment to the next: inert links, active links, and then the nodes in each state. */
export function networkGeometry({ network, states, stateNames }: Snapshot, positions: Positions): Trace[] {
  const { nodeCount, labels } = network;
  // A trace without a point would drop out of the legend.
  const through = (nodes: (number | null)[]): Trace => {
    const points = nodes.length > 0 ? nodes.map((node) => (node === null ? null : positions[node])) : [null];
    return { x: points.map((point) => point?.x ?? null), y: points.map((point) => point?.y ?? null) };
  };
  const links = linkPairs(network);
  const linkPaths = [false, true].map((active) => {
    const chosen = links.filter(([a, b]) => (states[a] !== states[b]) === active);
    return through(walks(chosen, nodeCount));
  });
  const groups = stateNames.map((_, state) => {
    const nodes = [...positions.keys()].filter((node) => states[node] === state);
    return { ...through(nodes), hovertext: nodes.map((node) => (labels ? escapeText(labels[node]) : String(node))) };
  });
  return [...linkPaths, ...groups];
}

/** The look of the traces of `networkGeometry`. `allStates` fixes each state's colour across panels. */
export function networkLooks({ network, stateNames }: Snapshot, allStates: readonly string[], room: number): Trace[] {
  const size = Math.round(Math.max(3, Math.min(14, (room * 130) / Math.sqrt(network.nodeCount))));
  const opacity = Math.max(0.15, Math.min(0.55, 10 / Math.sqrt(network.linkCount)));
  const links = { type: 'scatter', mode: 'lines', ...DECORATION, opacity };
  const groups = stateNames.map((state) => ({
    type: 'scatter',
    mode: 'markers',
    name: escapeText(state),
    legendgroup: escapeText(state),
    cliponaxis: false,
    marker: { color: nthColour(allStates.indexOf(state)), symbol: nthSymbol(allStates.indexOf(state)), size },
    hovertemplate: hoverTemplate('%{hovertext}', escapeText(state)),
  }));
  const activeLook = {
    name: 'link between states',
    showlegend: allStates.length > 1,
    legendgroup: 'links',
    legendrank: 2000,
  };
  return [
    { ...links, line: { color: COLOURS.grey, width: 1 } },
    { ...links, ...activeLook, opacity: Math.min(1, 1.5 * opacity), line: { color: COLOURS.ochre, width: 1.2 } },
    ...groups,
  ];
}
