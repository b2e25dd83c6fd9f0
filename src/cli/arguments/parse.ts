import { parseArgs } from 'node:util';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { Arguments, type Command } from './command.js';
import { likelyMeant } from './names.js';

export function parseCommandLine(name: string, command: Command, argv: string[]): Arguments {
  const options = Object.fromEntries(
    Object.entries(command.flags).map(([flag, { value }]) => [flag, { type: value ? 'string' : 'boolean' } as const]),
  );
  // Strict parsing would take the -1 of "--mean-degree -1" for a flag, and hide the message about its range.
  const { tokens, positionals } = parseArgs({ args: argv, options, strict: false, tokens: true });
  const values = new Map<string, string[]>();
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    if (!Object.hasOwn(command.flags, token.name)) {
      throw unknownFlag(name, command, argv[token.index].split('=')[0]);
    }
    const { value, repeatable } = command.flags[token.name];
    if (value && (token.value === undefined || (!token.inlineValue && token.value.startsWith('--')))) {
      throw new InputError(`${token.rawName} needs a value: ${token.rawName} ${value}.`);
    }
    if (!value && token.value !== undefined) throw new InputError(`${token.rawName} takes no value.`);
    const earlier = values.get(token.name) ?? [];
    if (value && !repeatable && earlier.length > 0 && earlier[0] !== token.value) {
      throw new InputError(
        `${token.rawName} takes one value, but was given ${quote(earlier[0])} and ${quote(token.value)}.`,
      );
    }
    values.set(token.name, [...earlier, token.value ?? '']);
  }
  checkOperands(name, command.operands, positionals);
  return new Arguments(positionals, values);
}

function unknownFlag(name: string, { flags }: Command, typed: string): InputError {
  const known = [...Object.keys(flags), 'help'];
  const meant = likelyMeant(typed.replace(/^-+/, ''), known);
  const hint = meant ? `Did you mean --${meant}?` : `It takes: --${known.join(', --')}.`;
  return new InputError(`${name} has no option ${typed}. ${hint}`);
}

function checkOperands(name: string, pattern: string, given: string[]): void {
  const words = pattern.split(' ').filter(Boolean);
  const needed = words.filter((word) => !word.startsWith('['));
  const usage = `Usage: triple-jump ${name} ${pattern}`.trim();
  if (given.length < needed.length) throw new InputError(`${needed[given.length]} is missing. ${usage}`);
  if (given.length > words.length && !pattern.includes('...')) {
    throw new InputError(`Unexpected argument ${quote(given[words.length])}. ${usage}`);
  }
}
