import { counterNames, type Rates } from '../model/compile/events.js';
import { badRate, resolveParameters, ruleRates } from '../model/compile/parameters.js';
import type { Parameters } from '../model/format/types.js';
import { Random } from '../numerics/random.js';
import { observe, type Moments } from '../problem/observables.js';
import type { Problem } from '../problem/problem.js';
import type { ProgressMeter } from '../problem/progress.js';
import type { Absorption, Observables } from '../problem/results.js';
import type { Step } from '../problem/schedule.js';
import { countNeighbours, takeCensus } from './census.js';
import { fasterEngine, SwitchPolicy } from './costs.js';
import { asChanges, needsThinning, reactionsOf, type Engine, type EngineName, type Reaction } from './engine.js';
import { BadRate } from './invalid-rates.js';
import { ListedEngine } from './listed-engine.js';
import { absorbingKind, activityOf, relativePropensities } from './propensities.js';
import { ThinningEngine } from './thinning-engine.js';
import { UniformEngine } from './uniform-engine.js';
import type { World } from './world.js';

export interface ProcessOptions {
  replica?: number;
  /** Holds the run to one engine as far as its rates allow, so that each can be tested. */
  only?: EngineName;
  /** Thins even constant rates, which lets the world's observer reject firings. */
  thins?: boolean;
}

/** One run of the stochastic process through its schedule, on whichever engine is faster at the moment. */
export class Process {
  /** The time spent on the dynamics, changes of engine included. */
  seconds = 0;
  engineName: EngineName = 'listed';
  /** The engines that have run, in order. */
  readonly engines: string[] = [];
  /** The reactions that are on at present. */
  reactions: Reaction[] = [];
  parameters: Parameters;
  /** The steps of the schedule that are still to come. */
  private pending: Step[];
  private engine: Engine | undefined;
  private thins = false;
  /** The absorbing state of the present reactions, if one is known to have been reached. */
  private absorption: Absorption | undefined;
  private failure: Error | undefined;
  /** When the present engine took over, or its predecessor's last event. */
  private quietSince = 0;
  private latestCensus: { events: number; moments: Moments } | undefined;

  constructor(
    readonly world: World,
    private readonly problem: Problem,
    private readonly options: ProcessOptions = {},
  ) {
    this.parameters = problem.parameters;
    this.pending = [...problem.schedule];
    world.counts = counterNames(problem.model).map(() => 0);
    this.guarded(() => (this.pending[0]?.t <= world.t ? this.takeSteps() : this.restart(problem)));
  }

  /** How and when the run stopped, if neither a reaction nor a later step can change the network. */
  get absorbed(): Absorption | undefined {
    if (this.engine) this.checkAbsorption();
    const { world, problem } = this;
    const wakes = (step: Step): boolean =>
      (step.move && world.movedBy(step.move) > 0) || !absorbingKind(world, reactionsOf(problem, step), this.census());
    return this.absorption && !this.pending.some(wakes) ? this.absorption : undefined;
  }

  setParameters(given: Parameters): void {
    const { model } = this.problem;
    const present = resolveParameters(model, given, this.parameters);
    let parameters = present;
    this.pending = this.pending.map((step) => {
      parameters = resolveParameters(model, step.given, parameters);
      return { ...step, parameters, ...ruleRates(model, parameters) };
    });
    this.parameters = present;
    this.guarded(() => this.restart(ruleRates(model, present)));
  }

  advance(until: number): void {
    if (this.failure) throw this.failure;
    const began = performance.now();
    this.guarded(() => {
      while (this.pending[0]?.t <= until) {
        this.runTo(this.pending[0].t);
        this.takeSteps();
      }
      this.runTo(until);
    });
    this.seconds += (performance.now() - began) / 1000;
    // The check is a pass over all links. It waits until it is asked for, except where a run at rest would go on drawing.
    if (this.engine instanceof UniformEngine) this.checkAbsorption();
  }

  /** From now on, reports how much of the time from `start` to `end` has passed. */
  report(progress: ProgressMeter, end: number, start = this.world.t): void {
    const { world } = this;
    world.reportProgress = () => progress.update((world.t - start) / (end - start));
  }

