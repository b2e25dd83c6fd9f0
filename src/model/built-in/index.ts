import type { Model } from '../format/types.js';
import { adaptiveSirs } from './adaptive-sirs.js';
import { adaptiveSis } from './adaptive-sis.js';
import { adaptiveVoter } from './adaptive-voter.js';
import { adaptiveVoterAny } from './adaptive-voter-any.js';
import { contactProcess } from './contact-process.js';
import { cyclicDominance } from './cyclic-dominance.js';
import { glauber } from './glauber.js';
import { linkTurnoverSis } from './link-turnover-sis.js';
import { majorityVote } from './majority-vote.js';
import { nodeUpdateVoter } from './node-update-voter.js';
import { noisyVoter } from './noisy-voter.js';
import { nonlinearVoter } from './nonlinear-voter.js';
import { seasonalCaution } from './seasonal-caution.js';
import { seirDropping } from './seir-dropping.js';
import { sisVaccination } from './sis-vaccination.js';
import { staticSir } from './static-sir.js';
import { staticSis } from './static-sis.js';
import { thresholdCascade } from './threshold-cascade.js';
import { twoStrains } from './two-strains.js';
import { typedLinkActivation } from './typed-link-activation.js';

export const BUILT_IN_MODELS: readonly Model[] = [
  // Opinions, spins and games
  adaptiveVoter,
  adaptiveVoterAny,
  nodeUpdateVoter,
  nonlinearVoter,
  noisyVoter,
  majorityVote,
  glauber,
  thresholdCascade,
  cyclicDominance,
  // Epidemics
  staticSis,
  staticSir,
  adaptiveSis,
  adaptiveSirs,
  contactProcess,
  seirDropping,
  typedLinkActivation,
  linkTurnoverSis,
  sisVaccination,
  twoStrains,
  seasonalCaution,
];
