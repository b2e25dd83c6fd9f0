import { contagions } from '../../model/compile/contagion.js';
import { fastestRate, slowestRate } from '../../model/compile/events.js';
import type { StateId } from '../../model/format/schema.js';
import type { MomentSystem } from '../../moments/system.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Complex } from '../../numerics/spectrum.js';
import { LARGEST_IMPLICIT } from '../../numerics/system.js';
import { largestDifference } from '../../numerics/vectors.js';
import { keepsLinks, linksMove, type Problem } from '../../problem/problem.js';
import { checkInvariants } from '../../truncations/invariants.js';
import { Truncation, type Solved, type State } from '../../truncations/truncation.js';
import { finiteSizeMonitors } from '../course/monitors/finite-size.js';
import type { Monitor } from '../course/monitors/monitor.js';
import { SaddlePassage } from '../course/monitors/saddle-passage.js';
import { TurningPoints } from '../course/monitors/turning-points.js';
import { Trajectory } from '../course/trajectory.js';
import { absentKinds, growthOf, seeded, type Growth } from '../invasion/growth.js';
import { activityOf, kindSizes, replacing, totalEventRate, unfed } from '../readings.js';
import { AT_REST, NEAR, SAME_STATE, SIGN_ACCURACY, STEP_ERROR, VANISHED } from '../tolerances.js';
import { hasIsolatedSteadyStates, isIsolated } from './isolation.js';
import { LinkGrowth } from './link-growth.js';
import { hasMixed, ratesOfMixing } from './mixing.js';
import { expandedRoot, rootNear } from './root.js';
import { invasionOf, spectrumOf } from './stability.js';
import { bottleneck, checkSpanOfRates, needsIntegration, WIDEST_SPAN } from './time-scales.js';

/**
 * The rough passes that may tell which steady state a start leads to: their tolerance, the error of their steps, and
 * the most speed that they may gain on leaving a saddle. More than that, and they might have left it on the wrong side.
 */
const ROUGH_PASSES = [
  { tolerance: 0.02, accuracy: 6e-4, speedUp: 8 },
  { tolerance: 1e-3, accuracy: 3e-5, speedUp: 50 },
];
type RoughPass = (typeof ROUGH_PASSES)[number];

/** A smaller system is cheap at full accuracy. */
const LARGE = 3000;

export interface Equilibrium extends Solved {
  absorbing: boolean;
  /** Whether a kind was emptied on the way, which in a series can change what should be conserved. */
  hasCleared: boolean;
  /** Its own eigenvalues, and the growth of what is absent, where they have been looked for already. */
  analysis?: { spectrum: Complex[] | undefined; invasion?: Growth | Failure };
  warnings?: string[];
}

/**
 * The steady state that the start leads to. Where steady states are isolated, a rough pass is enough to tell which one
 * that is, unless it passes close to a saddle. A fixed network would never regain the rare degrees that it leaves out.
 */
export function approach(truncation: Truncation, first: MomentSystem): Equilibrium {
  const { problem, tolerance, allowsRoughPass } = truncation;
  const mayBeRough =
    allowsRoughPass && !needsIntegration(problem) && linksMove(problem) && hasIsolatedSteadyStates(problem);
  for (const pass of mayBeRough ? ROUGH_PASSES.filter((each) => each.tolerance > 10 * tolerance) : []) {
    const rough = truncation.withOptions({ tolerance: pass.tolerance });
    const outcome = attempt(() => integrateToRest(truncation, rough, rough.first(), pass));
    if (
      outcome instanceof Failure &&
      (outcome.isFinding ? pass === ROUGH_PASSES.at(-1) : outcome.reason === 'too large')
    )
      throw outcome;
    if (outcome === 'needs accuracy') break;
    if (!(outcome instanceof Failure) && outcome !== 'doubtful') return outcome;
  }
  return integrateToRest(truncation, truncation, first) as Equilibrium;
}

/** Ends a course in which rivals take turns in ever deeper troughs, as on the way to a cycle through the states of consensus. */
function heteroclinicMonitor(problem: Problem, turns: TurningPoints): Monitor {
  const rivals = contagions(problem).map(([state]) => state);
  return {
    afterStep({ t }) {
      if (rivals.length < 2 || rivals.filter((state) => turns.hasDeepeningTroughs(state)).length < 2) return;
      throw new Failure(
        'nears consensus',
        `The equations oscillate ever more widely, and by t = ${t.toPrecision(3)} each state in turn all but dies out. ` +
          'The oscillations grow towards consensus, in which a finite network would end. Use run to see them.',
      );
    },
  };
}

/**
 * Integrates in `stepping` over doubling times until nothing moves. Newton's method alone could land on any steady state,
 * so it is trusted only with the last stretch.
 */
