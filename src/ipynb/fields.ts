import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import type { Metadata } from './format.js';
import { quoteValues } from './quote-values.js';

/** Loaded on first use, since many notebooks hold no YAML. */
const yaml = (): typeof Yaml => createRequire(import.meta.url)('yaml');

/** A key at the top level, with the lines that belong to it. */
const FIELD = /^([\w-]+):(.*(?:(?:\r?\n)+[ \t-].*)*)/gm;

function valueOf([field, key, written]: RegExpExecArray): unknown {
  try {
    return yaml().parse(quoteValues(field), { schema: 'failsafe', uniqueKeys: false, logLevel: 'error' })[key];
  } catch {
    return written.trim().replace(/\s*\n\s*/g, ' ');
  }
}

/** The fields of front matter or of a cell's options. No value is a number or a boolean, and what is not YAML is text. */
export function readFields(text: string): Metadata {
  return Object.fromEntries([...text.matchAll(FIELD)].map((field) => [field[1], valueOf(field)]));
}
