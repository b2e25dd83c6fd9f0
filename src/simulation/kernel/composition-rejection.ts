import { unset } from './arrays';
import { below, choosePosition, fraction } from './random';

// Composition–rejection (Slepoy, Thompson and Plimpton). Nodes whose propensity bounds are within a factor of two share
// a bin. Bin i, with nᵢ nodes and highest bound āᵢ, is drawn in proportion to nᵢ āᵢ, and then a member uniformly. The
// rejection step is ./accept-reject.ts. Bin 0 is for nodes that cannot fire, and keeps no list.

/** They match ../thinning-tables.ts. */
const BINS = 128;
const PAGE_BITS = 8;
const IN_PAGE = (1 << PAGE_BITS) - 1;

export let binOf = unset<u8>();
export let binSizes = unset<i32>();
export let binBounds = unset<f64>();
/** The bins' lists lie in pages of `members`. Page p of bin b begins at pageStarts[p × BINS + b]. */
export let members = unset<i32>();
export let memberPlaces = unset<i32>();
export let pageStarts = unset<i32>();
export let freePages = unset<i32>();
/** The bins that have been used, and their running total of rates. */
export let usedBins = unset<i32>();
export let binSums = unset<f64>();
let usedCount = 0;
let freeCount = 0;
let pagesMade = 0;
let total = 0.0;
let isSummed = false;

export function clearBins(nodeCount: i32): void {
  memory.fill(changetype<usize>(binOf), 0, nodeCount);
  memory.fill(changetype<usize>(binSizes), 0, 4 * BINS);
  memory.fill(changetype<usize>(binBounds), 0, 8 * BINS);
  usedCount = freeCount = pagesMade = 0;
  isSummed = false;
}

function placeOf(bin: i32, position: i32): i32 {
  return pageStarts[(position >> PAGE_BITS) * BINS + bin] + (position & IN_PAGE);
}

function leave(node: i32, bin: i32): void {
  const position = --binSizes[bin];
  const last = placeOf(bin, position);
  members[memberPlaces[node]] = members[last];
  memberPlaces[members[last]] = memberPlaces[node];
  if ((position & IN_PAGE) === 0) freePages[freeCount++] = last;
}

function enter(node: i32, bin: i32): void {
  const position = binSizes[bin]++;
  if ((position & IN_PAGE) === 0)
    pageStarts[(position >> PAGE_BITS) * BINS + bin] =
      freeCount > 0 ? freePages[--freeCount] : pagesMade++ << PAGE_BITS;
  const place = placeOf(bin, position);
  members[place] = node;
  memberPlaces[node] = place;
}

export function setBound(node: i32, bound: f64): void {
  // The factor keeps round rates, and their rounding errors, away from the borders.
  const exponent = ((reinterpret<u64>(1.09 * bound) >> 52) as i32) - 1023;
  const bin = bound > 0 ? max(1, min(BINS - 1, exponent + BINS / 2)) : 0;
  if (bound > binBounds[bin]) {
    if (binBounds[bin] === 0) usedBins[usedCount++] = bin;
    binBounds[bin] = bound;
    isSummed = false;
  }
  const old = binOf[node] as i32;
  if (bin === old) return;
  if (old !== 0) leave(node, old);
  if (bin !== 0) enter(node, bin);
  binOf[node] = bin as u8;
  isSummed = false;
}

/** The rate of all draws, Σ nᵢ āᵢ. */
export function totalBound(): f64 {
  if (isSummed) return total;
  let sum = 0.0;
  for (let at = 0; at < usedCount; at++) binSums[at] = sum += binBounds[usedBins[at]] * binSizes[usedBins[at]];
  isSummed = true;
  return (total = sum);
}

export function highestBound(): f64 {
  let highest = 0.0;
  for (let at = 0; at < usedCount; at++) highest = max(highest, binBounds[usedBins[at]]);
  return highest;
}

export function drawBin(word: u64): i32 {
  const variate = fraction(word as u32) * total;
  let at = 0;
  for (let passed = 0; passed < usedCount - 1; passed++) at += i32(binSums[passed] < variate);
  return usedBins[at];
}

export function drawMember(bin: i32, word: u64): i32 {
  const position = choosePosition(word, binSizes[bin]);
  return members[placeOf(bin, position < 0 ? below(binSizes[bin]) : position)];
}

/** What `drawMember` is likely to give, without a random number. */
export function likelyMember(word: u64): i32 {
  const bin = drawBin(word);
  return members[placeOf(bin, max(0, choosePosition(word, binSizes[bin])))];
}
