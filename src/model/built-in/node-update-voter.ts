import type { Model } from '../format/types.js';

// Each node acts at rate 1, so it picks a given neighbour at rate 1 / k.
export const nodeUpdateVoter: Model = {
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
};
