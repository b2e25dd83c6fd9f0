import { loadModel } from '../../files/inputs.js';
import { BUILT_IN_MODELS } from '../../model/built-in/index.js';
import { listRules } from '../../model/format/words.js';
import { defaultShares } from '../../model/format/shares.js';
import type { Model, Parameters } from '../../model/format/types.js';
import type { Command } from '../arguments/command.js';
import { formatTable } from '../printing/table.js';

const assignments = (values: Parameters): string =>
  Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');

function describeAll(): string {
  const rows = BUILT_IN_MODELS.map(({ name, description }) => [name, description!]);
  return `${formatTable(rows)}\n\ntriple-jump models NAME gives a model's rules and source, and with --json its file.`;
}

function describeOne(model: Model): string {
  const shares = defaultShares(model);
  const facts = [
    ['Model', model.name],
    ['About', model.description],
    ['Source', model.source],
    ['States', model.states.join(', ')],
    ['Parameters', assignments(model.parameters)],
    ['Start', shares ? assignments(shares) : 'equal shares'],
  ].filter((fact): fact is string[] => Boolean(fact[1]));
  return [formatTable(facts), '', ...listRules(model)].join('\n');
}

export const command: Command = {
  operands: '[MODEL]',
  flags: { json: { help: 'print the definitions as JSON; for one model, that is a model file' } },
  run(args) {
    const model = args.operands.length > 0 ? loadModel(args.operands[0]) : undefined;
    if (args.has('json')) console.log(JSON.stringify(model ?? BUILT_IN_MODELS, undefined, 2));
    else console.log(model ? describeOne(model) : describeAll());
  },
};
