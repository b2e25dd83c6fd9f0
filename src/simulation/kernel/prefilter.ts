import { entryBy, firstEntry, pool, records } from './adjacency';
import { fetchEach, Span } from './arrays';
import { hasConflict, noteRead, openReadSet } from './conflicts';
import { actsAlone, actsOnLinks, groupOf, hasReactions, keyAt, mayFire } from './groups';
import { READ_AHEAD_LINKS } from './listed';
import { places } from './node-lists';
import { seeksPartners } from './partners';
import { countsNeighbours, neighbourCounts } from './populations';
import { below, fillWords, fraction, negativeLogs, reduce } from './random';
import { linkCount, nodeCount, stateCount, states } from './world';

// Early rejection. Under a global bound most draws are null events, so a batch is filtered in short loops without
// branches, whose reads overlap. If a firing writes to a node that a later draw has read, all draws up to that one get
// the full test. So the firings are the same as with no filter.

export const BATCH = 64;
/** Two for each draw. The first picks its node and its wait, and the second goes to `acceptOrReject`. */
export const batchWords = changetype<Span<u64>>(memory.data(16 * BATCH));
export const batchNodes = changetype<Span<i32>>(memory.data(4 * BATCH));
/** e^−t = u₁u₂…uₙ for draw n, with t its time in mean waits. The product saves a logarithm for each. */
const survivals = changetype<Span<f64>>(memory.data(8 * BATCH));
/** For each draw: its node's own group and key there, the entry and neighbour that it picks, and the verdict. */
const ownGroups = changetype<Span<i32>>(memory.data(4 * BATCH));
const keys = changetype<Span<u64>>(memory.data(8 * BATCH));
const entries = changetype<Span<i32>>(memory.data(4 * BATCH));
const neighbours = changetype<Span<i32>>(memory.data(4 * BATCH));
const mayAct = changetype<Span<u8>>(memory.data(BATCH));
/** The draws that pass the filter, in order. The batch's last is always one, so that its time is reached. */
const passed = changetype<Span<i32>>(memory.data(4 * BATCH));
const passedTimes = changetype<Span<f64>>(memory.data(8 * BATCH));
let nextPassed = 0;
/** The nodes whose rows are fetched next. */
const rows = changetype<Span<i32>>(memory.data(16 * BATCH));

/** In a small network most batches would have conflicts. */
export let prefilters = false;

/** The first draw after this one that needs the full test. */
export function nextDraw(after: i32): i32 {
  if (passed[nextPassed] === after) nextPassed++;
  return hasConflict(after + 1) ? after + 1 : passed[nextPassed];
}

/** The time of the draw that `nextDraw` gave, in mean waits from the batch's start. */
export function timeOf(draw: i32): f64 {
  if (draw === passed[nextPassed]) return passedTimes[nextPassed];
  return f64x2.extract_lane(negativeLogs(survivals[draw], 1), 0);
}

function drawNodes(): void {
  fillWords(batchWords, 2 * BATCH);
  const count = nodeCount;
  let survival = 1.0;
  for (let index = 0; index < BATCH; index++) {
    const word = batchWords[2 * index];
    const node = reduce((word >> 32) as u32, count);
    batchNodes[index] = node < 0 ? below(count) : node;
    survivals[index] = survival *= fraction(word as u32);
  }
}

function filterOwnReactions(bound: f64): void {
  if (countsNeighbours) fetchEach(neighbourCounts, stateCount, batchNodes, BATCH);
  for (let index = 0; index < BATCH; index++) {
    const node = batchNodes[index];
    ownGroups[index] = groupOf(states[node], -1);
    noteRead(node, index);
  }
  for (let index = 0; index < BATCH; index++) keys[index] = keyAt(ownGroups[index], batchNodes[index]);
  for (let index = 0; index < BATCH; index++) {
    const variate = fraction(batchWords[2 * index + 1] as u32) * bound;
    mayAct[index] = u8(hasReactions(ownGroups[index])) & u8(mayFire(keys[index], variate));
  }
}

function filterLinks(): void {
  for (let index = 0; index < BATCH; index++)
    entries[index] = entryBy(batchNodes[index], (batchWords[2 * index + 1] >> 32) as u32);
  for (let index = 0; index < BATCH; index++) neighbours[index] = pool[entries[index]];
  for (let index = 0; index < BATCH; index++) {
    const node = batchNodes[index];
    // A node without links points at an entry that may hold anything.
    const neighbour = (neighbours[index] = min<u32>(neighbours[index], nodeCount - 1));
    mayAct[index] |= u8(hasReactions(groupOf(states[node], states[neighbour])));
    noteRead(node, index);
    noteRead(neighbour, index);
  }
}

/** Reads what the events are likely to touch: their nodes, and the counts of the first four neighbours. */
function readAhead(count: i32): void {
  if (actsOnLinks) {
    for (let at = 0; at < count; at++) rows[at] = neighbours[passed[at]];
    fetchEach(records, 4, rows, count);
  }
  for (let at = 0; at < count; at++) rows[at] = batchNodes[passed[at]];
  if (seeksPartners) fetchEach(places, 1, rows, count);
  if (!actsOnLinks) fetchEach(records, 4, rows, count);
  if (!countsNeighbours) return;
  for (let at = 0; at < count; at++) entries[at] = firstEntry(rows[at]);
  const lastNode = i32x4.splat(nodeCount - 1);
  for (let at = 0; at < count; at++) {
    const firstFour = v128.load(changetype<usize>(pool.from(entries[at])));
    v128.store(changetype<usize>(rows.from(4 * at)), i32x4.min_u(firstFour, lastNode));
  }
  fetchEach(neighbourCounts, stateCount, rows, 4 * count);
}

function markAll(verdict: bool): void {
  for (let index = 0; index < BATCH; index += 16)
    v128.store(changetype<usize>(mayAct.from(index)), i8x16.splat(i8(verdict)));
}

export function drawBatch(bound: f64): void {
  drawNodes();
  openReadSet(BATCH);
  if (prefilters && actsAlone) filterOwnReactions(bound);
  else markAll(!prefilters);
  if (prefilters && actsOnLinks) filterLinks();
  mayAct[BATCH - 1] = 1;
  let count = 0;
  for (let index = 0; index < BATCH; index++) {
    passed[count] = index;
    count += mayAct[index];
  }
  for (let at = 0; at < count; at += 2) {
    const pair = negativeLogs(survivals[passed[at]], survivals[passed[at + 1]]);
    v128.store(changetype<usize>(passedTimes.from(at)), pair);
  }
  nextPassed = 0;
  if (prefilters && linkCount > READ_AHEAD_LINKS) readAhead(count);
}
