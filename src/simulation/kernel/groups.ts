import { degreeOf } from './adjacency';
import { unset } from './arrays';
import { boundGroup, boundNode } from './host';
import { neighbourCounts } from './populations';
import { stateCount, states } from './world';

// A group holds the reactions of one state that act through one state of neighbour, or through none. The host bounds
// their rates once for each neighbourhood that they can tell apart, and the bounds are cached under a 64-bit hash.

/**
 * For group g at 4g: its `rateId` (0 if it is empty), its first reaction, where the states that it counts begin in
 * `countedStates`, which ends them with −1, and 1 if it reads the degree.
 */
export let groups = unset<i32>();
export let countedStates = unset<i32>();
export let largestGroup = 0;
/** Whether any reaction acts through no neighbour, and whether any acts through one. */
export let actsAlone = false;
export let actsOnLinks = false;

/** Slots, by linear probing: the hash, the sum of the upper bounds, and where the reactions' ranges begin. */
export let slotKeys = unset<u64>();
export let slotTotals = unset<f64>();
export let slotRanges = unset<i32>();
export let slotBits = 0;
export let ranges = unset<f64>();
export let rangeCapacity = 0;
let slotsUsed = 0;
let rangesUsed = 0;

/** `neighbour` is −1 for the reactions that need none. */
export function groupOf(state: i32, neighbour: i32): i32 {
  return state * (stateCount + 1) + neighbour + 1;
}

export function hasReactions(group: i32): bool {
  return groups[4 * group] !== 0;
}

export function firstReaction(group: i32): i32 {
  return groups[4 * group + 1];
}

export function forgetBounds(): void {
  memory.fill(changetype<usize>(slotKeys), 0, 8 << slotBits);
  slotsUsed = rangesUsed = 0;
}

function mix(key: u64, value: i32): u64 {
  return (rotl<u64>(key, 29) ^ (value as u64)) * 0x9e3779b97f4a7c15;
}

function firstKey(rateId: i32, degree: i32): u64 {
  return (((rateId as u64) << 32) | (degree as u64)) * 0xd1342543de82ef95;
}

function find(key: u64): i32 {
  let slot = (key >> (64 - slotBits)) as i32;
  while (slotKeys[slot] !== key && slotKeys[slot] !== 0) slot = (slot + 1) & ((1 << slotBits) - 1);
  return slot;
}

function claim(key: u64, length: i32): i32 {
  if (2 * ++slotsUsed > 1 << slotBits || rangesUsed + length > rangeCapacity) forgetBounds();
  const slot = find(key);
  slotKeys[slot] = key;
  slotRanges[slot] = rangesUsed;
  rangesUsed += length;
  return slot;
}

export function keyAt(group: i32, node: i32): u64 {
  const header = groups.from(4 * group);
  const counts = neighbourCounts.from(node * stateCount);
  let key = firstKey(header[0], header[3] !== 0 ? degreeOf(node) : 0);
  for (let counted = countedStates.from(header[2]); counted[0] >= 0; counted = counted.from(1))
    key = mix(key, counts[counted[0]]);
  return key;
}

/** False if the variate is known to be above the total under this key. The host is not asked. */
export function mayFire(key: u64, variate: f64): bool {
  const slot = find(key);
  return (i32(slotKeys[slot] === 0) | i32(variate < slotTotals[slot])) !== 0;
}

/** The slot of a group at a node. It is good until the next is asked for. */
export function slotAt(t: f64, group: i32, node: i32): i32 {
  const key = keyAt(group, node);
  let slot = find(key);
  if (slotKeys[slot] !== 0) return slot;
  slot = claim(key, 2 * largestGroup);
  slotTotals[slot] = boundGroup(t, group, node, slotRanges[slot]);
  return slot;
}

/** ā_own + k maxₛ āₛ at degree k, over all neighbourhoods, so it outlasts any change in the neighbours' states. */
export function looseBound(t: f64, node: i32): f64 {
  const key = firstKey(~(states[node] as i32), degreeOf(node));
  let slot = find(key);
  if (slotKeys[slot] !== 0) return slotTotals[slot];
  slot = claim(key, 0);
  return (slotTotals[slot] = boundNode(t, states[node], degreeOf(node)));
}

/** ā_own + Σₛ nₛ āₛ, for the nₛ neighbours in state s that the node has now. */
export function tightBound(t: f64, node: i32): f64 {
  const own = groupOf(states[node], -1);
  let bound = hasReactions(own) ? slotTotals[slotAt(t, own, node)] : 0;
  for (let state = 0; state < stateCount; state++) {
    const count = neighbourCounts[node * stateCount + state];
    if (count !== 0 && hasReactions(own + 1 + state)) bound += slotTotals[slotAt(t, own + 1 + state, node)] * count;
  }
  return bound;
}
