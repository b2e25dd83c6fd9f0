import { ConvergenceError, InputError } from '../../errors.js';
import { slowestRate } from '../../model/compile/events.js';
import { option } from '../../spelling.js';
import type { World } from '../world.js';
import { openStates } from './residents.js';
import { extrapolate, FOOTPRINT, type Estimate, type Trials } from './trials.js';

/** A trial lasts until cases have come or gone this often for each that there is: eight generations at a threshold. */
const TURNOVER = 16;
/** Or until they have shrunk or grown by these factors. */
const SHRINKING = 12;
const GROWTH = 200;
/** The seeds that it takes, in all, to see how long that is. */
const SCOUTS = 40;
/** A trial that must end sooner, for want of room, is refused below the first turnover, and short below the second. */
const [LEAST_TURNOVER, AMPLE_TURNOVER] = [4, 8];

export interface Growth extends Estimate {
  /** The length of a trial. */
  horizon: number;
  isShort: boolean;
}

interface Scouting {
  horizon: number;
  turnover: number;
  /** The open nodes that the outbreak of one seed takes up. */
  footprint: number;
  isCrowded: boolean;
}

/** Follows outbreaks side by side to the end of a trial, or until they are no longer rare. */
function scout(trials: Trials, seedsEach: number): Scouting {
  const { infected, rates } = trials.problem;
  const processes = Array.from({ length: Math.min(16, Math.ceil(SCOUTS / seedsEach)) }, () => trials.begin(seedsEach));
  const total = (count: (world: World) => number): number =>
    processes.reduce((sum, { world }) => sum + count(world), 0);
  const seeds = seedsEach * processes.length;
  const open = openStates(trials.problem);
  const openAtFirst = total((world) => world.nodesIn(open));
  const longest = 60 / slowestRate(trials.problem);
  const fastest = rates.reduce((largest, rate) => Math.max(largest, rate), 1 / longest);
  let [turnover, before, casesBefore] = [0, seeds, 0];
  for (let t = 0.05 / fastest; ; t *= 1.15) {
    for (const process of processes) process.advance(t);
    const [now, cases] = [total((world) => world.nodesIn(infected)), total((world) => world.casesOf(infected))];
    turnover += (2 * (cases - casesBefore) - (now - before)) / ((now + before) / 2);
    [before, casesBefore] = [now, cases];
    const isOver = turnover >= TURNOVER || now <= seeds / SHRINKING || cases >= GROWTH * seeds || t >= longest;
    // A node that is open again still bears marks of its case, such as lost links.
    const lost = seeds + Math.min(cases, openAtFirst - total((world) => world.nodesIn(open)));
    const taken = Math.max(now, lost, (seeds + cases) / 4);
    // The trials can do with fewer seeds than these, unless there is only one.
    const isCrowded = taken > Math.min(3, seedsEach) * FOOTPRINT * trials.room * processes.length;
    if (!isOver && !isCrowded) continue;
    for (const process of processes) trials.end(process);
    return { horizon: t, turnover, footprint: taken / seeds, isCrowded };
  }
}

/** Trials that stay rare, from ever fewer seeds. */
function plan(trials: Trials): Scouting {
  const { model, invader, start } = trials.problem;
  for (let seeds = Math.ceil(0.003 * trials.room); ; seeds = Math.ceil(seeds / 6)) {
    const scouting = scout(trials, seeds);
    if (!scouting.isCrowded || (seeds === 1 && scouting.turnover >= LEAST_TURNOVER)) return scouting;
    if (seeds > 1) continue;
    throw new InputError(
      `${model.states[invader]} does not stay rare for long enough to measure its growth, as only ${trials.room} nodes ` +
        `are open to it. ${start.network ? 'Use the method ode' : `Raise ${option('nodes')}`}.`,
    );
  }
}

/**
 * The rate at which new cases multiply, from their numbers in the second and last thirds of a trial. The first third
 * lets the outbreaks take their shape. Where there are next to no new cases, it is the rate at which the seeds fade.
 */
export function measureGrowth(trials: Trials, pairCount: number): Growth {
  const { infected, model, invader } = trials.problem;
  const { horizon, turnover, footprint, isCrowded } = plan(trials);
  const pairs = trials.pairs(pairCount, trials.seedsFor(footprint), (seedCount, network) => {
    const process = trials.begin(seedCount, network);
    const [first, second, last] = [1, 2, 3].map((thirds) => {
      process.advance((thirds * horizon) / 3);
      return { cases: process.world.casesOf(infected), nodes: process.world.nodesIn(infected) };
    });
    trials.end(process);
    return [seedCount + last.cases, second.cases - first.cases, last.cases - second.cases, first.nodes, second.nodes];
  });
  const rateFrom = (column: number): Estimate =>
    extrapolate(pairs, (totals) => Math.log(totals[column + 1] / totals[column]) / (horizon / 3));
  const growth = [1, 3].map(rateFrom).find(({ value, error }) => Number.isFinite(value + error));
  if (!growth) {
    throw new ConvergenceError(
      `${model.states[invader]} died out too soon in the trials to show a rate. Raise ${option('nodes')}, or use the method ode.`,
    );
  }
  // The line leaves out the crowding of second order.
  const error = Math.hypot(growth.error, (growth.correction ** 2 * horizon) / 3);
  return { ...growth, error, horizon, isShort: isCrowded && turnover < AMPLE_TURNOVER };
}
