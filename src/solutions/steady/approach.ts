import { fastestRate, slowestRate } from '../../model/compile/events.js';
import type { MomentSystem } from '../../moments/system.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Complex } from '../../numerics/spectrum.js';
import { LARGEST_IMPLICIT } from '../../numerics/system.js';
import { largestDifference } from '../../numerics/vectors.js';
import { keepsLinks, linksMove, type Problem } from '../../problem/problem.js';
import type { Solved, State, Truncation } from '../../truncations/truncation.js';
import { Trajectory } from '../course/trajectory.js';
import { absentKinds, growthOf, seeded, type Growth } from '../invasion/growth.js';
import { activityOf, checkInvariants, kindSizes, replacing, unfed } from '../readings.js';
import { AT_REST, NEAR, ROUGH_PASSES, SAME_STATE, SIGN_ACCURACY, STEP_ERROR, VANISHED } from '../tolerances.js';
import { Hesitation } from './hesitation.js';
import { hasIsolatedSteadyStates, isIsolated } from './isolation.js';
import { LinkGrowth } from './link-growth.js';
import { hasMixed, ratesOfMixing } from './mixing.js';
import { Swings } from './oscillation.js';
import { rootNear, withRoom } from './root.js';
import { invasionOf, spectrumOf } from './stability.js';
import { bottleneck, checkSpanOfRates, needsIntegration, WIDEST_SPAN } from './time-scales.js';

type RoughPass = (typeof ROUGH_PASSES)[number];

/** A smaller system is cheap at full accuracy. */
const LARGE = 3000;

export interface Settled extends Solved {
  absorbing: boolean;
  /** Whether a kind was emptied on the way, which in a series can change what should be conserved. */
  hasCleared: boolean;
  /** Its own eigenvalues, and the growth of what is absent, where they have been looked for already. */
  judged?: { spectrum: Complex[] | undefined; invasion?: Growth | Failure };
  warnings?: string[];
}

/**
 * The steady state that the start leads to. Where steady states are isolated, a rough pass is enough to tell which one
 * that is, unless it passes close to an unstable one. A fixed network would never regain the rare degrees that such a
 * pass leaves out.
 */
export function approach(truncation: Truncation, first: MomentSystem): Settled {
  const { problem, tolerance, isSeries, isCheap } = truncation;
  const mayBeRough = !isSeries && !isCheap && !needsIntegration(problem) && linksMove(problem);
  const passes = mayBeRough && hasIsolatedSteadyStates(problem) ? ROUGH_PASSES : [];
  for (const pass of passes.filter((each) => each.tolerance > 10 * tolerance)) {
    const rough = truncation.withOptions({ tolerance: pass.tolerance });
    const outcome = attempt(() => follow(truncation, new Trajectory(rough, rough.begin(), pass), pass));
    if (outcome instanceof Failure && (outcome.isFinding ? pass === passes.at(-1) : outcome.reason === 'too large'))
      throw outcome;
    if (outcome instanceof Failure) continue;
    if (outcome === 'needs accuracy') break;
    if (outcome !== 'doubtful') return outcome;
  }
  return follow(
    truncation,
    new Trajectory(truncation, truncation.begin(first), { accuracy: Math.max(1e-12, STEP_ERROR.approach * tolerance) }),
  ) as Settled;
}

/**
 * Integrates over doubling times until nothing moves. Newton's method alone could land on any steady state, so it is
 * trusted only with the last stretch.
 */
