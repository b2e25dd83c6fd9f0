import type { Model } from '../format/types.js';

// A link in conflict fires at rate 1, and either end acts with equal chance.
export const adaptiveVoter: Model = {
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
};
