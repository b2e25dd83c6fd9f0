import { checkChoice } from '../checks.js';
import { InputError } from '../errors.js';
import { contagions, infectedWith, neverEnds } from '../model/compile/contagion.js';
import { alwaysEnds } from '../model/compile/transitions.js';
import { option } from '../spelling.js';
import type { Interval, Setup } from './options.js';
import type { Problem } from './problem.js';
import { noThreshold } from './vary.js';

/** A problem whose start holds the residents alone, and the states that are to invade them. */
export interface InvasionProblem extends Problem {
  invader: number;
  /** The invader's infected compartments, such as I and E. */
  infected: number[];
}

/** Takes the infected compartments out of the start. Without a start of the user's, all nodes are in the first other state. */
export function poseInvasion(problem: Problem, name: string, { shares: given }: Setup): InvasionProblem {
  const { model, start } = problem;
  const invader = model.states.indexOf(checkChoice('invader', name, model.states));
  const infected = infectedWith(problem, invader, start.shares);
  const isOwn = given !== undefined || start.states !== undefined;
  const kept = start.shares.map((share, state) => (infected.includes(state) || !isOwn ? 0 : share));
  const first = kept.findIndex((_, state) => !infected.includes(state));
  if (first < 0) throw new InputError(`${model.name} has no state but ${name}, so there is nothing to invade.`);
  const total = kept.reduce((sum, share) => sum + share);
  if (isOwn && total === 0)
    throw new InputError(
      `The start has no nodes but the invader's. Give the shares of those that ${name} is to invade.`,
    );

  const commonest = isOwn ? kept.indexOf(Math.max(...kept)) : first;
  // On a given network the invader's nodes join the commonest state.
  const states = start.states?.map((state) => (infected.includes(state) ? commonest : state));
  const shares = kept.map((share, state) =>
    states || !isOwn ? share + (state === commonest ? 1 - total : 0) : share / total,
  );
  return { ...problem, start: { ...start, shares, states }, invader, infected };
}

/** The error for an invader that is found among the residents once they have settled. */
export function neverRare({ model, invader }: InvasionProblem): InputError {
  return new InputError(
    `${model.states[invader]} arises among the others without being brought in, so it is never rare and has no growth rate. Use steady.`,
  );
}

/** The states that could be rare among the others and spread. */
function candidates(problem: Problem): string[] {
  const { states } = problem.model;
  return contagions(problem).flatMap((infected) => (infected.length < states.length ? states[infected[0]] : []));
}

/**
 * The invader that a threshold must be about, where the rules leave no other kind: because activity always ends, or
 * never does, or because the start has nothing that could spread.
 */
export function impliedInvader(problem: Problem, interval: Interval): string | undefined {
  const isSeedless = contagions(problem)
    .flat()
    .every((state) => problem.start.shares[state] === 0);
  const names = candidates(problem);
  if (names.length === 0 || !(alwaysEnds(problem) || neverEnds(problem) || isSeedless)) return undefined;
  if (names.length === 1) return names[0];
  throw noThreshold(interval, `it has no active state that meets an absorbing one.${invaderHint(problem)}`);
}

export function invaderHint(problem: Problem): string {
  const names = candidates(problem);
  return names.length === 0
    ? ''
    : ` For the value at which a rare state can spread, name it with ${option('invader')}: ${names.join(' or ')}.`;
}
