import type { Model } from '../format/types.js';

// Each node votes at rate 1, against the majority with probability `noise`, and tosses a coin in a tie.
export const majorityVote: Model = {
  name: 'majority-vote',
  description: 'A node follows the majority of its neighbours, but for mistakes.',
  source: 'de Oliveira, J. Stat. Phys. 66, 273 (1992)',
  states: ['A', 'B'],
  parameters: { noise: 0.1 },
  symbols: { noise: 'q' },
  start: { A: 0.7, B: 0.3 },
  rules: [
    { kind: 'change', node: '$X', becomes: '$Y', rate: 'n($Y) > n($X) ? 1 - noise : (n($Y) < n($X) ? noise : 1 / 2)' },
  ],
};
