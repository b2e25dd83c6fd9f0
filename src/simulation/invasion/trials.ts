import { Random } from '../../numerics/random.js';
import { mean, meanAndError, variance } from '../../numerics/statistics.js';
import type { InvasionProblem } from '../../problem/residents.js';
import { createWorld } from '../create-world.js';
import { Process } from '../process.js';
import { finish, type RunSummary } from '../replicas.js';
import type { Observer } from '../world.js';
import { susceptibleNodes, type Residents } from './residents.js';

/** The share of the susceptible nodes that a sparse trial should reach. More gives less noise, and more crowding. */
export const TARGET_DEPLETION = 0.015;
/** A dense trial has this many times the seeds. */
const DENSER = 3;
/** A floor on m_dense / m_sparse − 1 in `extrapolate`, which a few trials may put near 0 by chance. */
const LEAST_SIZE_EXCESS = 0.25;
/** The most by which the cases of a seed may differ between the two, as a logarithm. */
const MOST_GAIN = 0.25;

export interface Estimate {
  value: number;
  error: number;
  /** What was added to the sparse trials' value for their crowding. */
  correction: number;
}

/** What a sparse trial and a dense one counted. The first number is the size of the outbreak, seeds included. */
export interface Pair {
  network: number;
  sparse: number[];
  dense: number[];
}

/** Outbreaks among settled residents, each from seeds at random. */
export class Trials {
  /** How many nodes could become cases. */
  readonly susceptibleCount: number;
  private readonly susceptible: Int32Array[];
  private count = 0;

  /** Each trial is added to `runs`. Trials with different `key`s are independent. */
  constructor(
    readonly problem: InvasionProblem,
    private readonly residents: Residents,
    private readonly runs: RunSummary[],
    private readonly key: string,
  ) {
    this.susceptible = residents.settled.map(({ start }) => susceptibleNodes(problem, start.states));
    this.susceptibleCount = this.susceptible.reduce((least, { length }) => Math.min(least, length), Infinity);
  }

  /** One outbreak, which `end` must be given in the end. An observer may reject its firings. */
  begin(seeds: number, network = 0, observer?: Observer): Process {
    const { problem } = this;
    const { replica, start } = this.residents.settled[network];
    const seed = `${problem.seed}/${this.key}/${this.count++}`;
    const random = Random.seeded(seed, replica, 'seeds');
    const [susceptible, states] = [this.susceptible[network], start.states.slice()];
    for (let placed = 0; placed < seeds;) {
      const node = susceptible[random.below(susceptible.length)];
      if (states[node] !== problem.invader) placed++;
      states[node] = problem.invader;
    }
    const world = createWorld({ ...start, states }, problem.nodes, seed, replica);
    world.observer = observer;
    world.reportProgress = () => problem.progress.update();
    return new Process(world, problem, observer && { thins: true, only: 'listed' });
  }

  end({ seconds, world }: Process): void {
    this.runs.push(finish({ seconds, world, absorbed: undefined }));
  }

  /** The seeds of a sparse trial, if the outbreak of each takes up this many nodes. */
  seedsFor(depletionPerSeed: number): number {
    return Math.max(1, Math.round((TARGET_DEPLETION * this.susceptibleCount) / Math.max(2, depletionPerSeed)));
  }

  /** At least this many pairs of trials, from as many of these seeds as leave the outbreaks nearly independent. */
  pairs(count: number, mostSeeds: number, trial: (seeds: number, network: number) => number[]): Pair[] {
    const networks = this.susceptible.length;
    const length = networks * Math.ceil(count / networks);
    let [seeds, pairs] = [mostSeeds, [] as Pair[]];
    while (pairs.length < length) {
      const network = pairs.length % networks;
      this.problem.progress.update(pairs.length / length);
      pairs.push({ network, sparse: trial(seeds, network), dense: trial(DENSER * seeds, network) });
      if (seeds > 1 && pairs.length % 8 === 0 && this.interfere(pairs))
        [seeds, pairs] = [Math.ceil(seeds / DENSER), []];
    }
    return pairs;
  }

  /** Whether a seed does clearly better or worse among more of them, or even the sparse outbreaks grow large. */
  private interfere(pairs: readonly Pair[]): boolean {
    const [sparse, dense] = (['sparse', 'dense'] as const).map((density) =>
      meanAndError(pairs.map((pair) => pair[density][0])),
    );
    const noise = Math.hypot(sparse.error / sparse.mean, dense.error / dense.mean);
    const gain = Math.log(dense.mean / (DENSER * sparse.mean));
    return Math.abs(gain) > MOST_GAIN + 1.5 * noise || sparse.mean > 8 * TARGET_DEPLETION * this.susceptibleCount;
  }
}

function totals(rows: readonly number[][]): number[] {
  return rows[0].map((_, column) => rows.reduce((sum, row) => sum + row[column], 0));
}

/** E[s²] / E[s]: the size of the outbreak that the average case finds itself in. */
function sizeBiasedMean(rows: readonly number[][]): number {
  return mean(rows.map(([size]) => size ** 2)) / mean(rows.map(([size]) => size));
}

/**
 * The bias of a statistic θ is linear in the size-biased mean outbreak size m, so Richardson extrapolation to m = 0
 * gives θ_sparse + (θ_sparse − θ_dense) / (m_dense / m_sparse − 1). Its error is the jackknife's, over pairs or over
 * networks, whichever is larger.
 */
export function extrapolate(pairs: readonly Pair[], statistic: (totals: number[]) => number): Estimate {
  const estimate = (kept: readonly Pair[]): Omit<Estimate, 'error'> => {
    const [sparse, dense] = [kept.map((pair) => pair.sparse), kept.map((pair) => pair.dense)];
    const value = statistic(totals(sparse));
    const sizeExcess = Math.max(LEAST_SIZE_EXCESS, sizeBiasedMean(dense) / sizeBiasedMean(sparse) - 1);
    const correction = (value - statistic(totals(dense))) / sizeExcess;
    return { value: value + correction, correction };
  };
  const jackknife = (groupOf: (pair: Pair) => unknown): number => {
    const groups = [...new Set(pairs.map(groupOf))];
    if (groups.length < 2) return 0;
    const values = groups.map((group) => estimate(pairs.filter((pair) => groupOf(pair) !== group)).value);
    return Math.sqrt((groups.length - 1) * variance(values));
  };
  const errors = [jackknife((pair) => pair), jackknife(({ network }) => network)];
  return { ...estimate(pairs), error: Math.max(...errors) };
}
