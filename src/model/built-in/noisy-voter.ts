import type { Model } from '../format/types.js';

export const noisyVoter: Model = {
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
};
