import { branch } from '../../files/api.js';
import type { Branch, BranchPoint, SpecialPoint } from '../../problem/results.js';
import type { Command } from '../arguments/command.js';
import { INTERVAL_FLAGS, intervalOptions, methodOptions, MODEL_FLAGS } from '../arguments/model-options.js';
import { formatNumber, JSON_FLAG, observableTable, printResult } from '../printing/results.js';

function describeState({ absorbing, undetermined, stable }: BranchPoint): string {
  return `${absorbing ? 'absorbing' : 'active'}, ${undetermined ? 'stability unknown' : stable ? 'stable' : 'unstable'}`;
}

function describe({ vary, points, folds, thresholds, oscillations, crossings = [], residents }: Branch): string {
  const table = observableTable(vary, points, points.map(describeState));
  const place = ({ value, nodes, uncertainty }: SpecialPoint): string =>
    `${vary} = ${formatNumber(value)}${uncertainty ? ` ± ${formatNumber(uncertainty, 1)}` : ''} (${Object.entries(nodes)
      .map(([state, share]) => `${state} = ${formatNumber(share, 4)}`)
      .join(', ')})`;
  const special = [
    ...folds.map((point) => `Fold at ${place(point)}`),
    ...crossings.map((point) => `Another branch crosses at ${place(point)}`),
    ...thresholds.map((point) => `Threshold${point.invader ? ` of ${point.invader}` : ''} at ${place(point)}`),
    ...(residents?.thresholds ?? []).map(
      (point) => `Threshold for a small seed in the start's own network at ${place(point)}`,
    ),
    ...oscillations.map(
      (point) => `Onset of oscillations at ${place(point)}, angular frequency ${formatNumber(point.frequency, 4)}`,
    ),
  ];
  return `${table}\n\n${special.join('\n') || 'No fold, threshold or onset of oscillations in this interval.'}`;
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    ...INTERVAL_FLAGS,
    points: { value: 'N', help: 'about how many points to report' },
    ...JSON_FLAG,
    ...MODEL_FLAGS,
  },
  run(args) {
    const options = { ...methodOptions(args), ...intervalOptions(args), ...args.numbers('points') };
    const result = branch(args.operands[0], options);
    printResult(args, result, () => describe(result));
  },
};
