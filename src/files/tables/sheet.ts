import { createRequire } from 'node:module';
import type * as Xlsx from '@e965/xlsx';
import type AdmZip from 'adm-zip';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { option } from '../../spelling.js';
import { fileError } from '../text/file-error.js';
import { FILE_LIMITS } from '../text/limits.js';
import { readFileBytes, type TextOptions, textOf } from '../text/text.js';

const require = createRequire(import.meta.url);

const HEADER_ROWS = 10;

/** The text of a table, from a text file or from one sheet of a workbook. */
export interface TableText {
  /** The path, and the sheet if there are several, for messages. */
  name: string;
  text: string;
  /** Set for a sheet. One with a single column may hold pasted text, and has no delimiter of its own. */
  sheet?: { delimiter?: string; note?: string };
}

export interface SheetChoice {
  /** By name or by number from 1. */
  sheet?: string | number;
  /** The names of the sheets that are taken first, and last, if none is named. */
  likely: RegExp;
  unlikely: RegExp;
  /** Whether a row is the header of the wanted table, which marks a sheet whose name does not. */
  isHeader?(cells: string[]): boolean;
}

/** Unpacks the archive under the limits, so that the spreadsheet library never inflates anything itself. */
function unpack(path: string, bytes: Buffer, xlsx: typeof Xlsx): unknown {
  const Zip: typeof AdmZip = require('adm-zip');
  const entries = new Zip(bytes).getEntries();
  if (!entries.some(({ entryName }) => /(^|\/)workbook\.xml$/i.test(entryName))) {
    throw fileError(path, 'this is a zip archive, and no .xlsx workbook. Unpack it, or save the sheet as CSV.');
  }
  const parts = entries.filter(({ entryName }) => /\.(xml|rels|vml)$/i.test(entryName));
  const { workbookParts, workbookUnpacked } = FILE_LIMITS;
  // An entry that is larger than it declares fails to inflate.
  if (
    entries.length > workbookParts ||
    parts.reduce((sum, { header }) => sum + Math.max(header.size, header.compressedSize), 0) > workbookUnpacked
  ) {
    const limit = `${workbookUnpacked / 1e6} MB or ${workbookParts} parts once unpacked`;
    throw fileError(path, `the workbook is past the limit of ${limit}. Save the sheet as CSV.`);
  }
  const archive = xlsx.CFB.utils.cfb_new();
  for (const part of parts) xlsx.CFB.utils.cfb_add(archive, part.entryName, part.getData(), { unsafe: true });
  return archive;
}

function openWorkbook(path: string, bytes: Buffer): Xlsx.WorkBook {
  if (bytes.length > FILE_LIMITS.workbookBytes) {
    const cause = `the file is larger than the limit of ${FILE_LIMITS.workbookBytes / 1e6} MB for a workbook.`;
    throw fileError(path, `${cause} Unpack it, or save the sheet as CSV.`);
  }
  const xlsx = require('@e965/xlsx');
  try {
    const options = { dense: true, cellDates: true, UTC: true, cellHTML: false, cellText: false, sheetStubs: true };
    return xlsx.parse_zip(unpack(path, bytes, xlsx), options);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw fileError(path, `the workbook or zip archive is damaged or cut off (${(error as Error).message}).`);
  }
}

function cellText(name: string, row: number, { t: type, v: value, f: formula }: Xlsx.CellObject): string {
  if (formula && (type === 'z' || value === undefined)) {
    throw fileError(
      name,
      'a formula has no stored value. Open the workbook in a spreadsheet program and save it.',
      row + 1,
    );
  }
  if (type === 'e') return '#N/A';
  if (type === 'd') return (value as Date).toJSON()?.replace(/(T00:00:00)?\.000Z$/, '') ?? '';
  if (type === 'z') return '';
  const text = String(value ?? '');
  return text.replace(/\r\n?/g, '\n').trim();
}

/** One line for each row, so that errors give the sheet's own row numbers. */
function sheetText(name: string, data: Xlsx.CellObject[][]): { text: string; delimiter?: string } {
  const rows: string[][] = [];
  let width = 0;
  // `forEach` passes over the gaps, which may be most of a sheet.
  data.forEach((cells, row) =>
    cells.forEach((cell, column) => {
      const text = cellText(name, row, cell);
      if (text === '') return;
      (rows[row] ??= [])[column] = text;
      width = Math.max(width, column + 1);
    }),
  );
  if (rows.length * width > FILE_LIMITS.sheetCells) {
    const cause = `the sheet spans ${rows.length} rows and ${width} columns, past the limit of ${FILE_LIMITS.sheetCells} cells.`;
    throw fileError(name, cause);
  }
  const field = (text = ''): string =>
    width > 1 && /[\t\n"]|^[#%'“({]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
  const lines = Array.from(rows, (cells) =>
    cells ? Array.from({ length: width }, (_, at) => field(cells[at])).join('\t') : '',
  );
  return { text: `${lines.join('\n')}\n`, delimiter: width > 1 ? '\t' : undefined };
}

function readSheet(path: string, bytes: Buffer, { sheet, likely, unlikely, isHeader }: SheetChoice): TableText {
  const { SheetNames: names, Sheets: sheets, Workbook: book } = openWorkbook(path, bytes);
  const broken = names.find((name) => !sheets[name]);
  if (broken !== undefined) throw fileError(path, `the sheet ${quote(broken)} is damaged.`);
  const dataOf = (name: string): Xlsx.CellObject[][] => sheets[name]['!data'] ?? [];
  const used = names.filter(
    (name, at) => !book?.Sheets?.[at]?.Hidden && dataOf(name).some((cells) => cells.some(({ t }) => t !== 'z')),
  );
  const isHeaded = (name: string): boolean =>
    dataOf(name)
      .slice(0, HEADER_ROWS)
      .some((cells) => isHeader?.(Array.from(cells, (cell) => String(cell?.v ?? ''))));
  const possible = used.filter((name) => !unlikely.test(name));
  const chosen =
    sheet === undefined
      ? (used.find((name) => likely.test(name)) ?? possible.find(isHeaded) ?? possible[0] ?? used[0] ?? names[0])
      : (names.find((name) => name.toLowerCase() === String(sheet).toLowerCase()) ?? names[Number(sheet) - 1]);
  if (chosen === undefined) {
    throw fileError(path, `there is no sheet ${quote(sheet)}. The sheets are: ${names.map(quote).join(', ')}.`);
  }
  const others = used.filter((name) => name !== chosen);
  const name = others.length > 0 ? `${path}, sheet ${quote(chosen)}` : path;
  const { text, delimiter } = sheetText(name, dataOf(chosen));
  const note = `The sheet ${quote(chosen)} was read, and not ${others.map(quote).join(' or ')}; the option ${option('sheet')} picks another.`;
  return { name, text, sheet: { delimiter, note: sheet === undefined && others.length > 0 ? note : undefined } };
}

/** Reads a text file, or a sheet of an .xlsx workbook as text with tabs. */
export function readTableText(path: string, choice: SheetChoice, options: TextOptions): TableText {
  const bytes = readFileBytes(path);
  if (bytes.toString('hex', 0, 4) === '504b0304') return readSheet(path, bytes, choice);
  const text = textOf(path, bytes, options);
  if (choice.sheet !== undefined) throw fileError(path, 'a sheet is named, but this is no .xlsx workbook.');
  return { name: path, text };
}
