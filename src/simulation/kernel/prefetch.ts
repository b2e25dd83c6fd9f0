import { entryBy, firstEntry, pool } from './adjacency';
import { fetchEach, keep, unset } from './arrays';
import { likelyMember } from './composition-rejection';
import { actsOnLinks, groupOf, hasReactions } from './groups';
import { lookahead, READ_AHEAD_LINKS, words } from './listed';
import { places } from './node-lists';
import { seeksPartners } from './partners';
import { countsNeighbours, neighbourCounts } from './populations';
import { fillWords, fraction, negativeLogs, nextWord } from './random';
import { linkCount, nodeCount, stateCount, states } from './world';

// The random numbers of the next draws from the bins, and prefetching for them. A wrong guess costs only time.

/** For each of the next draws, the wait after it at rate 1, and its likely node and link. `words` has two words for each. */
export let waits = unset<f64>();
export let likelyNodes = unset<i32>();
export let likelyEntries = unset<i32>();

/** A node without links points at an entry that may hold anything. */
function likelyNeighbour(entry: i32): i32 {
  return min<u32>(pool[entry], nodeCount - 1);
}

/** Reads what an event would touch along those of the likely links that are active. */
function readLinksAhead(): void {
  let active = 0;
  for (let index = 0; index < lookahead; index++) {
    const node = likelyNodes[index];
    const entry = likelyEntries[index];
    likelyNodes[active] = node;
    likelyEntries[active] = entry;
    active += i32(hasReactions(groupOf(states[node], states[likelyNeighbour(entry)])));
  }
  if (seeksPartners) fetchEach(places, 1, likelyNodes, active);
  let fetched = 0;
  for (let index = 0; index < active; index++) fetched ^= firstEntry(likelyNeighbour(likelyEntries[index]));
  keep(fetched);
}

/** Draws the next words, and reads what they are likely to touch, one step at a time so that the reads overlap. */
export function drawAhead(): void {
  fillWords(words, 2 * lookahead);
  for (let index = 0; index < lookahead; index += 2) {
    const word = nextWord();
    const pair = negativeLogs(fraction(word as u32), fraction((word >> 32) as u32));
    v128.store(changetype<usize>(waits.from(index)), pair);
  }
  if (linkCount <= READ_AHEAD_LINKS) return;
  for (let index = 0; index < lookahead; index++) likelyNodes[index] = likelyMember(words[2 * index]);
  let fetched = 0;
  for (let index = 0; index < lookahead; index++)
    fetched ^= firstEntry(likelyNodes[index]) ^ states[likelyNodes[index]];
  keep(fetched);
  if (countsNeighbours) fetchEach(neighbourCounts, stateCount, likelyNodes, lookahead);
  for (let index = 0; index < lookahead; index++)
    likelyEntries[index] = entryBy(likelyNodes[index], (words[2 * index + 1] >> 32) as u32);
  fetchEach(pool, 1, likelyEntries, lookahead);
  if (actsOnLinks) readLinksAhead();
}
