import { executeFiles } from '../../notebook/runner/execute-files.js';
import { oneForEachName, parseAssignment, type Command } from '../arguments/command.js';

export const command: Command = {
  operands: 'NOTEBOOK...',
  flags: {
    out: { value: 'DIR', help: 'Write the executed notebooks here, and leave the originals as they are' },
    set: { value: 'NAME=VALUE', repeatable: true, help: 'Replace a variable of the cell tagged "parameters"' },
    timeout: { value: 'SECONDS', help: 'Fail if one cell takes longer' },
    json: { help: 'Print the paths that were written as JSON' },
  },
  async run(args) {
    const assignments = args.list('set').map((text) => parseAssignment('set', text));
    const notebooks = await executeFiles(args.operands, {
      out: args.text('out'),
      parameters: new Map(oneForEachName('set', assignments)),
      timeout: args.number('timeout'),
    });
    console.log(args.has('json') ? JSON.stringify({ notebooks }) : notebooks.join('\n'));
  },
};
