import { describeStructure } from '../network/structure.js';
import type { Network } from '../network/types.js';
import type { Method } from '../problem/options.js';
import { isSimulated, type Distances, type TimeCourse, type Trust } from '../problem/results.js';

/** Repeats a comparison's simulation with this many replicas. */
type Simulate = (replicas: number) => TimeCourse;

/** Each of these looks one link further than the one before. */
const LADDER: Method[] = ['pair', 'ode', 'linked'];
/** A smaller step may be the error of the linked solution itself. */
const NEGLIGIBLE = 2e-4;
/** Every closure is for an endless network. A given one is unlike that below this size. */
const FEWEST_NODES = 1000;
/** A simulation's noise is taken to reach this many standard errors, which it takes this many replicas to measure. */
const STANDARD_ERRORS = 4;
const FEWEST_REPLICAS = 8;

/** The largest distance between two time courses in each node share and link density. */
export function distances({ series }: TimeCourse, reference: TimeCourse): Distances {
  const within = (group: keyof Distances): Record<string, number> =>
    Object.fromEntries(
      Object.keys(series[0][group]).map((key) => [
        key,
        series.reduce(
          (largest, sample, at) => Math.max(largest, Math.abs(sample[group][key] - reference.series[at][group][key])),
          0,
        ),
      ]),
    );
  return { nodes: within('nodes'), links: within('links') };
}

const largest = ({ nodes, links }: Distances): number => Math.max(...Object.values(nodes), ...Object.values(links));
const rounded = (value: number): string => String(Number(value.toPrecision(1)));

/** What all three closures miss alike, so that their differences cannot show it. */
function blindSpot(network: Network | undefined): string | undefined {
  if (!network) return undefined;
  if (network.nodeCount < FEWEST_NODES)
    return `But none of them sees the chance events of a network of only ${network.nodeCount} nodes`;
  const found = describeStructure(network, { ignoreAssortativity: true });
  return found && `But all of them assume a random network, and ${found}`;
}

/** Whether a simulation is further from the linked closure than twice the estimated error and its own noise. */
function contradicts({ series, stats, provenance }: TimeCourse, linked: TimeCourse, error: number): boolean {
  // Counting N nodes leaves an error of about 1/√N. The dynamics can amplify it, which only replicas show.
  const leastNoise = 1 / Math.sqrt(provenance.nodes! * (stats.replicas ?? 1));
  return series.some((sample, at) =>
    (['nodes', 'links'] as const).some((group) =>
      Object.entries(sample[group]).some(([key, value]) => {
        const noise = Math.max(leastNoise, sample.errors?.[group][key] ?? 0);
        return (
          Math.abs(value - linked.series[at][group][key]) > 2 * Math.max(error, NEGLIGIBLE) + STANDARD_ERRORS * noise
        );
      }),
    ),
  );
}

/** What the comparison's own simulation shows, if that is against the estimate. */
function counterEvidence(
  courses: readonly TimeCourse[],
  linked: TimeCourse,
  error: number,
  simulate: Simulate,
): string | undefined {
  let simulated = courses.find(({ stats }) => isSimulated(stats));
  if (!simulated || !contradicts(simulated, linked, error)) return undefined;
  if ((simulated.stats.replicas ?? 1) < FEWEST_REPLICAS) simulated = simulate(FEWEST_REPLICAS);
  if (!contradicts(simulated, linked, error)) return undefined;
  const miss = rounded(largest(distances(simulated, linked)));
  return `But the linked closure misses the mean of ${simulated.stats.replicas} simulations by up to ${miss}, beyond their noise`;
}

/**
 * What is left after the last step of the ladder is taken to be as large as that step. That is the sum of all later
 * steps if each is half of the one before.
 */
export function trustOf(
  courses: readonly TimeCourse[],
  network: Network | undefined,
  simulate: Simulate,
): Trust | undefined {
  const [pair, ode, linked] = LADDER.map((method) => courses.find(({ stats }) => stats.method === method));
  if (!pair || !ode || !linked) return undefined;
  const [pairToOde, odeToLinked] = [distances(pair, ode), distances(ode, linked)];
  const [first, error] = [largest(pairToOde), largest(odeToLinked)];
  const doubt =
    blindSpot(network) ??
    (error >= Math.max(NEGLIGIBLE, first)
      ? 'The steps do not shrink'
      : counterEvidence(courses, linked, error, simulate));
  const expected =
    error < NEGLIGIBLE
      ? 'both of those to be within a few times 0.0001'
      : `the linked closure to be within about ${rounded(error)}, and the ODEs within about ${rounded(2 * error)}`;
  const verdict =
    `The ODEs differ from the pair approximation by up to ${rounded(first)}, and the linked closure from the ODEs by up to ${rounded(error)}. ` +
    (doubt ? `${doubt}, so the error may be far larger. Simulate.` : `On a large network, expect ${expected}.`);
  return { error, reliable: !doubt, pairToOde, odeToLinked, verdict };
}
