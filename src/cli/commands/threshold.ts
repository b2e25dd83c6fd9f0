import { threshold } from '../../files/api.js';
import type { Estimate, Threshold } from '../../problem/results.js';
import type { Command } from '../arguments/command.js';
import { defined, INTERVAL_FLAGS, intervalOptions, methodOptions, MODEL_FLAGS } from '../arguments/model-options.js';
import { JSON_FLAG, printResult, withError } from '../printing/results.js';

function describe(vary: string, result: Threshold): string {
  const { kind, invader, others = [], fold } = result;
  const at = ({ value, uncertainty }: Estimate): string => `${vary} = ${withError(value, uncertainty)}`;
  const meaning =
    invader !== undefined
      ? `the growth rate of ${invader} is 0`
      : kind === 'invasion'
        ? 'a trace of activity can first spread'
        : 'activity stops persisting';
  const lines = [result, ...others].map((each) => `${at(each)}, where ${meaning}`);
  return [...lines, ...(fold ? [`${at(fold)}, where the active state folds`] : [])].join('\n');
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    ...INTERVAL_FLAGS,
    invader: { value: 'STATE', help: 'find where this state can first spread, in place of where activity ends' },
    until: {
      value: 'T',
      help: "simulation: the length of each trial, or with --invader the end of the others' settling",
    },
    ...JSON_FLAG,
    ...MODEL_FLAGS,
  },
  run(args) {
    const interval = intervalOptions(args);
    const options = { ...methodOptions(args), ...interval, ...args.numbers('until'), invader: args.text('invader') };
    const result = threshold(args.operands[0], defined(options));
    printResult(args, result, () => describe(interval.vary, result));
  },
};
