import type { SteadyState } from '../../problem/results.js';
import { steady } from '../../files/api.js';
import { loadModel } from '../../files/inputs.js';
import { isExtinct } from '../../model/compile/extinction.js';
import type { Command } from '../arguments/command.js';
import { methodOptions, MODEL_FLAGS } from '../arguments/model-options.js';
import { formatNumber, JSON_FLAG, observableCells, ONE_REPLICA, printResult, withError } from '../printing/results.js';
import { formatTable } from '../printing/table.js';

function describeState({ absorbing, stable, leading, undetermined }: SteadyState, extinct: boolean): string {
  const kind = absorbing ? (extinct ? 'absorbing, extinct' : 'absorbing') : 'active';
  if (undetermined) return `${kind}, stability unknown`;
  if (!leading || (absorbing && stable)) return kind;
  const turning = leading.im === 0 ? '' : ` ± ${formatNumber(leading.im, 4)}i`;
  return `${kind}, ${stable ? 'stable' : 'unstable'} (leading eigenvalue ${formatNumber(leading.re, 4)}${turning})`;
}

export const command: Command = {
  operands: 'MODEL',
  flags: {
    until: { value: 'T', help: 'simulation: the end of the averaging' },
    'burn-in': { value: 'T', help: 'simulation: its beginning (default half of --until)' },
    ...JSON_FLAG,
    ...MODEL_FLAGS,
  },
  run(args) {
    const options = { ...methodOptions(args), ...args.numbers('until', 'burn-in') };
    const model = loadModel(args.operands[0]);
    const state = steady(model, options);
    const extinct = isExtinct(model, state.provenance.parameters, state.nodes);
    const { driftFreeGamma, driftFreeGammaError } = state;
    const rough = state.stats.replicas === 1 ? ONE_REPLICA : undefined;
    const corrected =
      driftFreeGamma === undefined
        ? []
        : [['drift-free gamma', withError(driftFreeGamma, driftFreeGammaError, rough?.digits)]];
    const rows = [
      ['state', describeState(state, extinct)],
      ...observableCells(state, true, rough?.digits),
      ...corrected,
    ];
    printResult(args, state, () => formatTable(rows) + (rough ? `\n\n${rough.note}` : ''), extinct);
  },
};
