import { checkChoice } from '../../checks.js';
import { InputError, TripleJumpError } from '../../errors.js';
import { METHODS } from '../../problem/options.js';
import { conductSweep } from '../../sweep/conduct.js';
import { setSweepHost } from '../../sweep/host.js';
import { checkOutput, writeSweep } from '../../sweep/output.js';
import { runOnPool } from '../../sweep/pool.js';
import { textProgress } from '../../sweep/progress.js';
import { slurmExecutor } from '../../sweep/slurm/executor.js';
import { MEASURES, type SweepOptions } from '../../sweep/types.js';
import { describeWarnings } from '../../sweep/warnings.js';
import { anyCase, type Arguments, type Command } from '../arguments/command.js';
import {
  defined,
  methodOptions,
  MODEL_FLAGS,
  START_TIME_FLAG,
  TIME_FLAGS,
  timeOptions,
} from '../arguments/model-options.js';
import { JSON_FLAG } from '../printing/results.js';
import { searchOption, SLURM_FLAGS, slurmOptions, varyOption } from '../arguments/sweep-flags.js';
import { describeFailures, summaryTable } from '../printing/sweep.js';

function sweepOptions(args: Arguments): SweepOptions {
  const implied = args.has('search') ? 'threshold' : 'run';
  const measure = checkChoice('--measure', anyCase(args.text('measure'), MEASURES) ?? implied, MEASURES);
  if (args.has('store') && args.has('no-store')) throw new InputError('Give --store or --no-store, not both.');
  return defined({
    measure,
    vary: varyOption(args),
    interval: measure === 'threshold' || args.has('search') ? searchOption(args) : undefined,
    ...args.numbers('burn-in', 'workers'),
    store: args.has('no-store') ? false : args.text('store'),
    ...timeOptions(args),
    ...methodOptions(args),
  });
}

/** The first Ctrl-C stops the work in good order, and a later one ends the process at once. */
async function untilInterrupted<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let firstAt: number | undefined;
  const interrupt = (): void => {
    process.exitCode = 130;
    firstAt ??= performance.now();
    // Under npx one Ctrl-C arrives twice: from the terminal, and again from npm.
    if (performance.now() - firstAt > 1000) process.exit();
    controller.abort();
  };
  process.on('SIGINT', interrupt);
  try {
    return await work(controller.signal);
  } finally {
    process.off('SIGINT', interrupt);
  }
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    vary: {
      value: 'NAME=VALUES',
      repeatable: true,
      help: 'FROM:TO:STEP or A,B,C for a parameter, mean-degree, nodes, order or max-degree',
    },
    measure: { value: 'WHAT', help: `${MEASURES.join(', ')} (default run)` },
    search: { value: 'NAME=FROM:TO', help: 'find the threshold in this interval at each point' },
    ...TIME_FLAGS,
    ...START_TIME_FLAG,
    until: { value: 'T', help: 'the last time, and without --every the only one reported' },
    'burn-in': { value: 'T', help: 'a simulated steady state: the time that is discarded' },
    out: { value: 'FILE.csv', help: 'write the table, with FILE.summary.csv and FILE.provenance.json' },
    ...JSON_FLAG,
    store: { value: 'FOLDER', help: 'where finished runs are kept (default .triple-jump/store)' },
    'no-store': { help: 'neither reuse nor keep runs' },
    slurm: { help: 'run as a Slurm job array' },
    ...SLURM_FLAGS,
    ...MODEL_FLAGS,
    method: { ...MODEL_FLAGS.method, help: `${METHODS.join(', ')} (default ode, or simulation with --replicas)` },
    workers: { value: 'W', help: 'threads (default: one for each core; with --slurm, one in each task)' },
  },
  async run(args) {
    const display = textProgress(process.stderr);
    const slurm = slurmOptions(args);
    const execute = slurm ? slurmExecutor(slurm, display.note) : runOnPool;
    const options = sweepOptions(args);
    const out = args.text('out');
    const inputs = Object.entries(command.flags).flatMap(([flag, { value }]) =>
      value === 'FILE' ? args.list(flag) : [],
    );
    if (out !== undefined) checkOutput(out, [...args.operands, ...inputs]);

    const sweep = await untilInterrupted((signal) => {
      setSweepHost({ progress: () => display, signal: () => signal });
      return conductSweep(args.operands[0], options, execute);
    });

    const { varied, measure, method, summary, warnings, failures, provenance, runs } = sweep;
    for (const warning of describeWarnings(sweep)) console.error(`Warning: ${warning}`);
    // A sweep that gave nothing must not replace an earlier table.
    const files = out === undefined || runs.length === 0 ? [] : writeSweep(sweep, out);
    if (args.has('json'))
      console.log(JSON.stringify({ varied, measure, method, summary, warnings, failures, provenance, files }));
    else if (files.length > 0) console.error(`Wrote ${files.join(', ')}`);
    else if (runs.length > 0) console.log(summaryTable(sweep));
    if (failures.length > 0) throw new TripleJumpError(describeFailures(sweep));
  },
};
