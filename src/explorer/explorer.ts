import { checkKeys, checkNumber, isRecord } from '../checks.js';
import { InputError, TripleJumpError } from '../errors.js';
import { plainCopy } from '../figures/arrays.js';
import { loadModel, readInputs } from '../files/inputs.js';
import { run } from '../methods/questions.js';
import { checkRequest, chosenMethod, METHOD_OPTIONS, OWN_OPTIONS } from '../methods/request.js';
import { isBuiltIn } from '../model/load.js';
import type { ModelSource } from '../model/format/types.js';
import { type Method, type RunOptions } from '../problem/options.js';
import { poseProblem, startWarnings, type Problem } from '../problem/problem.js';
import type { TimeCourse } from '../problem/results.js';
import { sampleTimes } from '../problem/times.js';
import { literal } from './call.js';
import { resolvePanels } from './panels.js';
import type { Explorer, PlainNetwork, PlainOptions, Plan } from './plan.js';
import { firstSettings, runOptions, withValue } from './settings.js';
import { resolveSliders, type SliderRange } from './sliders.js';
import { DRAWN_LIMITS } from './small-network.js';
import { stillFigure } from './still.js';

export interface ExplorerOptions extends Omit<RunOptions, 'events' | 'startTime'> {
  /** The range of each parameter, or of `meanDegree`, that the reader may move. Default: all of them. */
  sliders?: Readonly<Record<string, SliderRange>>;
  /** Flat names such as `nodes.I` or `gamma`. Default: the node shares, and the links between states. */
  quantities?: string | readonly string[];
  /** The size of the network that is drawn. Default 200. */
  drawnNodes?: number;
}

/** Small and coarse enough for the curves to follow a slider, and still finer than the eye. */
const DEFAULTS = { nodes: 3000, tolerance: 1e-3, drawnNodes: 200 };
const MOST_LINKS_IN_A_PAGE = 200_000;
const MOST_SAMPLES = 2000;

/** Time for a typical rule to act about twenty times. */
function defaultUntil({ rates }: Problem): number {
  const acting = rates.filter((rate) => rate > 0).sort((a, b) => a - b);
  return Number((20 / (acting[acting.length >> 1] ?? 1)).toPrecision(1));
}

/** Labels and attributes change no number, and stay out of the page. */
function plainNetwork({ start: { network, states } }: Problem): PlainNetwork | undefined {
  if (!network) return undefined;
  const { nodeCount, linkCount, ends } = network;
  checkNumber('The number of links that an explorer carries into its page', linkCount, { max: MOST_LINKS_IN_A_PAGE });
  return { nodeCount, ends: Array.from(ends), states: states && Array.from(states) };
}

function writtenArguments(source: ModelSource, { model }: Problem, { network, states }: RunOptions): Plan['written'] {
  const isPath = typeof network === 'string';
  return {
    model: literal(typeof source === 'string' && isBuiltIn(source) ? source : model),
    network: network === undefined ? undefined : isPath ? literal(network) : 'yourNetwork',
    states: states === undefined ? undefined : isRecord(states) && 'file' in states ? literal(states) : 'yourStates',
  };
}

/** Each further state slows the ODEs about tenfold, so from three states on the pair approximation comes first. */
function offeredMethods({ model }: Problem, options: RunOptions): Method[] {
  const usual: Method[] = model.states.length > 2 ? ['pair', 'ode'] : ['ode', 'pair'];
  if (options.method === undefined && options.order === undefined) return usual;
  const method = chosenMethod(options);
  return method === 'simulation' ? [] : [...new Set([method, ...usual])];
}

/** Both ends of each slider must be valid, so that the author meets the error and not the reader. */
function checkEnds(plan: Plan): void {
  for (const slider of plan.sliders) {
    for (const end of [slider.from, slider.to]) {
      try {
        checkRequest('run', plan.model, runOptions(plan, withValue(firstSettings(plan), slider, end, 0), 'simulation'));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`The slider of ${slider.name} cannot reach ${end}. ${error.message}`);
      }
    }
  }
}

/** The course by the first method that gives one. Where there is none, the page says why. */
function firstSolved(methods: Method[], solve: (method: Method) => TimeCourse): TimeCourse | undefined {
  for (const method of methods) {
    try {
      return solve(method);
    } catch (error) {
      if (!(error instanceof TripleJumpError)) throw error;
    }
  }
  return undefined;
}

/** A model that runs in the reader's page, under sliders. Pass it to `show`. */
export function explorer(source: ModelSource, given: ExplorerOptions = {}): Explorer {
  checkKeys('explorer', given, [...METHOD_OPTIONS, ...OWN_OPTIONS.run, 'sliders', 'quantities', 'drawnNodes']);
  const model = loadModel(source);
  const { sliders, quantities, drawnNodes, onProgress, ...read } = readInputs(model, given);
  const problem = poseProblem(model, read, DEFAULTS.nodes);
  const network = plainNetwork(problem);
  const own = Object.entries(read).filter(([name]) => !['network', 'states', 'method'].includes(name));
  const options: PlainOptions = {
    parameters: undefined,
    ...Object.fromEntries(own),
    nodes: network ? undefined : problem.nodes,
    until: read.until ?? (read.times ? undefined : defaultUntil(problem)),
    tolerance: read.tolerance ?? DEFAULTS.tolerance,
  };
  checkRequest('run', model, { ...read, ...options, method: 'simulation' });
  if (drawnNodes !== undefined)
    checkNumber('drawnNodes', drawnNodes, { min: 10, max: DRAWN_LIMITS.nodes, integer: true });
  const times = sampleTimes(options);
  checkNumber('The last time of an explorer', times.at(-1), { above: 0 });
  checkNumber('The number of sample times of an explorer', times.length, { max: MOST_SAMPLES });
  const fitting = network && network.nodeCount <= DRAWN_LIMITS.nodes / 2 ? network.nodeCount : DEFAULTS.drawnNodes;
  const plan: Plan = plainCopy({
    format: 1,
    model,
    options,
    network,
    sliders: resolveSliders(problem, { meanDegree: read.meanDegree, ...read.parameters }, sliders),
    panels: [],
    methods: offeredMethods(problem, read),
    drawnNodes: drawnNodes ?? fitting,
    written: writtenArguments(source, problem, given),
    warnings: startWarnings(problem),
  });
  checkEnds(plan);

  const solve = (method: Method): TimeCourse =>
    run(model, { ...runOptions(plan, firstSettings(plan), method), onProgress });
  const simulated = solve('simulation');
  plan.panels = resolvePanels(simulated.series[0], model.states, quantities);
  const isChosen = plan.methods.length > 0 && (read.method !== undefined || read.order !== undefined);
  const solved = isChosen ? solve(plan.methods[0]) : firstSolved(plan.methods, solve);
  if (solved) plan.methods = [...new Set([solved.stats.method, ...plan.methods])];
  return { ...stillFigure(plan, solved ? [simulated, solved] : [simulated]), explorer: plan };
}
