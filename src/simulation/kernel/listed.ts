import { endOfEntries, firstEntry, pool, records } from './adjacency';
import { fetch, unset, want } from './arrays';
import { addLink, changeState, removeLink, rewire } from './edits';
import { notify } from './host';
import { dropEntry, entries, entryAt, isStale, sizes } from './link-lists';
import { nodeAt, nodesIn, places } from './node-lists';
import { findPartner, targetCount, targetStarts } from './partners';
import { below, choosePosition, fillWords, fraction, nextWord } from './random';
import { CUT, isWatched, linkCapacity, linkCount, NOBODY, REWIRE, states } from './world';

// For each reaction: its list of links (or −1 for nodes), its rate per item there, the state that acts, and its effect.
export let reactionCount = 0;
export let reactionLists = unset<i32>();
export let itemRates = unset<f64>();
export let actors = unset<i32>();
export let reactionEffects = unset<i32>();
/** How often each reaction has changed something since the host last looked. */
export let reactionFirings = unset<i32>();
export let cumulativeRates = unset<f64>();
export let addsLinks = false;

/** A random word for each of the next firings, and the entry that it is expected to draw. */
export let words = unset<u64>();
export let expected = unset<i32>();
export let lookahead = 0;

// How the round stands.
export let now = 0.0;
export let nextTime = 0.0;
export let eventTime = 0.0;
export let firings = 0;
export let changes = 0;
export let moves = 0;

/** Smaller networks fit in the cache. */
export const READ_AHEAD_LINKS = 50000;

/** Why `fireUpTo` returned. They match STOPS in ../listed-engine.ts. */
const enum Stop {
  Time,
  Round,
  Room,
  Failure,
}

function itemCount(reaction: i32): i32 {
  return reactionLists[reaction] < 0 ? nodesIn(actors[reaction]) : sizes[reactionLists[reaction]];
}

/** Draws the time of the next firing, now − ln(u) / a₀. */
export function schedule(): void {
  let total = 0.0;
  for (let reaction = 0; reaction < reactionCount; reaction++) {
    // A reaction with nobody to link to would fire in vain.
    const canAct = targetStarts[reaction] === targetStarts[reaction + 1] || targetCount(reaction) > 0;
    if (canAct) total += itemRates[reaction] * itemCount(reaction);
    cumulativeRates[reaction] = total;
  }
  nextTime = now - Math.log(fraction(nextWord() as u32)) / total;
}

function chooseReaction(word: u64): i32 {
  const variate = fraction(word as u32) * cumulativeRates[reactionCount - 1];
  let reaction = 0;
  while (cumulativeRates[reaction] < variate) reaction++;
  return reaction;
}

/**
 * Guesses what the next firings will touch, and reads it, one step of the chain at a time so that the reads overlap.
 * A firing otherwise waits for memory three times in a row. A wrong guess costs only time.
 */
function readAhead(): void {
  // The acting nodes fill the guesses from the back, and the entries of links from the front.
  let links = 0;
  let nodes = lookahead;
  for (let index = 0; index < lookahead; index++) {
    const reaction = chooseReaction(words[index]);
    const position = max(0, choosePosition(words[index], itemCount(reaction)));
    if (reactionLists[reaction] >= 0) expected[links++] = entryAt(reactionLists[reaction], position);
    else expected[--nodes] = nodeAt(actors[reaction], position);
  }
  let count = 0;
  for (let index = 0; index < links; index++) count = want(count, entries, expected[index] + 1);
  for (let index = nodes; index < lookahead; index++)
    count = want(want(count, records, 4 * expected[index]), places, expected[index]);
  fetch(count);

  count = 0;
  for (let index = 0; index < links; index++) {
    const at = expected[index];
    count = want(want(count, records, 4 * entries[at]), records, 4 * entries[at + 1]);
  }
  fetch(count);

  count = 0;
  for (let index = nodes; index < lookahead; index++) count = wantNeighbours(count, expected[index]);
  for (let index = 0; index < links; index++) {
    const at = expected[index];
    const more = wantNeighbours(wantNeighbours(count, entries[at]), entries[at + 1]);
    count = select(count, more, isStale(at));
  }
  fetch(count);
}

function wantNeighbours(count: i32, node: i32): i32 {
  const first = firstEntry(node);
  const end = endOfEntries(node);
  return want(want(want(count, pool, first), pool, (first + end) >> 1), pool, end);
}

/** `at` is the link's entry in the reaction's list, if the reaction acts on a link. False for want of a partner. */
function apply(reaction: i32, node: i32, neighbour: i32, at: i32): bool {
  const effect = reactionEffects[reaction];
  if (effect >= 0) {
    if (isWatched) notify(now, reaction, node, neighbour, NOBODY);
    changeState(node, effect);
    changes++;
  } else {
    const partner = effect === CUT ? neighbour : findPartner(reaction, node);
    if (partner === NOBODY) return false;
    if (isWatched) notify(now, reaction, node, neighbour, effect === CUT ? NOBODY : partner);
    if (neighbour !== NOBODY) dropEntry(reactionLists[reaction], at);
    if (effect === CUT) removeLink(node, neighbour);
    else if (effect === REWIRE) rewire(node, neighbour, partner);
    else addLink(node, partner);
    moves++;
  }
  reactionFirings[reaction]++;
  eventTime = now;
  return true;
}

function fire(word: u64): bool {
  const reaction = chooseReaction(word);
  const list = reactionLists[reaction];
  let position = choosePosition(word, itemCount(reaction));
  if (position < 0) position = below(itemCount(reaction));
  if (list < 0) return apply(reaction, nodeAt(actors[reaction], position), NOBODY, 0);

  const at = entryAt(list, position);
  if (isStale(at)) {
    dropEntry(list, at);
    return true;
  }
  const first = states[entries[at]] as i32;
  const side = first === states[entries[at + 1]] ? ((nextWord() >> 63) as i32) : i32(first !== actors[reaction]);
  return apply(reaction, entries[at + side], entries[at + 1 - side], at);
}

/** Fires until the time `until`, the end of the round, a want of room for links, or a reaction that finds no partner. */
export function fireUpTo(until: f64, round: i32): i32 {
  while (firings < round) {
    if (!(nextTime <= until)) return Stop.Time;
    if (addsLinks && linkCount === linkCapacity) return Stop.Room;
    const index = firings++ & (lookahead - 1);
    if (index === 0) {
      fillWords(words, lookahead);
      if (linkCount > READ_AHEAD_LINKS) readAhead();
    }
    now = nextTime;
    const succeeded = fire(words[index]);
    schedule();
    if (!succeeded) return Stop.Failure;
  }
  return Stop.Round;
}
