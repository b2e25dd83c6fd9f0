import { ConvergenceError } from '../../errors.js';
import { hasReproductionNumber } from '../../model/compile/contagion.js';
import type { InvasionOptions, ThresholdOptions } from '../../problem/options.js';
import type { InvasionProblem } from '../../problem/residents.js';
import type { Invasion, Stats, Threshold } from '../../problem/results.js';
import { noThreshold, valueAt, withValue } from '../../problem/vary.js';
import { option } from '../../spelling.js';
import { simulationStats, type RunSummary } from '../replicas.js';
import { hasSingleSources, measureReproduction } from './generations.js';
import { measureGrowth, type Growth } from './growth.js';
import { residentsKey, settleResidents, type Residents } from './residents.js';
import { Trials } from './trials.js';

/** The pairs of trials on each network for an answer, and the fewest in all for an answer and for a sign. */
const PAIRS = { perNetwork: 8, answer: 64, sign: 8 };
/** A growth rate this many standard errors from 0 has a sign. */
const CLEAR = 3;
/** Growth rates are on a straight line while they differ by less than this over a trial. */
const STRAIGHT = 2.5;

const pairsForAnswer = ({ settled }: Residents): number => Math.max(PAIRS.answer, PAIRS.perNetwork * settled.length);
const signOf = ({ value, error }: Growth): number => (Math.abs(value) > CLEAR * error ? Math.sign(value) : 0);

function statsOf(problem: InvasionProblem, residents: Residents, runs: RunSummary[], growths: Growth[]): Stats {
  const isCrowded = growths.some(({ correction, horizon, isShort }) => isShort || Math.abs(correction) * horizon > 2);
  const crowding =
    `The outbreaks of ${problem.model.states[problem.invader]} soon ran out of room, as on a small network or at its hubs, ` +
    'so the growth rate may be further off than its error says.';
  const more = [...residents.warnings, ...(isCrowded ? [crowding] : [])];
  const { method, seconds, events, warnings } = simulationStats(problem, runs, more);
  return { method, seconds, events, replicas: residents.settled.length, ...(warnings && { warnings }) };
}

/** Lets the residents settle, and then seeds many small outbreaks among them. */
export function simulateInvasion(problem: InvasionProblem, options: InvasionOptions): Omit<Invasion, 'provenance'> {
  const { progress, model, invader, infected } = problem;
  const residents = progress.during(0, 0.25, () => settleResidents(problem, options));
  const runs = [...residents.runs];
  const trials = new Trials(problem, residents, runs, 'invasion');
  const isDefined = hasReproductionNumber(problem, infected);
  const pairs = pairsForAnswer(residents);
  const growth = progress.during(0.25, isDefined ? 0.6 : 1, () => measureGrowth(trials, pairs, 'abundance'));
  const reproduction =
    isDefined && hasSingleSources(problem)
      ? progress.during(0.6, 1, () => measureReproduction(trials, growth.horizon, pairs / 2))
      : undefined;
  const stats = statsOf(problem, residents, runs, [growth]);
  if (isDefined && !reproduction)
    (stats.warnings ??= []).push('There is no R₀, because the trials had no new cases that one neighbour caused.');
  return {
    invader: model.states[invader],
    growthRate: growth.value,
    growthRateError: growth.error,
    ...(reproduction && { reproductionNumber: reproduction.value, reproductionNumberError: reproduction.error }),
    resident: residents.observables,
    stats,
  };
}

/** Bisects while the growth rate has a clear sign, and then draws a line through its values on either side. */
export function simulateInvasionThreshold(
  problem: InvasionProblem,
  options: ThresholdOptions,
): Omit<Threshold, 'provenance' | 'kind'> {
  const { progress } = problem;
  const runs: RunSummary[] = [];
  let latest: { key: string; residents: Residents } | undefined;
  const growthAt = (fraction: number, isAnswer = false): Growth => {
    const posed = { ...problem, ...withValue(problem, options.vary, valueAt(options, fraction)) };
    const key = residentsKey(posed);
    if (latest?.key !== key) {
      latest = { key, residents: progress.during(0, 0.25, () => settleResidents(posed, options)) };
      runs.push(...latest.residents.runs.map(({ seconds, world, absorbed }) => ({ seconds, world, absorbed })));
    }
    const trials = new Trials(posed, latest.residents, runs, `${fraction}/${runs.length}`);
    const pairs = isAnswer ? pairsForAnswer(latest.residents) : PAIRS.sign;
    return progress.during(0.25, 1, () => measureGrowth(trials, pairs, 'incidence'));
  };

  const [first, last] = [0, 1].map((end) =>
    progress.during(0.08 * end, 0.08 * (end + 1), () => {
      const rough = growthAt(end);
      return signOf(rough) === 0 ? growthAt(end, true) : rough;
    }),
  );
  const name = problem.model.states[problem.invader];
  if (signOf(first) === signOf(last)) {
    const does = ['dies out', 'neither grows nor fades, within the noise,', 'spreads'][signOf(first) + 1];
    throw noThreshold(options, `${name} ${does} at both ends. If there are two thresholds, put one end between them.`);
  }

  const rising = Math.sign(signOf(last) - signOf(first));
  let [low, high] = [0, 1];
  for (let step = 0; step < 30; step++) {
    const middle = (low + high) / 2;
    const sign = progress.during(0.45 - 0.3 * 0.8 ** step, 0.45 - 0.24 * 0.8 ** step, () => signOf(growthAt(middle)));
    if (sign === 0) break;
    [low, high] = sign === rising ? [low, middle] : [middle, high];
  }

  // The two sides must differ clearly, yet be so near that the line between them is straight.
  let [centre, reach] = [(low + high) / 2, (high - low) / 4];
  for (let attempt = 0; attempt < 8; attempt++) {
    const sides = [Math.max(0, centre - reach), Math.min(1, centre + reach)];
    const [a, b] = sides.map((side, at) =>
      progress.during(0.45 + 0.25 * at, 0.7 + 0.25 * at, () => growthAt(side, true)),
    );
    const rise = b.value - a.value;
    if (rising * rise < 2 * CLEAR * Math.hypot(a.error, b.error)) {
      if (reach >= 1) break;
      reach *= 2;
      continue;
    }
    const weight = -a.value / rise;
    const root = sides[0] + weight * (sides[1] - sides[0]);
    const isBent = Math.abs(rise) * Math.min(a.horizon, b.horizon) > STRAIGHT;
    const isBetween = weight >= -0.25 && weight <= 1.25;
    if (isBetween && !(isBent && Math.abs(rise) > 4 * CLEAR * Math.hypot(a.error, b.error))) {
      const slope = rise / ((sides[1] - sides[0]) * (options.to - options.from));
      return {
        value: valueAt(options, root),
        uncertainty: Math.hypot((1 - weight) * a.error, weight * b.error) / Math.abs(slope),
        stats: statsOf(problem, latest!.residents, runs, [a, b]),
      };
    }
    if (isBetween) reach /= 2;
    centre = Math.max(0, Math.min(1, root));
  }
  throw new ConvergenceError(
    `The growth rate of ${name} changes too little with ${options.vary}, against its noise, to place the threshold. ` +
      `Widen the interval, or raise ${option('nodes')} or ${option('replicas')}.`,
  );
}
