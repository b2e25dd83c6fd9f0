import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import type { RunOptions, ScheduleStep } from '../../problem/options.js';
import { parseAssignments, parseFraction, parseNumber, type Arguments, type Flag } from './command.js';

export const SCHEDULE_FLAGS: Record<string, Flag> = {
  at: { value: 'T:NAME=VALUE', repeatable: true, help: 'give a parameter a new value from that time on' },
  move: { value: 'T:FROM:TO:SHARE', repeatable: true, help: 'at that time, move a share of one state to another' },
  schedule: { value: 'FILE', help: 'such steps from a JSON file or a table' },
};

function fieldsOf(flag: string, text: string, form: RegExp, example: string): [t: number, ...rest: string[]] {
  const [, t, ...rest] = form.exec(text) ?? [];
  if (t !== undefined) return [parseNumber(`The time in --${flag} ${text}`, t), ...rest];
  throw new InputError(
    `--${flag} is ${quote(text)}, but must have the form ${SCHEDULE_FLAGS[flag].value}, as in ${example}.`,
  );
}

function parameterStep(text: string): ScheduleStep {
  const [t, values] = fieldsOf('at', text, /^([^:=]+):(.+=.*)$/, '10:infection=0.2');
  return { t, parameters: parseAssignments('at', [values]) };
}

function moveStep(text: string): ScheduleStep {
  const [t, from, to, share] = fieldsOf('move', text, /^([^:]+):([^:]+):([^:]+):([^:]+)$/, '30:S:R:40%');
  return { t, move: { from, to, share: parseFraction(`The share in --move ${text}`, share) } };
}

/** Messages count the steps of --at first, and then those of --move. */
export function scheduleOption(args: Arguments): RunOptions['schedule'] {
  const steps = [...args.list('at').map(parameterStep), ...args.list('move').map(moveStep)];
  if (args.has('schedule') && steps.length > 0) {
    throw new InputError('Give the steps in one --schedule file, or else with --at and --move.');
  }
  return steps.length > 0 ? steps : args.text('schedule');
}
