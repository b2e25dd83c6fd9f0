import { infectionIn } from '../../model/compile/contagion.js';
import type { StateId } from '../../model/format/schema.js';
import { meanState } from '../../problem/average.js';
import type { SteadyOptions } from '../../problem/options.js';
import { neverRare, type InvasionProblem } from '../../problem/residents.js';
import type { Observables } from '../../problem/results.js';
import type { Start } from '../../problem/start.js';
import { option } from '../../spelling.js';
import type { Process } from '../process.js';
import { finish, inTurn, replicaNumbers, startProcess, type RunSummary } from '../replicas.js';
import { describeWindow, settle, turnoverTime, type Settled } from '../settling.js';

const DEFAULT_REPLICAS = 8;
/** The degrees have forgotten their start once the links have turned over this often. */
const TURNOVERS = 5;
/** The most events for each link that are spent on waiting for that. */
const EVENTS_PER_LINK = 500;

/** Networks on which the residents have settled, one for each replica. */
export interface Residents {
  settled: { replica: number; start: Required<Start> }[];
  observables: Observables;
  runs: RunSummary[];
  warnings: string[];
}

/** An invader feels the degrees, which go on changing where the totals that `settle` watches stand still. */
function settleDegrees(
  process: Process,
  problem: InvasionProblem,
  options: SteadyOptions,
): Settled & { hasMixed: boolean } {
  const window = settle(process, problem, options);
  const needed = TURNOVERS * turnoverTime(process);
  if (needed <= window.burnIn) return { ...window, hasMixed: true };
  const { nodeCount, linkCount } = process.world;
  const events = needed * nodeCount * process.firingRates().reduce((sum, rate) => sum + rate);
  if ((options.until ?? options.burnIn) !== undefined || events > EVENTS_PER_LINK * linkCount)
    return { ...window, hasMixed: false };
  return { ...settle(process, problem, { burnIn: Math.max(needed, window.until) }), hasMixed: true };
}

/** The first replica finds out how long settling takes, and the others run through its burn-in. */
export function settleResidents(problem: InvasionProblem, options: SteadyOptions): Residents {
  const { infected, progress } = problem;
  let window: ReturnType<typeof settleDegrees> | undefined;
  const replicas = replicaNumbers({ ...options, replicas: options.replicas ?? DEFAULT_REPLICAS });
  const runs = inTurn(problem, replicas, (replica) => {
    const process = startProcess(problem, replica);
    const arises = (): boolean =>
      process.world.casesOf(infected) > 0 ||
      process.firingRates().some((rate, at) => rate > 0 && infectionIn(process.reactions[at], infected));
    if (arises()) throw neverRare(problem);
    if (window) {
      process.report(progress, window.burnIn);
      process.advance(window.samples.length > 1 ? window.burnIn : window.until);
    } else window = settleDegrees(process, problem, options);
    if (arises()) throw neverRare(problem);
    const { nodeCount, linkCount, ends, states } = process.current();
    const network = { nodeCount, linkCount, ends: ends.slice(0, 2 * linkCount) };
    const observed = process.observe();
    return { replica, start: { ...problem.start, network, states: states.slice() }, observed, ...finish(process) };
  });
  const warnings = window!.hasTrend
    ? [`The residents are not steady: they still had a trend ${describeWindow(window!)}. Raise ${option('until')}.`]
    : [];
  if (!window!.hasMixed) {
    warnings.push(
      `The residents move their links so slowly that their degrees may not have settled by t = ${Number(window!.burnIn.toPrecision(4))}. Raise ${option('until')}.`,
    );
  }
  return { settled: runs, observables: meanState(runs.map(({ observed }) => observed)), runs, warnings };
}

/** Equal for problems whose residents do the same. */
export function residentsKey({ events, rates, expressions, infected, start }: InvasionProblem): string {
  const theirs = events.flatMap(({ actor, neighbour }, at) =>
    infected.includes(actor) || infected.includes(neighbour) ? [] : [rates[at], expressions[at]],
  );
  return JSON.stringify([start.degrees.mean, theirs]);
}

/** The states that cases arise from. */
export function susceptibleStates({ events, infected }: InvasionProblem): StateId[] {
  return [...new Set(events.flatMap((event) => infectionIn(event, infected)?.from ?? []))];
}

/** The nodes in those states, or all nodes if there are none. */
export function susceptibleNodes(problem: InvasionProblem, states: Uint8Array): Int32Array {
  const sources = new Set(susceptibleStates(problem));
  const all = Int32Array.from(states.keys());
  const susceptible = all.filter((node) => sources.has(states[node]));
  return susceptible.length > 0 ? susceptible : all;
}
