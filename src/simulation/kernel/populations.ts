import { endOfEntries, firstEntry, pool } from './adjacency';
import { unset } from './arrays';
import { noteWrite } from './conflicts';
import { ends, linkCount, nodeCount, stateCount, states } from './world';

// What rates read, kept in step with the network.

/** Each node's neighbours in each state, at node × stateCount + state. */
export let neighbourCounts = unset<i32>();
export let countsNeighbours = false;
/** The nodes in each state, and then the links of each kind. They match `cellOf` in ../fluctuation-intervals.ts. */
export let populations = unset<i32>();
export let countsLinks = false;
/** The fluctuation intervals: the propensity bounds hold while each population stays within its own. */
export let lowPopulations = unset<i32>();
export let highPopulations = unset<i32>();
export let hasLeftInterval = false;

function addToPopulation(cell: i32, change: i32): void {
  const count = (populations[cell] += change);
  if (count < lowPopulations[cell] || count > highPopulations[cell]) hasLeftInterval = true;
}

function addToLinks(a: i32, b: i32, change: i32): void {
  addToPopulation((1 + min(a, b)) * stateCount + max(a, b), change);
}

/** For a link that is made (1) or lost (−1). */
export function countLink(a: i32, b: i32, change: i32): void {
  if (!countsNeighbours) return;
  neighbourCounts[a * stateCount + states[b]] += change;
  neighbourCounts[b * stateCount + states[a]] += change;
  if (countsLinks) addToLinks(states[a], states[b], change);
}

export function countChange(node: i32, from: i32, to: i32): void {
  addToPopulation(from, -1);
  addToPopulation(to, 1);
  if (!countsNeighbours) return;
  for (let at = firstEntry(node), end = endOfEntries(node); at < end; at++) {
    const row = pool[at] * stateCount;
    neighbourCounts[row + from]--;
    neighbourCounts[row + to]++;
    noteWrite(pool[at]);
  }
  if (!countsLinks) return;
  for (let state = 0; state < stateCount; state++) {
    addToLinks(from, state, -neighbourCounts[node * stateCount + state]);
    addToLinks(to, state, neighbourCounts[node * stateCount + state]);
  }
}

/** The counts must hold zeros. */
export function countAll(): void {
  for (let node = 0; node < nodeCount; node++) populations[states[node]]++;
  if (countsNeighbours) for (let end = 0; end < 2 * linkCount; end += 2) countLink(ends[end], ends[end + 1], 1);
}
