import { InputError } from '../../errors.js';
import { run } from '../../files/api.js';
import { loadModel } from '../../files/inputs.js';
import { isExtinct } from '../../model/compile/extinction.js';
import type { Command } from '../arguments/command.js';
import {
  defined,
  methodOptions,
  MODEL_FLAGS,
  START_TIME_FLAG,
  TIME_FLAGS,
  timeOptions,
} from '../arguments/model-options.js';
import { JSON_FLAG, observableTable, printResult } from '../printing/results.js';

export const command: Command = {
  operands: 'MODEL',
  flags: {
    ...TIME_FLAGS,
    ...START_TIME_FLAG,
    events: { value: 'FILE.csv', help: 'simulation: write each event to this file' },
    ...JSON_FLAG,
    ...MODEL_FLAGS,
  },
  run(args) {
    if (!args.has('times') && !args.has('until'))
      throw new InputError('Say how long to run: give --until T or --times T1,T2.');
    const options = { ...methodOptions(args), ...timeOptions(args), ...defined({ events: args.text('events') }) };
    const model = loadModel(args.operands[0]);
    const course = run(model, options);
    const { t, nodes } = course.series.at(-1)!;
    const { parameters, schedule = [] } = course.provenance;
    const final = schedule.reduce((held, step) => (step.t <= t ? { ...held, ...step.parameters } : held), parameters);
    const extinct = isExtinct(model, final, nodes);
    printResult(args, course, () => observableTable('t', course.series), extinct);
  },
};
