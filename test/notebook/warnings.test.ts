import { beforeAll, expect, it } from 'vitest';
import * as tj from '../../src/index.js';
import { setCellHost } from '../../src/notebook/host.js';
import { code, HOSTILE, publishCells, SVG, texts, useScratchFolder } from '../publish/fixtures.js';

useScratchFolder();

async function outputsOf(value) {
  const outputs = [];
  setCellHost({
    waitFor: (work) => work,
    renderSvg: async () => SVG,
    newDisplay() {
      const output = { output_type: 'display_data' };
      outputs.push(output);
      return (data, metadata) => Object.assign(output, { data, metadata });
    },
  });
  await tj.show(value, { caption: 'A caption' });
  return outputs;
}

const beneath = async (value) => (await outputsOf(value))[1]?.data['text/plain'].split('\n');

const CUT = { maxDegree: 6, until: 1 };
const course = (p = 0.2) => tj.run('adaptive-voter', { ...CUT, parameters: { p } });
const solution = () => tj.hop('adaptive-voter').solve({ maxDegree: 6, t: 1 });
let line, grid;
beforeAll(async () => {
  const options = { ...CUT, store: false, workers: 1 };
  line = await tj.sweep('adaptive-voter', { ...options, vary: { meanDegree: { from: 2, to: 4, step: 0.1 } } });
  grid = await tj.sweep('adaptive-voter', { ...options, vary: { p: [0.1, 0.2], meanDegree: [3, 4] } });
});

it.each(
  Object.entries({
    'a run': course,
    'a comparison': () => tj.compare('adaptive-voter', { ...CUT, methods: ['pair', 'ode'] }),
    'a branch': () => tj.branch('adaptive-voter', { maxDegree: 6, vary: 'p', from: 0.1, to: 0.2, points: 2 }),
    'a sweep': () => line,
    'a phase diagram': () => tj.phaseFigure(grid),
    "a sweep's courses": () => tj.timeCourseFigure(line),
    "a sweep's curve": () => tj.curvesFigure(tj.sweepCurve(line, 'gamma')),
    'a figure with notes': () => tj.annotate(tj.sweepFigure(line), { x: 0.2 }),
    'a slider': () =>
      tj.sliderFigure(
        'p',
        [0.1, 0.2].map((value) => ({ value, figure: tj.timeCourseFigure(course(value)) })),
      ),
    neighbourhoods: () => tj.neighbourhoodFigure(solution()),
    degrees: () => tj.distributionFigure(solution()),
    'an explorer': () => tj.explorer('adaptive-voter', { ...CUT, nodes: 100 }),
  }),
)('shows the warning of %s in one short line', async (_, make) => {
  const lines = await beneath(make());
  expect(lines).toEqual([expect.stringMatching(/^Warning.*cut-off 6/)]);
  expect(lines[0].length).toBeLessThan(300);
});

it('says which results a warning concerns', async () => {
  expect((await beneath(line))[0]).toMatch(/meanDegree = 2: .*other numbers, for meanDegree = 2.1; .* and 17 more\.$/);
  const courses = ['pair', 'ode'].map((method) => tj.run('adaptive-voter', { ...CUT, method }));
  expect((await beneath(tj.timeCourseFigure(courses)))[0]).toMatch(/^Warning: method = ode: /);
});

it('tells of the runs that failed', async () => {
  const failed = { ...line, warnings: [], failures: [{ at: { p: 0.6 }, message: 'No luck.' }] };
  expect(await beneath(failed)).toEqual([expect.stringMatching(/1 of the runs failed.*No luck/)]);
});

it('adds nothing to a sound result, or to any other figure', async () => {
  expect(await beneath(tj.run('adaptive-voter', { until: 1 }))).toBeUndefined();
  expect(await beneath({ data: [{ y: [1] }], layout: { meta: { provenance: [null, 'mine'] } } })).toBeUndefined();
});

it('publishes them as text, after the figure and its caption', async () => {
  const warnings = [...HOSTILE, '$x$ and \\(y\\)'];
  const outputs = await outputsOf(tj.curvesFigure({ x: [1], y: [1] }, { provenance: { warnings } }));
  const { body } = await publishCells(code('show(figure)', outputs));
  expect(texts(body, 'figure + .tj-html p')).toEqual(warnings.map((text) => `Warning: ${text}`));
});
