import { clearBins, highestBound, setBound, totalBound } from './composition-rejection';
import { forgetBounds, looseBound, tightBound } from './groups';
import { nodeCount } from './world';

// The propensity bounds at which nodes are drawn under thinning.

/** Whether the bounds follow each node's neighbourhood. */
export let isTight = false;
/** Set where a loose bound is infinite. */
export let isUnbounded = false;
/** Where loose bounds are much alike, all nodes are drawn at the highest, and no bins are kept. Else it is 0. */
export let globalBound = 0.0;
let globalLimit = 0.0;
/** GLOBAL_COST of ../thinning-tables.ts. */
export let globalCost = 0.0;

export function updateBound(t: f64, node: i32): void {
  const bound = isTight ? tightBound(t, node) : looseBound(t, node);
  if (!(bound < Infinity)) isUnbounded = true;
  else if (globalBound === 0) setBound(node, bound);
  else if (bound > globalBound) globalBound = bound;
}

export function recomputeBounds(t: f64): void {
  forgetBounds();
  clearBins(nodeCount);
  globalBound = 0;
  for (let node = 0; node < nodeCount && !isUnbounded; node++) updateBound(t, node);
  if (!isTight && globalCost * highestBound() * nodeCount <= totalBound()) globalBound = highestBound();
  globalLimit = 1.5 * globalBound;
}

/** Whether the global bound has risen so far that the bins should get another chance. */
export function isUneven(): bool {
  return globalBound > globalLimit;
}

/** The cost of loose bounds per unit of time, in draws from the bins: min(Σ āᵢ, globalCost × N max āᵢ). */
export function looseCost(t: f64): f64 {
  let sum = 0.0;
  let highest = 0.0;
  for (let node = 0; node < nodeCount && sum < Infinity; node++) {
    const bound = looseBound(t, node);
    sum += bound;
    if (!(bound <= highest)) highest = bound;
  }
  return min(sum, globalCost * highest * nodeCount);
}
