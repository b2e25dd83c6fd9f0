import type { Model } from '../format/types.js';

// The paper also switches a node that is exactly at the fraction. Here it must be passed, so a lone node stays off.
export const thresholdCascade: Model = {
  name: 'threshold-cascade',
  description: 'A node switches on for good once more than a fraction of its neighbours have.',
  source: 'Watts, Proc. Natl. Acad. Sci. USA 99, 5766 (2002)',
  states: ['Off', 'On'],
  parameters: { fraction: 0.37 },
  symbols: { fraction: '\\phi' },
  start: { Off: 0.85, On: 0.15 },
  rules: [{ kind: 'change', node: 'Off', becomes: 'On', rate: 'n(On) > fraction * k' }],
};
