// What must not change from one release to the next: seeded runs of the simulator, and the equations as they are
// printed and solved. `node test/released/pins.js` prints what the build gives, and pins.json is that output for e7e5f50.
import console from 'node:console';
import { createHash } from 'node:crypto';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { defineModel, hop, InputError, run, step } from '../../dist/index.js';
import { poseProblem } from '../../dist/problem/problem.js';
import { finish, startProcess } from '../../dist/simulation/replicas.js';

export const MODELS = (
  'adaptive-voter adaptive-voter-any adaptive-sis adaptive-sirs static-sis static-sir contact-process ' +
  'cyclic-dominance glauber link-turnover-sis majority-vote node-update-voter noisy-voter nonlinear-voter ' +
  'seasonal-caution seir-dropping sis-vaccination threshold-cascade two-strains typed-link-activation'
).split(' ');

const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 16);

/** Every kind of rule, with this factor in each rate. */
const everyKind = (factor) =>
  defineModel({
    states: ['A', 'B', 'C'],
    rules: [
      { name: 'turned', kind: 'convert', node: 'A', neighbour: 'B', becomes: 'C', rate: `0.3 * ${factor}` },
      { kind: 'change', node: 'C', neighbour: 'A', becomes: 'A', rate: `0.2 * ${factor}` },
      { kind: 'change', node: 'A', becomes: 'B', rate: `0.5 * ${factor}` },
      { kind: 'rewire', node: 'B', neighbour: 'C', to: ['A', 'C'], rate: `0.4 * ${factor}` },
      { name: 'cut', kind: 'cut', node: 'B', neighbour: 'B', rate: `0.1 * ${factor}` },
      { kind: 'cut', node: 'A', neighbour: 'C', rate: `0.2 * ${factor}` },
      { kind: 'link', node: 'C', to: ['B', 'C'], rate: `0.6 * ${factor}` },
    ],
  });
const OWN_MODELS = { 'every kind': everyKind(1), 'every kind, reading neighbours': everyKind('(1 + n(B))') };

const growing = (rate, others = []) =>
  defineModel({ states: ['A', 'B'], rules: [{ kind: 'link', node: 'A', to: ['A', 'B'], rate }, ...others] });
const fastIfMet = { kind: 'change', node: 'B', neighbour: 'B', becomes: 'A', rate: 500 };
const spreading = (rate) =>
  defineModel({
    states: ['S', 'I', 'R'],
    rules: [
      { kind: 'convert', node: 'I', neighbour: 'S', becomes: 'I', rate },
      { kind: 'change', node: 'S', becomes: 'I', rate: rate === 1 ? 0 : '0.5 * n(I)' },
      { kind: 'change', node: 'I', becomes: 'R', rate: 1 },
    ],
  });
const opinions = defineModel({
  states: [...'ABCDEFGH'],
  rules: [{ kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: 1 }],
});

/** A ring, with a hub that is linked to every second node. */
const wheelEnds = Array.from({ length: 3000 }, (_, node) => [
  [node + 1, ((node + 1) % 3000) + 1],
  ...(node % 2 === 0 ? [[0, node + 1]] : []),
]).flat(2);
const wheel = { nodeCount: 3001, linkCount: wheelEnds.length / 2, ends: Int32Array.from(wheelEnds) };
const lockdown = [
  { t: 1, parameters: { infection: 0.1 } },
  { t: 2, move: { from: 'S', to: 'I', share: 0.2 } },
  { t: 2, parameters: { infection: 1.5 } },
];
const rare = { shares: { I: 0.002 }, nodes: 20_000 };

/** The model, the options and the last time. */
export const RUNS = {
  ...Object.fromEntries(MODELS.map((name) => [name, [name, {}, 3]])),
  ...Object.fromEntries(Object.entries(OWN_MODELS).map(([name, model]) => [name, [model, {}, 3]])),
  'few active links': ['adaptive-sis', rare, 2],
  'few active links, by convert': [spreading(1), rare, 2],
  'an outbreak that changes engine': ['static-sir', { ...rare, parameters: { infection: 1 } }, 15],
  'a fragmentation that changes engine': ['adaptive-voter', { nodes: 20_000, parameters: { p: 0.5 } }, 100],
  'thinning that changes its bounds': [spreading('1 + n(I)^2 / k'), rare, 12],
  'many patterns': [opinions, {}, 3],
  'a schedule': ['adaptive-sis', { schedule: lockdown }, 3],
  'a schedule, under thinning': ['seasonal-caution', { schedule: lockdown }, 3],
  'growing memory': [growing(2), {}, 5],
  'growing memory, on lists': [growing(2, [fastIfMet]), { shares: { B: 0.001 } }, 5],
  'growing memory, under thinning': [growing('8 / (1 + k)'), {}, 8],
  'a hub': ['adaptive-voter', { network: wheel }, 3],
  'a hub, on lists': [
    'adaptive-sis',
    { network: wheel, shares: { I: 0.3 }, parameters: { infection: 8, rewiring: 40 } },
    3,
  ],
  'a hub, under thinning': ['node-update-voter', { network: wheel }, 5],
};

export function simulated(name) {
  const [model, options, until] = RUNS[name];
  const simulation = startProcess(poseProblem(model, { seed: 11, ...options }, 2000), 0);
  const { linkCapacity } = simulation.world;
  simulation.advance(until);
  const { states, ends, linkCount, events, counts } = simulation.current();
  const links = Array.from({ length: linkCount }, (_, link) =>
    ends
      .slice(2 * link, 2 * link + 2)
      .sort()
      .join('-'),
  );
  const found = { states: digest(states.join()), links: digest(links.sort().join()), linkCount, events, counts };
  finish(simulation);
  return { engines: simulation.engines, hasGrown: linkCount > linkCapacity, ...found };
}

export const TYPESET = [...MODELS, ...Object.keys(OWN_MODELS)];

function unlessRefused(compute) {
  try {
    return compute();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function typeset(name) {
  const model = OWN_MODELS[name] ?? name;
  const odes = hop(model);
  const forms = {
    odes: () => odes,
    pdes: () => step(odes),
    scalar: () => step(odes).scalar(),
    reduced: () => hop(model, { reduced: true }),
    linked: () => hop(model, { closure: 'linked' }),
    collected: () => odes.collected(),
  };
  const printed = (equations) => equations && digest(`${equations.toLatex()}${equations}`);
  return {
    terms: odes.terms.map(({ state, label, rules, description }) => `${state} (${label}) ${rules}: ${description}`),
    ...Object.fromEntries(Object.entries(forms).map(([form, make]) => [form, printed(unlessRefused(make))])),
  };
}

export function solved(name) {
  const options = { times: [1], degrees: 'regular', meanDegree: 3 };
  const last = (method) => {
    const { nodes, links, counts = {} } = run(OWN_MODELS[name] ?? name, { ...options, method }).series[0];
    return [nodes, links, counts].flatMap(Object.values).map((value) => Number(value.toFixed(8)));
  };
  return Object.fromEntries(['pair', 'ode', 'linked'].map((method) => [method, unlessRefused(() => last(method))]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const each = (names, observe) => Object.fromEntries(names.map((name) => [name, observe(name)]));
  const runs = each(Object.keys(RUNS), simulated);
  console.log(JSON.stringify({ runs, typeset: each(TYPESET, typeset), solved: each(TYPESET, solved) }));
}
