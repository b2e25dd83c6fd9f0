import type { Model } from '../format/types.js';

// A year lasts 5 units of time, and links are restored up to a mean degree of 4.
export const seasonalCaution: Model = {
  name: 'seasonal-caution',
  description: 'A seasonal epidemic in which links are cut as prevalence rises, and later restored.',
  source: 'An example of rates that read the time and the whole network. It is from no paper.',
  states: ['S', 'I'],
  parameters: { infection: 0.6, swing: 0.4, caution: 1.5, linking: 0.4 },
  symbols: { infection: '\\beta', swing: '\\epsilon', caution: 'c', linking: 'a' },
  start: { S: 0.9, I: 0.1 },
  rules: [
    {
      name: 'infections',
      kind: 'change',
      node: 'S',
      neighbour: 'I',
      becomes: 'I',
      rate: 'infection * (1 + swing * sin(2 * pi * t / 5))',
    },
    { kind: 'change', node: 'I', becomes: 'S', rate: 1 },
    { name: 'breaks', kind: 'cut', node: 'S', neighbour: 'I', rate: 'caution * share(I)' },
    { kind: 'link', node: 'S', to: ['S'], rate: 'linking * max(0, 2 - links(S, S) - links(S, I) - links(I, I))' },
  ],
};
