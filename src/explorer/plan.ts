import type { Figure } from '../figures/figure.js';
import type { Model } from '../model/format/types.js';
import type { Method, RunOptions, ScheduleStep } from '../problem/options.js';

export const EXPLORER_TAG = 'triple-jump-explorer';

export interface Slider {
  name: string;
  from: number;
  to: number;
  step: number;
  value: number;
  /** False for the mean degree, which belongs to the start. */
  isParameter: boolean;
}

/** A line is the sum of its quantities, by their flat names. */
export interface Panel {
  title: string;
  lines: { label: string; colour: string; quantities: string[] }[];
}

/** A network with its links and states as plain lists. */
export interface PlainNetwork {
  nodeCount: number;
  ends: number[];
  states?: number[];
}

export type PlainOptions = Omit<RunOptions, 'method' | 'network' | 'states' | 'schedule' | 'onProgress'> & {
  schedule?: readonly ScheduleStep[];
};

/** All that a page needs in order to run a model, as JSON. Notebooks store it. */
export interface Plan {
  format: 1;
  model: Model;
  options: PlainOptions;
  network?: PlainNetwork;
  sliders: Slider[];
  panels: Panel[];
  /** The equations that the reader may choose from, the default first. */
  methods: Method[];
  drawnNodes: number;
  /** The author's arguments that a page cannot tell from their values, as source text. */
  written: { model: string; network?: string; states?: string };
  /** What the reader of a network file had to say. */
  warnings: string[];
}

/** A still figure, with the plan that brings it to life. */
export interface Explorer extends Figure {
  explorer: Plan;
}

export function planOf(figure: Figure): Plan | undefined {
  return (figure as Partial<Explorer>).explorer;
}
