import { checkChoice } from '../../checks.js';
import { InputError } from '../../errors.js';
import { NETWORK_FORMATS, type ReadNetworkOptions } from '../../files/networks/read-options.js';
import { readNetwork } from '../../files/networks/read.js';
import type { InitialStates, Network } from '../../network/types.js';
import { type Arguments, type Flag, oneForEachName, parseAssignment } from './command.js';

/** The flags that settle what a network file leaves open. */
export const READING_FLAGS: Record<string, Flag> = {
  'network-format': { value: 'FORMAT', help: `${NETWORK_FORMATS.join(', ')} (default: detected)` },
  encoding: { value: 'NAME', help: 'the encoding of the network and state files, such as windows-1250' },
  'min-weight': { value: 'W', help: 'leave out links that weigh less (those of weight 0 always are)' },
  sheet: { value: 'NAME', help: 'workbook: the sheet, by name or by number from 1' },
  delimiter: { value: 'MARK', help: 'table: space, tab, comma, semicolon, pipe or any one character' },
  header: { help: 'table: the first row names the columns' },
  'no-header': { help: 'table: the first row is data' },
  skip: { value: 'LINES', help: 'table: pass over this many lines at the top' },
  comments: { value: 'MARKS', help: 'table: the characters that start a comment, or none (default #%)' },
  columns: { value: 'A,B', help: 'edge or contact list: the columns of the two ends, by name or by number from 1' },
  'weight-column': { value: 'COLUMN', help: 'edge or contact list: the column of the weights, or none' },
  'lone-nodes': { help: 'edge list: a row with one label is a node' },
  window: { value: 'FROM,TO', help: 'contact list: keep the contacts from this time up to that one' },
  'time-column': { value: 'COLUMN', help: 'contact list: the column of the times' },
  diagonal: { help: 'triangular matrix: the diagonal is included' },
  'no-diagonal': { help: 'triangular matrix: the diagonal is left out' },
};

const SOURCE_FLAGS: Record<string, Flag> = {
  states: { value: 'FILE', help: 'the initial states, as a table of node and state' },
  'state-attribute': { value: 'NAME', help: 'take the initial states from this node attribute' },
  'state-nodes': { value: 'STATE=A,B', repeatable: true, help: 'these nodes start in this state' },
};

const TABLE_FLAGS: Record<string, Flag> = {
  'state-columns': { value: 'NODE,STATE', help: 'state table: its two columns, by name or by number from 1' },
  'state-delimiter': { value: 'MARK', help: 'state table: its delimiter' },
  'match-by': { value: 'KEY', help: 'state table: nodes go by label, id or this attribute' },
};

const STATE_FLAGS: Record<string, Flag> = {
  ...SOURCE_FLAGS,
  'other-state': { value: 'STATE', help: 'the state of every node that is given none' },
  'state-value': { value: 'VALUE=STATE', repeatable: true, help: 'what a value in the table or attribute stands for' },
  ...TABLE_FLAGS,
};

export const NETWORK_FLAGS: Record<string, Flag> = {
  network: { value: 'FILE', help: 'start from this network in place of a random one' },
  ...STATE_FLAGS,
  ...READING_FLAGS,
};

function refuseIdle(args: Arguments, flags: string[], needed: string): void {
  const idle = flags.find((flag) => args.has(flag));
  if (idle) throw new InputError(`--${idle} needs ${needed}.`);
}

function commaList(text: string): string[] {
  return text.split(',').map((item) => item.trim());
}

/** The readers check that there are two. */
function commaPair(args: Arguments, flag: string): [string, string] | undefined {
  return args.has(flag) ? (commaList(args.required(flag)) as [string, string]) : undefined;
}

function yesOrNo(args: Arguments, flag: string): boolean | undefined {
  if (args.has(flag) && args.has(`no-${flag}`)) throw new InputError(`Give --${flag} or --no-${flag}, not both.`);
  return args.has(`no-${flag}`) ? false : args.has(flag) || undefined;
}

export function readingOptions(args: Arguments): ReadNetworkOptions {
  const format = args.text('network-format');
  return {
    format: format === undefined ? undefined : checkChoice('--network-format', format, NETWORK_FORMATS),
    encoding: args.text('encoding'),
    delimiter: args.text('delimiter'),
    header: yesOrNo(args, 'header'),
    columns: commaPair(args, 'columns'),
    skip: args.number('skip'),
    comments: args.text('comments') === 'none' ? '' : args.text('comments'),
    minWeight: args.number('min-weight'),
    sheet: args.text('sheet'),
    weightColumn: args.text('weight-column'),
    timeColumn: args.text('time-column'),
    window: commaPair(args, 'window'),
    diagonal: yesOrNo(args, 'diagonal'),
    loneNodes: args.has('lone-nodes') || undefined,
  };
}

function initialStates(args: Arguments): InitialStates | undefined {
  const [source, second] = Object.keys(SOURCE_FLAGS).filter((flag) => args.has(flag));
  if (second) throw new InputError(`Give --${source} or --${second}, not both.`);
  if (source !== 'states') refuseIdle(args, Object.keys(TABLE_FLAGS), '--states FILE');
  if (!source || source === 'state-nodes') refuseIdle(args, ['state-value'], '--states or --state-attribute');
  if (!source) return void refuseIdle(args, ['other-state'], '--states, --state-attribute or --state-nodes');

  const otherwise = args.text('other-state');
  const assignments = (flag: string): [string, string][] => args.list(flag).map((text) => parseAssignment(flag, text));
  if (source === 'state-nodes') {
    const table = assignments(source).flatMap(([state, nodes]) =>
      commaList(nodes).map((node) => [node, state] as const),
    );
    return { table, otherwise };
  }
  const values = Object.fromEntries(oneForEachName('state-value', assignments('state-value')));
  if (source === 'state-attribute') return { attribute: args.required(source), values, otherwise };
  return {
    file: args.required(source),
    values,
    otherwise,
    columns: commaPair(args, 'state-columns'),
    matchBy: args.text('match-by'),
    delimiter: args.text('state-delimiter'),
    encoding: args.text('encoding'),
  };
}

/** Reads the network that the flags name. The states are read later, against the model. */
export function networkSetup(args: Arguments): { network?: Network; states?: InitialStates } {
  if (!args.has('network')) {
    refuseIdle(args, Object.keys(NETWORK_FLAGS), '--network FILE');
    return {};
  }
  const states = initialStates(args);
  return { network: readNetwork(args.required('network'), readingOptions(args)), ...(states && { states }) };
}
