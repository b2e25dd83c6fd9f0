// A program written against the release. It is type-checked and never run.
import * as tj from 'triple-jump';
import type { Branch, BranchOptions, Characteristics, Claim, CompareOptions, Comparison, Curve } from 'triple-jump';
import type { Degrees, Figure, GeneratingEquations, GeneratingFunctions, InitialStates, Method } from 'triple-jump';
import type { Model, MomentEquations, Neighbourhoods, Network, Note, Observables, PublishOptions } from 'triple-jump';
import type { ReadNetworkOptions, Rule, RunOptions, Sample, Setup, SimulationOptions, Snapshot } from 'triple-jump';
import type { SteadyOptions, SteadyState, StoredRun, Sweep, SweepOptions, SweepProgress } from 'triple-jump';
import type { Threshold, ThresholdOptions, TimeCourse, WriteNetworkOptions } from 'triple-jump';

declare function are<Type>(...values: Type[]): void;

// Models
const model = tj.defineModel({
  name: 'epidemic',
  description: 'One rule of each kind.',
  states: ['S', 'I'],
  parameters: { p: 0.5 },
  rules: [
    { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'p' },
    { kind: 'rewire', node: 'S', neighbour: 'I', to: ['S'], rate: '1 - p' },
    { kind: 'cut', node: 'S', neighbour: 'I', rate: 0.1 },
    { kind: 'link', node: 'S', to: ['S', 'I'], rate: 0.1 },
  ],
});
are<Model<'S' | 'I'>>(model);
are<Rule<'S' | 'I'>>(...model.rules);
are<'S' | 'I'>(...model.states, model.rules[0].node);
const byHand: Model = { name: 'plain', states: ['A'], parameters: {}, rules: [] };
are<Model>(model, tj.loadModel('adaptive-sis'), tj.loadModel(byHand), tj.defineModel({ states: ['A'], rules: [] }));

const states = ['S', 'I'] as const;
// @ts-expect-error A misspelt node.
tj.defineModel({ states: ['S', 'I'], rules: [{ kind: 'change', node: 'J', becomes: 'S', rate: 1 }] });
// @ts-expect-error A misspelt new state.
tj.defineModel({ states, rules: [{ kind: 'change', node: 'I', becomes: 'J', rate: 1 }] });
// @ts-expect-error A misspelt neighbour.
tj.defineModel({ states, rules: [{ kind: 'cut', node: 'I', neighbour: 'J', rate: 1 }] });
// @ts-expect-error A misspelt target.
tj.defineModel({ states, rules: [{ kind: 'link', node: 'I', to: ['J'], rate: 1 }] });

// Methods
const methods: Method[] = ['simulation', 'ode', 'taylor', 'characteristics', 'pair'];
const degrees: Degrees[] = ['poisson', 'regular', { exponent: 2.5, min: 1, max: 9 }, { probabilities: [0, 1] }];
const setup: Setup = { parameters: { p: 1 }, meanDegree: 4, degrees: degrees[0], shares: { S: 1 }, nodes: 9, seed: 1 };
const how = { method: methods[0], replicas: 2, firstReplica: 1, order: 4, maxDegree: 9, tolerance: 1, reduced: false };
const runOptions: Required<Pick<RunOptions, keyof typeof how>> & RunOptions = {
  ...how,
  times: [1],
  until: 1,
  every: 1,
};
const steadyOptions: SteadyOptions = { ...setup, ...how, burnIn: 1, until: 2, seed: 'text' };
const search: ThresholdOptions = { ...steadyOptions, vary: 'p', from: 0, to: 1 };
const following: BranchOptions = { ...how, vary: 'p', from: 0, to: 1, points: 9 };
const comparing: CompareOptions = { methods, until: 1 };

const course: TimeCourse = tj.run(model, runOptions);
const sample: Sample = course.series[0];
const { stats, provenance } = course;
are<number>(sample.t, sample.nodes.S, sample.links['S-I'], sample.motifs!.gamma, sample.errors!.nodes.S);
are<number>(stats.seconds, stats.events!, stats.replicas!, stats.unknowns!, stats.evaluations!, stats.operations!);
are<number>(stats.maxDegree!, stats.massAtCutoff!, stats.order!, stats.error!, stats.absorptions![0]!.t);
are<'consensus' | 'fragmentation' | 'frozen'>(stats.absorbed!.kind);
are<string>(stats.method, ...stats.warnings!, provenance.model, provenance.start, provenance.varied!.name);
are<number>(provenance.parameters.p, provenance.meanDegree, provenance.shares.S, provenance.changes![0].t);

const state: SteadyState = tj.steady('model.json', steadyOptions);
are<Observables>(state, sample, tj.steady(model));
are<boolean>(state.absorbing, state.stable!, stats.reduced!);
const found: Threshold = tj.threshold(model, search);
are<number>(state.leading!.re, state.driftFreeGamma!, state.driftFreeGammaError!, found.value, found.uncertainty);
const diagram: Branch = tj.branch(model, following);
are<number>(diagram.points[0].value, diagram.folds[0].nodes.S, diagram.thresholds[0].value);
are<number>(diagram.oscillations[0].frequency, diagram.points[0].leading.im);
const comparison: Comparison = tj.compare(model, comparing);
are<Method>(comparison.reference, comparison.differences[0].method, comparison.skipped[0].method);

