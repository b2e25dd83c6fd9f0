import type { Model } from '../format/types.js';

// A node acts at rate (n / k)^q, on one of its n opponents. q = 1 is node-update-voter.
export const nonlinearVoter: Model = {
  name: 'nonlinear-voter',
  description: 'A node adopts or rewires at the share of its neighbours who disagree, to the power q.',
  source: 'Min and San Miguel, Sci. Rep. 7, 12864 (2017)',
  states: ['A', 'B'],
  parameters: { p: 0.2, q: 0.5 },
  symbols: { p: 'p', q: 'q' },
  start: { A: 0.5, B: 0.5 },
  rules: [
    { kind: 'change', node: '$X', neighbour: '$Y', becomes: '$Y', rate: '(1 - p) * (n($Y) / k)^q / n($Y)' },
    { kind: 'rewire', node: '$X', neighbour: '$Y', to: ['$X'], rate: 'p * (n($Y) / k)^q / n($Y)' },
  ],
};
