import type { Problem } from '../../../problem/problem.js';
import { LastPartners } from './last-partners.js';
import type { Monitor } from './monitor.js';
import { Troughs } from './troughs.js';

/** The monitors that warn of what the equations do, and no real network would. */
export function finiteSizeMonitors(problem: Problem): Monitor[] {
  return [new Troughs(problem), new LastPartners()];
}
