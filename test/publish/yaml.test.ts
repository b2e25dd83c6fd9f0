import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { cellOptions } from '../../src/ipynb/cell-options.js';
import { readFields } from '../../src/ipynb/fields.js';
import { PACKAGE_ROOT } from '../../src/package.js';
import { code } from './fixtures.js';

const read = (text) => readFields(text);

describe('a text', () => {
  it.each([
    'Figure 2a: the rate: high',
    'Run #3, and # 4',
    '#1 of many',
    String.raw`$\beta \nu \frac{a}{b} \\ c$ costs $& or $'`,
    '1.10',
    '007',
    'true',
    'null',
    '~',
    '[One] and [two]',
    '[a, b]',
    '{a: b}',
    '*Fast* rewiring',
    '@silk2014 says',
    '`p` & more',
    '> 5 nodes',
    '- 1',
    '"Fast" rewiring',
    "'Tis the nodes' state",
    'Ends with:',
  ])('is read as it was written: %s', (text) => {
    expect(read(`caption: ${text}\ntitle:\t${text}`)).toEqual({ caption: text, title: text });
  });

  it.each([
    [String.raw` "$\beta \gamma \\nu$ \"a\""`, String.raw`$\beta \gamma \nu$ "a"`],
    [" 'it''s Ann's'", "it's Ann's"],
    ['tight', 'tight'],
    [' #1\n  - or 2', '#1 - or 2'],
    [' one\n  two: three\n\t# four\n- five', 'one two: three # four - five'],
    ['\n  note: below', 'note: below'],
    [' "one\r\n  two"\r', 'one two'],
    [' |\n    one: 1\n  two', 'one: 1 two'],
    [' >-\n  "one"\n  two\n', '"one" two'],
    [' first\ncaption: second', 'second'],
  ])('may be quoted, folded or given again: %j', (written, caption) => {
    expect(read(`caption:${written}\n# A comment\nlabel: fig-a`)).toEqual({ caption, label: 'fig-a' });
  });
});

it.each([
  ['[Ann, "Lee, Bo", Team #3, @cy, $x_{1}$]', ['Ann', 'Lee, Bo', 'Team #3', '@cy', '$x_{1}$']],
  ['[Ann,\n  Bo]', ['Ann', 'Bo']],
  ['[{ name: Ann }]', [{ name: 'Ann' }]],
  ['[The] Project', '[The] Project'],
  ['\n- Ann: editor\n- 1984', ['Ann: editor', '1984']],
  ['# two\n  - name: Team #3\n    at:\n      - Lab: A\n  - Bo', [{ name: 'Team #3', at: ['Lab: A'] }, 'Bo']],
  ['\n  name: Ann\n  url: https://example.org', { name: 'Ann', url: 'https://example.org' }],
])('reads the lists and mappings of %j', (written, author) => {
  expect(read(`author: ${written}\ndate: 2020`)).toEqual({ author, date: '2020' });
});

it('takes the first of a list of captions, and leaves a drawn table in the code', () => {
  expect(cellOptions(code('#| fig-cap:\n#|   - left: one\n#|   - two\n#| echo: false\nf()'))).toMatchObject({
    caption: 'left: one',
    tags: new Set(['remove-input']),
    source: 'f()',
  });
  const table = '// | a | b |\n// |---|---|\nf()';
  expect(cellOptions(code(table)).source).toBe(table);
});

it('keeps what is not YAML as text, so that no stored notebook is refused', () => {
  expect(read('author: [Ann, Bo\ncaption: One\ntwo\nalt: Three')).toEqual({
    author: '[Ann, Bo',
    caption: 'One',
    alt: 'Three',
  });
});

it('loads the library only for a cell that has options', () => {
  const script = `
    import { createRequire } from 'node:module';
    import './dist/index.js';
    import { cellOptions } from './dist/ipynb/cell-options.js';
    for (const source of ['f()', '//| label: fig-a']) {
      cellOptions({ cell_type: 'code', metadata: {}, source });
      const require = createRequire(import.meta.url);
      console.log(require.resolve('yaml') in require.cache);
    }`;
  const settings = { cwd: PACKAGE_ROOT, encoding: 'utf8' };
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], settings)).toBe('false\ntrue\n');
});
