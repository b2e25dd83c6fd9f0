import { plugins } from '@citation-js/core';
import '@citation-js/plugin-bibtex';
import { quote } from '../../checks.js';
import { InputError } from '../../errors.js';
import { readTextFile } from '../../files/text/text.js';
import { memoise } from '../../numerics/memoise.js';
import { MARK } from './html.js';

export interface Person {
  family?: string;
  given?: string;
  suffix?: string;
  literal?: string;
  'non-dropping-particle'?: string;
}

/** A work in CSL-JSON, the form that Citation.js gives. Text may hold `<i>` and the like, and `$TeX$`. */
export interface Work {
  author?: Person[];
  editor?: Person[];
  issued?: { 'date-parts'?: number[][]; literal?: string };
  title?: string;
  'container-title'?: string;
  volume?: string;
  issue?: string;
  page?: string;
  publisher?: string;
  note?: string;
  DOI?: string;
  URL?: string;
  arXiv?: string;
}

interface Entry {
  type: string;
  /** From the opening bracket to the closing one, both left out. */
  body: string;
  path: string;
  line: number;
  closed: boolean;
}

/** Finds where each entry starts and ends. As in BibTeX, whatever lies between entries is a comment. */
function splitEntries(text: string, path: string): Entry[] {
  const entries: Entry[] = [];
  const start = /%.*|\n|@\s*([a-z]+)\s*([{(])/gi;
  const bracket = /\\[{}\\]|[{}")]|\n[ \t]*@[a-z]+\s*[{(]/gi;
  let line = 1;
  for (let match; (match = start.exec(text));) {
    const [head, type, opening] = match;
    if (head === '\n') line++;
    if (!type) continue;
    let end;
    let [depth, quoted] = [0, false];
    bracket.lastIndex = start.lastIndex;
    while ((end = bracket.exec(text)) && !end[0].startsWith('\n')) {
      if (depth === 0 && (opening === '{' ? end[0] === '}' : end[0] === ')' && !quoted)) break;
      if (depth === 0 && end[0] === '"') quoted = !quoted;
      depth += Number(end[0] === '{') - Number(end[0] === '}');
    }
    const body = text.slice(start.lastIndex, end?.index);
    entries.push({ type: type.toLowerCase(), body, path, line, closed: end?.[0].length === 1 });
    line += (head + body).split('\n').length - 1;
    start.lastIndex += body.length;
  }
  return entries;
}

/** Citation.js knows only a little mathematics, so each formula is kept from it and typeset later. */
function parseWork(strings: string, entries: string): Work {
  const formulas: string[] = [];
  const hidden = entries.replace(/\\.|\$(?:\\.|[^$\\\n])+\$/g, (text) =>
    text.startsWith('$') ? `${MARK}x${formulas.push(text) - 1}x` : text,
  );
  const [work] = plugins.input.chain(strings + hidden, { forceType: '@biblatex/text', generateGraph: false });
  const marks = new RegExp(`${MARK}x(\\d+)x`, 'g');
  return JSON.parse(JSON.stringify(work), (_, value) =>
    typeof value === 'string' ? value.replace(marks, (_mark, index) => formulas[index]).normalize('NFC') : value,
  );
}

function field({ body }: Entry, name: string): string | undefined {
  return new RegExp(`[\\s,]${name}\\s*=\\s*[{"]([^{}"]*)`, 'i').exec(body)?.[1].trim();
}

/** BibTeX files. An entry is parsed when it is cited, so a large library is quick and its other faults do no harm. */
export class Bibliography {
  private readonly entries = new Map<string, Entry>();
  readonly work = memoise((key: string) => this.parse(key));
  private strings = '';

  constructor(readonly paths: string[]) {
    for (const path of paths) {
      for (const entry of splitEntries(readTextFile(path), path)) {
        const key = entry.body.split(',', 1)[0].trim().normalize('NFC');
        if (entry.type === 'string' && entry.closed) this.strings += `@string{${entry.body}}\n`;
        if (['string', 'preamble', 'comment'].includes(entry.type) || this.entries.has(key)) continue;
        this.entries.set(key, entry);
      }
    }
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  private parse(key: string): Work {
    const entry = this.entries.get(key)!;
    const where = `${entry.path}, line ${entry.line}: the entry ${quote(key)}`;
    if (!entry.closed) throw new InputError(`${where} never ends. A closing brace is missing.`);
    const parent = this.entries.get(field(entry, 'crossref') ?? '');
    const text = [entry, ...(parent?.closed ? [parent] : [])].map(({ type, body }) => `@${type}{${body}\n}\n`).join('');
    try {
      const isArxiv = /^arxiv$/i.test(field(entry, '(?:archiveprefix|eprinttype)') ?? '');
      return { ...parseWork(this.strings, text), arXiv: isArxiv ? field(entry, 'eprint') : undefined };
    } catch (cause) {
      const offset = Number(/at line (\d+)/.exec((cause as Error).message)?.[1]) - this.strings.split('\n').length;
      const near = offset >= 0 ? ` at line ${entry.line + offset}` : '';
      const hint = 'Look for a missing comma, brace or quotation mark.';
      throw new InputError(`${where} cannot be read${near}. ${hint}`, { cause });
    }
  }
}
