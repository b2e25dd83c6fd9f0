import type { Model } from '../format/types.js';

// The paper's SEIR-ω where no link is made again (α = 0), and none to an exposed node is dropped.
export const seirDropping: Model = {
  name: 'seir-dropping',
  description: 'An epidemic with a latent stage, in which the susceptible drop links to the infected.',
  source: 'Britton, Juher and Saldaña, Bull. Math. Biol. 78, 2427 (2016)',
  states: ['S', 'E', 'I', 'R'],
  parameters: { infection: 0.3, onset: 1, recovery: 1, dropping: 0 },
  symbols: { infection: '\\beta', onset: '\\sigma', recovery: 'r', dropping: '\\omega' },
  start: { S: 0.99, I: 0.01 },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'E', rate: 'infection' },
    { kind: 'change', node: 'E', becomes: 'I', rate: 'onset' },
    { kind: 'change', node: 'I', becomes: 'R', rate: 'recovery' },
    { kind: 'cut', node: 'S', neighbour: 'I', rate: 'dropping' },
  ],
};
