import { format } from 'prettier';
import { quote } from '../checks.js';
import { InputError } from '../errors.js';
import { cellOptions } from '../ipynb/cell-options.js';
import type { Cell, Notebook } from '../ipynb/format.js';
import { foreignLanguage } from './kernelspec.js';

/** The characters that a line of code may have, if a site is to show it unwrapped on a laptop or a tablet. */
export const CELL_WIDTH = 80;

export interface Formatted {
  notebook: Notebook;
  /** The cells whose code has changed, as places such as "a.ipynb, cell 3". */
  changed: string[];
  /** The lines that Prettier cannot make fit, such as long strings and comments. */
  tooWide: string[];
}

async function formatCell(cell: Cell, where: string): Promise<string> {
  try {
    return (await format(cell.source, { parser: 'typescript', printWidth: CELL_WIDTH, singleQuote: true })).trimEnd();
  } catch (cause) {
    const { tags } = cellOptions(cell);
    if (tags.has('raises-exception') || tags.has('skip-execution')) return cell.source;
    throw new InputError(`${where} cannot be formatted: ${(cause as Error).message.split('\n')[0]}`, { cause });
  }
}

/** A copy of the notebook with its code as Prettier writes it. The outputs stay. */
export async function formatCells(original: Notebook, name: string): Promise<Formatted> {
  const language = foreignLanguage(original);
  if (language) throw new InputError(`${name} is written for ${quote(language)}, but only TypeScript is formatted.`);
  const notebook = { ...original, cells: original.cells.map((cell) => ({ ...cell })) };
  const [changed, tooWide]: string[][] = [[], []];
  for (const [index, cell] of notebook.cells.entries()) {
    if (cell.cell_type !== 'code') continue;
    const where = `${name}, cell ${index + 1}`;
    const source = await formatCell(cell, where);
    if (source !== cell.source) changed.push(where);
    cell.source = source;
    const wide = cellOptions(cell)
      .source.split('\n')
      .filter((line) => [...line].length > CELL_WIDTH);
    tooWide.push(...wide.map((line) => `${where} has a line of over ${CELL_WIDTH} characters: ${quote(line.trim())}`));
  }
  return { notebook, changed, tooWide };
}
