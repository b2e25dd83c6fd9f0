import { expect, it } from 'vitest';
import { methodOptions } from '../../src/cli/arguments/model-options.js';
import { parseCommandLine } from '../../src/cli/arguments/parse.js';
import { command as branch } from '../../src/cli/commands/branch.js';
import { run, steady } from '../../src/files/api.js';
import { sweep } from '../../src/sweep/sweep.js';
import { MAIN, scratchFolder, start } from '../sweep/support.js';

const command = (line, folder = scratchFolder()) => start(process.execPath, [MAIN, ...line.split(' ')], folder).ended;
const parse = (line) => parseCommandLine('branch', branch, ['MODEL', ...line.split(' ')]);

it('refuses a second value that would replace the first', async () => {
  expect(() => parse('--vary a --vary=b')).toThrow('--vary takes one value, but was given "a" and "b".');
  expect(() => methodOptions(parse('--set a=1 --set b=1,a=2'))).toThrow('--set gives "a" two values');
  const { stderr } = await command('explore adaptive-voter --out a.html --slider p=0:1 --slider p=0:0.5');
  expect(stderr).toContain('--slider gives "p" two values');
});

it('allows a repeat that loses nothing', () => {
  const args = parse('--seed 2 --seed 2 --json --json --shares S=0.9 --shares I=0.1 --set a=0.5 --set a=50%');
  expect(methodOptions(args)).toEqual({ seed: 2, shares: { S: 0.9, I: 0.1 }, parameters: { a: 0.5 } });
});

it("gives a sweep's warnings in its JSON and in brief on standard error, from the store too", async () => {
  const folder = scratchFolder();
  const line = 'sweep adaptive-voter --vary mean-degree=2.5:5:0.5 --max-degree 6 --until 1 --workers 1 --json';
  const [fresh, stored] = [await command(line, folder), await command(line, folder)];
  const { warnings } = JSON.parse(stored.stdout);
  expect(warnings).toEqual(JSON.parse(fresh.stdout).warnings);
  expect(warnings.flatMap(({ points }) => points.map(({ meanDegree }) => meanDegree)).sort()).toEqual([
    2.5, 3, 3.5, 4, 4.5, 5,
  ]);
  expect(stored.stderr.match(/^Warning.*/gm)).toEqual([
    expect.stringMatching(/degree = 2.5: .*--max-degree.* and 2 more/),
  ]);
});

it('warns in a sweep as in steady, where some replicas were absorbed', async () => {
  const options = {
    method: 'simulation',
    nodes: 50,
    replicas: 40,
    burnIn: 50,
    until: 100,
    parameters: { infection: 0.4 },
  };
  const message = steady('static-sis', options).stats.warnings.find((warning) => /were absorbed/.test(warning));
  const { warnings } = await sweep('static-sis', { ...options, measure: 'steady', store: false, workers: 1 });
  expect(warnings).toContainEqual({ message, points: [{}], runs: 1 });
});

it.each(['steady', 'sweep --measure steady'])('%s prints three digits of one replica, and says why', async (words) => {
  const line = `${words} static-sis --method simulation --nodes 777 --until 10`;
  const [one, two] = [await command(line), await command(`${line} --replicas 2`)];
  expect(one.stdout).toMatch(/0\.\d{3}\b.*One replica gives no error/s);
  expect(one.stdout).not.toMatch(/\.\d*[1-9]\d{3}/);
  expect(two.stdout).not.toContain('One replica');
});

it.each([
  ['static-sis', {}],
  ['static-sis', { maxDegree: 3 }],
  ['static-sis', { method: 'linked' }],
  ['seir-dropping', {}],
])('reports no mass at the cut-off where no degree can pass it: %s %j', (model, options) => {
  expect(run(model, { degrees: 'regular', meanDegree: 3, until: 2, ...options }).stats.massAtCutoff).toBe(0);
});

it('still reports the mass where a tail was cut, or links are made', () => {
  expect(run('static-sis', { until: 1 }).stats.massAtCutoff).toBeGreaterThan(0);
  const { stats } = run('adaptive-sis', { degrees: 'regular', meanDegree: 3, maxDegree: 4, until: 1 });
  expect(stats.massAtCutoff).toBeGreaterThan(0.01);
});

it('prints no cut-off for a fixed network, and starts at --start-time', async () => {
  const { stdout } = await command(
    'run static-sis --degrees regular --mean-degree 3 --start-time 4 --until 5 --every 1',
  );
  expect(stdout).toMatch(/^ *4 .*\n *5 .*\n\nMethod ode, degrees up to 3,/m);
});
