import { records } from './adjacency';
import { unset } from './arrays';
import { stateCount, states } from './world';

// A list for each kind of link that a reaction can act on. An entry is (a, b, when it was made). When a node changes
// state its links are listed anew, and the old entries are left to go stale: finding them would cost a trip to memory
// for each. A stale entry that is drawn is dropped, and nothing happens, which thins the process exactly.

/** The list of a link with ends in states (a, b), at a × stateCount + b, or −1 if no reaction acts on it. */
export let listOfPair = unset<i32>();
export let listCount = 0;
/** List l holds sizes[l] entries, from entry starts[l] on. */
export let entries = unset<i32>();
export let starts = unset<i32>();
export let sizes = unset<i32>();
/** The changes of state so far, which serve as a clock. */
export let epoch = 0;

export function entryAt(list: i32, position: i32): i32 {
  return 3 * (starts[list] + position);
}

export function isStale(at: i32): bool {
  return max(records[4 * entries[at] + 3], records[4 * entries[at + 1] + 3]) > entries[at + 2];
}

export function outdateLinksOf(node: i32): void {
  records[4 * node + 3] = ++epoch;
}

export function dropEntry(list: i32, at: i32): void {
  const last = entryAt(list, --sizes[list]);
  entries[at] = entries[last];
  entries[at + 1] = entries[last + 1];
  entries[at + 2] = entries[last + 2];
}

function moveList(list: i32, start: i32): void {
  const base = changetype<usize>(entries);
  memory.copy(base + 12 * (start as usize), base + 12 * (starts[list] as usize), 12 * (sizes[list] as usize));
  starts[list] = start;
}

/** Drops the stale entries, packs the lists to the left, and spreads them out so that they share the free room. */
function makeRoom(): void {
  let used = 0;
  for (let list = 0; list < listCount; used += sizes[list++]) {
    for (let position = sizes[list] - 1; position >= 0; position--) {
      if (isStale(entryAt(list, position))) dropEntry(list, entryAt(list, position));
    }
    moveList(list, used);
  }
  const room = (starts[listCount] - used) / listCount;
  for (let list = listCount - 1; list > 0; list--) moveList(list, starts[list] + list * room);
}

export function listLink(a: i32, b: i32): void {
  const list = listOfPair[(states[a] as i32) * stateCount + states[b]];
  if (list < 0) return;
  if (starts[list] + sizes[list] === starts[list + 1]) makeRoom();
  const at = entryAt(list, sizes[list]++);
  entries[at] = a;
  entries[at + 1] = b;
  entries[at + 2] = epoch;
}
