import { unset } from './arrays';

// What a reaction does: the new state for a change, or else one of these. They match EFFECTS in ../engine.ts.
export const NOTHING = -1;
export const REWIRE = -2;
export const CUT = -3;
export const NOBODY = -1;

export let nodeCount = 0;
export let stateCount = 0;
export let linkCount = 0;
export let linkCapacity = 0;
/** Link i joins ends[2i] and ends[2i + 1]. */
export let ends = unset<i32>();
export let states = unset<u8>();
/** Whether a reaction may link to a state, at reaction × stateCount + state. */
export let isTarget = unset<u8>();
/** Whether the host is told of each event. */
export let isWatched = false;

export function setLinkCount(count: i32): void {
  linkCount = count;
}

/** The states at the two ends of a link as one number, given its first end. */
export function statePair(end: i32): i32 {
  return (states[ends[end]] as i32) * stateCount + states[ends[end + 1]];
}
