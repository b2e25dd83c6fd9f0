import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, TripleJumpError } from '../../errors.js';
import { checkNotInput } from '../../files/text/overwrite.js';
import { option } from '../../spelling.js';
import { checkLanguage, executeNotebook } from './execute.js';
import { readNotebook, writeNotebook } from '../../ipynb/format.js';
import { injectParameters } from './parameters.js';
import { TerminalProgress } from './terminal-progress.js';

export interface ExecuteFilesOptions {
  /** The folder for the executed copies. Without it, each notebook is replaced. */
  out?: string;
  /** Values for the variables of the cell tagged `parameters`, as they were typed. */
  parameters?: ReadonlyMap<string, string>;
  timeout?: number;
  /** How many notebooks run at once. Default 1, so that a notebook can read what an earlier one wrote. */
  concurrency?: number;
}

function checkTargets(paths: readonly string[], targets: string[], out?: string): void {
  if (out !== undefined && (out === '' || statSync(out, { throwIfNoEntry: false })?.isDirectory() === false)) {
    throw new InputError(`The output folder is "${out}", but must be a folder or a name that is not taken.`);
  }
  if (out !== undefined)
    checkNotInput(targets, paths, `Choose another folder, or leave out ${option('out')} to execute in place.`);
  const resolved = targets.map((target) => resolve(target));
  const clash = resolved.findIndex((target, index) => resolved.indexOf(target) < index);
  if (clash < 0) return;
  const first = paths[resolved.indexOf(resolved[clash])];
  throw new InputError(`${first} and ${paths[clash]} would both be written to ${targets[clash]}.`);
}

/** Executes notebook files, with progress on standard error, and returns the paths that it wrote. Stops at a failure. */
export async function executeFiles(paths: readonly string[], options: ExecuteFilesOptions = {}): Promise<string[]> {
  const { out, parameters = new Map(), timeout, concurrency = 1 } = options;
  const targets = paths.map((path) => (out === undefined ? path : join(out, basename(path))));
  checkTargets(paths, targets, out);
  const queue = paths.map((path, index) => {
    const notebook = readNotebook(path);
    checkLanguage(notebook, path);
    const prepared = injectParameters(notebook, parameters, { name: path, warn: console.error });
    return { path, target: targets[index], notebook: prepared, bytes: readFileSync(path) };
  });

  const progress = new TerminalProgress();
  const stop = new AbortController();
  const work = async (): Promise<void> => {
    for (let job; !stop.signal.aborted && (job = queue.shift());) {
      const { path, target, notebook, bytes } = job;
      const onProgress = (done: number, total: number): void => progress.update(path, done, total);
      const settings = { cwd: dirname(path), name: path, timeout, onProgress, signal: stop.signal };
      const executed = await executeNotebook(notebook, settings);
      if (out === undefined && !readFileSync(path).equals(bytes)) {
        throw new TripleJumpError(`${path} was changed while it ran, so it is left as it is. Execute it again.`);
      }
      writeNotebook(target, executed);
      progress.finish(path);
    }
  };
  await Promise.all(Array.from({ length: concurrency }, () => work().catch((error) => stop.abort(error))));
  progress.clear();
  stop.signal.throwIfAborted();
  return targets;
}
