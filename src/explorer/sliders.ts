import { checkKeys, checkNumber } from '../checks.js';
import { InputError } from '../errors.js';
import { isRate, uncheckedRates, validRange } from '../model/compile/parameters.js';
import type { Problem } from '../problem/problem.js';
import { isParameter } from '../problem/vary.js';
import type { Slider } from './plan.js';
import { roundStep } from './scale.js';

export interface SliderRange {
  from: number;
  to: number;
  /** Default: a round number near a hundredth of the range. */
  step?: number;
}

function presentValue(problem: Problem, name: string): number {
  return isParameter(problem, name) ? problem.parameters[name] : problem.start.degrees.mean;
}

function hasFreeDegree({ start }: Problem): boolean {
  return ['Poisson', 'regular'].includes(start.degrees.name);
}

/** From 0 to about three times each parameter, or to the end of its valid range where that is near. */
function defaultRanges(problem: Problem): Record<string, SliderRange> {
  const { model, parameters, start } = problem;
  const ranges = Object.entries(parameters).flatMap(([name, value]) => {
    const { min = -Infinity, max = Infinity } = validRange(model, parameters, name);
    const reach = Number((3 * Math.abs(value)).toPrecision(1)) || 1;
    const from = Math.max(min, value < 0 ? -reach : 0);
    const to = max <= Math.max(1, 2 * reach) ? max : reach;
    // An end such as the 0 of a divisor is a limit that the rates do not reach.
    const isReached = (end: number): boolean =>
      uncheckedRates(model, { ...parameters, [name]: end }).rates.every(isRate);
    const step = roundStep((to - from) / 100);
    const [first, last] = [isReached(from) ? from : from + step, isReached(to) ? to : to - step];
    return from < to ? [[name, { from: Math.min(first, value), to: Math.max(last, value), step }]] : [];
  });
  const { mean } = start.degrees;
  const degree = { from: Math.min(1, Math.floor(mean)), to: Math.ceil(Math.max(8, 2 * mean)) };
  const fits = hasFreeDegree(problem) && degree.to < problem.nodes;
  return { ...(fits && { meanDegree: degree }), ...Object.fromEntries(ranges) };
}

function checkSlider(problem: Problem, name: string, range: SliderRange, given: number | undefined): Slider {
  const where = `the slider of ${name}`;
  checkKeys(`The slider of ${name}`, range, ['from', 'to', 'step'], 'field');
  const from = checkNumber(`"from" in ${where}`, range.from);
  const to = checkNumber(`"to" in ${where}`, range.to, { above: from });
  const ofStart = !isParameter(problem, name);
  if (ofStart && !hasFreeDegree(problem)) {
    throw new InputError('The mean degree can have a slider only where the start has Poisson or regular degrees.');
  }
  const integer = ofStart && problem.start.degrees.name === 'regular';
  const usual = integer ? 1 : roundStep((to - from) / 100);
  const step = checkNumber(`"step" in ${where}`, range.step ?? usual, { above: 0, max: to - from, integer });
  if (given !== undefined && (given < from || given > to)) {
    throw new InputError(`${name} is ${given}, but its slider runs from ${from} to ${to}.`);
  }
  const value = Math.min(to, Math.max(from, presentValue(problem, name)));
  return { name, from, to, step, value, isParameter: !ofStart };
}

/** `given` holds the values that the author set, which a slider must reach. A default moves into its slider's range. */
export function resolveSliders(
  problem: Problem,
  given: Readonly<Record<string, number | undefined>>,
  ranges: Readonly<Record<string, SliderRange>> = defaultRanges(problem),
): Slider[] {
  checkKeys('sliders', ranges, [...new Set([...Object.keys(problem.parameters), 'meanDegree'])], 'parameter');
  return Object.entries(ranges)
    .map(([name, range]) => checkSlider(problem, name, range, Object.hasOwn(given, name) ? given[name] : undefined))
    .sort((a, b) => Number(b.isParameter) - Number(a.isParameter));
}
