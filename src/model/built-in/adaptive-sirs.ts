import type { Model } from '../format/types.js';

export const adaptiveSirs: Model = {
  name: 'adaptive-sirs',
  description: 'An epidemic with waning immunity, in which the healthy rewire away from the infected.',
  source: 'Shaw and Schwartz, Phys. Rev. E 77, 066101 (2008)',
  states: ['S', 'I', 'R'],
  parameters: { infection: 0.8, recovery: 1, waning: 0.5, rewiring: 0.5 },
  symbols: { infection: '\\beta', recovery: 'r', waning: 'q', rewiring: 'w' },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'R', rate: 'recovery' },
    { kind: 'change', node: 'R', becomes: 'S', rate: 'waning' },
    { kind: 'rewire', node: 'S', neighbour: 'I', to: ['S', 'R'], rate: 'rewiring' },
    { kind: 'rewire', node: 'R', neighbour: 'I', to: ['S', 'R'], rate: 'rewiring' },
  ],
};
