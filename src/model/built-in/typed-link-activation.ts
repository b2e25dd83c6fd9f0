import type { Model } from '../format/types.js';

// The paper links each pair at a rate α. Here activation = Nα, so that degrees stay finite as N grows.
// A pair in one state can be linked from either end, hence the halves.
export const typedLinkActivation: Model = {
  name: 'typed-link-activation',
  description: 'An epidemic whose links appear and vanish at rates that depend on the states of their ends.',
  source: 'Kiss, Berthouze, Taylor and Simon, Proc. R. Soc. A 468, 1332 (2012), in the limit of a sparse network',
  states: ['S', 'I'],
  parameters: {
    infection: 0.6,
    recovery: 1,
    activationSS: 1,
    activationSI: 0.4,
    activationII: 1,
    deletionSS: 0.2,
    deletionSI: 0.5,
    deletionII: 0.2,
  },
  symbols: {
    infection: '\\tau',
    recovery: 'r',
    activationSS: 'a_{SS}',
    activationSI: 'a_{SI}',
    activationII: 'a_{II}',
    deletionSS: '\\omega_{SS}',
    deletionSI: '\\omega_{SI}',
    deletionII: '\\omega_{II}',
  },
  start: { S: 0.9, I: 0.1 },
  rules: [
    { kind: 'change', node: 'S', neighbour: 'I', becomes: 'I', rate: 'infection' },
    { kind: 'change', node: 'I', becomes: 'S', rate: 'recovery' },
    { kind: 'link', node: 'S', to: ['S'], rate: 'activationSS * share(S) / 2' },
    { kind: 'link', node: 'S', to: ['I'], rate: 'activationSI * share(I)' },
    { kind: 'link', node: 'I', to: ['I'], rate: 'activationII * share(I) / 2' },
    { kind: 'cut', node: 'S', neighbour: 'S', rate: 'deletionSS' },
    { kind: 'cut', node: 'S', neighbour: 'I', rate: 'deletionSI' },
    { kind: 'cut', node: 'I', neighbour: 'I', rate: 'deletionII' },
  ],
};
