import { unset } from './arrays';

// The read set of a batch. A write to a node in it invalidates the verdicts of ./prefilter.ts that read the node.

/** It matches ../thinning-tables.ts. Nodes that share their low bits share a place, which costs only time. */
const READ_SLOTS = 1 << 14;
/** The number of the last draw that read each node. Numbers go on from batch to batch, so it is seldom cleared. */
export let lastReads = unset<u16>();
let firstNumber = 0;
let conflictsUpTo = 0;

export function openReadSet(batch: i32): void {
  if ((firstNumber += batch) + batch > (u16.MAX_VALUE as i32)) {
    memory.fill(changetype<usize>(lastReads), 0, 2 * READ_SLOTS);
    firstNumber = batch;
  }
  conflictsUpTo = 0;
}

export function noteRead(node: i32, draw: i32): void {
  lastReads[node & (READ_SLOTS - 1)] = (firstNumber + draw) as u16;
}

/** For a node whose state, links or counts have changed. */
export function noteWrite(node: i32): void {
  conflictsUpTo = max(conflictsUpTo, lastReads[node & (READ_SLOTS - 1)] as i32);
}

export function noteWriteToAll(): void {
  conflictsUpTo = i32.MAX_VALUE;
}

/** Whether this draw or a later one has read a node that has changed since. */
export function hasConflict(draw: i32): bool {
  return firstNumber + draw <= conflictsUpTo;
}
