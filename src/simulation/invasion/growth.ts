import { ConvergenceError, InputError } from '../../errors.js';
import { slowestRate } from '../../model/compile/events.js';
import { option } from '../../spelling.js';
import type { World } from '../world.js';
import { susceptibleStates } from './residents.js';
import { extrapolate, TARGET_DEPLETION, type Estimate, type Trials } from './trials.js';

/** A trial lasts until cases have come or gone this often for each that there is: eight generations at a threshold. */
const TURNOVER = 16;
/** Or until they have shrunk or grown by these factors. */
const SHRINKING = 12;
const GROWTH = 200;
/** The seeds of the pilot run, which finds how long that is. */
const PILOT_SEEDS = 40;
/** A trial that must end sooner, for want of room, is refused below the first turnover, and short below the second. */
const [LEAST_TURNOVER, AMPLE_TURNOVER] = [4, 8];

export interface Growth extends Estimate {
  /** The length of a trial. */
  horizon: number;
  isShort: boolean;
}

interface Pilot {
  horizon: number;
  turnover: number;
  /** The susceptible nodes that the outbreak of one seed uses up. */
  depletionPerSeed: number;
  isCrowded: boolean;
}

/** Follows outbreaks side by side to the end of a trial, or until they are no longer rare. */
function pilotRun(trials: Trials, seedsEach: number): Pilot {
  const { infected, rates } = trials.problem;
  const length = Math.min(16, Math.ceil(PILOT_SEEDS / seedsEach));
  const processes = Array.from({ length }, () => trials.begin(seedsEach));
  const total = (count: (world: World) => number): number =>
    processes.reduce((sum, { world }) => sum + count(world), 0);
  const seeds = seedsEach * processes.length;
  const susceptible = susceptibleStates(trials.problem);
  const susceptibleAtFirst = total((world) => world.nodesIn(susceptible));
  const longest = 60 / slowestRate(trials.problem);
  const fastest = rates.reduce((largest, rate) => Math.max(largest, rate), 1 / longest);
  let [turnover, before, casesBefore] = [0, seeds, 0];
  for (let t = 0.05 / fastest; ; t *= 1.15) {
    for (const process of processes) process.advance(t);
    const [now, cases] = [total((world) => world.nodesIn(infected)), total((world) => world.casesOf(infected))];
    turnover += (2 * (cases - casesBefore) - (now - before)) / ((now + before) / 2);
    [before, casesBefore] = [now, cases];
    const isOver = turnover >= TURNOVER || now <= seeds / SHRINKING || cases >= GROWTH * seeds || t >= longest;
    // A node that is susceptible again still bears marks of its case, such as lost links.
    const lost = seeds + Math.min(cases, susceptibleAtFirst - total((world) => world.nodesIn(susceptible)));
    const taken = Math.max(now, lost, (seeds + cases) / 4);
    // The trials can do with fewer seeds than these, unless there is only one.
    const isCrowded = taken > Math.min(3, seedsEach) * TARGET_DEPLETION * trials.susceptibleCount * processes.length;
    if (!isOver && !isCrowded) continue;
    for (const process of processes) trials.end(process);
    return { horizon: t, turnover, depletionPerSeed: taken / seeds, isCrowded };
  }
}

/** Trials that stay rare, from ever fewer seeds. */
function plan(trials: Trials): Pilot {
  const { model, invader, start } = trials.problem;
  for (let seeds = Math.ceil(0.003 * trials.susceptibleCount); ; seeds = Math.ceil(seeds / 6)) {
    const pilot = pilotRun(trials, seeds);
    if (!pilot.isCrowded || (seeds === 1 && pilot.turnover >= LEAST_TURNOVER)) return pilot;
    if (seeds > 1) continue;
    throw new InputError(
      `${model.states[invader]} does not stay rare for long enough to measure its growth, as only ${trials.susceptibleCount} nodes ` +
        `are open to it. ${start.network ? 'Use the method ode' : `Raise ${option('nodes')}`}.`,
    );
  }
}

/**
 * New cases grow at r = ln(C₃ / C₂) / (T / 3), with Cᵢ those in the i-th third of a trial of length T. The first third is
 * a transient. The abundance N grows at that rate too, unless the old cases outlast the new ones, and it then falls at the
 * rate at which they end, (C₂ − ΔN) / ∫N dt. That also stands in for r where there are next to no new cases.
 */
export function measureGrowth(trials: Trials, pairCount: number, of: 'abundance' | 'incidence'): Growth {
  const { infected, model, invader } = trials.problem;
  const { horizon, turnover, depletionPerSeed, isCrowded } = plan(trials);
  const pairs = trials.pairs(pairCount, trials.seedsFor(depletionPerSeed), (seedCount, network) => {
    const process = trials.begin(seedCount, network);
    const [first, second, last] = [1, 2, 3].map((thirds) => {
      process.advance((thirds * horizon) / 3);
      return { cases: process.world.casesOf(infected), nodes: process.world.nodesIn(infected) };
    });
    trials.end(process);
    return [seedCount + last.cases, second.cases - first.cases, last.cases - second.cases, first.nodes, second.nodes];
  });
  const third = horizon / 3;
  const logarithmicMean = (a: number, b: number): number => (a === b ? a : (a - b) / Math.log(a / b));
  const estimates = [
    extrapolate(pairs, ([, earlier, later]) => Math.log(later / earlier) / third),
    extrapolate(
      pairs,
      ([, cases, , before, after]) => (after - before - cases) / (third * logarithmicMean(before, after)),
    ),
  ].filter(({ value, error }) => Number.isFinite(value + error));
  const [growth] = of === 'abundance' ? estimates.sort((a, b) => b.value - a.value) : estimates;
  if (!growth) {
    throw new ConvergenceError(
      `${model.states[invader]} died out too soon in the trials to show a rate. Raise ${option('nodes')}, or use the method ode.`,
    );
  }
  // The line leaves out the crowding of second order.
  const error = Math.hypot(growth.error, (growth.correction ** 2 * horizon) / 3);
  return { ...growth, error, horizon, isShort: isCrowded && turnover < AMPLE_TURNOVER };
}
