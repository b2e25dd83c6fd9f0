import { fileURLToPath } from 'node:url';

/** A small model that is easily given a wrong answer. */
export const caseFile = (name) => fileURLToPath(new URL(`../cases/${name}.json`, import.meta.url));

export const R3 = { degrees: 'regular', meanDegree: 3 };
