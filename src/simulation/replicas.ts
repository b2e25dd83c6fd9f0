import { averageObservables } from '../problem/average.js';
import type { MethodOptions, RunOptions } from '../problem/options.js';
import { startWarnings, type Problem } from '../problem/problem.js';
import type { Absorption, Stats, TimeCourse } from '../problem/results.js';
import { courseOfTakeOff, seededStates, whichTookOff, type Outbreak } from '../problem/take-off.js';
import { option } from '../spelling.js';
import { Arena } from './arena.js';
import { apportion, checkSize, createWorld } from './create-world.js';
import { openEventLog } from './event-log.js';
import { Process } from './process.js';
import type { Observer } from './world.js';

/** What is kept of a run once its network is let go. */
export interface RunSummary {
  seconds: number;
  world: { events: number };
  absorbed: Absorption | undefined;
}

export function startProcess(problem: Problem, replica: number, observer?: Observer): Process {
  const { start, startTime = 0, nodes } = problem;
  // A sequel must not draw again the random numbers that led to its start.
  const seed = startTime ? `${problem.seed} from ${startTime}` : problem.seed;
  checkSize(start, nodes);
  const world = createWorld(start, nodes, seed, replica);
  world.t = startTime;
  world.observer = observer;
  return new Process(world, { ...problem, seed }, { replica });
}

export function replicaNumbers({ replicas = 1, firstReplica = 0 }: MethodOptions): number[] {
  return Array.from({ length: replicas }, (_, index) => firstReplica + index);
}

/** Does the work for each item, as equal parts of the progress. */
export function inTurn<Item, Result>(
  { progress }: Problem,
  items: readonly Item[],
  work: (item: Item) => Result,
): Result[] {
  return items.map((item, at) => progress.during(at / items.length, (at + 1) / items.length, () => work(item)));
}

/** Ends a run, and gives its memory to the next. */
export function finish({ seconds, world, absorbed }: Pick<Process, 'seconds' | 'world' | 'absorbed'>): RunSummary {
  Arena.release(world.arena);
  return { seconds, world: { events: world.events }, absorbed };
}

function emptyStateWarnings({ model, start, nodes }: Problem): string[] {
  const counts = apportion(nodes, start.shares);
  return model.states
    .filter((_, state) => start.shares[state] > 0 && counts[state] === 0)
    .map((name) => `The share of ${name} rounds to none of the ${nodes} nodes.`);
}

function replayWarnings({ snapshot, seed, startTime }: Problem): string[] {
  if (!snapshot?.t || snapshot.seed !== seed || startTime) return [];
  return [
    'This run has the seed of its snapshot, so it may draw the same random numbers again, which biases it. ' +
      `Give another ${option('seed')}, or a run the snapshot's time as its ${option('startTime')}.`,
  ];
}

export function simulationStats(problem: Problem, runs: readonly RunSummary[], more: readonly string[] = []): Stats {
  const absorptions = runs.map(({ absorbed }) => absorbed ?? null);
  const absorbed = absorptions.find((absorption) => absorption !== null);
  const warnings = [...startWarnings(problem), ...emptyStateWarnings(problem), ...replayWarnings(problem), ...more];
  return {
    method: 'simulation',
    seconds: runs.reduce((sum, { seconds }) => sum + seconds, 0),
    events: runs.reduce((sum, { world }) => sum + world.events, 0),
    replicas: runs.length,
    ...(absorbed && { absorbed }),
    absorptions,
    ...(warnings.length > 0 && { warnings }),
  };
}

/** Tells how each replica ended for the states that were seeded. One replica has nothing to differ from. */
export function outbreakReader(problem: Problem, replicas: number): (process: Process) => Outbreak {
  const seeded = replicas > 1 ? seededStates(problem, problem.start.shares) : [];
  return ({ world, absorbed }) => ({
    diedOut: absorbed !== undefined || world.nodesIn(seeded) === 0,
    cases: world.casesOf(seeded),
  });
}

export function simulateCourse(
  problem: Problem,
  times: readonly number[],
  options: RunOptions,
): Omit<TimeCourse, 'provenance'> {
  const replicas = replicaNumbers(options);
  const outbreakOf = outbreakReader(problem, replicas.length);
  const { observer, events } = openEventLog(problem, options.events);
  const runs = inTurn(problem, replicas, (replica) => {
    const process = startProcess(problem, replica, observer);
    process.report(problem.progress, times.at(-1)!);
    const samples = times.map((t) => {
      process.advance(t);
      return process.observe();
    });
    return { samples, ...outbreakOf(process), ...finish(process) };
  });
  const courses = runs.map(({ samples }) => samples);
  const tookOff = whichTookOff(runs, problem.nodes);
  const mixed = tookOff && courseOfTakeOff(tookOff, times, courses);
  return {
    series: times.map((t, index) => ({ t, ...averageObservables(courses.map((samples) => samples[index])) })),
    ...(mixed && { takeOff: mixed.takeOff }),
    ...(events && { events }),
    stats: simulationStats(problem, runs, mixed && [mixed.warning]),
  };
}
