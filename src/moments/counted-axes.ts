import type { ModelEvent } from '../model/compile/events.js';
import { NONE, Schema, type Slot } from '../model/format/schema.js';
import { leavesOf } from '../model/rates/expression.js';
import { changesType, isLoss, type Expansion } from './terms.js';

/** The part of the neighbourhoods that bears on any event. */
export interface CountedAxes {
  /** For each type, whether its nodes are told apart by their neighbours. */
  isReader: boolean[];
  /** For each slot, whether those nodes count it. */
  isCounted: boolean[];
}

/** The slots that an event's rate names, at any parameters. */
export function slotsNamed(schema: Schema, { formula }: ModelEvent): Slot[] {
  return leavesOf(formula).flatMap((leaf) =>
    leaf.op === 'neighbours' ? schema.slotOf(schema.states.indexOf(leaf.state)) : [],
  );
}

/**
 * A node's neighbours matter only if an event reads them, now or after the node or the neighbour has changed. The rest
 * enters the equations linearly, so its first moments obey closed equations, and nothing is lost by keeping those alone.
 */
export function countedAxes({ schema, events, terms }: Expansion): CountedAxes {
  const [isReader, isCounted] = [schema.nodeTypes.map(() => false), schema.slots.map(() => false)];
  const operators = terms.map(({ operator }) => operator).filter((operator) => !isLoss(operator));
  for (const { from, lost } of operators.filter(changesType))
    if (lost !== NONE) isReader[from] = isCounted[lost] = true;
  for (const event of events.filter(({ isLocal }) => isLocal)) {
    isReader[schema.typeOf(event.actor)] = true;
    if (leavesOf(event.formula).some(({ op }) => op === 'degree')) isCounted.fill(true);
    for (const slot of slotsNamed(schema, event)) isCounted[slot] = true;
  }
  for (let round = 0; round < isReader.length + isCounted.length; round++) {
    for (const { from, to, lost, gained } of operators) {
      isReader[from] ||= isReader[to];
      if (lost !== NONE && gained !== NONE) isCounted[lost] ||= isReader[to] && isCounted[gained];
    }
  }
  return { isReader, isCounted };
}
