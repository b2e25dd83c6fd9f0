import { isDeepStrictEqual } from 'node:util';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { optionOf } from './names.js';

/** The flags whose values are whole and may well be in the thousands. */
export const COUNTS = ['nodes', 'replicas', 'first-replica', 'points', 'tasks'];

export interface Flag {
  /** The placeholder shown in the help. A flag without one is a switch. */
  value?: string;
  repeatable?: boolean;
  help: string;
}

/** A parsed command line. Each getter gives undefined for a flag that is absent. */
export class Arguments {
  constructor(
    readonly operands: string[],
    private readonly values: Map<string, string[]>,
  ) {}

  has(flag: string): boolean {
    return this.values.has(flag);
  }

  text(flag: string): string | undefined {
    return this.list(flag).at(-1);
  }

  list(flag: string): string[] {
    return this.values.get(flag) ?? [];
  }

  number(flag: string): number | undefined {
    const text = this.text(flag);
    if (text === undefined) return undefined;
    if (COUNTS.includes(flag)) warnOfThousands(`--${flag}`, text);
    return parseNumber(`--${flag}`, text);
  }

  /** The numbers of those flags that are present, under the names of their options: `--burn-in` as `burnIn`. */
  numbers(...flags: string[]): Record<string, number> {
    return Object.fromEntries(
      flags.filter((flag) => this.has(flag)).map((flag) => [optionOf(flag), this.number(flag)!]),
    );
  }

  required(flag: string): string {
    const text = this.text(flag);
    if (text === undefined) throw new InputError(`--${flag} is missing. See --help.`);
    return text;
  }
}

export interface Command {
  /** The operands, as in "MODEL" or "NOTEBOOK...". Their number is checked against it. */
  operands: string;
  flags: Record<string, Flag>;
  run(args: Arguments): void | Promise<void>;
}

/** Lets NaN and Infinity through, because the check that follows knows the valid range and can name it. */
export function parseNumber(name: string, text: string): number {
  if (/^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|NaN|Infinity)$/i.test(text.trim())) return Number(text);
  throw new InputError(`${name} is ${quote(text)}, but must be a number, such as 0.5 or 1e5.`);
}

/** A number or a percentage. Moving the exponent makes 7% the very 0.07 that could have been typed. */
export function parseFraction(name: string, text: string): number {
  const [, digits, exponent = 0] = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))? ?%$/i.exec(text.trim()) ?? [];
  return digits === undefined ? parseNumber(name, text) : Number(`${digits}e${Number(exponent) - 2}`);
}

export function parseNumbers(name: string, text: string, separator = ',', parse = parseFraction): number[] {
  return text.split(separator).map((item) => parse(name, item));
}

/** In much of the world, 10.000 is ten thousand. */
export function warnOfThousands(name: string, text: string): void {
  if (!/^[1-9]\d{0,2}\.000$/.test(text.trim())) return;
  const meant = text.replace('.', '');
  console.error(`Warning: ${name} ${text} is read as ${Number(text)}. If you mean ${meant}, leave out the dot.`);
}

/** The choice in any letter case. Other text is left for the check that follows. */
export function anyCase(text: string | undefined, choices: readonly string[]): string | undefined {
  return choices.find((choice) => choice === text?.toLowerCase()) ?? text;
}

/** Splits "name=value" at the first equals sign. */
export function parseAssignment(flag: string, text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InputError(`--${flag} is ${quote(text)}, but must have the form NAME=VALUE.`);
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

/** The pairs as they are, unless a name has two values, of which one would be lost. */
export function oneForEachName<Value>(flag: string, pairs: [string, Value][]): [string, Value][] {
  const last = new Map(pairs);
  const lost = pairs.find(([name, value]) => !isDeepStrictEqual(value, last.get(name)));
  if (lost) throw new InputError(`--${flag} gives ${quote(lost[0])} two values. Keep one of them.`);
  return pairs;
}

/** Numbers by name, from texts such as "a=1,b=5%". */
export function parseAssignments(flag: string, texts: readonly string[]): Record<string, number> {
  // A comma separates two assignments only after a value, so that a state's name may hold one.
  const items = texts.flatMap((text) => text.split(/(?<==[^,=]*),(?=.*=)/));
  const pairs = items.map((item) => parseAssignment(flag, item));
  const numbers = pairs.map(([name, value]): [string, number] => [name, parseFraction(`--${flag} ${name}`, value)]);
  return Object.fromEntries(oneForEachName(flag, numbers));
}
