import type { Interval, RunOptions, SteadyOptions } from '../problem/options.js';
import { isSimulated } from '../problem/results.js';
import { digestJson } from './digest.js';
import { pointSeed } from './grid.js';
import { type Plan, splitPoint } from './plan.js';
import type { Point, RunPlace } from './types.js';

type CallOptions = RunOptions & SteadyOptions & Partial<Interval>;

/** What the replicas of each point have in common. Hashing it anew for each would cost as much as a tiny run. */
const pointCalls = new WeakMap<Point, { options: CallOptions; digest: string }>();

function pointOptions(plan: Plan, at: Point): CallOptions {
  const varied = splitPoint(plan.model, at);
  const { interval, until, ...shared } = plan.options;
  const endAlone = plan.measure === 'run' && shared.times === undefined && shared.every === undefined;
  return {
    ...shared,
    ...(until !== undefined && (endAlone ? { times: [until] } : { until })),
    ...interval,
    ...varied.options,
    parameters: { ...shared.parameters, ...varied.parameters },
    ...(isSimulated(shared) && { seed: pointSeed(shared.seed!, at) }),
  };
}

/** The first replica of every point comes first, so that the early pace is a fair guide to the time left. */
function locate(plan: Plan, index: number): { at: Point; replica?: number; options: CallOptions; digest: string } {
  const { points, replicas, basis } = plan;
  const at = points[index % points.length];
  if (!pointCalls.has(at)) {
    const options = pointOptions(plan, at);
    // A stored result holds under any budget.
    pointCalls.set(at, { options, digest: digestJson([basis, { ...options, maxWork: undefined }]) });
  }
  return { at, replica: replicas && replicas.first + Math.floor(index / points.length), ...pointCalls.get(at)! };
}

export function runPlace(plan: Plan, index: number): RunPlace {
  const { at, replica, options } = locate(plan, index);
  return { at, ...(replica !== undefined && { replica }), ...(isSimulated(options) && { seed: options.seed }) };
}

/** The options of the call that makes one run, but for the inputs. */
export function runOptions(plan: Plan, index: number): CallOptions {
  const { replica, options } = locate(plan, index);
  return replica === undefined ? options : Object.assign({ firstReplica: replica, replicas: 1 }, options);
}

export function runKey(plan: Plan, index: number): string {
  const { replica, digest } = locate(plan, index);
  return replica === undefined ? digest : `${digest}-${replica}`;
}
