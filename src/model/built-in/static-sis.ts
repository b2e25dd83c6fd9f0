import type { Model } from '../format/types.js';

export const staticSis: Model = {
  name: 'static-sis',
  description: 'An epidemic without immunity on a fixed network.',
  source: 'Lindquist, Ma, van den Driessche and Willeboordse, J. Math. Biol. 62, 143 (2011)',
  states: ['S', 'I'],
  parameters: { infection: 0.6, recovery: 1 },
  symbols: { infection: '\\beta', recovery: 'r' },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 'recovery' },
  ],
};
