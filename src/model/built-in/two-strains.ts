import type { Model } from '../format/types.js';

export const twoStrains: Model = {
  name: 'two-strains',
  description: 'Two infections compete for the same nodes.',
  source:
    'After Prakash, Beutel, Rosenfeld and Faloutsos, Proc. 21st Int. Conf. World Wide Web, 1037 (2012), with equal rates of recovery',
  states: ['S', 'A', 'B'],
  parameters: { a: 0.6, b: 0.8 },
  symbols: { a: '\\beta_A', b: '\\beta_B' },
  start: { S: 0.8, A: 0.1, B: 0.1 },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'A', becomes: 'A', rate: 'a' },
    { kind: 'change', node: 'S', neighbour: 'B', becomes: 'B', rate: 'b' },
    { kind: 'change', node: 'A', becomes: 'S', rate: 1 },
    { kind: 'change', node: 'B', becomes: 'S', rate: 1 },
  ],
};
