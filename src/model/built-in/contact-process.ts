import type { Model } from '../format/types.js';

// Harris, Ann. Probab. 2, 969 (1974), has it on a lattice. There all degrees are equal, and it is SIS.
export const contactProcess: Model = {
  name: 'contact-process',
  description: 'An infected node divides its attempts among its neighbours, who may rewire away.',
  source: 'After Castellano and Pastor-Satorras, Phys. Rev. Lett. 96, 038701 (2006), with the rewiring of adaptive-sis',
  states: ['S', 'I'],
  parameters: { infection: 2.5, rewiring: 0.3 },
  symbols: { infection: '\\lambda', rewiring: 'w' },
  start: { S: 0.8, I: 0.2 },
  rules: [
    { kind: 'convert', node: 'I', neighbour: 'S', becomes: 'I', rate: 'infection / k' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
    { kind: 'rewire', node: 'S', neighbour: 'I', to: ['S'], rate: 'rewiring' },
  ],
};
