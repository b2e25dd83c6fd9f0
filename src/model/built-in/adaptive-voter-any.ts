import type { Model } from '../format/types.js';

// The paper's "rewire to random", whose α is p.
export const adaptiveVoterAny: Model = {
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
};
