// The simulator's hot loops, in AssemblyScript. The build compiles them to WebAssembly, and ../arena.ts lays out their
// arrays and sets their variables by name.
export { changeCount, dependentNodes, exactRatesLeft, moveCount, tightDraws } from './accept-reject';
export { hasHub, hubDegree, latestTime } from './accept-reject';
export { keepsTwins, pool, poolLength, records, twins, writeEnds } from './adjacency';
export {
  binBounds,
  binOf,
  binSizes,
  binSums,
  freePages,
  memberPlaces,
  members,
  pageStarts,
  usedBins,
} from './composition-rejection';
export { lastReads } from './conflicts';
export { buildLists } from './edits';
export {
  actsAlone,
  actsOnLinks,
  countedStates,
  groups,
  largestGroup,
  rangeCapacity,
  ranges,
  slotBits,
  slotKeys,
  slotRanges,
  slotTotals,
} from './groups';
export { changeLog, endLog, pairLog } from './journal';
export { entries, epoch, listCount, listOfPair, sizes, starts } from './link-lists';
export * from './listed';
export { globalBound, globalCost, isTight, isUnbounded, looseCost } from './node-bounds';
export { places, sortedNodes, stateStarts } from './node-lists';
export { addPair, hasPair, removePair, slotCount, slots } from './pairs';
export { searches, seeksPartners, targetStarts, targetStates } from './partners';
export {
  countsLinks,
  countsNeighbours,
  hasLeftInterval,
  highPopulations,
  lowPopulations,
  neighbourCounts,
  populations,
} from './populations';
export { likelyEntries, likelyNodes, waits } from './prefetch';
export { prefilters } from './prefilter';
export { seed } from './random';
export * from './thinning';
export * from './uniform';
export { ends, isTarget, isWatched, linkCapacity, linkCount, nodeCount, stateCount, states } from './world';