  /** The world, with its links written out. */
  current(): World {
    this.engine?.updateEnds?.();
    return this.world;
  }

  /** The moments now. They are good until the run goes on. */
  census(): Moments {
    const { events } = this.world;
    if (this.latestCensus?.events !== events) this.latestCensus = { events, moments: takeCensus(this.current()) };
    return this.latestCensus.moments;
  }

  /** A sample of a time course. */
  observe(): Observables {
    const { model, schema } = this.problem;
    const { counts, nodeCount } = this.world;
    const named = counterNames(model).map((name, counter) => [name, counts[counter] / nodeCount]);
    return { ...observe(schema, this.census()), ...(named.length > 0 && { counts: Object.fromEntries(named) }) };
  }

  activity(): number {
    return this.guarded(() => activityOf(this.world, this.reactions, this.census()));
  }

  /** The propensity of each present reaction over the number of nodes, aⱼ / N. */
  firingRates(): number[] {
    const { world, reactions } = this;
    const relative = this.guarded(() => relativePropensities(world, reactions, this.census()));
    return relative.map((value, at) => value * reactions[at].rate);
  }

  private runTo(until: number): void {
    while (this.engine && !this.engine.advance(until)) {
      this.quietSince = this.engine.lastEventTime() ?? this.quietSince;
      this.stopEngine();
      this.checkAbsorption();
      if (!this.absorption) this.startEngine(this.engineName === 'uniform' ? 'listed' : 'uniform');
    }
    this.world.t = until;
    this.world.reportProgress?.();
  }

  /** Takes all steps that are due at once, since the rates between them hold for no time. */
  private takeSteps(): void {
    const { world, pending, problem } = this;
    this.halt();
    // How many random numbers a run at rest has used depends on when it was looked at.
    // The stream goes by the steps already taken, so that a later step leaves the past alone.
    const taken = problem.schedule.length - pending.length;
    world.reseed(Random.seeded(problem.seed, this.options.replica ?? 0, 'step', taken));
    let step;
    do {
      step = pending.shift()!;
      if (step.move && world.move(step.move) > 0) this.latestCensus = this.absorption = undefined;
    } while (pending[0]?.t <= world.t);
    this.parameters = step.parameters;
    this.restart(step);
  }

  private restart(rates: Rates): void {
    const { world, options } = this;
    this.halt();
    this.quietSince = this.absorption?.t ?? world.t;
    this.failure = undefined;
    const reactions = reactionsOf(this.problem, rates);
    this.thins = options.thins || needsThinning(reactions);
    this.reactions = this.thins ? reactions : asChanges(reactions, this.problem.schema);
    this.checkAbsorption();
    if (this.absorption) return;
    this.quietSince = world.t;
    this.startEngine(options.only ?? (this.thins ? 'uniform' : fasterEngine(world, this.reactions, this.census())));
  }

  /** A run that has failed stays where it was, until it is given new rates. */
  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      this.stopEngine();
      throw (this.failure =
        error instanceof BadRate
          ? badRate(this.problem.model, error.reaction, error.value, error.t, countNeighbours(this.world, error.node))
          : (error as Error));
    }
  }

  /** Stops the engine, and notes whether the state is absorbing. */
  private halt(): void {
    if (this.engine) this.checkAbsorption();
    this.stopEngine();
  }

  private stopEngine(): void {
    this.current();
    this.engine = undefined;
  }

  private startEngine(name: EngineName): void {
    const { world, reactions } = this;
    const policy = this.options.only ? undefined : new SwitchPolicy(world, name);
    this.engineName = name;
    this.engines.push(this.thins ? `thinning, ${name}` : name);
    this.engine = this.thins
      ? new ThinningEngine(world, reactions, name, policy)
      : new (name === 'uniform' ? UniformEngine : ListedEngine)(world, reactions, policy);
  }

  private checkAbsorption(): void {
    const kind = absorbingKind(this.world, this.reactions, this.census());
    this.absorption = kind && { kind, t: this.engine?.lastEventTime() ?? this.quietSince };
    if (kind) this.stopEngine();
  }
}
