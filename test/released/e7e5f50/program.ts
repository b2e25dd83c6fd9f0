// A program that uses what the release added. It is type-checked and never run.
import * as tj from 'triple-jump';
import type { ExplorerOptions, Figure, Invasion, InvasionOptions, LinkedEquations, Method, Model } from 'triple-jump';
import type { Neighbourhoods, Observables, Oscillation, ReadNetworkOptions, Rule, ScalarEquation } from 'triple-jump';
import type { ScheduleStep, SimulatedEvent, TimeCourse, TransmissionTree } from 'triple-jump';

declare function are<Type>(...values: Type[]): void;

// Models
const model = tj.defineModel({
  states: ['S', 'I'],
  parameters: { p: 0.5 },
  start: { I: 0.1 },
  symbols: { p: '\\beta' },
  source: 'Folklore',
  rules: [
    { name: 'cases', kind: 'convert', node: 'I', neighbour: 'S', becomes: 'I', rate: 'p / k' },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X'], rate: 'n($Y) * share(I)' },
  ],
});
are<Model>(model, tj.defineModel({ states: ['A'], start: { shares: { A: 1 } }, rules: [] }));
are<Rule>(...model.rules);
are<string | undefined>(model.source, model.symbols?.p, model.rules[0].name);
const states = ['S', 'I'] as const;
// @ts-expect-error A misspelt state in a conversion.
tj.defineModel({ states, rules: [{ kind: 'convert', node: 'I', neighbour: 'S', becomes: 'J', rate: 1 }] });
// @ts-expect-error A misspelt state in the start.
tj.defineModel({ states, start: { J: 1 }, rules: [] });

// Schedules, counters and the linked closure
const method: Method = 'linked';
const schedule: ScheduleStep[] = [
  { t: 1, parameters: { p: 0 } },
  { t: 2, move: { from: 'I', to: 'S', share: 0.5 } },
];
const course = tj.run(model, { method, until: 3, schedule, onProgress: ({ done, total }) => are<number>(done, total) });
are<TimeCourse>(course, tj.run(model, { until: 3, schedule: 'steps.csv' }));
are<ScheduleStep>(...course.provenance.schedule!);
are<number>(course.series[0].counts!.cases, course.takeOff!.share, course.takeOff!.series[0].t);
const { trust } = tj.compare(model, { methods: [method], until: 3, schedule });
are<number>(trust!.error, trust!.pairToOde.nodes.S, trust!.odeToLinked.links['S-I']);
are<[boolean, string]>([trust!.reliable, trust!.verdict]);

// Invasions, oscillations and branches
const invading: InvasionOptions = { invader: 'I', method: 'simulation', burnIn: 1, until: 2 };
const invasion: Invasion = tj.invasion(model, invading);
are<number>(invasion.growthRate, invasion.growthRateError!);
are<number>(invasion.reproductionNumber!, invasion.reproductionNumberError!);
const cycle: Oscillation = tj.oscillation(model, { method: 'pair' });
are<Observables>(invasion.resident, cycle.mean, cycle.min, cycle.max, cycle.series[0], tj.steady(model).takeOff!);
are<string>(invasion.invader, tj.threshold(model, { vary: 'p', from: 0, to: 1, invader: 'I' }).invader!);
const { crossings, residents, points } = tj.branch(model, { vary: 'p', from: 0, to: 1 });
are<number>(cycle.period, crossings![0].value, residents!.points[0].value, residents!.thresholds[0].uncertainty!);
are<boolean | undefined>(points[0].undetermined);

// Equations
const linked: LinkedEquations = tj.hop(model, { closure: 'linked' });
const odes = tj.hop(model, { closure: 'ode' });
const scalar: ScalarEquation = tj.step(odes).scalar();
const classes: Neighbourhoods = tj.inState(odes.solve({ t: 1 }), 'S');
are<string>(linked.toLatex(), scalar.toLatex(), tj.jump(scalar, { order: 4 }).stats.method);
are<number>(scalar.rateOfChange(tj.jump(scalar), [1, 1, 1], { p: 1 }, 0), tj.classShare(classes, 'S', [1, 0]));
are<Neighbourhoods>(odes.rateOfChange(classes, { p: 1 }, 0));

// Event logs
const events: SimulatedEvent[] = tj.run(model, { method: 'simulation', until: 1, events: true }).events!;
tj.run(model, { method: 'simulation', until: 1, events: 'events.csv' });
new tj.Simulation(model, { schedule, events: ({ rule, kind, node, state }) => are<string>(rule, kind, node, state) });
are<string | undefined>(events[0].neighbour, events[0].neighbourState, events[0].partner, events[0].becomes);
are<SimulatedEvent>(...tj.readEvents('events.csv'), ...tj.nodeHistory('events.csv', 1));
are<string | undefined>(tj.nodeHistory(events, 'a')[0].role, tj.nodeHistory(events, 'a')[0].stateAfter);
const tree: TransmissionTree = tj.transmissionTree(events, { states: ['I'] });
are<number>(tree.cases[0].t, tree.cases[0].parent!, tree.cases[0].generation, tree.cases[0].offspring);

// Networks
const readings: ReadNetworkOptions[] = [
  { format: 'contacts', timeColumn: 't', window: [0, '2020-01-01'], comments: '#' },
  { format: 'xlsx', sheet: 1, weightColumn: 3, minWeight: 0.5 },
  { format: 'matrix', diagonal: false },
];
are<string>(...tj.readNetwork('a.csv', readings[0]).notes!);

// Sweeps, figures and explorers
const swept = await tj.sweep(model, { measure: 'run', vary: { p: [0, 1] }, until: 3, schedule });
are<number>(tj.summaryAt(swept, { p: 1 }).mean['nodes.I'], ...tj.sweepCurve(swept, 'nodes.I', { name: 'a' }).y);
are<Figure>(
  tj.treeFigure(tree),
  tj.curvesFigure([tj.sweepCurve(swept, ({ series }) => series[0].nodes.I)]),
  tj.timeCourseFigure(course, { quantities: 'incidence.cases' }),
);
const sliders = { p: { from: 0, to: 1, step: 0.1 } };
const exploring: ExplorerOptions = { sliders, quantities: ['nodes.I'], drawnNodes: 50, until: 3, schedule };
await tj.show(tj.explorer(model, exploring), { label: 'fig-a' });
tj.checkClaims([
  { claim: 'a', computed: 1, above: 0, atLeast: 1, below: 2, atMost: 1 },
  { claim: 'b', holds: true },
]);
