import { checkChoice, checkNumber } from '../checks.js';
import { InputError } from '../errors.js';
import type { ModelEvent } from '../model/compile/events.js';
import { resolveParameters, ruleRates } from '../model/compile/parameters.js';
import { parametersRead } from '../model/rates/expression.js';
import { option, optionAsValue } from '../spelling.js';
import { resolveDegrees } from './degrees.js';
import type { Interval } from './options.js';
import type { Problem } from './problem.js';

export function isParameter({ parameters }: Problem, name: string): boolean {
  return Object.hasOwn(parameters, name);
}

/** The same problem at another value of a parameter or of the mean degree. */
export function withValue(problem: Problem, vary: string, value: number): Problem {
  const { model, start } = problem;
  if (!isParameter(problem, vary))
    return { ...problem, start: { ...start, degrees: resolveDegrees('poisson', value) } };
  const parameters = resolveParameters(model, { [vary]: value }, problem.parameters);
  return { ...problem, parameters, ...ruleRates(model, parameters) };
}

export function checkInterval(problem: Problem, { vary, from, to }: Interval): void {
  if (vary !== 'meanDegree')
    checkChoice('vary', vary, [...Object.keys(problem.parameters), optionAsValue('meanDegree')]);
  if (!isParameter(problem, vary) && problem.start.degrees.probabilities) {
    throw new InputError(
      `The mean degree can vary in a Poisson start alone, but the degrees are ${problem.start.degrees.name}.`,
    );
  }
  withValue(problem, vary, checkNumber('from', from));
  withValue(problem, vary, checkNumber('to', to));
  if (from === to) throw new InputError(`${option('from')} and ${option('to')} are both ${from}, but must differ.`);
}

export function valueAt({ from, to }: Interval, fraction: number): number {
  return fraction === 1 ? to : Number((from + fraction * (to - from)).toPrecision(14));
}

export function noThreshold({ vary, from, to }: Interval, finding: string): InputError {
  return new InputError(`There is no threshold for ${vary} from ${from} to ${to}: ${finding}`);
}

/** The problem in the middle of an interval, where no rate has vanished by accident of an end, or at its largest mean degree. */
export function typicalProblem(problem: Problem, interval: Interval): Problem {
  const { vary, from, to } = interval;
  return withValue(problem, vary, isParameter(problem, vary) ? valueAt(interval, 0.5) : Math.max(from, to));
}

/** Whether the start takes the same course all through an interval, because what varies needs a state that never arises. */
export function leavesStartAlone(problem: Problem, { vary }: Interval): boolean {
  const { events, start } = problem;
  const arises = start.shares.map((share) => share > 0);
  const canHappen = ({ actor, neighbour }: ModelEvent): boolean => arises[actor] && arises[neighbour] !== false;
  for (let round = 0; round < arises.length; round++)
    for (const { to } of events.filter(canHappen).flatMap(({ transitions }) => transitions)) arises[to] = true;
  const isFelt = events.filter(canHappen).some(({ formula }) => parametersRead(formula).includes(vary));
  return isParameter(problem, vary) && !isFelt;
}
