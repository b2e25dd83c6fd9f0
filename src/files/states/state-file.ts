import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { fileError, Source } from '../text/file-error.js';
import { NO_NODE, nodeFinders } from '../../network/node-finder.js';
import {
  checkColumns,
  columnIndex,
  isColumnNumber,
  numbersColumns,
  plainName,
  quoteRow,
} from '../tables/column-names.js';
import { DEFAULT_COMMENTS, DELIMITERS, excelHint, parseDelimiter } from '../tables/delimiter.js';
import { readTableText } from '../tables/sheet.js';
import { isNumber, type Row, RowReader, TABS } from '../tables/rows.js';
import type { StateEntries } from '../../network/states.js';
import type { Network, StateFile } from '../../network/types.js';
import { nestedOption } from '../../spelling.js';

/** What the network and the model know. It settles most of what the table leaves open. */
interface Known {
  isNode(field: string | undefined): boolean;
  isState(field: string | undefined): boolean;
}

const SAMPLE = 200;
const SHEETS = {
  likely: /state|node|vert(ex|ices)|attribute/i,
  unlikely: /edge|link|matrix|read ?me|about|info|note/i,
};
const NODE_NAMES = ['node', 'nodeid', 'vertex', 'id', 'label', 'nodelabel', 'name', 'nodename'];
const STATE_NAMES = ['state', 'initialstate', 'status', 'opinion', 'compartment'];

/** The rows under the delimiter with which most of them hold a node and a state. */
function readRows({ file, delimiter, encoding }: StateFile, known: Known, comments: string): Row[] {
  const { text, sheet } = readTableText(file, SHEETS, { encoding });
  const hint = excelHint(text);
  const stated = sheet?.delimiter ?? (delimiter === undefined ? hint?.delimiter : parseDelimiter(delimiter));
  const reader = (mark: string): RowReader =>
    new RowReader(new Source(file, text), { delimiter: mark, comments, skip: hint?.skip ?? 0 });
  const score = (mark: string): number => {
    const rows = reader(mark);
    let sum = 0;
    try {
      for (let count = 0, row; count < SAMPLE && (row = rows.next()); count++) {
        const { fields } = row;
        if (fields.length > 1) sum += 0.01 + +fields.some(known.isNode) + +fields.some(known.isState);
      }
    } catch (error) {
      // Quotes that make no sense with this delimiter end its score. If it still wins, reading reports them.
      if (!(error instanceof InputError)) throw error;
    }
    return sum;
  };
  const marks = stated === undefined ? [...Object.values(DELIMITERS), TABS] : [stated];
  const scores = marks.map(score);
  return reader(marks[scores.indexOf(Math.max(...scores))]).take(Infinity);
}

/** The position of the header, or of the last title, or −1. */
function findHeader(rows: Row[], known: Known, wanted: (string | number)[]): number {
  const top = rows.slice(0, 30);
  if (wanted.length > 0) return top.findIndex(({ fields }) => wanted.every((name) => columnIndex(name, fields) >= 0));
  if (numbersColumns(top[0].fields)) return 0;
  const isEntry = ({ fields }: Row): boolean => fields.some(known.isNode) && fields.some(known.isState);
  const firstEntry = top.findIndex(isEntry);
  const above = firstEntry < 0 ? top.slice(0, 1) : top.slice(0, firstEntry);
  const named = above.findLastIndex(({ fields }) => fields.some((name) => STATE_NAMES.includes(plainName(name))));
  if (named >= 0) return named;
  // A row with a known node, a known state or a number is an entry, and a fault in it must be reported.
  const mayBeEntry = ({ fields }: Row): boolean =>
    fields.length <= (top[firstEntry] ?? top[0]).fields.length &&
    (fields.some((field) => known.isNode(field) || known.isState(field)) || isNumber(fields[0]));
  const entry = above.findIndex(mayBeEntry);
  return (entry < 0 ? above.length : entry) - 1;
}

