import type { Model } from '../format/types.js';

// With a coupling of 1, a flip costs the energy 2 (n(X) − n(Y)). On a ring this is the paper's rate, with its α = 1.
export const glauber: Model = {
  name: 'glauber',
  description: 'The Ising model, whose spins flip by the heat-bath rule.',
  source: 'Glauber, J. Math. Phys. 4, 294 (1963)',
  states: ['Up', 'Down'],
  parameters: { temperature: 2.5 },
  symbols: { temperature: 'T' },
  start: { Up: 0.7, Down: 0.3 },
  rules: [{ kind: 'change', node: '$X', becomes: '$Y', rate: '1 / (1 + exp(2 * (n($X) - n($Y)) / temperature))' }],
};
