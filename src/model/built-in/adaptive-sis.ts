import type { Model } from '../format/types.js';

// The paper's p, r and w are chances for each step of time. Here they are rates.
export const adaptiveSis: Model = {
  name: 'adaptive-sis',
  description: 'An epidemic in which the susceptible rewire away from the infected.',
  source: "Gross, D'Lima and Blasius, Phys. Rev. Lett. 96, 208701 (2006)",
  states: ['S', 'I'],
  parameters: { infection: 0.6, recovery: 1, rewiring: 1 },
  symbols: { infection: '\\beta', recovery: 'r', rewiring: 'w' },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 'recovery' },
    { kind: 'rewire', node: 'S', neighbour: 'I', to: ['S'], rate: 'rewiring' },
  ],
};
