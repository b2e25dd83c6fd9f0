import { checkChoice, checkKeys, checkNumber, quote } from '../checks.js';
import { InputError } from '../errors.js';
import { LIMITS } from '../limits.js';
import type { Rates } from '../model/compile/events.js';
import { resolveParameters, ruleRates } from '../model/compile/parameters.js';
import type { Model, Parameters } from '../model/format/types.js';
import type { ScheduleStep } from './options.js';

/** A step of a schedule, checked, with the parameters and rates that hold from then on. */
export interface Step extends Rates {
  t: number;
  parameters: Parameters;
  /** Those that the step itself names. */
  given?: Parameters;
  move?: { from: number; to: number; share: number };
}

function checkMove({ states }: Model, move: ScheduleStep['move']): Step['move'] {
  checkKeys('"move"', move, ['from', 'to', 'share'], 'field');
  const [from, to] = (['from', 'to'] as const).map((end) =>
    states.indexOf(checkChoice(`"${end}"`, move![end], states)),
  );
  if (from === to) throw new InputError(`"from" and "to" are both ${quote(move!.from)}, but must differ.`);
  return { from, to, share: checkNumber('"share"', move!.share, { min: 0, max: 1 }) };
}

function inStep<Result>(index: number, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`Step ${index + 1} of the schedule: ${error.message}`) : error;
  }
}

/** The steps in order of time. Those at one time keep their order. */
export function resolveSchedule(model: Model, parameters: Parameters, given: unknown = []): Step[] {
  if (!Array.isArray(given)) {
    throw new InputError(
      `The schedule is ${quote(given)}, but must be a list of steps, such as [{"t": 1, "parameters": {"p": 0.2}}].`,
    );
  }
  checkNumber('The number of steps in the schedule', given.length, { max: LIMITS.scheduleSteps });
  const timed = Array.from(given, (step: ScheduleStep, index) =>
    inStep(index, () => {
      checkKeys('The step', step, ['t', 'parameters', 'move'], 'field');
      if (step.parameters === undefined && step.move === undefined)
        throw new InputError('It needs "parameters" or "move".');
      return { step, index, t: checkNumber('"t"', step.t, { min: 0, max: LIMITS.time }) };
    }),
  );
  return timed
    .sort((a, b) => a.t - b.t)
    .map(({ step, index, t }) =>
      inStep(index, () => {
        parameters = resolveParameters(model, step.parameters, parameters);
        return {
          t,
          parameters,
          given: step.parameters && { ...step.parameters },
          ...ruleRates(model, parameters),
          ...(step.move !== undefined && { move: checkMove(model, step.move) }),
        };
      }),
    );
}

/** Of the steps before a run's start, the parameters still hold, and the moves are over. */
export function withoutPastMoves(steps: readonly Step[], startTime = 0): Step[] {
  return steps.flatMap((step) => (step.t >= startTime ? step : step.given ? { ...step, move: undefined } : []));
}

/** A step as it would be given. */
export function describeStep({ states }: Model, { t, given, move }: Step): ScheduleStep {
  return {
    t,
    ...(given && { parameters: { ...given } }),
    ...(move && { move: { from: states[move.from], to: states[move.to], share: move.share } }),
  };
}
