// A simulation's events as a CSV file, written as they happen and read back.
import { appendFileSync } from 'node:fs';
import { quote } from '../checks.js';
import { InputError, TripleJumpError } from '../errors.js';
import { LOGGED_COLUMNS } from '../model/format/log.js';
import type { SimulatedEvent } from '../problem/events.js';
import { option } from '../spelling.js';
import { excelHint } from './tables/delimiter.js';
import { RowReader } from './tables/rows.js';
import { writeFileAtomically } from './text/atomic.js';
import { formatRows, unguarded } from './text/csv.js';
import { fileError, Source } from './text/file-error.js';
import { checkExtension, checkNotInput } from './text/overwrite.js';
import { readTextFile } from './text/text.js';

const NEEDED = ['t', 'rule', 'kind', 'node', 'state'] as const;
const COLUMNS = [...NEEDED, 'neighbour', 'neighbourState', 'partner', 'becomes'] as const;
const ROWS_AT_ONCE = 4096;

/** The file is not touched before there is something to write, so a request that is refused leaves an older log whole. */
export class EventFile {
  private waiting: SimulatedEvent[] = [];
  private hasBegun = false;

  constructor(
    private readonly path: string,
    inputs: readonly unknown[],
  ) {
    if (path === '') throw new InputError(`${option('events')} is empty, but must be the path of a CSV file.`);
    checkExtension(path, 'CSV');
    checkNotInput([path], inputs);
  }

  readonly add = (event: SimulatedEvent): void => {
    if (this.waiting.push(event) === ROWS_AT_ONCE) this.flush();
  };

  /** Leaves the file complete after this work. If the work fails, the log shows what led up to that. */
  during<Result>(work: () => Result): Result {
    try {
      const result = work();
      this.flush();
      return result;
    } finally {
      if (this.waiting.length > 0) this.flush();
    }
  }

  private flush(): void {
    const text = formatRows(this.waiting.map((event) => COLUMNS.map((column) => event[column])));
    this.waiting = [];
    if (!this.hasBegun) writeFileAtomically(this.path, formatRows([COLUMNS]) + text, false);
    else if (text !== '') {
      try {
        appendFileSync(this.path, text);
      } catch (cause) {
        throw new TripleJumpError(`Could not write ${this.path}: ${(cause as Error).message}`, { cause });
      }
    }
    this.hasBegun = true;
  }
}

/** The events in a log, also after a spreadsheet has saved it. */
export function readEvents(path: string): SimulatedEvent[] {
  const onGuess = (): never => {
    throw fileError(path, 'this is not UTF-8, so its labels could be misread. Save it as CSV in UTF-8.');
  };
  const file = new Source(path, readTextFile(path, { onGuess }));
  const { skip, delimiter } = excelHint(file.text) ?? { skip: 0, delimiter: /[,;\t]/.exec(file.text)?.[0] ?? ',' };
  const rows = new RowReader(file, { delimiter, skip, comments: '', strict: true });
  const header = rows.next();
  const names = header?.fields.map((name) => name.toLowerCase()) ?? [];
  const places = COLUMNS.map((column) => names.indexOf(column.toLowerCase()));
  if (places.includes(-1)) {
    throw file.error(
      header?.line,
      `there is no column ${COLUMNS[places.indexOf(-1)]}. An event log begins with the row ${COLUMNS.join(',')}.`,
    );
  }
  const events: SimulatedEvent[] = [];
  for (let row = rows.next(); row; row = rows.next()) {
    const { line, fields } = row;
    const cells: Record<string, string> = {};
    COLUMNS.forEach((column, at) => fields[places[at]] && (cells[column] = unguarded(fields[places[at]])));
    const kinds = [...LOGGED_COLUMNS.keys()];
    if (!kinds.includes(cells.kind))
      throw file.error(line, `the kind is ${quote(cells.kind ?? '')}, but must be one of: ${kinds.join(', ')}.`);
    const missing = [...NEEDED, ...LOGGED_COLUMNS.get(cells.kind)!].find((column) => cells[column] === undefined);
    if (missing) throw file.error(line, `this ${cells.kind} has no ${missing}. Is the file cut off?`);
    const t = Number(cells.t.replace(',', '.'));
    if (!(t >= 0 && t < Infinity))
      throw file.error(line, `the time is ${quote(cells.t)}, but must be a number from 0.`);
    if (t < (events.at(-1)?.t ?? 0)) throw file.error(line, 'the time goes backwards. Sort the rows by t.');
    events.push({ ...cells, t } as SimulatedEvent);
  }
  return events;
}
