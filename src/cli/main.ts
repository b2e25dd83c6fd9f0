#!/usr/bin/env node
import { checkChoice, quote } from '../checks.js';
import { ConvergenceError, InputError, TripleJumpError } from '../errors.js';
import { packageVersion } from '../package.js';
import { lendProgressView } from '../problem/progress.js';
import { setSpelling } from '../spelling.js';
import { textProgress } from '../sweep/progress.js';
import type { Command } from './arguments/command.js';
import { flagOf, likelyMeant } from './arguments/names.js';
import { parseCommandLine } from './arguments/parse.js';
import { COMMANDS } from './commands.js';
import { guardStreams } from './printing/streams.js';
import { formatTable } from './printing/table.js';

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => [`  ${name}`, summary]);
  return `Usage: triple-jump COMMAND [OPTIONS]\n\n${formatTable(rows)}\n\ntriple-jump COMMAND --help lists its options.`;
}

function help(name: string, { operands, flags }: Command): string {
  const rows = Object.entries(flags).map(([flag, { value = '', repeatable, help }]) => [
    `  --${flag} ${value}`,
    repeatable ? `${help} (repeatable)` : help,
  ]);
  return `Usage: triple-jump ${name} ${operands}\n\n${COMMANDS[name].summary}\n\n${formatTable(rows)}`.trimEnd();
}

async function main([name, ...argv]: string[]): Promise<void> {
  if (name === undefined || ['--help', '-h', 'help'].includes(name)) return console.log(overview());
  if (name === '--version') return console.log(packageVersion());
  const names = Object.keys(COMMANDS);
  const meant = names.includes(name) ? undefined : likelyMeant(name, names);
  if (meant) throw new InputError(`There is no command ${quote(name)}. Did you mean ${meant}?`);
  // Some messages are put together while the command loads, before its flags are known.
  setSpelling((option) => `--${flagOf(option)}`);
  const { command } = await COMMANDS[checkChoice('The command', name, names)].load();
  setSpelling((option) => (Object.hasOwn(command.flags, flagOf(option)) ? `--${flagOf(option)}` : option));
  if (argv.includes('--help') || argv.includes('-h')) return console.log(help(name, command));
  const args = parseCommandLine(name, command, argv);
  try {
    await command.run(args);
  } catch (error) {
    if (error instanceof ConvergenceError && error.partial) {
      const { printPartial } = await import('./printing/results.js');
      printPartial(args, error.partial);
    }
    throw error;
  }
}

guardStreams();
lendProgressView(() => textProgress(process.stderr));
main(process.argv.slice(2)).catch((error: unknown) => {
  const expected = error instanceof TripleJumpError || (error instanceof Error && 'syscall' in error);
  console.error(expected ? `triple-jump: ${error.message}` : error);
  process.exitCode ||= 1;
});
