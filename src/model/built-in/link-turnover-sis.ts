import type { Model } from '../format/types.js';

export const linkTurnoverSis: Model = {
  name: 'link-turnover-sis',
  description: 'An epidemic in which the susceptible cut links to the infected, and make new ones among themselves.',
  source: 'After Kiss, Berthouze, Taylor and Simon, Proc. R. Soc. A 468, 1332 (2012), with new links made per node',
  states: ['S', 'I'],
  parameters: { infection: 0.5, recovery: 1, cutting: 0.4, linking: 0.3 },
  symbols: { infection: '\\beta', recovery: 'r', cutting: '\\omega', linking: 'a' },
  start: { S: 0.9, I: 0.1 },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 'recovery' },
    { kind: 'cut', node: 'S', neighbour: 'I', rate: 'cutting' },
    { kind: 'link', node: 'S', to: ['S'], rate: 'linking' },
  ],
};
