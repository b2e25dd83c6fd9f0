import { readFields } from './fields.js';
import { type Cell, type Metadata, textOf } from './format.js';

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
export function cellOptions(cell: Pick<Cell, 'cell_type' | 'metadata' | 'source'>): CellOptions {
  const header = (cell.cell_type === 'code' && QUARTO_OPTIONS.exec(cell.source)?.[0]) || '';
  const quarto = readFields(header.replace(/^(#|\/\/)\s?\| ?/gm, ''));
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
  const code = cell.source.slice(Object.keys(quarto).length > 0 ? header.length : 0);
  return { tags, source: code.replace(/^\s*\n/, '').trimEnd(), ...captioning };
}

export function hasTag(cell: Cell, tag: string): boolean {
  return cellOptions(cell).tags.has(tag);
}