// Hop, step and jump
const odes: MomentEquations = tj.hop(model, { reduced: false });
const pdes: GeneratingEquations = tj.step(odes);
const classes: Neighbourhoods = odes.solve({ ...setup, t: 1, maxDegree: 9, tolerance: 1e-6 });
const functions: GeneratingFunctions = tj.jump(pdes, { t: 1, order: 4 });
const exact: Characteristics = tj.characteristics({ meanDegree: 4, p: 0.3, gamma: 1 });
are<string>(odes.toLatex(), odes.collected().toString(), pdes.toLatex(), ...classes.stateNames);
are<Neighbourhoods>(odes.rateOfChange(classes, { p: 1 }), functions.neighbourhoods(), exact.neighbourhoods(1, 9));
are<number>(pdes.rateOfChange(tj.generatingFunctions(classes), [1, 1]).S, functions.at('S', [1, 1], ['I']));
are<number>(
  exact.Q(1, 1, 1),
  exact.transient(1),
  exact.criticalRewiring,
  ...exact.curve(0, 0, 1),
  ...exact.eigenvalues,
);
are<Observables>(functions.observables());

// Networks
const reading: ReadNetworkOptions = { format: 'edgelist', encoding: 'utf-8', delimiter: ',', header: true };
const network: Network = tj.readNetwork('a.csv', { ...reading, columns: ['a', 2], skip: 1, loneNodes: true });
const initial: InitialStates[] = [
  { nodes: { I: ['a'] }, otherwise: 'S' },
  { attribute: 'club', values: { one: 'S' } },
  { table: [['a', 'I']] },
  { file: 'a.csv', columns: [1, 'state'], matchBy: 'id', delimiter: ',', encoding: 'utf-8' },
];
const start: SimulationOptions = { network: 'a.csv', states: initial[0], replica: 1 };
const simulation: tj.Simulation = new tj.Simulation(model, start);
simulation.setParameters(simulation.parameters);
are<Sample>(simulation.runUntil(simulation.t + 1, { every: 0.1 }), ...simulation.course().series);
const snapshot: Snapshot = simulation.snapshot();
const writing: WriteNetworkOptions = { format: 'graphml', isolatedNodes: true };
tj.writeNetwork('a.graphml', snapshot, writing);
are<Network>(tj.toNetwork('a.csv'), snapshot.network, { nodeCount: 2, linkCount: 1, ends: Int32Array.of(0, 1) });
are<Network>({ ...network, dropped: { selfLoops: 0, repeatedLinks: 0, directions: 0, weights: 0 } });
are<number>(...tj.componentSizes(network), ...tj.degreeDistribution(snapshot), simulation.absorbed!.t);
are<string | undefined>(tj.describeDropped(network), network.labels![0], network.attributes!.club[0]);

// Sweeps
const onProgress = ({ done, total, cached, failed, secondsLeft = 0 }: SweepProgress) =>
  are<number>(done, total, cached, failed, secondsLeft);
const grid: SweepOptions = { vary: { p: { from: 0, to: 1, step: 0.5 }, nodes: [9] }, workers: 1, onProgress };
const swept: Sweep = await tj.sweep(model, { ...runOptions, ...grid, store: false, signal: AbortSignal.abort() });
const sought = await tj.sweep(model, { measure: 'threshold', interval: { vary: 'p', from: 0, to: 1 } });
await tj.sweep(model, { until: 1, onProgress: ({ done, total }) => are<number>(done, total) });
are<Threshold>(sought.runs[0].result);
are<number>(swept.summary[0].mean.gamma, swept.summary[0].error.gamma, swept.courses[0].at.p);
are<string>(...tj.writeSweep(swept, 'a.csv'), ...swept.varied, swept.failures[0].message, swept.provenance.engine);
are<StoredRun>(...tj.storedRuns('store'));

// Figures, notebooks and sites
const curve: Curve = { name: 'a', x: [0], y: [null], error: [1], method: 'ode', dash: 'dot', draw: 'both' };
const note: Note = { text: 'here', x: [0, 1], y: 1, offset: [1, 1], colour: 'red', panel: 0, markup: true };
const figure: Figure = tj.annotate(tj.curvesFigure([curve], { xTitle: 'x', logY: true, provenance }), note);
are<Figure>(
  tj.timeCourseFigure([course], { quantities: ['gamma'], names: ['a'] }),
  tj.timeCourseFigure(comparison),
  tj.branchFigure(diagram, { quantity: 'gamma', simulations: swept }),
  tj.sweepFigure([swept], { x: 'p', t: 1 }),
  tj.phaseFigure(swept, { quantity: 'gamma' }),
  tj.networkFigure([snapshot], { panels: true, seed: 1 }),
  tj.distributionFigure({ network }, { of: 'components' }),
  tj.neighbourhoodFigure(tj.neighbourhoodDistribution(snapshot), { state: 'S', maxNeighbours: 9 }),
  tj.surfaceFigure({ x: [0], y: [0], z: [[0]] }, { curves: [curve], zTitle: 'Q' }),
  tj.sliderFigure('p', [{ value: 1, figure }], { active: 0 }),
  tj.eventsFigure(),
);
are<string>(tj.figureCsv(figure), tj.seriesCsv(course));
for (const value of [figure, course, comparison, swept, odes]) await tj.show(value, { label: 'fig-a', alt: 'a' });
const claim: Claim = { claim: 'a', expected: 1, computed: 1, tolerance: 0, note: 'b' };
tj.checkClaims([claim], { caption: 'a' });
tj.showTable(swept.rows, { digits: 3, markdown: ['a'] });
tj.showVersions();
const site: PublishOptions = { out: 'site', singleFile: true, execute: true, title: 'a', bibliography: ['a.bib'] };
const { index, warnings } = await tj.publish(['a.ipynb'], { ...site, onProgress: (name) => are<string>(name) });
are<string>(index, ...warnings);
are<tj.TripleJumpError>(new tj.InputError('a'), new tj.ConvergenceError('a', { cause: 1 }));
