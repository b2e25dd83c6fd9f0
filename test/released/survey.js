// Observes the interface of a built checkout. `node test/released/survey.js CHECKOUT [RELEASE]` prints what it finds,
// and RELEASE/interface.json is that output for a checkout of the release. Without RELEASE, it asks what any release did.
import { execFile } from 'node:child_process';
import console from 'node:console';
import { cpSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import process from 'node:process';
import { fileURLToPath, pathToFileURL, URL } from 'node:url';
import { promisify } from 'node:util';
import { RELEASES } from './releases.js';

const NOTE = {
  nbformat: 4,
  nbformat_minor: 4,
  metadata: {},
  cells: [{ cell_type: 'markdown', metadata: {}, source: '# Note' }],
};

const modelsOf = (release) => fileURLToPath(new URL(`${release}/models`, import.meta.url));
const load = (root, file) => import(pathToFileURL(join(root, 'dist', file)).href);
const mapValues = (object, change) => Object.fromEntries(Object.entries(object).map(([k, v]) => [k, change(v)]));

/** The kind of every field. A list stands for its first item. */
function shapeOf(value) {
  if (Array.isArray(value)) return value.length > 0 ? { first: shapeOf(value[0]) } : 'list';
  return typeof value === 'object' && value !== null ? mapValues(value, shapeOf) : typeof value;
}

async function printed(root, line, cwd) {
  const words = [join(root, 'dist/cli/main.js'), ...line.split(' '), '--json'];
  const env = { ...process.env, TRIPLE_JUMP_STORE: '', PATH: cwd, JUPYTER_DATA_DIR: cwd };
  return JSON.parse((await promisify(execFile)(process.execPath, words, { cwd, env })).stdout);
}

async function exported(root) {
  return mapValues(await load(root, 'index.js'), (value) => typeof value);
}

async function flags(root) {
  const { COMMANDS } = await load(root, 'cli/commands.js');
  const kind = ({ value, repeatable }) => (repeatable ? 'values' : value ? 'value' : 'switch');
  const found = {};
  for (const [name, entry] of Object.entries(COMMANDS)) {
    const { command } = await entry.load();
    found[name] = Object.entries(command.flags).map(([flag, form]) => `${flag}:${kind(form)}`);
  }
  return found;
}

/** What `models` lists, where there is such a command. */
async function builtIn(root) {
  const { COMMANDS } = await load(root, 'cli/commands.js');
  return COMMANDS.models ? (await printed(root, 'models', root)).map(({ name }) => name) : [];
}

async function shapesOfLines(root, release) {
  const cwd = mkdtempSync(join(tmpdir(), 'triple-jump-'));
  writeFileSync(join(cwd, 'links.csv'), 'source,target\na,b\nb,c\nc,c\n');
  writeFileSync(join(cwd, 'note.ipynb'), JSON.stringify(NOTE));
  writeFileSync(join(cwd, 'steps.csv'), 't,caution,from,to,share\n0.2,1,,,\n0.5,,I,S,40%\n');
  cpSync(modelsOf(release), cwd, { recursive: true });
  const found = {};
  try {
    for (const line of RELEASES[release].commandLines) found[line] = shapeOf(await printed(root, line, cwd));
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return found;
}

/** A release may add fields to what earlier ones printed, so it is asked their command lines too. */
async function shapes(root, releases) {
  const names = Object.keys(RELEASES);
  const soFar = names.slice(0, names.indexOf(releases.at(-1)) + 1);
  return Object.assign({}, ...(await Promise.all(soFar.map((release) => shapesOfLines(root, release)))));
}

/** Every model's numbers from a seeded simulation, and from the pair approximation. */
async function numbers(root, releases) {
  const { run } = await load(root, 'index.js');
  const starts = [{ seed: 7 }, { seed: 'text', degrees: 'regular', replicas: 2, firstReplica: 3 }];
  const found = {};
  const models = releases.flatMap((release) => [
    ...RELEASES[release].builtIn.map((name) => [name, name]),
    ...readdirSync(modelsOf(release))
      .sort()
      .map((name) => [name, join(modelsOf(release), name)]),
  ]);
  for (const [name, model] of models) {
    const last = (options) => {
      const { series, stats } = run(model, { times: [2], ...options });
      const { nodes, links, counts } = series[0];
      // A built-in model may gain counters.
      const counted = model === name ? [] : Object.values(counts ?? {});
      return [...Object.values(nodes), ...Object.values(links), stats.events ?? 0, ...counted];
    };
    const simulated = starts.map((start) => last({ method: 'simulation', nodes: 500, ...start }));
    found[name] = { simulated, pair: last({ method: 'pair' }) };
  }
  return found;
}

const root = resolve(process.argv[2]);
const releases = process.argv[3] ? [process.argv[3]] : Object.keys(RELEASES);
const parts = [shapes, exported, flags, builtIn, numbers].map(async (part) => [part.name, await part(root, releases)]);
console.log(JSON.stringify(Object.fromEntries(await Promise.all(parts))));
