import { checkNumber, quote } from '../checks.js';
import { InputError, TripleJumpError } from '../errors.js';
import { noteOrigin } from '../files/text/overwrite.js';
import { checkRequest } from '../methods/request.js';
import type { Setup } from '../problem/options.js';
import { sampleTimes } from '../problem/times.js';
import type { ModelSource } from '../model/format/types.js';
import { assemble } from './assemble.js';
import { checkSize, describePoint, SWEEP_LIMITS } from './grid.js';
import { sweepHost } from './host.js';
import { inputSetup } from './inputs.js';
import { Ledger, type Outcome } from './ledger.js';
import { type Plan, planSweep, runCount } from './plan.js';
import { runKey, runOptions } from './runs.js';
import { Store } from './store.js';
import type { Sweep, SweepOptions } from './types.js';

/** Settles the ledger's missing runs, or throws once the signal has stopped all of its work. */
export type Executor = (plan: Plan, ledger: Ledger, signal: AbortSignal, workers?: number) => Promise<void>;

function checkWorkOptions({ workers, signal, onProgress }: SweepOptions): void {
  if (workers !== undefined) checkNumber('workers', workers, { integer: true, min: 1, max: SWEEP_LIMITS.workers });
  if (signal !== undefined && typeof signal?.addEventListener !== 'function') {
    throw new InputError(`signal is ${quote(signal)}, but must be an AbortSignal.`);
  }
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw new InputError(`onProgress is ${quote(onProgress)}, but must be a function.`);
  }
}

function checkRun(plan: Plan, index: number, changes: Setup = {}): void {
  const { measure, model, inputs } = plan;
  checkRequest(measure, model, { ...runOptions(plan, index), ...inputSetup(model, inputs), ...changes });
}

function checkRows(plan: Plan): void {
  const { measure, options } = plan;
  if (measure !== 'run') return;
  const { length } = sampleTimes(options);
  const samples = options.times === undefined && options.every === undefined ? 1 : length;
  checkSize('rows', runCount(plan) * samples, SWEEP_LIMITS.rows, 'Report fewer times, or split the sweep.');
}

/** The first point is checked already, and a stored run vouches for its own. */
function checkPoints(plan: Plan, outcomes: (Outcome | undefined)[]): void {
  for (const [index, point] of plan.points.entries()) {
    if (index === 0 || outcomes[index]) continue;
    try {
      checkRun(plan, index);
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`At ${describePoint(point, plan.model)}: ${error.message}`)
        : error;
    }
  }
}

function interruption(plan: Plan, ledger: Ledger, cause: unknown): Error {
  const stored = ledger.outcomes.filter((outcome) => outcome && 'run' in outcome).length;
  const resume = ` ${stored} of ${runCount(plan)} runs are stored, and the same sweep goes on from there.`;
  const error = new TripleJumpError(`The sweep was interrupted.${plan.store ? resume : ''}`, { cause });
  return Object.assign(error, { name: 'AbortError' });
}

/** Plans and checks a sweep, takes what the store has, leaves the rest to `execute`, and gathers the results. */
export async function conductSweep(model: ModelSource, options: SweepOptions, execute: Executor): Promise<Sweep> {
  const plan = planSweep(model, options);
  checkWorkOptions(options);
  checkRows(plan);
  // The user's own seed, in place of the one derived from it.
  checkRun(plan, 0, { seed: plan.options.seed });
  const store = plan.store === undefined ? undefined : new Store(plan.store, plan.engine);
  const outcomes = Array.from({ length: runCount(plan) }, (_, index): Outcome | undefined => {
    const run = store?.read(runKey(plan, index));
    return run === undefined ? undefined : { run };
  });
  checkPoints(plan, outcomes);

  const host = sweepHost();
  const signal = AbortSignal.any([options.signal, host?.signal()].filter((given) => given !== undefined));
  const display = host?.progress();
  const ledger = new Ledger(outcomes, (progress) => {
    display?.update(progress);
    options.onProgress?.(progress);
  });
  try {
    ledger.report();
    signal.throwIfAborted();
    if (!outcomes.every(Boolean)) {
      store?.prepare();
      await execute(plan, ledger, signal, options.workers);
    }
  } catch (error) {
    throw error === signal.reason ? interruption(plan, ledger, error) : error;
  } finally {
    display?.close();
  }
  const sweep = assemble(plan, outcomes as Outcome[]);
  noteOrigin(sweep.provenance, model, options.network, options.states, options.schedule);
  return sweep;
}
