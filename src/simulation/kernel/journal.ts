import { keep, unset } from './arrays';
import { addKey, pairKey, removeKey, touchKey } from './pairs';
import { markStream, rewindStream } from './random';
import { ends, states } from './world';

// The undo log of speculative execution. Edits are made at once, and enter the set of pairs on commit.

/** (node, its old state) for each change. */
export let changeLog = unset<i32>();
/** (end, its old node) and (the old pair, the new pair) for each rewiring. */
export let endLog = unset<i32>();
export let pairLog = unset<u64>();
let changesLogged = 0;
let endsLogged = 0;

export function openJournal(): void {
  changesLogged = endsLogged = 0;
  markStream();
}

export function logChange(node: i32, state: i32): void {
  changeLog[changesLogged] = node;
  changeLog[changesLogged + 1] = states[node];
  changesLogged += 2;
  states[node] = state as u8;
}

/** Moves the link end `end`, whose other end is at `node`. */
export function logRewiring(end: i32, node: i32, partner: i32): void {
  const at = endsLogged;
  endLog[at] = end;
  endLog[at + 1] = ends[end];
  pairLog[at] = pairKey(node, ends[end]);
  pairLog[at + 1] = pairKey(node, partner);
  endsLogged = at + 2;
  ends[end] = partner;
}

/** False, with the pairs as they were, if a rewiring made a double link. */
export function commitJournal(): bool {
  let fetched = 0;
  for (let at = 0; at < endsLogged; at++) fetched ^= touchKey(pairLog[at]);
  keep(fetched);
  let at = 0;
  for (; at < endsLogged && addKey(pairLog[at + 1]); at += 2) removeKey(pairLog[at]);
  if (at === endsLogged) return true;
  for (at -= 2; at >= 0; at -= 2) {
    addKey(pairLog[at]);
    removeKey(pairLog[at + 1]);
  }
  return false;
}

export function undoJournal(): void {
  for (let at = changesLogged - 2; at >= 0; at -= 2) states[changeLog[at]] = changeLog[at + 1] as u8;
  for (let at = endsLogged - 2; at >= 0; at -= 2) ends[endLog[at]] = endLog[at + 1];
  rewindStream();
}
