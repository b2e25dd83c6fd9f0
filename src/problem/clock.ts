import type { Rates } from '../model/compile/events.js';
import { readsTime } from '../model/rates/expression.js';
import { settings } from '../spelling.js';
import type { Step } from './schedule.js';

/** Where a run from a snapshot may not be the sequel that it seems. */
export function clockWarnings(problem: Rates & { schedule: Step[]; startTime?: number }, snapshotTime = 0): string[] {
  const { schedule, startTime } = problem;
  if (snapshotTime === 0) return [];
  if (startTime === undefined && [problem, ...schedule].some(({ expressions }) => expressions.some(readsTime))) {
    return [
      `The rates read the time, which starts again at 0, though the snapshot is from t = ${snapshotTime}. ` +
        `To go on from there, run with ${settings({ startTime: snapshotTime })}.`,
    ];
  }
  if (startTime === snapshotTime && schedule.some(({ t, move }) => move && t === startTime)) {
    return [
      `The schedule moves nodes at t = ${startTime}, the time of the snapshot. ` +
        'If the run that gave the snapshot had that step too, they are moved twice.',
    ];
  }
  return [];
}
