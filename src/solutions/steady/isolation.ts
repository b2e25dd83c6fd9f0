// A steady state that is one of a continuum depends on the path to it, so no shortcut may be taken on the way.
import { actingEvents } from '../../model/compile/events.js';
import { mixesAll, reachable, transitionsOf, type Arrow } from '../../model/compile/transitions.js';
import { NONE, type StateId } from '../../model/format/schema.js';
import { actsWithoutLinks } from '../../model/rates/vanishing.js';
import { keepsLinks, linksMove, type Problem } from '../../problem/problem.js';
import type { State, Truncation } from '../../truncations/truncation.js';
import { VANISHED } from '../tolerances.js';

/** States that never mix, and links that are cut and never made, both leave a memory of the path. */
export function hasIsolatedSteadyStates(problem: Problem): boolean {
  const gains = actingEvents(problem).map(({ linkGain }) => linkGain);
  const onlyLosesLinks = Math.min(...gains) < 0 && Math.max(...gains) <= 0;
  const steps = transitionsOf(problem);
  const started = [...problem.start.shares.keys()].filter((state) => problem.start.shares[state] > 0);
  return (
    mixesAll(steps, [...new Set(started.flatMap((state) => [state, ...reachable(steps, state)]))]) && !onlyLosesLinks
  );
}

/** Whether nodes without links, in any two of these states, can come to the same state or both get a link. */
function isolatedNodesMix({ schema, events, rates, expressions }: Problem, states: readonly StateId[]): boolean {
  const linked = NONE;
  const steps = events.flatMap(({ actor, slot, partners, addsLink, transitions }, at): Arrow[] => {
    if (!(rates[at] > 0)) return [];
    const rate = expressions[at];
    const actsAlone = slot === NONE && (!rate || actsWithoutLinks(rate, schema, states));
    const gainers = addsLink && actsAlone ? [actor, ...partners] : partners;
    return [...gainers.map((from) => ({ from, to: linked })), ...(actsAlone ? transitions : [])];
  });
  const fates = states.map((state) => reachable(steps, state).add(state));
  return [...fates[0]].some((fate) => fates.every((others) => others.has(fate)));
}

/**
 * The same near a given state, where rules that have stopped leave a memory too, if the others cannot undo what they did.
 * The ODEs keep the nodes without links apart exactly, but in a series their shares leak into each other.
 */
export function isIsolated(truncation: Truncation, { system, y }: State, problem = truncation.problem): boolean {
  const [events, moment] = [system.eventRates(0, y, problem), system.moments(y)];
  const firing = {
    ...problem,
    rates: problem.rates.map((rate, event) => (events[event] > VANISHED * rate ? rate : 0)),
  };
  const present = [...problem.model.states.keys()].filter((state) => moment(state) > VANISHED);
  return (
    hasIsolatedSteadyStates(problem) &&
    mixesAll(transitionsOf(firing), present) &&
    linksMove(firing) === linksMove(problem) &&
    keepsLinks(firing) === keepsLinks(problem) &&
    (truncation.isConservative || isolatedNodesMix(firing, present))
  );
}
