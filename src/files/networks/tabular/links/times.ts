import { quote } from '../../../../checks.js';
import { InputError } from '../../../../errors.js';
import { option } from '../../../../spelling.js';
import { isCounter, plainName } from '../../../tables/column-names.js';
import type { Row } from '../../../tables/rows.js';
import { columnOf, shareOf } from '../table/evidence.js';
import type { Table } from '../table/table.js';
import { type Heading, namedColumn } from './header.js';

/** The column of a contact's time, and that of its end if it lasts. */
export type TimeColumns = [start: number, end?: number];

const START = /^(t|ts|(unix|contact|date)?time(stamp|step)?|date|day|year|step|(onset|start|begin)(time|date)?)$/;
const END = /^(terminus|end|stop|finish)(time|date)?$/;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[ T](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/;

/** A number, or the seconds since 1970 of a date in ISO form, which is UTC unless it says otherwise. Else NaN. */
function parseTime(time: string | number): number {
  if (typeof time === 'number') return time;
  const number = time === '' ? NaN : Number(time.replace(',', '.').replace(/inf$/i, 'Infinity'));
  const date = Number.isNaN(number) && DATE.exec(time);
  return date ? Date.parse(`${date[1]}T${date[2] ?? '00:00'}${date[3]?.replace('UTC', 'Z') ?? 'Z'}`) / 1000 : number;
}

export function checkWindow(window: unknown): void {
  const times = Array.isArray(window) ? window : [];
  const [from, to] = times.map((time) => (['string', 'number'].includes(typeof time) ? parseTime(time) : NaN));
  if (times.length === 2 && from < to) return;
  const wanted = 'two numbers, or two dates such as 2024-05-31, with the earlier one first';
  throw new InputError(`${option('window')} is ${quote(window)}, but must be ${wanted}.`);
}

/** The times are where the option or the header says, else before the ends, else in the one column of numbers after. */
export function findTimes(table: Table, heading: Heading, ends: number[], rows: Row[]): TimeColumns | undefined {
  const { timeColumn, layout, window } = table.request;
  if (timeColumn !== undefined) return [namedColumn(table, heading, timeColumn, ends)];
  const values = (column: number): string[] => columnOf(rows.slice(0, 200), column);
  const holdsTimes = (column: number): boolean =>
    shareOf(values(column), (value) => !Number.isNaN(parseTime(value))) > 0.5;
  const others = (rows[0]?.fields.slice(0, 30) ?? [])
    .map((_, column) => column)
    .filter((column) => !ends.includes(column) && heading.names[column] !== '');
  const [start, end] = [START, END].map((name) =>
    others.find((column) => name.test(plainName(heading.names[column] ?? ''))),
  );
  if (start !== undefined) return [start, end];
  const wanted = layout === 'contacts' || window !== undefined;
  if (heading.names.length > 0 && !wanted) return undefined;
  const candidates = others.filter(holdsTimes);
  const before = candidates.filter((column) => column < ends[0] && (wanted || !isCounter(values(column))));
  if (before.length === 1) return [before[0]];
  const isSpell =
    before.length === 2 &&
    rows.every(({ fields }) => parseTime(fields[before[0]] ?? '') <= parseTime(fields[before[1]] ?? ''));
  if (isSpell) return [before[0], before[1]];
  // KONECT has the weight third and the time fourth.
  if (wanted && table.comments[0]?.text[0] === '%' && `${candidates}` === '2,3') return [3];
  return wanted && candidates.length === 1 ? [candidates[0]] : undefined;
}

/** Picks the rows whose contact touches the window, and says afterwards what span the file covers. */
export class TimeWindow {
  private readonly bounds: number[];
  private first = { time: Infinity, text: '' };
  private last = { time: -Infinity, text: '' };
  private outside = 0;
  private inside = 0;

  constructor(
    private readonly table: Table,
    private readonly columns: TimeColumns,
  ) {
    this.bounds = table.request.window!.map(parseTime);
  }

  holds({ fields, line }: Row): boolean {
    const [startColumn, endColumn = startColumn] = this.columns;
    const start = this.timeAt(fields[startColumn] ?? '', line);
    // A spell with no end is still going on.
    const end = endColumn === startColumn ? start : fields[endColumn] ? this.timeAt(fields[endColumn], line) : Infinity;
    const [from, to] = this.bounds;
    const holds = start < to && (start >= from || end > from);
    if (holds) this.inside++;
    else this.outside++;
    return holds;
  }

  private timeAt(text: string, line: number): number {
    const time = parseTime(text);
    if (Number.isNaN(time)) {
      throw this.table.file.error(line, `the time ${quote(text)} is neither a number nor a date such as 2024-05-31.`);
    }
    if (time < this.first.time) this.first = { time, text };
    if (time > this.last.time) this.last = { time, text };
    return time;
  }

  note(): string {
    const [from, to] = this.table.request.window!;
    const span = `from ${from} up to ${to}`;
    const times = `the times in column ${this.columns[0] + 1} run from ${this.first.text} to ${this.last.text}`;
    if (this.inside === 0) throw this.table.file.error(undefined, `no contact lies in the window ${span}: ${times}.`);
    return `Kept the ${this.inside} of ${this.inside + this.outside} contacts ${span}, and every node; ${times}.`;
  }
}
