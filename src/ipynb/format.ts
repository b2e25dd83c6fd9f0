import { readFileSync } from 'node:fs';
import { isRecord, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { writeFileAtomically } from '../files/text/atomic.js';
import { decodeText } from '../files/text/decode.js';
import { formatJson, parseJson, Verbatim } from './json.js';

// Notebook format 4. A file may hold any text as a list of lines; in these types it is always one string.

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Metadata = Record<string, any>;
/** Keyed by MIME type: text or base64 as a string, and any JSON value under the JSON types. */
export type MimeBundle = Record<string, unknown>;

export interface StreamOutput {
  output_type: 'stream';
  name: string;
  text: string;
}

export interface DisplayOutput {
  output_type: 'display_data' | 'execute_result';
  data: MimeBundle;
  metadata: Metadata;
  execution_count?: number | null;
}

export interface ErrorOutput {
  output_type: 'error';
  ename: string;
  evalue: string;
  traceback: string[];
}

/** An output of a later version of the format. It is written back as it was read. */
interface LaterOutput {
  output_type: 'later';
  stored: Metadata;
}

export type Output = StreamOutput | DisplayOutput | ErrorOutput | LaterOutput;

interface CellBase {
  /** From format 4.5 on. */
  id?: string;
  metadata: Metadata;
  source: string;
}

export interface CodeCell extends CellBase {
  cell_type: 'code';
  execution_count: number | null;
  outputs: Output[];
}

export interface TextCell extends CellBase {
  cell_type: 'markdown' | 'raw';
  attachments?: Record<string, MimeBundle>;
}

interface LaterCell extends CellBase {
  cell_type: 'later';
  stored: Metadata;
}

export type Cell = CodeCell | TextCell | LaterCell;

export interface Notebook {
  cells: Cell[];
  metadata: Metadata;
  nbformat: 4;
  nbformat_minor: number;
}

export const PLOTLY_MIME = 'application/vnd.plotly.v1+json';
/** An explorer's figure has a type of its own, or a viewer's Plotly renderer would draw it in place of the HTML. */
export const EXPLORER_MIME = 'application/vnd.triple-jump.explorer+json';
/** A notebook of a later minor version may hold types of cell and output that are unknown here. */
const LATEST_MINOR = 5;
const JSON_MIME = /^application\/(.*\+)?json$/;

/** A value of the metadata, if it is text that is not blank. */
export function textOf(value: unknown): string | undefined {
  return typeof value === 'string' && value.trim() !== '' ? value : undefined;
}

/** Adds printed text. A kernel may cut one stream into many messages, even in the middle of a line. */
export function appendText(outputs: Output[], name: string, text: string): void {
  const last = outputs.at(-1);
  if (last?.output_type === 'stream' && last.name === name) last.text += text;
  else outputs.push({ output_type: 'stream', name, text });
}

export function readNotebook(path: string): Notebook {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (cause) {
    const { code, message } = cause as NodeJS.ErrnoException;
    const reason = code === 'ENOENT' ? 'there is no such file' : code === 'EISDIR' ? 'it is a folder' : message;
    throw new InputError(`Could not read the notebook ${path}: ${reason}.`, { cause });
  }
  return parseNotebook(decodeText(path, bytes), path);
}

export function parseNotebook(text: string, name: string): Notebook {
  let json: unknown;
  try {
    json = parseJson(text);
  } catch (cause) {
    throw new InputError(`${name} is not a notebook: ${whyNotJson(text, cause as Error)}.`, { cause });
  }
  if (!isRecord(json) || json.nbformat === undefined) {
    throw new InputError(`${name} is JSON, but not a notebook: it has no "nbformat" field.`);
  }
  if (json.nbformat !== 4) {
    throw new InputError(
      `${name} is in notebook format ${quote(json.nbformat)}, but only format 4 is read. ` +
        'Open it in Jupyter and save it again.',
    );
  }
  const minor = typeof json.nbformat_minor === 'number' ? json.nbformat_minor : 0;
  const cells = records(json.cells, `${name}: "cells"`).map((cell, index) =>
    readCell(cell, `${name}, cell ${index + 1}`, minor > LATEST_MINOR),
  );
  return { ...json, cells, metadata: record(json.metadata, `${name}: "metadata"`), nbformat: 4, nbformat_minor: minor };
}

function whyNotJson(text: string, error: Error): string {
  if (text.trim() === '') return 'the file is empty';
  if (/^<{7} /m.test(text)) return 'it holds the markers of an unresolved merge conflict';
  const position = /position (\d+)/.exec(error.message)?.[1];
  const line = text.slice(0, Number(position ?? text.length)).split('\n').length;
  const cutOff = /^\s*\{/.test(text) && !text.trimEnd().endsWith('}');
  if (cutOff) return `its JSON is cut off at line ${line}`;
  return position ? `its JSON is broken at line ${line} (${error.message})` : `it is not JSON (${error.message})`;
}

function readCell(cell: Metadata, where: string, isLater: boolean): Cell {
  const metadata = record(cell.metadata, `${where}: "metadata"`);
  if (!['code', 'markdown', 'raw'].includes(cell.cell_type)) {
    if (isLater) return { cell_type: 'later', id: cell.id, metadata, source: '', stored: cell };
    throw new InputError(`${where}: "cell_type" is ${quote(cell.cell_type)}, but must be code, markdown or raw.`);
  }
  const common = { ...cell, metadata, source: joinLines(cell.source, `${where}: "source"`) };
  if (cell.cell_type === 'code') {
    const outputs = records(cell.outputs ?? [], `${where}: "outputs"`).map((one) => readOutput(one, where, isLater));
    return { ...common, cell_type: 'code', execution_count: cell.execution_count ?? null, outputs };
  }
  if (cell.attachments === undefined) return { ...common, cell_type: cell.cell_type };
  const files = record(cell.attachments, `${where}: "attachments"`);
  return { ...common, cell_type: cell.cell_type, attachments: mapValues(files, (file) => readBundle(file, where)) };
}

function readOutput(output: Metadata, where: string, isLater: boolean): Output {
  const { output_type } = output;
  const known = { ...(isLater && output), output_type };
  switch (output_type) {
    case 'stream':
      return { ...known, name: output.name ?? 'stdout', text: joinLines(output.text, `${where}: a stream`) };
    case 'display_data':
    case 'execute_result':
      return {
        ...known,
        data: readBundle(output.data, where),
        metadata: record(output.metadata, `${where}: an output's "metadata"`),
        ...(output_type === 'execute_result' && { execution_count: output.execution_count ?? null }),
      };
    case 'error': {
      const traceback = [output.traceback ?? []].flat().map(String);
      return { ...known, ename: String(output.ename ?? 'Error'), evalue: String(output.evalue ?? ''), traceback };
    }
    default:
      if (isLater) return { output_type: 'later', stored: output };
      throw new InputError(`${where} has an output of the unknown type ${quote(output_type)}.`);
  }
}

function readBundle(bundle: unknown, where: string): MimeBundle {
  return mapValues(record(bundle, `${where}: an output or attachment`), (value, mime) =>
    JSON_MIME.test(mime) ? value : joinLines(value, `${where}: the ${mime} data`),
  );
}

function record(value: unknown, what: string): Metadata {
  if (value === undefined || value === null || isRecord(value)) return value ?? {};
  throw new InputError(`${what} must be an object, but is ${quote(value)}.`);
}

function records(value: unknown, what: string): Metadata[] {
  if (Array.isArray(value) && value.every(isRecord)) return value;
  throw new InputError(`${what} must be a list of objects, but is ${quote(value)}.`);
}

function joinLines(value: unknown, what: string): string {
  const lines = [value ?? ''].flat();
  if (lines.every((line) => typeof line === 'string')) return lines.join('');
  throw new InputError(`${what} must be text or a list of lines, but is ${quote(value)}.`);
}

function mapValues<From, To>(object: Record<string, From>, map: (value: From, key: string) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}

/** The text of a notebook file, with text split into lines as Jupyter saves it. */
export function formatNotebook(notebook: Notebook): string {
  const store = (value: unknown, mime: string): unknown => {
    // Indented, a figure would take a line for each number and several times the space, so each goes on one line.
    if (mime === PLOTLY_MIME || mime === EXPLORER_MIME) return new Verbatim(formatJson(value));
    return typeof value === 'string' && /^text\/|^image\/svg/.test(mime) ? splitLines(value) : value;
  };
  const storeOutput = (output: Output): object => {
    if (output.output_type === 'later') return output.stored;
    if (output.output_type === 'error') return sortKeys(output);
    if (output.output_type === 'stream') return sortKeys({ ...output, text: splitLines(output.text) });
    return sortKeys({ ...output, data: sortKeys(mapValues(output.data, store)) });
  };
  const cells = notebook.cells.map((cell) => {
    if (cell.cell_type === 'later') return { ...cell.stored, id: cell.id };
    const outputs = cell.cell_type === 'code' && { outputs: cell.outputs.map(storeOutput) };
    return sortKeys({ ...cell, source: splitLines(cell.source), ...outputs });
  });
  return `${formatJson(sortKeys({ ...notebook, cells }), 1)}\n`;
}

function splitLines(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function sortKeys(object: object): object {
  return Object.fromEntries(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1)));
}

export function writeNotebook(path: string, notebook: Notebook): void {
  writeFileAtomically(path, formatNotebook(notebook));
}
