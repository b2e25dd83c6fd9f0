import { keep, Span, unset } from './arrays';
import { notify } from './host';
import { commitJournal, logChange, logRewiring, openJournal, undoJournal } from './journal';
import { addPair, hasPair, removePair } from './pairs';
import { below, fillWords } from './random';
import {
  CUT,
  ends,
  isTarget,
  isWatched,
  linkCount,
  NOBODY,
  nodeCount,
  NOTHING,
  REWIRE,
  setLinkCount,
  stateCount,
  statePair,
  states,
} from './world';

// The table of ../draw-table.ts.
export let linkSlots = 0;
export let linkVariates = 0;
export let linksPerVariate = 0.0;
export let nodesPerVariate = 0.0;
export let linkOutcomes = unset<i32>();
export let nodeOutcomes = unset<i32>();
export let limits = unset<i32>();
export let outcomeEffects = unset<i32>();
export let outcomeReactions = unset<i32>();
export let outcomeCount = 0;

/** For each draw of a batch: what it picked (a link's first end, or ~node), and the variate for its outcome. */
export let draws = unset<i32>();
export let batch = 0;
/** How often each outcome has changed something, and then the same as it was before this batch. */
export let fired = unset<i32>();
/** Whether batches are executed before their new links are checked for doubles. */
export let speculates = false;

// How the round stands.
export let drawn = 0;
export let latestEvent = 0;
export let partnerDraws = 0.0;
export let interrupted = false;

const MOST_TRIES = 256;

/** Draws are made a batch ahead, so that their links come from memory side by side. */
function drawBatch(): void {
  fillWords(changetype<Span<u64>>(draws), batch);
  let fetched = 0;
  for (let at = 0; at < 2 * batch; at += 2) {
    const variate = draws[at] >>> 1;
    if (variate < linkVariates) {
      const end = ((((variate as f64) + 0.5) * linksPerVariate) as i32) << 1;
      draws[at] = end;
      fetched ^= ends[end];
    } else draws[at] = ~(((((variate - linkVariates) as f64) + 0.5) * nodesPerVariate) as i32);
  }
  keep(fetched);
}

/** Where the outcomes of a pick start, or 0 if it is inert. */
function outcomesOf(pick: i32): i32 {
  if ((pick as u32) < ((2 * linkCount) as u32)) return linkOutcomes[statePair(pick)];
  return (~pick as u32) < (nodeCount as u32) ? nodeOutcomes[states[~pick]] : 0;
}

/** The first four outcomes are told apart without a branch. */
function chooseOutcome(first: i32, variate: i32): i32 {
  let outcome =
    first + i32(limits[first] < variate) + i32(limits[first + 1] < variate) + i32(limits[first + 2] < variate);
  while (limits[outcome] < variate) outcome++;
  return outcome;
}

function isCandidate(other: i32, node: i32, outcome: i32): bool {
  return isTarget[outcomeReactions[outcome] * stateCount + states[other]] !== 0 && other !== node;
}

/** Draws nodes until one is eligible, and records the pair. */
function claimPartner(node: i32, outcome: i32): i32 {
  for (let tries = 1; ; tries++) {
    const partner = below(nodeCount);
    partnerDraws++;
    if (isCandidate(partner, node, outcome) && addPair(node, partner)) return partner;
    if (tries !== MOST_TRIES) continue;
    // Partners are scarce, which suits the other engine, so the round ends here.
    let other = 0;
    while (other < nodeCount && !(isCandidate(other, node, outcome) && !hasPair(node, other))) other++;
    partnerDraws += other;
    interrupted = true;
    if (other === nodeCount) break;
  }
  return NOBODY;
}

