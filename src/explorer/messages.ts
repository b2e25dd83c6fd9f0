// What the page and its workers say to each other. A worker is first sent the plan, and then one question at a time.
import type { Method } from '../problem/options.js';
import type { Absorption, TimeCourse } from '../problem/results.js';
import type { Settings } from './settings.js';

export interface CourseQuestion {
  settings: Settings;
  method: Method;
}

export interface FrameQuestion {
  settings: Settings;
  t: number;
  /** Whether the nodes jump to their places, for a reader who wants little motion. */
  isCalm: boolean;
}

export interface Frame {
  t: number;
  ends: Int32Array;
  states: Uint8Array;
  /** x and y of each node in turn, between −1 and 1. */
  positions: Float32Array;
  isMoving: boolean;
  description: string;
  absorbed: Absorption | undefined;
}

/** An answer or an error ends the work on a question. Until then, a slow one reports how far it has come. */
export type Reply<Answer = Frame | TimeCourse> = { answer?: Answer; error?: string } | { percent: number };
