import type { Model } from '../format/types.js';

/** Opinions, spins and games. */
export const OPINION_MODELS: readonly Model[] = [
  // A link in conflict fires at rate 1, and either end acts with equal chance.
  {
    name: 'adaptive-voter',
    description: 'A node in conflict adopts the other opinion, or rewires to a node of its own.',
    source: 'Silk, Demirel, Homer and Gross, New J. Phys. 16, 093051 (2014)',
    states: ['A', 'B'],
    parameters: { p: 0.3 },
    symbols: { p: 'p' },
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: '(1 - p) / 2' },
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: '(1 - p) / 2' },
      { kind: 'rewire', node: 'A', neighbour: 'B', to: ['A'], rate: 'p / 2' },
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['B'], rate: 'p / 2' },
    ],
  },
  // The paper's "rewire to random", whose α is p.
  {
    name: 'adaptive-voter-any',
    description: 'A node in conflict adopts the other opinion, or rewires to any node.',
    source: 'Durrett et al., Proc. Natl. Acad. Sci. USA 109, 3682 (2012)',
    states: ['A', 'B'],
    parameters: { p: 0.3 },
    symbols: { p: 'p' },
    rules: [
      { kind: 'change', node: 'A', neighbour: 'B', becomes: 'B', rate: '(1 - p) / 2' },
      { kind: 'change', node: 'B', neighbour: 'A', becomes: 'A', rate: '(1 - p) / 2' },
      { kind: 'rewire', node: 'A', neighbour: 'B', to: ['A', 'B'], rate: 'p / 2' },
      { kind: 'rewire', node: 'B', neighbour: 'A', to: ['A', 'B'], rate: 'p / 2' },
    ],
  },
  // Each node acts at rate 1, so it picks a given neighbour at rate 1 / k.
  {
    name: 'node-update-voter',
    description: 'A node picks a neighbour, and if they differ adopts its opinion or rewires.',
    source: 'Vazquez, Eguíluz and San Miguel, Phys. Rev. Lett. 100, 108702 (2008)',
    states: ['A', 'B'],
    parameters: { p: 0.2 },
    symbols: { p: 'p' },
    start: { A: 0.5, B: 0.5 },
    rules: [
      { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: '(1 - p) / k' },
      { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X'], rate: 'p / k' },
    ],
  },
  // A node acts at rate (n / k)^q, on one of its n opponents. q = 1 is node-update-voter.
  {
    name: 'nonlinear-voter',
    description: 'A node adopts or rewires at the share of its neighbours who disagree, to the power q.',
    source: 'Min and San Miguel, Sci. Rep. 7, 12864 (2017)',
    states: ['A', 'B'],
    parameters: { p: 0.2, q: 0.5 },
    symbols: { p: 'p', q: 'q' },
    start: { A: 0.5, B: 0.5 },
    rules: [
      { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: '(1 - p) * (n($Y) / k)^q / n($Y)' },
      { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X'], rate: 'p * (n($Y) / k)^q / n($Y)' },
    ],
  },
  {
    name: 'noisy-voter',
    description: 'A node copies a neighbour, and also changes its mind by itself.',
    source: 'Carro, Toral and San Miguel, Sci. Rep. 6, 24775 (2016)',
    states: ['A', 'B'],
    parameters: { noise: 0.05, herding: 1 },
    symbols: { noise: 'a', herding: 'h' },
    start: { A: 0.8, B: 0.2 },
    rules: [
      { kind: 'change', node: '$X', becomes: '$Y', rate: 'noise' },
      { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: 'herding / k' },
    ],
  },
  // Each node votes at rate 1, against the majority with probability `noise`, and tosses a coin in a tie.
  {
    name: 'majority-vote',
    description: 'A node follows the majority of its neighbours, but for mistakes.',
    source: 'de Oliveira, J. Stat. Phys. 66, 273 (1992)',
    states: ['A', 'B'],
    parameters: { noise: 0.1 },
    symbols: { noise: 'q' },
    start: { A: 0.7, B: 0.3 },
    rules: [
      {
        kind: 'change',
        node: '$X',
        becomes: '$Y',
        rate: 'n($Y) > n($X) ? 1 - noise : (n($Y) < n($X) ? noise : 1 / 2)',
      },
    ],
  },
  // With a coupling of 1, a flip costs the energy 2 (n(X) − n(Y)). On a ring this is the paper's rate, with its α = 1.
  {
    name: 'glauber',
    description: 'The Ising model, whose spins flip by the heat-bath rule.',
    source: 'Glauber, J. Math. Phys. 4, 294 (1963)',
    states: ['Up', 'Down'],
    parameters: { temperature: 2.5 },
    symbols: { temperature: 'T' },
    start: { Up: 0.7, Down: 0.3 },
    rules: [{ kind: 'change', node: '$X', becomes: '$Y', rate: '1 / (1 + exp(2 * (n($X) - n($Y)) / temperature))' }],
  },
  // The paper also switches a node that is exactly at the fraction. Here it must be passed, so a lone node stays off.
  {
    name: 'threshold-cascade',
    description: 'A node switches on for good once more than a fraction of its neighbours have.',
    source: 'Watts, Proc. Natl. Acad. Sci. USA 99, 5766 (2002)',
    states: ['Off', 'On'],
    parameters: { fraction: 0.37 },
    symbols: { fraction: '\\phi' },
    start: { Off: 0.85, On: 0.15 },
    rules: [{ kind: 'change', node: 'Off', becomes: 'On', rate: 'n(On) > fraction * k' }],
  },
  // Equal shares would stay equal, and hide the cycles.
  {
    name: 'cyclic-dominance',
    description: "Rock, paper, scissors: a loser takes the winner's strategy, or rewires to its own.",
    source: 'Demirel, Prizak, Reddy and Gross, Eur. Phys. J. B 84, 541 (2011)',
    states: ['R', 'P', 'S'],
    parameters: { p: 0.2 },
    symbols: { p: 'p' },
    start: { R: 0.4, P: 0.3, S: 0.3 },
    rules: [
      { kind: 'change', node: 'R', neighbour: 'P', becomes: 'P', rate: '1 - p' },
      { kind: 'change', node: 'P', neighbour: 'S', becomes: 'S', rate: '1 - p' },
      { kind: 'change', node: 'S', neighbour: 'R', becomes: 'R', rate: '1 - p' },
      { kind: 'rewire', node: 'R', neighbour: 'P', to: ['R'], rate: 'p' },
      { kind: 'rewire', node: 'P', neighbour: 'S', to: ['P'], rate: 'p' },
      { kind: 'rewire', node: 'S', neighbour: 'R', to: ['S'], rate: 'p' },
    ],
  },
];
