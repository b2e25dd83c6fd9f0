import type { ModelSource } from '../model/format/types.js';
import { runOnPool } from './pool.js';
import { conductSweep } from './conduct.js';
import type { Measure, Sweep, SweepOptions } from './types.js';

/**
 * Calls `run`, `steady` or `threshold` at each point of a grid and for each replica, on worker threads. Runs are
 * stored as they finish, and a stored run is never computed again.
 */
export async function sweep<M extends Measure = 'run'>(
  model: ModelSource,
  options: SweepOptions<M>,
): Promise<Sweep<M>> {
  return (await conductSweep(model, options, runOnPool)) as Sweep<M>;
}
