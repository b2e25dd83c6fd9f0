// Captions and titles are full of colons, #, brackets and TeX, which YAML would refuse, cut short or unescape.

/** Fields that hold sentences, which may well look like a list in brackets or like a mapping. */
const PROSE = /^(caption|alt|\w+-(cap|alt)|title|subtitle|description):/;
const TOP_KEY = /^[\w-]+:/;
const INNER_KEY = /^ *(- +(?=[a-z]))?[\w-]+:(?= |$)/;
const DASH = /^ *-(?= |$)/;
const FLOW_ITEM = /"(?:\\.|[^"\\])*"(?= *(?:,|$))|'(?:''|[^'])*'(?= *(?:,|$))|[^,\s][^,]*/g;

/** In double quotes only \" and \\ are escapes, since \beta and \nu are TeX. */
function quoted(text: string): string {
  const [, mark, inner] = /^(["'])([^]*)\1$/.exec(text) ?? [];
  if (mark === '"') return `"${inner.replace(/\\?["\\]/g, (found) => found.padStart(2, '\\'))}"`;
  return `'${mark ? inner.replace(/''?/g, "''") : text.replaceAll("'", "''")}'`;
}

function quotedValue(value: string, isProse: boolean): string {
  if (/^[|>][+-]? *\n/.test(value)) return value.replace(/.*/, '>-');
  if (isProse) return quoted(value);
  const items = /^\[((?![^]*[{[][^]*: )[^\n]*)\]$/.exec(value)?.[1];
  if (items !== undefined) return `[${items.replace(FLOW_ITEM, (item) => quoted(item.trim()))}]`;
  const isCollection = /^(\[|\{[^]*: )([^]*[\]}]|[^\]}]*)$/.test(value);
  return isCollection ? value : quoted(value);
}

/** Whether the lines below a key are a list or a mapping, and not text. */
function isNested(below: string[], isProse: boolean): boolean {
  const first = below.find((line) => !/^ *(#|$)/.test(line)) ?? '';
  return DASH.test(first) || (!isProse && /^ +[a-z][\w-]*:( |$)/.test(first));
}

/** The same YAML with each text in quotes, so that it is read as it was written. Every line keeps its number. */
export function quoteValues(yaml: string): string {
  const lines = yaml.split('\n').map((line) => line.trimEnd().replace(/^\s+/, (gap) => gap.replaceAll('\t', '  ')));
  let isProse = false;
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at];
    const top = TOP_KEY.exec(line);
    if (top) isProse = PROSE.test(line);
    const key = top ?? (isProse ? null : INNER_KEY.exec(line));
    const lead = (key ?? DASH.exec(line))?.[0];
    if (lead === undefined) continue;

    const column = lead.search(/\S+$/);
    const continues = (next: string): boolean =>
      next.search(/\S|$/) > column || next === '' || (!!top && next[0] === '-');
    let end = at + 1;
    while (end < lines.length && continues(lines[end])) end++;
    const [first, below] = [line.slice(lead.length), lines.slice(at + 1, end)];
    const isBare = first === '' || (!isProse && /^ +#/.test(first));
    if (isBare && isNested(below, isProse)) continue;

    const value = [first, ...below].map((part) => part.trim()).join('\n');
    const text = value.trim();
    const written = value.replace(text, () => quotedValue(text, isProse));
    lines.splice(at, end - at, ...`${lead} ${written}`.replaceAll('\n', `\n${' '.repeat(column + 1)}`).split('\n'));
    at = end - 1;
  }
  return lines.join('\n');
}
