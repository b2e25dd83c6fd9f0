// A schedule from JSON, or from a table with a row for each step. `problem/schedule.ts` checks what the steps say.
import { quote } from '../checks.js';
import type { Model } from '../model/format/types.js';
import { plainName, quoteRow } from './tables/column-names.js';
import { excelHint } from './tables/delimiter.js';
import { BLANKS, RowReader, type Row } from './tables/rows.js';
import { readTableText, type TableText } from './tables/sheet.js';
import { Source } from './text/file-error.js';
import { parseJson, withoutComments } from './text/json.js';

const TIME_NAMES = ['t', 'time', 'day'];
const MOVE_FIELDS = ['from', 'to', 'share'];
/** Columns that are passed over. Any other that is unknown may be a misspelt parameter. */
const REMARKS = /^(notes?|remarks?|comments?|label|description|name|date)$/;
/** A spreadsheet's errors, such as #REF! and ####, are no comments. */
const COMMENT = /^(?!#[^\s\p{Ll}]+$)[#%]/u;
const SHEETS = { likely: /schedule|step/i, unlikely: /read ?me|about|info|note/i };
const FORM = 'A table needs a header with t, and then parameters or from, to and share.';

type Column = { part: 't' | 'parameters' | 'move' | 'remark'; name: string };

const isTime = (heading: string): boolean => TIME_NAMES.includes(plainName(heading));

/** The rows from the header on, under the first delimiter with which a row heads a column of times. */
function tableRows(source: Source, { sheet }: TableText): { rows: Row[]; delimiter: string } {
  const hint = excelHint(source.text);
  const stated = sheet?.delimiter ?? hint?.delimiter;
  const lines = source.text.split('\n', 30);
  for (const delimiter of stated ? [stated] : ['\t', ';', ',', '|', BLANKS]) {
    const skip = lines.findIndex((line) => {
      const cells = line.split(delimiter).filter((cell) => cell.trim() !== '');
      return !COMMENT.test(line.trim()) && cells.length > 1 && cells.some(isTime);
    });
    if (skip < 0) continue;
    const stray = lines.slice(0, skip).findIndex((line) => /^[\s"]*\d[\d.,]*"?[\s,;|]+"?[\d.]/.test(line));
    if (stray >= 0) throw source.error(stray + 1, 'this looks like a step, but stands above the header.');
    const rows = new RowReader(source, { delimiter, comments: '', skip }).take(Infinity);
    return { rows: rows.filter(({ fields }) => !COMMENT.test(fields[0])), delimiter };
  }
  throw source.error(undefined, `this is neither a JSON list of steps nor a table of them. ${FORM}`);
}

/** The first column of times holds the steps' times. After that, a parameter hides any other meaning of its name. */
function readHeader(source: Source, { fields, line }: Row, model: Model): (Column | undefined)[] {
  const parameters = Object.keys(model.parameters);
  const isOwn = (heading: string): boolean => isTime(heading) && !parameters.includes(heading);
  const time = fields.findIndex(fields.some(isOwn) ? isOwn : isTime);
  const seen = new Set<string>();
  return fields.map((heading, at): Column | undefined => {
    if (at === time) return { part: 't', name: 't' };
    if (heading === '') return undefined;
    const alike = parameters.filter((name) => name.toLowerCase() === heading.toLowerCase());
    const parameter = alike.length === 1 ? alike[0] : alike.find((name) => name === heading);
    const name = parameter ?? MOVE_FIELDS.find((field) => field === plainName(heading).replace(/^move/, ''));
    if (name === undefined) {
      if (REMARKS.test(plainName(heading))) return { part: 'remark', name: heading };
      const known = [...parameters, ...MOVE_FIELDS].join(', ');
      throw source.error(line, `the column ${quote(heading)} is unknown. Beside the times, use: ${known}.`);
    }
    const part = parameter === undefined ? 'move' : 'parameters';
    if (seen.has(`${part} ${name}`)) throw source.error(line, `two columns hold ${name}. Keep one.`);
    seen.add(`${part} ${name}`);
    return { part, name };
  });
}

/** A number or a percentage, with a decimal point or comma. */
function readNumber(cell: string, hasCommas: boolean, refuse: (cause: string) => never): number {
  if (/^[1-9]\d{0,2},\d{3}$/.test(cell) || (hasCommas && /^[1-9]\d{0,2}\.\d{3}$/.test(cell))) {
    refuse(`is ${cell}, which may or may not be in the thousands. Write it without a mark for thousands`);
  }
  const [, digits, exponent = 0, percent] =
    /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))(?:e([+-]?\d+))?\s?(%?)$/i.exec(cell) ??
    refuse(`is ${quote(cell)}, but must be a number`);
  return Number(`${digits.replace(',', '.')}e${Number(exponent) - (percent ? 2 : 0)}`);
}

/** An empty cell leaves its parameter as it was. */
function readTable(source: Source, table: TableText, model: Model): unknown[] {
  const { rows, delimiter } = tableRows(source, table);
  const [header, ...body] = rows;
  if (body.length === 0) throw source.error(header.line, `no step follows ${quoteRow(header.fields)}.`);
  const columns = readHeader(source, header, model);
  const hasCommas = body.some(({ fields }) => fields.some((cell) => /\d,\d/.test(cell)));
  return body.map(({ fields, line }, index) => {
    const refuse = (cause: string): never => {
      throw source.error(line, `in step ${index + 1}, ${cause}.`);
    };
    if (delimiter === BLANKS && fields.length !== columns.length)
      refuse('a cell is missing. Write NA for an empty one');
    const step: Record<string, unknown> = {};
    fields.forEach((cell, at) => {
      const isState = model.states.includes(cell) && columns[at]?.part === 'move' && columns[at].name !== 'share';
      // R and pandas number their rows in a first column with no heading, and R writes an empty cell as NA.
      if (cell === '' || (cell === 'NA' && !isState) || (at === 0 && !columns[at])) return;
      const { part, name } = columns[at] ?? refuse(`${quote(cell)} stands in a column with no heading`);
      if (part === 'remark') return;
      const isText = part === 'move' && name !== 'share';
      const value = isText ? cell : readNumber(cell, hasCommas, (cause) => refuse(`${name} ${cause}`));
      step[part] = part === 't' ? value : { ...(step[part] as object), [name]: value };
    });
    return step;
  });
}

export function readScheduleFile(path: string, model: Model): unknown {
  const table = readTableText(path, SHEETS, {});
  const isJson = /\.json[c5]?$/i.test(path) || /^\s*([[{]|\/[/*])/.test(table.text);
  if (isJson) return parseJson(path, withoutComments(table.text));
  return readTable(new Source(table.name, table.text), table, model);
}
