import { checkNumber, quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { METHODS } from '../../problem/options.js';
import type { Degrees, Interval, Method, MethodOptions, RunOptions } from '../../problem/options.js';
import { anyCase, parseAssignments, parseFraction, parseNumber, parseNumbers } from './command.js';
import type { Arguments, Flag } from './command.js';
import { variedName } from './names.js';
import { NETWORK_FLAGS, networkSetup } from './network-options.js';
import { SCHEDULE_FLAGS, scheduleOption } from './schedule-options.js';

const DEGREE_FORMS = 'poisson, regular, power-law:EXPONENT:MIN:MAX, or the list P(0),P(1),...';

export const MODEL_FLAGS: Record<string, Flag> = {
  method: { value: 'NAME', help: `${METHODS.join(', ')} (default ode)` },
  set: { value: 'NAME=VALUE', repeatable: true, help: 'a parameter of the model' },
  'mean-degree': { value: 'K', help: 'the mean degree of the start (default 4)' },
  degrees: { value: 'KIND', help: DEGREE_FORMS },
  shares: {
    value: 'A=0.3,B=0.7',
    repeatable: true,
    help: "the shares at the start (default: the model's, or equal); the first state left out takes the rest",
  },
  nodes: { value: 'N', help: 'simulation: the size of the network' },
  seed: { value: 'S', help: 'simulation: a number or text (default 1)' },
  replicas: { value: 'R', help: 'simulation: independent runs, which give standard errors' },
  'first-replica': { value: 'R', help: 'simulation: the number of the first replica (default 0)' },
  order: { value: 'N', help: 'taylor: the order (default: raised until the answer settles)' },
  'max-degree': { value: 'K', help: 'ode and linked: the cut-off (default: raised as needed)' },
  tolerance: { value: 'ERROR', help: 'the error that an automatic order or cut-off aims for' },
  'max-work': {
    value: 'SECONDS',
    help: 'equations: the budget of work (default 400, and 4000 for a threshold or a branch)',
  },
  reduced: { help: "solve the paper's reduced voter model" },
  workers: { value: 'W', help: 'the most threads to use; sweep alone uses more than one' },
  ...NETWORK_FLAGS,
};

export const TIME_FLAGS: Record<string, Flag> = {
  times: { value: 'T1,T2', help: 'the times to report' },
  until: { value: 'T', help: 'the last time, in place of --times' },
  every: { value: 'DT', help: 'with --until: the time between reports' },
  ...SCHEDULE_FLAGS,
};

export const START_TIME_FLAG: Record<string, Flag> = {
  'start-time': { value: 'T', help: 'the time at the start, to go on from a saved network (default 0)' },
};

export const INTERVAL_FLAGS: Record<string, Flag> = {
  vary: { value: 'NAME', help: 'a parameter of the model, or mean-degree' },
  from: { value: 'A', help: 'where the interval begins' },
  to: { value: 'B', help: 'where it ends' },
};

/** The library refuses options that it does not know, even as undefined. */
export function defined<Options extends object>(options: Options): Options {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined)) as Options;
}

function assignments(args: Arguments, flag: string): Record<string, number> | undefined {
  return args.has(flag) ? parseAssignments(flag, args.list(flag)) : undefined;
}

function degrees(text: string | undefined): Degrees | undefined {
  if (text === undefined || text === 'poisson' || text === 'regular') return text;
  if (/^[\d.]/.test(text)) return { probabilities: parseNumbers('A probability in --degrees', text) };
  const [, fields] = /^power-law:([^:]+:[^:]+:[^:]+)$/.exec(text) ?? [];
  if (!fields) throw new InputError(`--degrees is ${quote(text)}, but must be one of: ${DEGREE_FORMS}`);
  const [exponent, min, max] = parseNumbers('A field of --degrees', fields, ':');
  return { exponent, min, max };
}

export function methodOptions(args: Arguments): MethodOptions {
  if (args.has('workers')) checkNumber('--workers', args.number('workers'), { min: 1, integer: true });
  const seed = args.text('seed');
  return defined({
    method: anyCase(args.text('method'), METHODS) as Method | undefined,
    parameters: assignments(args, 'set'),
    ...args.numbers('mean-degree'),
    degrees: degrees(anyCase(args.text('degrees'), ['poisson', 'regular'])),
    shares: assignments(args, 'shares'),
    nodes: args.number('nodes'),
    seed: seed !== undefined && String(Number(seed)) === seed ? Number(seed) : seed,
    ...args.numbers('replicas', 'first-replica', 'order', 'max-degree', 'tolerance', 'max-work'),
    reduced: args.has('reduced') || undefined,
    ...networkSetup(args),
  });
}

export function timeOptions(args: Arguments): Pick<RunOptions, 'times' | 'until' | 'every' | 'startTime' | 'schedule'> {
  const times = args.has('times')
    ? parseNumbers('A time in --times', args.required('times'), ',', parseNumber)
    : undefined;
  return defined({ times, ...args.numbers('until', 'every', 'start-time'), schedule: scheduleOption(args) });
}

export function intervalOptions(args: Arguments): Interval {
  const vary = args.required('vary');
  const [from, to] = ['from', 'to'].map((flag) => parseFraction(`--${flag}`, args.required(flag)));
  return { vary: variedName(vary), from, to };
}
