import type { Progress } from '../problem/progress.js';
import type { SweepProgress } from './types.js';

/** A sweep counts its runs. A single calculation counts per cent, and its display goes when it ends. */
export type AnyProgress = Progress | SweepProgress;

export interface ProgressDisplay {
  update(progress: AnyProgress): void;
  close(): void;
}

export function isSweep(progress: AnyProgress): progress is SweepProgress {
  return 'cached' in progress;
}

function formatDuration(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  return minutes < 90 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** `outOf` stands between the runs that are done and their total. */
export function describeProgress(progress: AnyProgress, outOf = '/'): string {
  const { done, total, cached, failed, secondsLeft } = { cached: 0, failed: 0, ...progress };
  const { t, unknowns, workShare } = progress as Progress;
  const parts = [
    isSweep(progress) ? `${done}${outOf}${total} runs` : `${Math.floor((100 * done) / total)}%`,
    cached > 0 && `${cached} from the store`,
    failed > 0 && `${failed} failed`,
    done < total && secondsLeft !== undefined && `about ${formatDuration(secondsLeft)} left`,
    t !== undefined && `t = ${Number(t.toPrecision(3))}`,
    unknowns !== undefined && `${unknowns} unknowns`,
    workShare !== undefined && `${Math.floor(100 * workShare)}% of the budget`,
  ];
  return parts.filter(Boolean).join(', ');
}

export function drawBar({ done, total }: AnyProgress, width: number, [full, empty]: string): string {
  return full.repeat(Math.floor((width * done) / total)).padEnd(width, empty);
}

export interface TextOutput {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

/** A bar that redraws itself on a terminal. A log file gets a line after ten seconds, and then ever fewer. */
export function textProgress(output: TextOutput): ProgressDisplay & { note(text: string): void } {
  const clearLine = output.isTTY ? '\r\x1b[K' : '';
  const began = performance.now();
  const interval = (): number => (output.isTTY ? 100 : Math.max(10_000, (shownAt - began) / 4));
  let latest: AnyProgress | undefined;
  let shown: string | undefined;
  let shownAt = -Infinity;

  function show(progress: AnyProgress): void {
    const text = describeProgress(progress);
    if (text === shown) return;
    [shown, shownAt] = [text, performance.now()];
    const bar = drawBar(progress, 'workShare' in progress ? 10 : 24, '#-');
    // A line that wraps could not be drawn over.
    output.write(output.isTTY ? clearLine + `[${bar}] ${text}`.slice(0, (output.columns || 80) - 1) : `${text}\n`);
  }

  return {
    update(progress) {
      latest = progress;
      if (performance.now() - shownAt >= interval()) show(progress);
    },
    note(text) {
      output.write(`${clearLine}${text}\n`);
      if (output.isTTY) shown = undefined;
    },
    close() {
      if (!latest) return;
      if (isSweep(latest)) show(latest);
      if (output.isTTY) output.write(isSweep(latest) ? '\n' : clearLine);
    },
  };
}