function integrateToRest(
  truncation: Truncation,
  stepping: Truncation,
  first: MomentSystem,
  pass?: RoughPass,
): Equilibrium | 'needs accuracy' | 'doubtful' {
  const isRough = pass !== undefined;
  const { problem, tolerance } = truncation;
  const [fastest, slowest] = [fastestRate(problem), slowestRate(problem)];
  const [turns, saddle, links] = [new TurningPoints(problem.schema), new SaddlePassage(), new LinkGrowth(problem)];
  const progress: Monitor = {
    afterStep: ({ t }) =>
      problem.progress.update((0.8 * Math.log1p(t * fastest)) / Math.log1p((30 * fastest) / slowest)),
  };
  const trajectory = new Trajectory(stepping, stepping.begin(first), {
    accuracy: pass?.accuracy ?? Math.max(1e-12, STEP_ERROR.approach * tolerance),
    monitors: [turns, saddle, progress, heteroclinicMonitor(problem, turns), ...finiteSizeMonitors(problem)],
  });
  const earliest = needsIntegration(problem) ? 30 / bottleneck(problem) : 0;
  let before = kindSizes(problem, trajectory.stored);

  for (let until = 1 / fastest; until < 1e11 / slowest; until *= 2) {
    const [logsBefore, earlier] = [trajectory.logs, { ...trajectory.stored, y: trajectory.stored.y.slice() }];
    trajectory.advance(until, { isOpenEnded: true });
    const now = kindSizes(problem, trajectory.stored);
    checkInvariants(problem, trajectory.stored, until);
    links.record(until, now);
    if (isRough && saddle.speedUp > pass.speedUp) return 'doubtful';
    const remaining = lessVanished(problem, trajectory, logsBefore, pass?.accuracy ?? VANISHED);
    const absorbing = remaining !== undefined && activityOf(problem, remaining) < VANISHED;
    if (absorbing && isRough) {
      // The path decides what an absorbing state looks like, unless it has one kind of node and all the links.
      const kinds = kindSizes(problem, remaining).filter((size) => size !== 0);
      if (kinds.length > 2 || !keepsLinks(problem) || remaining.y.length < LARGE) return 'needs accuracy';
      if (ratesOfMixing(problem, remaining).length > 0) return 'needs accuracy';
      if (pass !== ROUGH_PASSES.at(-1)) return 'doubtful';
    }
    const change = largestDifference(now, before);
    // Newton's method takes a drift that is this slow for a conserved quantity.
    const isDrifting = until * fastest > WIDEST_SPAN.newton && change > tolerance;
    // Once activity has vanished, the events that are left bound the change in the next doubling of time.
    const toCome = absorbing ? until * totalEventRate(problem, trajectory.state()) : Infinity;
    const isAtRest =
      Math.min(change, toCome) < AT_REST && hasMixed(problem, until, trajectory.stored, earlier, tolerance);
    const found =
      remaining &&
      (absorbing
        ? (isRough || isAtRest) && { state: remaining, spectrum: [] }
        : until > earliest && !isDrifting && finish(truncation, remaining, before, { isRough, isAtRest }));
    if (found === 'doubtful') return found;
    if (found) {
      const lingering = lingeringStates(problem, trajectory.logs, found.state);
      const analysis = {
        spectrum: found.spectrum,
        ...(lingering.length > 0 && { invasion: invasionOf(truncation, problem, found.state) }),
      };
      if (!revives(truncation, found.state, lingering, analysis.invasion)) {
        if (isRough && !absorbing && !isIsolated(truncation, found.state)) return 'needs accuracy';
        const solved = {
          ...truncation.solved(found.state),
          ...(absorbing && { massAtCutoff: trajectory.massAtCutoff }),
        };
        return {
          ...solved,
          absorbing,
          analysis,
          hasCleared: trajectory.scaling.hasCleared,
          warnings: trajectory.warnings(),
        };
      }
    }
    if (until * fastest > WIDEST_SPAN.integration) checkSpanOfRates(problem, WIDEST_SPAN.integration);
    if (turns.areSustained) {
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
  { logs, stored }: Trajectory,
  logsBefore: readonly number[],
  least: number,
): State | undefined {
  const isGone = unfed(
    problem,
    stored,
    logs.map((log) => log < Math.log(least)),
  );
  return isGone.some((is, kind) => is && logs[kind] > logsBefore[kind] + 1)
    ? undefined
    : replacing(problem, stored, isGone);
}

/** The states of the kinds that a steady state lacks, but of which the trajectory still has a trace. */
function lingeringStates(problem: Problem, logs: readonly number[], state: State): StateId[] {
  const isAbsent = absentKinds(problem, state);
  const states = new Set(
    problem.schema.kindStates.filter((_, kind) => isAbsent[kind] && logs[kind] > -Infinity).flat(),
  );
  const absent = [...states].filter((each) => isAbsent[each]);
  return absent.length > 0 ? absent : [...states];
}

/** Whether that trace would grow again. A state that the start never had cannot come in, however well it would do. */
function revives(truncation: Truncation, state: State, lingering: StateId[], invasion?: Growth | Failure): boolean {
  if (!invasion || invasion instanceof Failure || invasion.rate <= invasion.error) return false;
  const { problem } = truncation;
  const own = attempt(() =>
    growthOf(truncation, problem, seeded(truncation, problem, state, lingering), SIGN_ACCURACY),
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
  const settled = expandedRoot(truncation, problem, root);
  if (!settled) return isRough ? 'doubtful' : undefined;
  const spectrum = spectrumOf(problem, settled);
  if (isRough) return attracts(spectrum) && distance(settled) < SAME_STATE ? { state: settled, spectrum } : 'doubtful';
  // A symmetric start can reach a state that is unstable to anything asymmetric.
  return attracts(spectrum) || distance(root) + change < 10 * AT_REST ? { state: settled, spectrum } : undefined;
}