function follow(
  truncation: Truncation,
  trajectory: Trajectory,
  pass?: RoughPass,
): Settled | 'needs accuracy' | 'doubtful' {
  const isRough = pass !== undefined;
  const { problem } = truncation;
  const [fastest, slowest] = [fastestRate(problem), slowestRate(problem)];
  const [swings, links, hesitation] = [new Swings(), new LinkGrowth(problem, truncation.work), new Hesitation()];
  const afterStep = (): void => {
    swings.record(trajectory.t, trajectory.scales.logs.slice(0, problem.model.states.length));
    if (isRough) hesitation.record(trajectory.t, trajectory.scales.logs);
    problem.progress.update((0.8 * Math.log1p(trajectory.t * fastest)) / Math.log1p((30 * fastest) / slowest));
    if (!trajectory.troughs.areDeepening) return;
    throw new Failure(
      'nears consensus',
      `The equations oscillate ever more widely, and by t = ${trajectory.t.toPrecision(3)} each state in turn all but dies out. ` +
        'The oscillations grow towards consensus, in which a finite network would end. Use run to see them.',
    );
  };
  const earliest = needsIntegration(problem) ? 30 / bottleneck(problem) : 0;
  let before = kindSizes(problem, trajectory.stored);

  for (let until = 1 / fastest; until < 1e11 / slowest; until *= 2) {
    const logsBefore = trajectory.scales.logs;
    const earlier = { ...trajectory.stored, y: trajectory.stored.y.slice() };
    trajectory.advance(until, { isOpenEnded: true, afterStep });
    const now = kindSizes(problem, trajectory.stored);
    checkInvariants(problem, trajectory.stored, until);
    links.record(until, now);
    const remaining = lessVanished(problem, trajectory, logsBefore, isRough ? pass.accuracy : VANISHED);
    const absorbing = remaining && activityOf(problem, remaining) < VANISHED;
    const change = largestDifference(now, before);
    if (isRough && hesitation.slowing > pass.slowing) return 'doubtful';
    if (absorbing && isRough) {
      // The path decides what an absorbing state looks like, unless it has one kind of node and all the links.
      const kinds = kindSizes(problem, remaining).filter((size) => size !== 0);
      if (kinds.length > 2 || !keepsLinks(problem) || remaining.y.length < LARGE) return 'needs accuracy';
      if (ratesOfMixing(problem, remaining).length > 0) return 'needs accuracy';
      if (pass !== ROUGH_PASSES.at(-1)) return 'doubtful';
    }
    // Newton's method takes a drift that is this slow for a conserved quantity.
    const isDrifting = until * fastest > WIDEST_SPAN.newton && change > truncation.tolerance;
    const isAtRest = change < AT_REST && hasMixed(problem, until, trajectory.stored, earlier, truncation.tolerance);
    const found =
      remaining &&
      (absorbing
        ? (isRough || isAtRest) && { state: remaining, spectrum: [] }
        : until > earliest && !isDrifting && finish(truncation, remaining, before, { isRough, isAtRest }));
    if (found === 'doubtful') return found;
    if (found) {
      // Of the many orders of a series only the last is judged, unless something absent was on its way back.
      const isJudged = !truncation.isSeries || isRecovering(trajectory, logsBefore, absentKinds(problem, found.state));
      const invasion = isJudged ? invasionOf(truncation, problem, found.state) : undefined;
      if (!revives(truncation, trajectory, found.state, invasion)) {
        if (isRough && !absorbing && !isIsolated(truncation, found.state)) return 'needs accuracy';
        const solved = truncation.solved(found.state);
        const massAtCutoff = absorbing ? trajectory.massAtCutoff : solved.massAtCutoff;
        return {
          ...solved,
          massAtCutoff,
          absorbing: absorbing!,
          hasCleared: trajectory.hasCleared,
          judged: { spectrum: found.spectrum, ...(isJudged && { invasion }) },
          warnings: trajectory.warnings(),
        };
      }
    }
    if (until * fastest > WIDEST_SPAN.integration) checkSpanOfRates(problem, WIDEST_SPAN.integration);
    if (swings.persist()) {
      throw new Failure(
        'oscillates',
        `The equations still oscillate at t = ${until.toPrecision(3)}, and approach no steady state. ` +
          'Use oscillation for the cycle, and branch to find where it begins.',
      );
    }
    before = now;
  }
  throw new Failure('unconverged', `The equations had not come to rest by t = ${trajectory.t.toPrecision(3)}.`);
}