function moveLink(effect: i32, outcome: i32, node: i32, end: i32): bool {
  if (effect === CUT) {
    removePair(node, ends[end ^ 1]);
    setLinkCount(linkCount - 1);
    ends[end & ~1] = ends[2 * linkCount];
    ends[end | 1] = ends[2 * linkCount + 1];
    return true;
  }
  const partner = claimPartner(node, outcome);
  if (partner === NOBODY) return false;
  if (effect === REWIRE) {
    removePair(node, ends[end ^ 1]);
    ends[end ^ 1] = partner;
  } else {
    ends[2 * linkCount] = node;
    ends[2 * linkCount + 1] = partner;
    setLinkCount(linkCount + 1);
    if (linkCount === linkSlots) interrupted = true;
  }
  return true;
}

/** Rewires to the first candidate, which is what `claimPartner` finds unless the link is a double. */
function rewireSpeculatively(outcome: i32, node: i32, end: i32): bool {
  for (let tries = 1; tries <= MOST_TRIES; tries++) {
    const partner = below(nodeCount);
    if (!isCandidate(partner, node, outcome)) continue;
    logRewiring(end ^ 1, node, partner);
    partnerDraws += tries;
    return true;
  }
  return false;
}

/** Tells the host of the event that has just happened, by the number of its draw. */
function tell(outcome: i32, node: i32, neighbour: i32, end: i32): void {
  const effect = outcomeEffects[outcome] >> 1;
  const partner = effect >= 0 || effect === CUT ? NOBODY : ends[effect === REWIRE ? end ^ 1 : 2 * linkCount - 1];
  notify(latestEvent, outcomeReactions[outcome], node, neighbour, partner);
}

/** Executes this batch's draws up to `last`. False if a speculative pass must be repeated with checks. */
function execute(batchStart: i32, last: i32, isSpeculative: bool): bool {
  for (let index = drawn - batchStart; index < last;) {
    const pick = draws[2 * index];
    const outcomes = outcomesOf(pick);
    index++;
    if (outcomes === 0) continue;

    const outcome = chooseOutcome(outcomes, draws[2 * index - 1] >>> 1);
    const effect = outcomeEffects[outcome] >> 1;
    const end = pick | (outcomeEffects[outcome] & 1);
    const node = pick >= 0 ? ends[end] : ~pick;
    const neighbour = !isSpeculative && isWatched && pick >= 0 ? ends[end ^ 1] : NOBODY;
    let changed: bool = true;
    if (effect >= 0) logChange(node, effect);
    else if (effect === NOTHING) continue;
    else if (!isSpeculative) changed = moveLink(effect, outcome, node, end);
    else if (!rewireSpeculatively(outcome, node, end)) return false;

    if (changed) {
      fired[outcome]++;
      latestEvent = batchStart + index;
      if (!isSpeculative && isWatched) tell(outcome, node, neighbour, end);
    }
    if (interrupted) last = index;
  }
  drawn = batchStart + last;
  return true;
}

/**
 * Speculative execution. In a large network each look at the set of pairs waits for memory, and a double link is rare,
 * so a batch's pairs are checked together afterwards. If one fails, the batch is rolled back, random numbers included,
 * and executed again with checks. The firings are the same either way.
 */
function executeSpeculatively(batchStart: i32, last: i32): bool {
  const drawnBefore = drawn;
  const latestBefore = latestEvent;
  const partnerDrawsBefore = partnerDraws;
  for (let outcome = 0; outcome < outcomeCount; outcome++) fired[outcomeCount + outcome] = fired[outcome];
  if (execute(batchStart, last, true) && commitJournal()) return true;
  undoJournal();
  for (let outcome = 0; outcome < outcomeCount; outcome++) fired[outcome] = fired[outcomeCount + outcome];
  drawn = drawnBefore;
  latestEvent = latestBefore;
  partnerDraws = partnerDrawsBefore;
  return false;
}

/** Executes the round up to its draw `due`, or until it is interrupted. */
export function executeUpTo(due: i32): void {
  while (drawn < due && !interrupted) {
    const batchStart = drawn - (drawn % batch);
    const last = min(batch, due - batchStart);
    if (drawn === batchStart) drawBatch();
    openJournal();
    if (speculates && executeSpeculatively(batchStart, last)) continue;
    openJournal();
    execute(batchStart, last, false);
  }
}
