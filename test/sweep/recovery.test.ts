import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { storedRuns } from '../../src/sweep/store.js';
import { MAIN, outputs, runFiles, sabotage, scratchFolder, stamps, start, startSweep, until } from './support.js';

const SWEEP = 'adaptive-voter --vary p=0.1:0.4:0.1 --replicas 3 --nodes 200 --until 2 --store store --out out.csv';

let undisturbed: string[] | undefined;

async function undisturbedOutputs() {
  if (!undisturbed) {
    const folder = scratchFolder();
    await startSweep(folder, `${SWEEP} --workers 1`).ended;
    undisturbed = outputs(folder);
  }
  return undisturbed;
}

/** The same command again must leave the stored runs alone, and end as if nothing had happened. */
async function expectToResume(folder, stored) {
  const before = stamps(join(folder, 'store'));
  expect(Object.keys(before)).toHaveLength(stored);
  const { code, stderr } = await startSweep(folder, SWEEP).ended;
  expect([code, stderr]).toEqual([0, expect.stringContaining(`12/12 runs, ${stored} from the store`)]);
  expect(stamps(join(folder, 'store'))).toMatchObject(before);
  expect(outputs(folder)).toEqual(await undisturbedOutputs());
}

/** Three runs finish, and the worker then spins for ever in the fourth. */
async function startHanging(folder) {
  const sweep = startSweep(folder, `${SWEEP} --workers 1`, [], sabotage('hang', 0.4));
  await until(() => runFiles(join(folder, 'store')).length === 3);
  return sweep;
}

it('goes on after kill -9', async () => {
  const folder = scratchFolder();
  const sweep = await startHanging(folder);
  sweep.child.kill('SIGKILL');
  await sweep.ended;
  await expectToResume(folder, 3);
});

it('stops a busy worker on Ctrl-C, keeps the earlier output, and goes on later', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'out.csv'), 'earlier');
  const sweep = await startHanging(folder);
  sweep.child.kill('SIGINT');
  const { code, stderr } = await sweep.ended;
  expect([code, stderr]).toEqual([130, expect.stringMatching(/triple-jump: The sweep was interrupted.*\n$/)]);
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toBe('earlier');
  await expectToResume(folder, 3);
});

it('computes again the runs whose files are cut off, empty or altered', async () => {
  const folder = scratchFolder();
  await startSweep(folder, SWEEP).ended;
  const [cut, empty, altered] = runFiles(join(folder, 'store'));
  truncateSync(cut, 500);
  truncateSync(empty, 0);
  writeFileSync(altered, readFileSync(altered, 'utf8').replace('"nodes":{"A":0.', '"nodes":{"A":9.'));
  writeFileSync(`${cut}.0123456789ab.tmp`, '{"format":1,');
  expect((await startSweep(folder, SWEEP).ended).stderr).toContain('12/12 runs, 9 from the store');
  expect(outputs(folder)).toEqual(await undisturbedOutputs());
  expect(storedRuns(join(folder, 'store'))).toHaveLength(12);
});

const canMount = spawnSync('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'tmpfs', '/tmp']).status === 0;

it('stops at a full disk, and goes on once there is room', async ({ skip }) => {
  skip(!canMount, 'A small disk of its own needs Linux with user namespaces.');
  const folder = scratchFolder();
  mkdirSync(join(folder, 'store'));
  // The small disk lasts only as long as the shell, so its contents are copied out.
  const script = 'mount -t tmpfs -o nr_blocks=5 tmpfs store && "$@"; code=$?; cp -a store/. kept; exit $code';
  const command = [process.execPath, MAIN, 'sweep', ...SWEEP.split(' '), '--workers', '1'];
  const { code, stderr } = await start('unshare', ['-rm', 'sh', '-c', script, 'sh', ...command], folder).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(/ENOSPC.*Free some space.*\n$/)]);
  expect(existsSync(join(folder, 'out.csv'))).toBe(false);
  renameSync(join(folder, 'kept'), join(folder, 'store'));
  await expectToResume(folder, 5);
});

it('lets two sweeps fill one store at once', async () => {
  const folder = scratchFolder();
  const many = 'adaptive-voter --vary p=0.1:0.4:0.1 --replicas 75 --nodes 200 --until 2 --store store --out';
  const ends = await Promise.all(['one.csv', 'two.csv'].map((out) => startSweep(folder, many, [out]).ended));
  expect(ends.map(({ code }) => code)).toEqual([0, 0]);
  expect(outputs(folder, 'one')).toEqual(outputs(folder, 'two'));
  expect(storedRuns(join(folder, 'store'))).toHaveLength(300);
  await startSweep(folder, SWEEP).ended;
  expect(outputs(folder)).toEqual(await undisturbedOutputs());
});

it.each([
  ['throw', 'RangeError: sabotaged'],
  ['exit', 'crashed its worker'],
  ['memory', 'out of memory'],
])('reports a run that fails by %s, and keeps the runs before and after it', async (fault, message) => {
  const folder = scratchFolder();
  const { code, stderr } = await startSweep(
    folder,
    `${SWEEP.replace('--replicas 3', '--replicas 1')} --workers 1`,
    [],
    sabotage(fault, 0.2),
  ).ended;
  expect([code, stderr]).toEqual([1, expect.stringMatching(`1 of 4 runs failed[^]*p = 0.2, replica 0.*${message}`)]);
  const [table, , provenance] = outputs(folder);
  expect(JSON.parse(provenance).failures).toMatchObject([{ at: { p: 0.2 }, replica: 0 }]);
  expect(table).toBe((await undisturbedOutputs())[0].replace(/^(0\.2,0|[\d.]+,[12]),.*\n/gm, ''));
  // A failure is not stored, so the next sweep tries it again.
  expect(runFiles(join(folder, 'store'))).toHaveLength(3);
});
