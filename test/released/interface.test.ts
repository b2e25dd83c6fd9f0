import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it } from 'vitest';
import { PACKAGE_ROOT } from '../../src/package.js';
import { RELEASES } from './releases.js';

const releases = Object.keys(RELEASES);

// Where the release's own list was empty, any list will do.
const anyList = expect.toSatisfy((shape) => shape === 'list' || shape?.first !== undefined);
const recordOf = (release) =>
  JSON.parse(readFileSync(new URL(`${release}/interface.json`, import.meta.url), 'utf8'), (_, part) =>
    part === 'list' ? anyList : part,
  );

const node = (words) =>
  new Promise((resolve) =>
    execFile(process.execPath, words.split(' '), { cwd: PACKAGE_ROOT }, (error, stdout) => resolve({ error, stdout })),
  );

let found, typeCheck;
beforeAll(async () => {
  const settings = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2022 --types node';
  const programs = releases.map((release) => `test/released/${release}/program.ts`).join(' ');
  typeCheck = node(`node_modules/typescript/bin/tsc ${settings} ${programs}`);
  const { error, stdout } = await node('test/released/survey.js .');
  if (error) throw error;
  found = JSON.parse(stdout);
});

it('type-checks a program written for each release, and still refuses a misspelt state', async () => {
  expect(await typeCheck).toEqual({ error: null, stdout: '' });
});

describe.each(releases)('of %s', (release) => {
  const released = recordOf(release);

  it('keeps every export and built-in model', () => {
    expect(found.exported).toMatchObject(released.exported);
    expect(found.builtIn).toEqual(expect.arrayContaining(released.builtIn));
  });

  it.each(Object.keys(released.flags))('keeps every flag of %s', (name) => {
    // A flag that takes several values also takes one.
    const forms = found.flags[name].flatMap((form) => [form, form.replace(/:values$/, ':value')]);
    expect(forms).toEqual(expect.arrayContaining(released.flags[name]));
  });

  it.each(Object.keys(released.shapes))('keeps the shape of the JSON of %s', (line) => {
    expect(found.shapes[line]).toMatchObject(released.shapes[line]);
  });

  it.each(Object.keys(released.numbers))('gives the same numbers for %s', (name) => {
    const { simulated, pair } = released.numbers[name];
    expect(found.numbers[name]).toEqual({ simulated, pair: pair.map((value) => expect.closeTo(value, 6)) });
  });
});
