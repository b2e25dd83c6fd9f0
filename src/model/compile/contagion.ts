// Which states beget which, from the events alone.
import { NONE, Schema, type StateId } from '../format/schema.js';
import { statesRead, type Expression } from '../rates/expression.js';
import { vanishesAmong } from '../rates/vanishing.js';
import {
  actingEvents,
  changesState,
  contactOf,
  type Effects,
  type ModelEvent,
  type RatedModel,
  type Transition,
} from './events.js';
import { alwaysEnds, reachable, transitionsOf, type Arrow } from './transitions.js';

interface Begetting extends Arrow {
  /** Whether a node in `from` makes another node take the state, and does not take it itself. */
  isContagious: boolean;
}

/** The states of which a rate needs any one, as I and E in n(I) + n(E), or all but S in 1 − share(S). */
function neededGroup(rate: Expression, schema: Schema, own: StateId, states: readonly StateId[]): StateId[] {
  if (!vanishesAmong(rate, schema, [own])) return [];
  const idle = states.filter((state) => state === own || vanishesAmong(rate, schema, [own, state]));
  return vanishesAmong(rate, schema, idle) ? states.filter((state) => !idle.includes(state)) : [];
}

/** `suspects` may be causes even of a rate that does not name them. */
function begettingsAmong({ schema, events, rates, expressions }: RatedModel, suspects: StateId[]): Begetting[] {
  const all = [...schema.states.keys()];
  return events.flatMap((event, index) =>
    (rates[index] === 0 ? [] : event.transitions).flatMap((transition): Begetting[] => {
      const [{ from: own, to }, rate] = [transition, expressions[index]];
      const read = rate ? statesRead(rate, schema) : [];
      const needed = read.filter((state) => vanishesAmong(rate!, schema, all.toSpliced(state, 1)));
      const causes = [contactOf(event, transition), ...needed].filter((state) => state !== NONE);
      if (read.length > 0 && causes.every((state) => state === own)) {
        const group = neededGroup(rate!, schema, own, [...new Set([own, to, ...read, ...suspects])]);
        if (group.every((state) => read.includes(state) || suspects.includes(state))) causes.push(...group);
      }
      if (causes.length === 0) return [{ from: own, to, isContagious: false }];
      return causes.map((from) => ({ from, to, isContagious: true }));
    }),
  );
}

/**
 * A rate may also name its causes by what they are not. But 1 − share(I) can as well be a recovery that slows down, so it
 * counts as a contagion only in a model that has no other.
 */
function begettings(model: RatedModel): Begetting[] {
  const named = begettingsAmong(model, []);
  if (named.some(({ isContagious }) => isContagious)) return named;
  return begettingsAmong(model, [...new Set(transitionsOf(model).flatMap(({ from, to }) => [from, to]))]);
}

/** The states that are there sooner or later, if these are at first. */
function arising({ schema, events, rates, expressions }: RatedModel, first: readonly StateId[]): StateId[] {
  const present = [...first];
  const canHappen = ({ actor, neighbour }: ModelEvent, at: number): boolean =>
    rates[at] > 0 &&
    [actor, neighbour].every((state) => state === NONE || present.includes(state)) &&
    !(expressions[at] && vanishesAmong(expressions[at], schema, present));
  for (let known = 0; known < present.length;) {
    known = present.length;
    events.forEach((event, at) => {
      for (const { to } of event.transitions) if (!present.includes(to) && canHappen(event, at)) present.push(to);
    });
  }
  return present;
}

function compartmentsOf(
  model: RatedModel,
  arrows: readonly Begetting[],
  invader: StateId,
  shares?: readonly number[],
): StateId[] {
  const kin = [...reachable(arrows, invader)].filter(
    (state) => state !== invader && reachable(arrows, state).has(invader),
  );
  const residents = [...model.schema.states.keys()].filter((state) => state !== invader && !kin.includes(state));
  const stays = (state: StateId): boolean => !arising(model, [...residents, state]).includes(invader);
  for (const state of kin.toSorted((a, b) => (shares ? shares[b] - shares[a] : 0) || a - b))
    if (stays(state)) residents.push(state);
  return [invader, ...kin.filter((state) => !residents.includes(state))];
}

/**
 * The infected compartments of an invader: itself, and those of the states that it begets and that beget it which would
 * bring it back, as E would I. Of two that would do so only together, the one with the larger share is no part of them.
 */
export function infectedWith(model: RatedModel, invader: StateId, shares: readonly number[]): StateId[] {
  const arrows = begettings(model);
  const isContagious = contagionsOf(model, arrows).flat().includes(invader);
  const infected = isContagious ? compartmentsOf(model, arrows, invader, shares) : [invader];
  return infected.length < model.schema.states.length ? infected : [invader];
}

function contagionsOf(model: RatedModel, arrows: readonly Begetting[]): StateId[][] {
  const found: StateId[][] = [];
  for (const { from, to } of arrows.filter(({ isContagious }) => isContagious)) {
    if (found.some((infected) => infected.includes(from)) || !reachable(arrows, to).has(from)) continue;
    found.push(compartmentsOf(model, arrows, from));
  }
  return found;
}

/** What multiplies through contact, each as its infected compartments, such as I and E. The first is a contagious one. */
export function contagions(model: RatedModel): StateId[][] {
  return contagionsOf(model, begettings(model));
}

/** The same whatever the parameters: an infection whose rate is 0 is still an infection. */
export function possibleContagions(model: Omit<RatedModel, 'rates'>): StateId[][] {
  return contagions({ ...model, rates: model.events.map(() => 1) });
}

/** The transition by which an event makes a new case, and does not only take one to its next stage. */
export function infectionIn({ transitions }: Effects, infected: readonly StateId[]): Transition | undefined {
  return transitions.find(({ from, to }) => infected.includes(to) && !infected.includes(from));
}

/** Whether some nodes keep changing by themselves, as with vaccination that wanes. */
export function neverEnds(model: RatedModel): boolean {
  const arrows = begettings(model).filter(({ isContagious }) => !isContagious);
  return arrows.some(({ from }) => reachable(arrows, from).has(from));
}

/** Whether a case never returns to a state that cases arise from, which is where R₀ is defined. */
export function hasReproductionNumber(model: RatedModel, infected: readonly StateId[]): boolean {
  const arrows = transitionsOf(model);
  const sources = actingEvents(model).flatMap((event) => infectionIn(event, infected)?.from ?? []);
  return infected.every((state) => sources.every((source) => !reachable(arrows, state).has(source)));
}

/**
 * For each state, the states through which a trace of it or of its links could multiply: the infected compartments that
 * it begets, and itself if contacts change it in a model whose nodes can change again and again.
 */
export function multipliers(model: RatedModel): StateId[][] {
  const arrows = begettings(model);
  const [infected, recurs] = [contagionsOf(model, arrows).flat(), !alwaysEnds(model)];
  const byContact = actingEvents(model).filter(
    (event) => changesState(event) && (event.slot !== NONE || event.isLocal),
  );
  return model.schema.states.map((_, state) => [
    ...infected.filter((each) => reachable(arrows, state).has(each)),
    ...(recurs && byContact.some(({ actor }) => actor === state) ? [state] : []),
  ]);
}
