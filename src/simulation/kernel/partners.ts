import { areLinked, endOfEntries, firstEntry, pool } from './adjacency';
import { unset } from './arrays';
import { nodeAt, nodesIn } from './node-lists';
import { below } from './random';
import { isTarget, NOBODY, nodeCount, stateCount, states } from './world';

export let seeksPartners = false;
/** A reaction's targets are in `targetStates`, from its start up to the next reaction's. */
export let targetStarts = unset<i32>();
export let targetStates = unset<u8>();
/** The draws that the uniform engine would have needed to find the same partners. */
export let searches = 0.0;

export function targetCount(reaction: i32): i32 {
  let count = 0;
  for (let at = targetStarts[reaction]; at < targetStarts[reaction + 1]; at++) count += nodesIn(targetStates[at]);
  return count;
}

/** The node and its neighbours, as far as they are in a target state. */
function takenTargets(reaction: i32, node: i32): i32 {
  let taken = isTarget[reaction * stateCount + states[node]] as i32;
  for (let at = firstEntry(node); at < endOfEntries(node); at++)
    taken += isTarget[reaction * stateCount + states[pool[at]]];
  return taken;
}

export function findPartner(reaction: i32, node: i32): i32 {
  const targets = targetCount(reaction);
  if (targets === 0) return NOBODY;
  searches += (nodeCount as f64) / targets;
  for (let tries = 1; tries !== 5 || takenTargets(reaction, node) < targets; tries++) {
    let position = below(targets);
    let at = targetStarts[reaction];
    while (position >= nodesIn(targetStates[at])) position -= nodesIn(targetStates[at++]);
    const partner = nodeAt(targetStates[at], position);
    if (partner !== node && !areLinked(node, partner)) return partner;
  }
  searches += nodeCount;
  return NOBODY;
}
