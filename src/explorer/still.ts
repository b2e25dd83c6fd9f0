import { createRequire } from 'node:module';
import type { Figure, PlotlyObject, Trace } from '../figures/figure.js';
import { extent } from '../figures/inputs.js';
import { assemble, axis, axisSuffix, bareAxis, domain, wrapText } from '../figures/layout.js';
import { DECORATION } from '../figures/lines.js';
import { CANVAS, fitToCanvas, networkGeometry, networkLooks } from '../figures/network-traces.js';
import { resultProvenance } from '../figures/series.js';
import { METHOD_STYLES } from '../figures/style.js';
import { escapeText, formatNumber } from '../figures/text.js';
import { isSimulated, type TimeCourse } from '../problem/results.js';
import { MovingLayout } from './layout.js';
import { linePoints, stateColour } from './panels.js';
import type { Panel, Plan } from './plan.js';
import { axisTop } from './scale.js';
import { firstSettings } from './settings.js';
import { SmallNetwork } from './small-network.js';

const note = (text: string, x: number): PlotlyObject => ({
  text: wrapText(text, 50),
  xref: 'paper',
  yref: 'paper',
  x,
  y: 1.02,
  xanchor: 'center',
  yanchor: 'bottom',
  showarrow: false,
});

function lineTrace(line: Panel['lines'][number], { series, stats }: TimeCourse): Trace {
  const points = linePoints(series, line);
  const color = line.colour;
  const errors = points[0].error !== undefined && { type: 'data', array: points.map(({ error }) => error) };
  return {
    type: 'scatter',
    name: escapeText(`${line.label}, ${METHOD_STYLES[stats.method].name}`),
    showlegend: false,
    x: points.map(({ t }) => t),
    y: points.map(({ value }) => value),
    ...(isSimulated(stats)
      ? { mode: 'markers', marker: { color, size: 4, maxdisplayed: 50 } }
      : { mode: 'lines', line: { color, width: 2 } }),
    ...(errors && { error_y: { ...errors, color, thickness: 1, width: 0 } }),
  };
}

/** The small network at the last time, beside the time courses: the simulation's first, then those of any equations. */
export function stillFigure(plan: Plan, courses: TimeCourse[]): Figure {
  const settings = firstSettings(plan);
  const until = courses[0].series.at(-1)!.t;
  const small = new SmallNetwork(plan);
  const snapshot = small.at(settings, until);
  const d3 = createRequire(import.meta.url)('d3-force');
  const { positions: flat } = new MovingLayout(d3).follow(snapshot.network, true);
  const [positions] = fitToCanvas([Array.from(snapshot.states, (_, at) => ({ x: flat[2 * at], y: flat[2 * at + 1] }))]);
  const looks = networkLooks(snapshot, plan.model.states, 0.65);
  const [xaxis, yaxis] = ['x', 'y'].map((letter) => letter + axisSuffix(plan.panels.length));
  const network = networkGeometry(snapshot, positions).map((geometry, index): Trace => {
    const state = index - (looks.length - plan.model.states.length);
    const marker = state >= 0 && { marker: { ...looks[index].marker, color: stateColour(state) } };
    return { ...looks[index], ...geometry, ...marker, meta: DECORATION.meta, xaxis, yaxis };
  });

  const [simulated, solved] = courses;
  const key = [`dots: simulation of ${simulated.provenance.nodes!.toLocaleString('en')} nodes`];
  if (solved) key.push(`lines: ${METHOD_STYLES[solved.stats.method].name}`);
  const values = plan.sliders.map(
    ({ name, value, isParameter }) => `${isParameter ? name : '⟨k⟩'}\u00a0=\u00a0${formatNumber(value)}`,
  );
  const range: [number, number] = [-20, CANVAS + 20];
  const layout: PlotlyObject = {
    height: 130 + 130 * Math.max(2, plan.panels.length),
    annotations: [
      note(`${small.description} at t = ${formatNumber(until)}`, 0.21),
      note(key.join('; '), 0.77),
      { ...note(values.join(', '), 0.21), y: 0, yanchor: 'top' },
    ],
    margin: { l: 12, t: 48 },
    meta: { provenance: courses.map(resultProvenance) },
    [xaxis.replace('x', 'xaxis')]: { ...bareAxis(range), domain: [0, 0.42], anchor: yaxis },
    [yaxis.replace('y', 'yaxis')]: { ...bareAxis(range), anchor: xaxis, scaleanchor: xaxis },
    xaxis: {
      ...axis('time t'),
      domain: [0.55, 1],
      range: [0, until],
      anchor: `y${axisSuffix(plan.panels.length - 1)}`,
    },
  };
  const greatest = (lines: Panel['lines']): number =>
    extent(
      courses.flatMap(({ series }) => lines.flatMap((line) => linePoints(series, line).map(({ value }) => value))),
    )[1];
  const curves = plan.panels.flatMap(({ title, lines }, panel) => {
    layout[`yaxis${axisSuffix(panel)}`] = {
      ...axis(wrapText(title, 20)),
      range: [0, 1.04 * axisTop(greatest(lines))],
      anchor: 'x',
      domain: domain(plan.panels.length - 1 - panel, plan.panels.length, 0.08),
    };
    // The network's legend names the states and their links.
    const isNamed = lines.length === 1 || lines[0].quantities[0].startsWith('nodes.');
    const place = { yaxis: `y${axisSuffix(panel)}`, meta: { panel: escapeText(title) } };
    return courses.flatMap((course) =>
      lines.map((line) => ({ ...lineTrace(line, course), ...place, showlegend: !isNamed && course === simulated })),
    );
  });
  return assemble([...curves, ...network], layout);
}
