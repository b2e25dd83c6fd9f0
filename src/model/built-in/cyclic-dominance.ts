import type { Model } from '../format/types.js';

// Equal shares would stay equal, and hide the cycles.
export const cyclicDominance: Model = {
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
};
