import { contagions } from '../model/compile/contagion.js';
import { slowestRate } from '../model/compile/events.js';
import { bisect } from '../numerics/bisection.js';
import { mean, meanAndError } from '../numerics/statistics.js';
import type { ThresholdOptions } from '../problem/options.js';
import type { Problem } from '../problem/problem.js';
import type { Threshold } from '../problem/results.js';
import { noThreshold, valueAt, withValue } from '../problem/vary.js';
import { option } from '../spelling.js';
import type { Process } from './process.js';
import { finish, replicaNumbers, simulationStats, startProcess, type RunSummary } from './replicas.js';

const DEFAULT_REPLICAS = 4;
const SAMPLES = 8;
/** Activity at a quarter of the distance from the threshold is 1/4 as large, or 1/2 where it rises as a square root. */
const JUMP = 0.6;
/** Well past the threshold, an active state must hold this many times √N nodes, or chance ends it early. */
const ENOUGH_CASES = 3;

/** The nodes of the largest contagion. */
function casesOf(problem: Problem, process: Process): number {
  const { nodes } = process.observe();
  const shares = contagions(problem).map((infected) =>
    infected.reduce((sum, state) => sum + nodes[problem.model.states[state]], 0),
  );
  return shares.length > 0 ? Math.round(problem.nodes * Math.max(...shares)) : Infinity;
}

/**
 * Finds the threshold by bisection. At a threshold activity decays as 1/t; on the active side more slowly, and on the
 * absorbing side faster. That test is sharp at times of order √N, before a finite network dies out by chance.
 */
export function simulateThreshold(problem: Problem, options: ThresholdOptions): Omit<Threshold, 'provenance' | 'kind'> {
  const runs: RunSummary[] = [];
  const replicas = replicaNumbers({ ...options, replicas: options.replicas ?? DEFAULT_REPLICAS });
  const expectedTrials = 9 + 12 * replicas.length;
  let latestCases = Infinity;

  /** The activity towards the end of a trial, or 0 if it is dying. */
  function lastingActivity(fraction: number, replica: number, shortening: number): number {
    const trial = withValue(problem, options.vary, valueAt(options, fraction));
    const { nodes, seed } = trial;
    const horizon = (options.until ?? Math.max(20, 0.3 * Math.sqrt(nodes)) / slowestRate(trial)) / shortening;
    const process = startProcess({ ...trial, seed: `${seed}/${fraction}/${shortening}` }, replica);
    process.world.reportProgress = () => problem.progress.update(runs.length / expectedTrials);
    const activityUpTo = (end: number): number =>
      mean(
        Array.from({ length: SAMPLES }, (_, index) => {
          process.advance((end / 2) * (1 + (index + 1) / SAMPLES));
          return process.activity();
        }),
      );
    const [early, late] = [activityUpTo(horizon / 4), activityUpTo(horizon)];
    const survives = process.activity() > 0;
    latestCases = casesOf(trial, process);
    runs.push(finish(process));
    return survives && late > early / 4 ? late : 0;
  }
  const isActive = (fraction: number, replica: number, shortening: number): boolean =>
    lastingActivity(fraction, replica, shortening) > 0;

  const startsActive = isActive(0, replicas[0], 2);
  if (startsActive === isActive(1, replicas[0], 2)) {
    throw noThreshold(options, `the simulation ${startsActive ? 'stays active' : 'dies out'} at both ends.`);
  }

  const search = (window: number[], width: number, replica: number, shortening: number): number =>
    mean(bisect(window, (fraction) => isActive(fraction, replica, shortening) === startsActive, width));

  // A rough search shows the replicas where to look. One that ends at an edge of that window searches the whole interval.
  const rough = search([0, 1], 1 / 32, replicas[0], 2);
  const span = Math.abs(options.to - options.from);
  const width = Math.min(1 / 256, (0.005 * Math.abs(valueAt(options, rough))) / span || 1);
  const window = [Math.max(0, rough - 1 / 16), Math.min(1, rough + 1 / 16)];
  const estimates = (shortening: number): number[] =>
    replicas.map((replica) => {
      const fraction = search(window, width, replica, shortening);
      const isAtEdge = window.some((edge) => edge % 1 !== 0 && Math.abs(fraction - edge) < width);
      return valueAt(options, isAtEdge ? search([0, 1], width, replica, shortening) : fraction);
    });
  const [full, half] = [estimates(1), estimates(2)];

  // The scatter of the replicas, the resolution, and the shift when the time is halved, which stands for the finite time.
  const { mean: value, error } = meanAndError(full);
  const uncertainty = Math.hypot(replicas.length > 1 ? error : 0, (width * span) / 2, value - mean(half));
  const { method, seconds, events } = simulationStats(problem, runs);

  // Past a continuous threshold activity grows in proportion to the distance. After a jump it hardly grows.
  const fraction = (value - options.from) / (options.to - options.from);
  const room = startsActive ? fraction : 1 - fraction;
  const step = Math.min(room / 4, Math.max(3 * uncertainty, 0.02 * Math.abs(value)) / span);
  const [near, far] = [1, 4].map((steps) => {
    const past = fraction + (startsActive ? -steps : steps) * step;
    return replicas
      .slice(0, DEFAULT_REPLICAS)
      .reduce((found, replica) => found || lastingActivity(past, replica, 1), 0);
  });
  const jumps = far > 0 && near > JUMP * far && step * span > uncertainty;
  const isFaint = far > 0 && latestCases < ENOUGH_CASES * Math.sqrt(problem.nodes);
  const caveats = isFaint ? [faintWarning(latestCases)] : jumps ? [hysteresisWarning(options.vary)] : [];
  const { warnings } = simulationStats(problem, [], caveats);
  return {
    value,
    uncertainty,
    stats: { method, seconds, events, replicas: replicas.length, ...(warnings && { warnings }) },
  };
}

function hysteresisWarning(vary: string): string {
  return (
    `Activity jumps at this value of ${vary}, which is the mark of hysteresis. It is where this start stops surviving, ` +
    `and another start may give another value. Give ${option('invader')} for where a rare state can spread, or use ` +
    'branch for the whole loop.'
  );
}

function faintWarning(cases: number): string {
  return (
    `Even well past this value only about ${cases} nodes keep the activity up, so chance ends it early. The threshold ` +
    `is then off by more than its uncertainty. Raise ${option('nodes')}, or give ${option('invader')}.`
  );
}