function chooseColumns(file: string, names: string[], body: Row[], known: Known): number[] {
  const sample = body.slice(0, SAMPLE);
  const all = Array.from({ length: Math.min(100, Math.max(2, body[0].fields.length)) }, (_, column) => column);
  const hits = (column: number, test: Known['isNode']): number =>
    sample.filter(({ fields }) => test(fields[column])).length;
  const choose = (columns: number[], usual: string[], test: Known['isNode']): number[] => {
    const named = usual.map((name) => names.map(plainName).indexOf(name)).filter((column) => columns.includes(column));
    if (named.length > 0) return [named.find((column) => hits(column, test) > 0) ?? named[0]];
    const most = Math.max(...columns.map((column) => hits(column, test)));
    return columns.filter((column) => hits(column, test) > most / 2);
  };
  const headed = all.filter((column) => names[column] !== '');
  const usable = headed.length > 1 ? headed : all;
  let states = choose(usable, STATE_NAMES, known.isState);
  // With states named 0 and 1, both columns may fit both roles, and the usual order holds.
  if (states.length === 0 || (usable.length === 2 && states.length === 2)) states = [usable[1]];
  const others = usable.filter((column) => column !== states[0]);
  const nodes = choose(others, NODE_NAMES, known.isNode);
  const doubt = [states, nodes].find((columns) => columns.length > 1);
  if (!doubt) return [nodes[0] ?? others[0], states[0]];
  const cause = `the ${doubt === states ? 'states' : 'nodes'} could be in column ${doubt.map((column) => column + 1).join(' or ')}.`;
  const settle = `Name the node column and the state column with ${nestedOption('stateColumns', 'states.columns')}.`;
  throw fileError(file, `${cause} ${settle}`, body[0].line);
}

export function readStateFile(network: Network, source: StateFile, isState: (value: string) => boolean): StateEntries {
  const { file, columns } = source;
  if (columns !== undefined) checkColumns(nestedOption('stateColumns', 'states.columns'), columns);
  const finders = nodeFinders(network, source.matchBy);
  const bare = (value: string): string => (isState(value) ? value : value.replace(/\s#.*/, '').trimEnd());
  const known: Known = {
    isNode: (field) => Boolean(field) && finders.some((finder) => finder.find(field!) !== NO_NODE),
    isState: (field) => field !== undefined && isState(bare(field)),
  };
  // Where labels start with a comment mark, only a mark before a blank starts a comment.
  const comments = [...DEFAULT_COMMENTS].filter((mark) => !network.labels?.some((label) => label[0] === mark)).join('');
  const rows = readRows(source, known, comments).filter(
    ({ fields: [first], quoted }) => quoted || !/^[#%]+(\s|$)/.test(first) || known.isNode(first),
  );
  if (rows.length === 0) throw fileError(file, 'the table of states is empty.');

  const wanted = (columns ?? []).filter((column) => !isColumnNumber(column));
  const headerAt = findHeader(rows, known, wanted);
  if (headerAt < 0 && wanted.length > 0) {
    throw fileError(file, `no header has the columns ${wanted.map(quote).join(' and ')}.`, rows[0].line);
  }
  let header = rows[headerAt]?.fields ?? [];
  const body = rows
    .slice(headerAt + 1)
    .filter(({ fields }) => fields[0] !== header[0] || String(fields) !== String(header));
  if (body.length === 0)
    throw fileError(file, `no row of node and state follows ${quoteRow(header)}.`, rows[headerAt].line);
  // R's write.table gives the column of row names no heading.
  if (header.length > 1 && body[0].quoted && body[0].fields.length === header.length + 1) header = ['', ...header];
  const [node, state] =
    columns?.map((column) => columnIndex(column, header)) ?? chooseColumns(file, header, body, known);
  const short = body.find(({ fields }) => !fields[node] || fields[state] === undefined);
  if (short) {
    const cause = `a node and its state are needed in columns ${node + 1} and ${state + 1}, but this row is ${quoteRow(short.fields)}.`;
    throw fileError(
      file,
      `${cause} Is the file cut off, or is ${nestedOption('stateDelimiter', 'states.delimiter')} needed?`,
      short.line,
    );
  }
  const names = body.map(({ fields }) => fields[node]);
  const headed = finders.filter(
    (finder) =>
      finder.by === plainName(header[node] ?? '').replace(/^node/, '') && names.some((name) => finder.find(name) >= 0),
  );
  return {
    names,
    values: body.map(({ fields }) => bare(fields[state])),
    finders: headed.length > 0 ? headed : finders,
    blame: (entry, cause) => fileError(file, cause, body[entry].line),
  };
}
