import { checkKeys, checkNumber } from '../checks.js';
import type { ModelSource } from '../model/format/types.js';
import type { Snapshot } from '../network/types.js';
import type { RunOptions, Setup } from '../problem/options.js';
import { poseProblem, provenanceOf, SETUP_OPTIONS, type Problem } from '../problem/problem.js';
import { ProgressMeter } from '../problem/progress.js';
import type { Absorption, Sample, TimeCourse } from '../problem/results.js';
import { sampleTimes } from '../problem/times.js';
import { openEventLog, type EventLog } from './event-log.js';
import type { Process } from './process.js';
import { simulationStats, startProcess } from './replicas.js';

export interface SimulationOptions extends Setup, Pick<RunOptions, 'startTime' | 'schedule' | 'events' | 'onProgress'> {
  /** Which of the seed's independent streams to use. Default 0. */
  replica?: number;
}

/** One simulated network that can be paused, inspected, given new parameters and continued. */
export class Simulation {
  private readonly problem: Problem;
  private readonly process: Process;
  private readonly log: EventLog;
  private readonly series: Sample[];
  private readonly onProgress: SimulationOptions['onProgress'];
  private readonly changes: { t: number; parameters: Record<string, number> }[] = [];

  constructor(model: ModelSource, options: SimulationOptions = {}) {
    checkKeys('Simulation', options, [...SETUP_OPTIONS, 'replica', 'startTime', 'schedule', 'events', 'onProgress']);
    const replica = checkNumber('replica', options.replica ?? 0, { min: 0, integer: true });
    this.problem = poseProblem(model, options);
    this.onProgress = options.onProgress;
    this.log = openEventLog(this.problem, options.events);
    this.process = startProcess(this.problem, replica, this.log.observer);
    this.series = [this.observe()];
  }

  get t(): number {
    return this.process.world.t;
  }

  /** How and when the run stopped, if no rule can change the network any more. */
  get absorbed(): Absorption | undefined {
    return this.process.absorbed;
  }

  get parameters(): Record<string, number> {
    return { ...this.process.parameters };
  }

  /** Runs on to the time `until`, and records a sample there and at each multiple of `every` on the way. */
  runUntil(until: number, options: { every?: number } = {}): Sample {
    checkKeys('runUntil', options, ['every']);
    const times = sampleTimes({ until, every: options.every ?? Number.MAX_VALUE, startTime: this.t }).slice(1);
    const progress = new ProgressMeter(this.onProgress);
    this.process.report(progress, until);
    progress.whole(() => {
      for (const t of times) {
        this.process.advance(t);
        this.series.push(this.observe());
      }
    });
    return this.observe();
  }

  /** Changes the named parameters from now on, or until a step of the schedule names them. */
  setParameters(given: Readonly<Record<string, number>>): void {
    this.process.setParameters(given);
    this.changes.push({ t: this.t, parameters: this.parameters });
  }

  /** The samples recorded so far. */
  course(): TimeCourse {
    const changes = this.changes.length > 0 && { changes: structuredClone(this.changes) };
    return {
      series: structuredClone(this.series),
      ...(this.log.events && { events: this.log.events.map((event) => ({ ...event })) }),
      stats: simulationStats(this.problem, [this.process]),
      provenance: { ...provenanceOf(this.problem, true), ...changes },
    };
  }

  /** A copy of the network and its states as they are now. */
  snapshot(): Snapshot {
    const { t, nodeCount, linkCount, ends, states } = this.process.current();
    const { labels, attributes } = this.problem.start.network ?? {};
    return {
      t,
      seed: this.problem.seed,
      network: {
        nodeCount,
        linkCount,
        ends: ends.slice(0, 2 * linkCount),
        ...(labels && { labels }),
        ...(attributes && { attributes }),
      },
      stateNames: this.problem.model.states,
      states: states.slice(),
    };
  }

  private observe(): Sample {
    return { t: this.t, ...this.process.observe() };
  }
}
