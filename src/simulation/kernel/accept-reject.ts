import {
  degreeOf,
  endOfEntries,
  entryBy,
  firstEntry,
  join,
  keepsTwins,
  part,
  pool,
  redirect,
  tidyPool,
} from './adjacency';
import { noteWrite, noteWriteToAll } from './conflicts';
import { actsOnLinks, firstReaction, groupOf, hasReactions, ranges, slotAt, slotRanges, slotTotals } from './groups';
import { exactRate, notify } from './host';
import { reactionEffects, reactionFirings } from './listed';
import { isTight, updateBound } from './node-bounds';
import { resortNode } from './node-lists';
import { findPartner, seeksPartners } from './partners';
import { countChange, countLink, hasLeftInterval, neighbourCounts } from './populations';
import { below, fraction } from './random';
import { CUT, isWatched, linkCount, NOBODY, setLinkCount, stateCount, states } from './world';

// One draw under thinning: a variate, uniform below the node's propensity bound, picks a reaction or a null event.

/** Set where a node passes this degree while no twins are kept. */
export let hubDegree = 0;
export let hasHub = false;
/** The time of the latest event. */
export let latestTime = 0.0;

// How the round stands.
/** Draws that a tight bound would have made too. */
export let tightDraws = 0;
export let changeCount = 0;
export let moveCount = 0;
/** The neighbours of the nodes that changed. */
export let dependentNodes = 0.0;
/** How many more draws may fail the squeeze test before narrower intervals are worth their cost. */
export let exactRatesLeft = 0;

function change(t: f64, node: i32, to: i32): void {
  const from = states[node] as i32;
  if (seeksPartners) resortNode(node, from, to);
  states[node] = to as u8;
  noteWrite(node);
  countChange(node, from, to);
  changeCount++;
  dependentNodes += degreeOf(node);
  if (hasLeftInterval) return;
  updateBound(t, node);
  if (isTight) for (let at = firstEntry(node), end = endOfEntries(node); at < end; at++) updateBound(t, pool[at]);
}

function relinked(t: f64, node: i32): void {
  if (node === NOBODY) return;
  noteWrite(node);
  updateBound(t, node);
}

function move(t: f64, node: i32, entry: i32, dropped: i32, partner: i32): void {
  if (partner === NOBODY) part(node, entry);
  else if (dropped === NOBODY) join(node, partner);
  else redirect(node, entry, partner);
  setLinkCount(linkCount + i32(partner !== NOBODY) - i32(dropped !== NOBODY));
  if (tidyPool()) noteWriteToAll();
  if (dropped !== NOBODY) countLink(node, dropped, -1);
  if (partner !== NOBODY) countLink(node, partner, 1);
  if (partner !== NOBODY && !keepsTwins && max(degreeOf(node), degreeOf(partner)) > hubDegree) hasHub = true;
  moveCount++;
  if (hasLeftInterval) return;
  relinked(t, node);
  relinked(t, dropped);
  relinked(t, partner);
}

/** `entry` is the neighbour's place in the pool, or −1. An effect from `stateCount` on changes that neighbour. */
function apply(t: f64, reaction: i32, node: i32, entry: i32): void {
  const effect = reactionEffects[reaction];
  const neighbour = entry < 0 ? NOBODY : pool[entry];
  let partner = NOBODY;
  if (effect < 0 && effect !== CUT && (partner = findPartner(reaction, node)) === NOBODY) return;
  if (isWatched && !notify(t, reaction, node, neighbour, partner)) return;
  reactionFirings[reaction]++;
  latestTime = t;
  if (effect < 0) move(t, node, entry, neighbour, partner);
  else change(t, effect < stateCount ? node : neighbour, effect < stateCount ? effect : effect - stateCount);
}

/** The reaction that fires, or −1. Squeeze test: a variate below the lower bound is accepted without the exact rate. */
function chooseReaction(t: f64, group: i32, slot: i32, node: i32, variate: f64): i32 {
  tightDraws++;
  let reaction = firstReaction(group);
  let at = slotRanges[slot];
  let passed = 0.0;
  for (; variate >= passed + ranges[at + 1]; at += 2, reaction++) passed += ranges[at + 1];
  if (variate - passed < ranges[at]) return reaction;
  exactRatesLeft--;
  return variate - passed < exactRate(t, reaction, node) ? reaction : -1;
}

function entryInState(node: i32, state: i32): i32 {
  let entry: i32;
  do entry = firstEntry(node) + below(degreeOf(node));
  while ((states[pool[entry]] as i32) !== state);
  return entry;
}

/**
 * The word's low half gives the variate. The node's own reactions take the start of its range, and the neighbours share
 * the rest: by their states if tight, or else equally, with the high half to pick one.
 */
export function acceptOrReject(t: f64, node: i32, word: u64, bound: f64): void {
  let variate = fraction(word as u32) * bound;
  const own = groupOf(states[node], -1);
  let group = own;
  let slot = 0;
  let entry = -1;
  let taken = 0.0;
  if (hasReactions(own)) taken = slotTotals[(slot = slotAt(t, own, node))];
  if (variate >= taken) {
    if (!actsOnLinks) return;
    variate -= taken;
    if (isTight) {
      for (let state = 0; ; state++) {
        if (state === stateCount) return;
        const count = neighbourCounts[node * stateCount + state];
        if (count === 0 || !hasReactions((group = own + 1 + state))) continue;
        const total = slotTotals[(slot = slotAt(t, group, node))];
        if (variate / count < total) {
          variate /= count;
          entry = entryInState(node, state);
          break;
        }
        variate = max(0, variate - total * count);
      }
    } else {
      const degree = degreeOf(node);
      if (degree === 0) return;
      entry = entryBy(node, (word >> 32) as u32);
      if (!hasReactions((group = own + 1 + states[pool[entry]]))) return;
      variate /= degree;
      if (variate >= slotTotals[(slot = slotAt(t, group, node))]) return;
    }
  }
  const reaction = chooseReaction(t, group, slot, node, variate);
  if (reaction >= 0) apply(t, reaction, node, entry);
}
