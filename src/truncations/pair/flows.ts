import { NONE, Schema, type NodeType, type Slot } from '../../model/format/schema.js';
import { changesType, isLoss, operandOf, type Moment, type Term } from '../../moments/terms.js';

/** A moment that, times its term's coefficient, is added to some unknowns and taken from others. */
export interface MomentFlow {
  moment: Moment;
  changes: { place: number; sign: number }[];
}

/** What a term does to the nodes and link ends of its type. `placeOf` finds those among the unknowns. */
export function flowsOf(term: Term, { slots }: Schema, placeOf: (type: NodeType, slot?: Slot) => number): MomentFlow[] {
  const [{ operator, equation }, moment] = [term, operandOf(term)];
  const ends = (sign: number, slot: Slot): MomentFlow['changes'] =>
    slot === NONE ? [] : [{ place: placeOf(equation, slot), sign }];
  if (!changesType(operator)) return [{ moment, changes: [...ends(-1, operator.lost), ...ends(1, operator.gained)] }];
  // A node takes along the link of the event, and all of its others.
  const [sign, own] = isLoss(operator) ? [-1, operator.lost] : [1, operator.gained];
  return [
    { moment, changes: [{ place: placeOf(equation), sign }, ...ends(sign, own)] },
    ...slots.map((_, other) => ({
      moment: { ...moment, slots: [...moment.slots, other] },
      changes: ends(sign, other),
    })),
  ];
}
