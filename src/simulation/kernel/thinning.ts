import { acceptOrReject, exactRatesLeft, hasHub } from './accept-reject';
import { buildAdjacency } from './adjacency';
import { binBounds, drawBin, drawMember, totalBound } from './composition-rejection';
import { addsLinks, lookahead, words } from './listed';
import { globalBound, isUnbounded, isUneven, recomputeBounds } from './node-bounds';
import { sortNodes } from './node-lists';
import { seeksPartners } from './partners';
import { countAll, hasLeftInterval } from './populations';
import { drawAhead, waits } from './prefetch';
import { BATCH, batchNodes, batchWords, drawBatch, nextDraw, timeOf } from './prefilter';
import { fraction, nextWord } from './random';
import { linkCapacity, linkCount, nodeCount } from './world';

// Thinning: nodes are drawn at their propensity bounds, by composition–rejection or else under one global bound.

/** The times of the latest draw and of the next, and the time up to which the bounds hold. */
export let drawTime = 0.0;
export let nextDrawTime = 0.0;
export let horizon = 0.0;
/** The draws of this round. */
export let drawCount = 0;

// The batch under way: when it began, its bound, the mean wait between its draws, and which is next.
let batchStart = 0.0;
let batchBound = 0.0;
let meanWait = 0.0;
let due = 0;
/** Which of the draws of ./prefetch.ts is next. */
let nextAhead = 0;

/** Why `drawUpTo` returned. They match STOPS in ../thinning-engine.ts. */
const enum Stop {
  Time,
  Round,
  Room,
  Horizon,
  Interval,
  Squeeze,
  Uneven,
  Unbounded,
}

export function buildThinning(): void {
  batchBound = 0;
  if (seeksPartners) sortNodes();
  buildAdjacency();
  countAll();
}

/** The process has no memory, so the rest of a batch can be dropped at any draw. */
function beginBatch(): void {
  drawBatch(globalBound);
  batchStart = drawTime;
  batchBound = globalBound;
  meanWait = 1 / (globalBound * nodeCount);
  due = -1;
}

function awaitNextInBatch(): void {
  due = nextDraw(due);
  nextDrawTime = batchStart + timeOf(due) * meanWait;
}

/** Recomputes every bound, and draws the time of the next draw. */
export function restartDraws(): void {
  // The skipped draws of an unfinished batch count too, or a round of short windows would never end.
  if (batchBound > 0) drawCount += ceil((drawTime - batchStart) / meanWait) as i32;
  batchBound = 0;
  nextAhead = 0;
  recomputeBounds(drawTime);
  if (globalBound > 0) {
    beginBatch();
    awaitNextInBatch();
  } else nextDrawTime = drawTime - Math.log(fraction(nextWord() as u32)) / totalBound();
}

function drawFromBatch(): void {
  acceptOrReject(drawTime, batchNodes[due], batchWords[2 * due + 1], batchBound);
  if (due === BATCH - 1 || globalBound !== batchBound) {
    drawCount += due + 1;
    beginBatch();
  }
  awaitNextInBatch();
}

function drawFromBins(): void {
  const index = nextAhead;
  nextAhead = (index + 1) & (lookahead - 1);
  if (index === 0) drawAhead();
  drawCount++;
  const bin = drawBin(words[2 * index]);
  acceptOrReject(drawTime, drawMember(bin, words[2 * index]), words[2 * index + 1], binBounds[bin]);
  nextDrawTime = drawTime + waits[index] / totalBound();
}

export function drawUpTo(until: f64, round: i32): i32 {
  while (!isUnbounded) {
    if (hasLeftInterval) return Stop.Interval;
    if (exactRatesLeft < 0) return Stop.Squeeze;
    if (isUneven()) return Stop.Uneven;
    if (drawCount >= round) return Stop.Round;
    if (hasHub || (addsLinks && linkCount === linkCapacity)) return Stop.Room;
    if (!(nextDrawTime <= until && nextDrawTime <= horizon)) return horizon <= until ? Stop.Horizon : Stop.Time;
    drawTime = nextDrawTime;
    if (globalBound > 0) drawFromBatch();
    else drawFromBins();
  }
  return Stop.Unbounded;
}
