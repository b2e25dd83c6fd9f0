import type { Model } from '../format/types.js';
import { EPIDEMIC_MODELS } from './epidemics.js';
import { OPINION_MODELS } from './opinions.js';

export const BUILT_IN_MODELS: readonly Model[] = [...OPINION_MODELS, ...EPIDEMIC_MODELS];
