import type { Model } from '../format/types.js';

export const sisVaccination: Model = {
  name: 'sis-vaccination',
  description: 'An epidemic without immunity, but for a vaccine that wears off.',
  source:
    'After Kribs-Zaleta and Velasco-Hernández, Math. Biosci. 164, 183 (2000), on a network, with a perfect vaccine and no births',
  states: ['S', 'I', 'V'],
  parameters: { infection: 0.6, vaccination: 0.5, waning: 0.5 },
  symbols: { infection: '\\beta', vaccination: '\\phi', waning: '\\theta' },
  start: { S: 0.9, I: 0.1 },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
    { kind: 'change', node: 'S', becomes: 'V', rate: 'vaccination' },
    { kind: 'change', node: 'V', becomes: 'S', rate: 'waning' },
  ],
};
