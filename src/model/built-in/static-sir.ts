import type { Model } from '../format/types.js';

export const staticSir: Model = {
  name: 'static-sir',
  description: 'An epidemic with lasting immunity on a fixed network.',
  source: 'Lindquist, Ma, van den Driessche and Willeboordse, J. Math. Biol. 62, 143 (2011)',
  states: ['S', 'I', 'R'],
  parameters: { infection: 0.6, recovery: 1 },
  symbols: { infection: '\\beta', recovery: 'r' },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'R', rate: 'recovery' },
  ],
};
