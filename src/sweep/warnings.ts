import { clockWarnings } from '../problem/clock.js';
import { poseProblem } from '../problem/problem.js';
import type { Provenance, Result } from '../problem/results.js';
import { condenseWarnings } from '../problem/warnings.js';
import { describePoint } from './grid.js';
import type { Plan } from './plan.js';
import type { Sweep, SweepRun, SweepWarning } from './types.js';

/** What a point's runs cannot say themselves, because it is no part of their keys in the store. */
export function inputWarnings({ model, inputs }: Plan, { parameters, schedule, startTime }: Provenance): string[] {
  const { notes = [], snapshotTime } = inputs;
  if (!snapshotTime) return notes;
  return [...notes, ...clockWarnings(poseProblem(model, { parameters, schedule, startTime }), snapshotTime)];
}

/** The runs must be in order of their points. */
export function gatherWarnings(runs: readonly SweepRun<Result>[]): SweepWarning[] {
  const found = new Map<string, SweepWarning>();
  for (const { at, result } of runs) {
    for (const message of result.stats.warnings ?? []) {
      const warning = found.get(message) ?? { message, points: [], runs: 0 };
      found.set(message, warning);
      if (warning.points.at(-1) !== at) warning.points.push(at);
      warning.runs++;
    }
  }
  return [...found.values()];
}

/** A few lines for people. A sweep that an earlier release saved has no `warnings`. */
export function describeWarnings({ warnings = [], provenance: { definition, vary } }: Sweep): string[] {
  const placed = warnings.map(({ points, ...warning }) => ({
    ...warning,
    places: points.map((at) => describePoint(at, definition)),
  }));
  const pointCount = Object.values(vary).reduce((product, values) => product * values.length, 1);
  return condenseWarnings(placed, pointCount);
}
