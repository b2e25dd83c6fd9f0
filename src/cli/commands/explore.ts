import { resolve } from 'node:path';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { explorer } from '../../explorer/explorer.js';
import type { SliderRange } from '../../explorer/sliders.js';
import { writeExplorerPage } from '../../publish/explorer-page.js';
import { type Arguments, type Command, oneForEachName, parseAssignment, parseNumbers } from '../arguments/command.js';
import { defined, methodOptions, MODEL_FLAGS, TIME_FLAGS, timeOptions } from '../arguments/model-options.js';
import { variedName } from '../arguments/names.js';

function sliders(args: Arguments): Record<string, SliderRange> | undefined {
  if (!args.has('slider')) return undefined;
  const ranges = args.list('slider').map((text): [string, SliderRange] => {
    const [name, range] = parseAssignment('slider', text);
    if (!/^[^:]+(:[^:]+){1,2}$/.test(range)) {
      throw new InputError(`--slider is ${quote(text)}, but must have the form NAME=FROM:TO or NAME=FROM:TO:STEP.`);
    }
    const [from, to, step] = parseNumbers(`A value in --slider ${name}`, range, ':');
    return [variedName(name), { from, to, step }];
  });
  return Object.fromEntries(oneForEachName('slider', ranges));
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    out: { value: 'FILE.html', help: 'the page to write' },
    slider: {
      value: 'NAME=FROM:TO[:STEP]',
      repeatable: true,
      help: 'a parameter, or mean-degree (default: all of them)',
    },
    quantity: { value: 'NAME', repeatable: true, help: 'what to plot, such as nodes.I or links.S-I' },
    'drawn-nodes': { value: 'N', help: 'the size of the network that is drawn (default 200)' },
    json: { help: 'print the path as JSON' },
    ...TIME_FLAGS,
    ...MODEL_FLAGS,
    method: { value: 'NAME', help: 'the equations (default ode, or pair from three states on); simulation for none' },
  },
  async run(args) {
    const out = args.required('out');
    if (!/\.html?$/i.test(out)) throw new InputError(`--out is ${quote(out)}, but must end in .html.`);
    const own = defined({
      sliders: sliders(args),
      quantities: args.has('quantity') ? args.list('quantity') : undefined,
    });
    const options = { ...methodOptions(args), ...timeOptions(args), ...args.numbers('drawn-nodes'), ...own };
    const page = resolve(out);
    const figure = explorer(args.operands[0], options);
    await writeExplorerPage(page, figure);
    console.log(args.has('json') ? JSON.stringify({ page }) : page);
  },
};
