import { readFields } from './fields.js';
import { type Cell, type Metadata, type Notebook, textOf } from './format.js';

export interface Captioning {
  /** A name to refer to it by, such as `fig-gamma` or `tbl-claims`. */
  label?: string;
  /** Markdown, with $TeX$. */
  caption?: string;
  /** What a figure shows, for a reader who cannot see it. */
  alt?: string;
}

export interface CellOptions extends Captioning {
  tags: Set<string>;
  /** The code without its lines of options. */
  source: string;
}

const QUARTO_OPTIONS = /^(?:(?:#|\/\/)\s?\|.*(?:\r?\n|$))+/;

const QUARTO_TAGS = [
  ['echo', 'false', 'remove-input'],
  ['output', 'false', 'remove-output'],
  ['include', 'false', 'remove-cell'],
  ['code-fold', 'true', 'hide-input'],
  ['warning', 'false', 'remove-stderr'],
  ['error', 'true', 'raises-exception'],
];

/** What the metadata of a cell or an output says, and otherwise the fallback. */
export function captioningIn(metadata: Metadata, fallback: Partial<Record<keyof Captioning, unknown>>): Captioning {
  const [label, caption, alt] = (['label', 'caption', 'alt'] as const).map((key) =>
    [metadata['triple-jump']?.[key], fallback[key]].flat(3).find(textOf),
  );
  return { label, caption, alt };
}

/** A cell's tags and caption: from its metadata as we, Jupyter or Jupyter Book write it, or from Quarto's comments. */
export function cellOptions(cell: Pick<Cell, 'cell_type' | 'metadata' | 'source'>, where = 'This cell'): CellOptions {
  const header = (cell.cell_type === 'code' && QUARTO_OPTIONS.exec(cell.source)?.[0]) || '';
  const yaml = header.replace(/^(#|\/\/)\s?\| ?/gm, '');
  // Without a key it is a comment, such as a table drawn with bars.
  const hasOptions = /^[\w-]+:/m.test(yaml);
  const quarto = hasOptions ? readFields(yaml, `${where}: its options`) : {};
  const { tags: listed, jupyter, mystnb } = cell.metadata;
  const tags = new Set(Array.isArray(listed) ? listed.map((tag) => String(tag).replaceAll('_', '-')) : []);
  for (const [option, value, tag] of QUARTO_TAGS) if (quarto[option] === value) tags.add(tag);
  if (jupyter?.source_hidden === true) tags.add('hide-input');
  if (jupyter?.outputs_hidden === true) tags.add('hide-output');
  const quartoLabel = /^(fig|tbl|eq)-/.test(String(quarto.label)) ? quarto.label : undefined;
  const captioning = captioningIn(cell.metadata, {
    label: [quartoLabel, mystnb?.figure?.name],
    caption: [quarto.caption, quarto['fig-cap'], quarto['tbl-cap'], mystnb?.figure?.caption],
    alt: [quarto.alt, quarto['fig-alt'], mystnb?.image?.alt],
  });
  const code = cell.source.slice(hasOptions ? header.length : 0);
  return { tags, source: code.replace(/^\s*\n/, '').trimEnd(), ...captioning };
}

/** Refuses options that cannot be read before any work is done, and while their place is known. */
export function checkCellOptions({ cells }: Notebook, name: string): void {
  cells.forEach((cell, index) => cellOptions(cell, `${name}, cell ${index + 1}`));
}

export function hasTag(cell: Cell, tag: string): boolean {
  return cellOptions(cell).tags.has(tag);
}
