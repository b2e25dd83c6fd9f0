import type { Equations } from '../../equations/derivation.js';
import { InputError } from '../../errors.js';
import { hop } from '../../files/api.js';
import { step, type GeneratingEquations, type MomentEquations } from '../../methods/stages.js';
import { listRules } from '../../model/format/words.js';
import type { Command } from '../arguments/command.js';
import { JSON_FLAG } from '../printing/results.js';

const NO_LINKED_PDES = 'The linked closure has no PDEs, because its means differ from class to class.';
const LINKED_LEGEND =
  'E counts links by the states and the other neighbours of their two ends, and H is what happens at the first end. Marked indices and sums belong to the second.';

/** The PDEs, or the reason why there are none. */
function tryStep(moments: MomentEquations): GeneratingEquations | InputError {
  try {
    return step(moments);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    latex: { help: "write LaTeX, for the package amsmath, with the model's symbols" },
    collected: { help: 'gather like terms' },
    scalar: { help: 'write the PDEs as one, with the state as one more index' },
    reduced: { help: "the paper's reduced voter model" },
    linked: { help: 'write the linked closure, which has no PDEs' },
    ...JSON_FLAG,
  },
  run(args) {
    const moments = hop(args.operands[0], { reduced: args.has('reduced') });
    const isLinked = args.has('linked');
    if (isLinked && (args.has('reduced') || args.has('scalar')))
      throw new InputError('The linked closure has no reduced or scalar form. Leave out --linked, or the other flag.');
    const isLatex = args.has('latex');
    const write = (stage: Equations<unknown>): string => {
      const equations = args.has('collected') ? stage.collected() : stage;
      return isLatex ? `\\[\n${equations.toLatex()}\n\\]` : equations.toString();
    };
    const stepped = isLinked
      ? new InputError(NO_LINKED_PDES)
      : args.has('scalar')
        ? step(moments).scalar()
        : tryStep(moments);
    const odes = write(isLinked ? hop(moments.model, { closure: 'linked' }) : moments);
    const [pdes, reason] = stepped instanceof InputError ? [null, stepped.message] : [write(stepped), undefined];
    const { states, symbols = {} } = moments.model;
    const rules = listRules(moments.model);
    if (args.has('json')) return console.log(JSON.stringify({ rules, odes, pdes, reason }));

    const remark = (text: string): string => `${isLatex ? '%' : '#'} ${text.replace(/\p{Cc}/gu, ' ')}`;
    const order = `Indices and variables count the neighbours in the states ${states.join(', ')}, in that order.`;
    const legend = Object.entries(isLatex ? symbols : {}).flatMap(([name, tex]) =>
      name === tex ? [] : `${tex} is ${name}`,
    );
    const sections = [
      [...rules, order, ...(isLinked ? [LINKED_LEGEND] : []), ...legend].map(remark).join('\n'),
      remark('Hop: the ODEs'),
      odes,
      remark('Step: the PDEs'),
      pdes ?? remark(reason!),
    ];
    console.log(sections.join('\n\n'));
  },
};
