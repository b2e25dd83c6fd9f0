// How long a simulation must run before its averages are those of the steady state.
import { slowestRate } from '../model/compile/events.js';
import { reachable } from '../model/compile/transitions.js';
import { mean, variance } from '../numerics/statistics.js';
import { observe } from '../problem/observables.js';
import type { SteadyOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Observables } from '../problem/results.js';
import type { Process } from './process.js';

const SAMPLES = 64;
/** A run that still has a trend at the usual horizon goes on for up to this many times as long. */
const PATIENCE = 4;
/** The relaxation times that a window must span to end a run before the usual horizon. */
const RELAXATIONS = 14;
/** A change is frequent if a node that can undergo it does so this often in a window. */
const FREQUENT = 4;

export interface Window {
  burnIn: number;
  until: number;
}

export interface Settled extends Window {
  /** Over the window, or the last state alone of a run that has stopped. */
  samples: Observables[];
  hasTrend: boolean;
}

/** The window that the user gave, or else the usual one, which the slowest rate sets. */
export function averagingWindow(problem: Problem, options: SteadyOptions): Window {
  const until = options.until ?? Math.max(60 / slowestRate(problem), 2 * (options.burnIn ?? 0));
  return { burnIn: options.burnIn ?? until / 2, until };
}

function seriesOf(samples: readonly Observables[], group: 'nodes' | 'links'): number[][] {
  return Object.keys(samples[0][group]).map((key) => samples.map((sample) => sample[group][key]));
}

const squaredSteps = (values: readonly number[]): number =>
  values.slice(1).reduce((sum, value, at) => sum + (value - values[at]) ** 2, 0);

/**
 * The halves of a random walk differ by about √(Σ steps² / 3), and those of a stationary series by less. For a steady
 * trend through 64 samples they differ by 4 √(Σ steps²).
 */
function hasTrend(values: readonly number[]): boolean {
  const half = values.length / 2;
  const shift = mean(values.slice(half)) - mean(values.slice(0, half));
  return Math.abs(shift) > 1.8 * Math.sqrt(squaredSteps(values)) + 1e-12;
}

/** Fluctuations that relax in a time τ have variance / Σ steps² = τ / (2 × the window). A trend adds to that. */
function hasRelaxed(samples: readonly Observables[]): boolean {
  const [nodes, links] = [seriesOf(samples, 'nodes'), seriesOf(samples, 'links')];
  const reverts = (values: number[]): boolean => 2 * RELAXATIONS * variance(values) <= squaredSteps(values) + 1e-24;
  // A state of a few nodes may be about to take off, or to vanish.
  const isSettled = (values: number[]): boolean => variance(values) <= (mean(values) / 5) ** 2;
  return [...nodes, ...links].every(reverts) && nodes.every(isSettled);
}

/** The time in which as many links are moved, cut or made as there are. It is 0 if none is. */
export function turnoverTime(process: Process): number {
  const { reactions, world } = process;
  const flow = process.firingRates().reduce((sum, rate, at) => (reactions[at].movesLinks ? sum + rate : sum), 0);
  return flow === 0 ? 0 : world.linkCount / (flow * world.nodeCount);
}

/**
 * Whether a window of this length would show every process, none being so slow as to hide in the others' noise. A rare
 * change does not count where frequent ones lead between the same two states.
 */
function showsAll(process: Process, length: number): boolean {
  const { reactions, world } = process;
  const flows = new Map<number, { from: number; to: number; flow: number }>();
  for (const [at, flow] of process.firingRates().entries()) {
    for (const { from, to } of flow > 0 ? reactions[at].transitions : []) {
      const key = from * world.stateCount + to;
      flows.set(key, { from, to, flow: flow + (flows.get(key)?.flow ?? 0) });
    }
  }
  const changes = [...flows.values()];
  const frequent = changes.filter(({ from, flow }) => flow * length >= FREQUENT * process.census()(from));
  const reach = Array.from(world.stateCounts, (_, state) => reachable(frequent, state));
  return changes.every(({ from, to }) => reach[from].has(to) || reach[to].has(from)) && turnoverTime(process) <= length;
}

function sampleOver(process: Process, { schema }: Problem, window: Window): Settled {
  const { burnIn, until } = window;
  const all = Array.from({ length: SAMPLES }, (_, index) => {
    process.advance(burnIn + ((until - burnIn) * (index + 1)) / SAMPLES);
    return observe(schema, process.census());
  });
  if (process.absorbed) return { ...window, samples: all.slice(-1), hasTrend: false };
  return { ...window, samples: all, hasTrend: [...seriesOf(all, 'nodes'), ...seriesOf(all, 'links')].some(hasTrend) };
}

/**
 * Runs a process through the window that the user gave. Without one, it tries windows from T/2 to T for doubling T, and
 * stops at the first in which it has relaxed, or from the usual horizon on at the first without a trend.
 */
export function settle(process: Process, problem: Problem, options: SteadyOptions): Settled {
  const usual = averagingWindow(problem, options);
  process.report(problem.progress, usual.until, 0);
  if (options.until !== undefined || options.burnIn !== undefined) return sampleOver(process, problem, usual);

  const fastest = problem.rates.reduce((largest, rate) => Math.max(largest, rate), 1 / usual.until);
  for (let until = usual.until / 2 ** Math.floor(Math.log2(usual.until * fastest)); ; until *= 2) {
    const window = { burnIn: until / 2, until };
    const isEarly = until < usual.until;
    process.advance(window.burnIn);
    if (isEarly && !process.absorbed && !showsAll(process, until / 2)) continue;
    const settled = sampleOver(process, problem, window);
    if (isEarly ? hasRelaxed(settled.samples) : !settled.hasTrend || until >= PATIENCE * usual.until) return settled;
  }
}

export function describeWindow({ burnIn, until }: Window): string {
  return `from t = ${Number(burnIn.toPrecision(4))} to ${Number(until.toPrecision(4))}`;
}