/** The state without the kinds that have vanished and that nothing else feeds, or undefined while one of them is growing. */
function lessVanished(
  problem: Problem,
  trajectory: Trajectory,
  logsBefore: readonly number[],
  least: number,
): State | undefined {
  const { logs } = trajectory.scales;
  const isGone = unfed(
    problem,
    trajectory.stored,
    logs.map((log) => log < Math.log(least)),
  );
  return isGone.some((is, kind) => is && logs[kind] > logsBefore[kind] + 1)
    ? undefined
    : replacing(problem, trajectory.stored, isGone);
}

/** Whether one of these kinds is still there, and has not fallen steeply in the last doubling of time. */
function isRecovering(
  { scales: { logs } }: Trajectory,
  logsBefore: readonly number[],
  isAbsent: readonly boolean[],
): boolean {
  return logs.some((log, kind) => isAbsent[kind] && log > -Infinity && log > logsBefore[kind] - 1);
}

/** Whether what the trajectory still has of the vanished kinds would grow in the state that it approaches. */
function revives(
  truncation: Truncation,
  trajectory: Trajectory,
  state: State,
  invasion: Growth | Failure | undefined,
): boolean {
  if (!invasion || invasion instanceof Failure || invasion.rate <= invasion.error) return false;
  const { problem } = truncation;
  const [invading, kinds] = [absentKinds(problem, state), problem.schema.kindStates];
  const lingering = kinds.filter((_, kind) => invading[kind] && trajectory.scales.logs[kind] > -Infinity);
  if (lingering.length === 0) return false;
  // A state that the start never had cannot come in, however well it would do.
  const candidates = [...problem.model.states.keys()].filter((each) =>
    lingering.some((states) => states.includes(each)),
  );
  const absent = candidates.filter((each) => invading[each]);
  const own = attempt(() =>
    growthOf(
      truncation,
      problem,
      seeded(truncation, problem, state, absent.length > 0 ? absent : candidates),
      SIGN_ACCURACY,
    ),
  );
  return own instanceof Failure || (own !== undefined && own.rate > own.error);
}

/** Lets Newton's method finish, if the trajectory is near a state that attracts it. `before` holds the sizes at half the time. */
function finish(
  truncation: Truncation,
  state: State,
  before: number[],
  { isRough, isAtRest }: { isRough: boolean; isAtRest: boolean },
): { state: State; spectrum: Complex[] | undefined } | 'doubtful' | undefined {
  const { problem } = truncation;
  const here = kindSizes(problem, state);
  const change = largestDifference(here, before);
  const isAlone = isIsolated(truncation, state);
  if (change > 2 * (isAlone && !isRough ? NEAR.direct : isRough ? 3 * NEAR.spiral : NEAR.spiral)) return undefined;
  if (state.y.length > LARGEST_IMPLICIT || needsIntegration(problem))
    return isAtRest ? { state, spectrum: undefined } : undefined;

  const distance = (other: State, from = here): number => largestDifference(kindSizes(problem, other), from);
  const reach = isRough ? 2 * NEAR.spiral : isAlone ? NEAR.direct : NEAR.continuum;
  // A rare kind may be far from its steady value, and growing away from it, at no distance at all.
  const isAlike = (trial: State): boolean =>
    kindSizes(problem, trial).every(
      (size, kind) => Math.abs(size - here[kind]) <= Math.min(reach, 0.2 * Math.abs(here[kind]) + VANISHED),
    );
  const root = rootNear(problem, state, isAlike);
  if (!root) return undefined;
  const isNear = isRough || distance(root) < NEAR.spiral;
  if (!isNear && distance(root) > 0.8 * distance(root, before)) return undefined;

  // From afar, only a state that is approached head-on is sure to be reached.
  const attracts = ([leading]: Complex[] = []): boolean => leading?.re <= 0 && (isNear || leading.im < -leading.re);
  const settled = withRoom(truncation, problem, root);
  if (!settled) return isRough ? 'doubtful' : undefined;
  const spectrum = spectrumOf(problem, settled);
  if (isRough) return attracts(spectrum) && distance(settled) < SAME_STATE ? { state: settled, spectrum } : 'doubtful';
  // A symmetric start can reach a state that is unstable to anything asymmetric.
  return attracts(spectrum) || distance(root) + change < 10 * AT_REST ? { state: settled, spectrum } : undefined;
}
