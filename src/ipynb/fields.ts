import { createRequire } from 'node:module';
import type * as Yaml from 'yaml';
import { quote } from '../checks.js';
import { InputError } from '../errors.js';
import type { Metadata } from './format.js';
import { quoteValues } from './quote-values.js';

/** Loaded on first use, since many notebooks hold no YAML. */
const yaml = (): typeof Yaml => createRequire(import.meta.url)('yaml');

const STRAY_LINE = 'A line must start with a key and a colon, or be indented to go on from the one before';

/** The fields of front matter or of a cell's options, which messages call `what`. No value is a number or a boolean. */
export function readFields(text: string, what: string): Metadata {
  const settings = { schema: 'failsafe', uniqueKeys: false, prettyErrors: false, logLevel: 'error' } as const;
  const source = quoteValues(text).trimEnd();
  try {
    return yaml().parse(source, settings);
  } catch (cause) {
    const { message, pos } = cause as Yaml.YAMLError;
    const line = pos && text.split('\n')[source.slice(0, pos[0]).split('\n').length - 1];
    const reason = /^Implicit (map )?keys/.test(message) ? STRAY_LINE : message;
    throw new InputError(`${what} cannot be read as YAML${line ? `, at ${quote(line.trim())}` : ''}. ${reason}.`, {
      cause,
    });
  }
}
