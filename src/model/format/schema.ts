// How a model's nodes and links are numbered. A plain number passes for any of these indices, but none for another.
type Index<Name> = number & { readonly index?: Name };
/** A declared state: what neighbours, rates and results see of a node. */
export type StateId = Index<'state'>;
/** The nodes that share one equation. */
export type NodeType = Index<'node type'>;
/** One axis of a neighbourhood: the links of a node that lead to one sort of neighbour. */
export type Slot = Index<'slot'>;
/** Something whose density is reported. The states come first, and then the kinds of link. */
export type Kind = Index<'kind'>;

/** Stands for an index where there is none. */
export const NONE = -1;

/** The ends of links that the nodes in a state have in a slot. */
export interface LinkEnd {
  state: StateId;
  slot: Slot;
}

export interface LinkKind {
  name: string;
  ends: readonly [LinkEnd, LinkEnd];
  /** How many ends of the first sort one link has: 2 where both are alike. */
  multiplicity: number;
}

export class Schema {
  readonly nodeTypes: readonly { state: StateId }[];
  readonly slots: readonly { state: StateId }[];
  readonly linkKinds: LinkKind[] = [];
  /** The one or two states of each kind. */
  readonly kindStates: readonly (readonly StateId[])[];
  private readonly kindsOfEnds: Kind[][];

  constructor(readonly states: readonly string[]) {
    this.nodeTypes = this.slots = states.map((_, state) => ({ state }));
    this.kindsOfEnds = states.map(() => []);
    states.forEach((name, state) =>
      this.slots.forEach(({ state: far }, slot) => {
        if (this.kindsOfEnds[state][slot] !== undefined) return;
        const back = this.reverse(state, slot);
        this.kindsOfEnds[state][slot] = this.kindsOfEnds[far][back] = states.length + this.linkKinds.length;
        this.linkKinds.push({
          name: `${name}-${states[far]}`,
          ends: [
            { state, slot },
            { state: far, slot: back },
          ],
          multiplicity: back === slot ? 2 : 1,
        });
      }),
    );
    this.kindStates = [
      ...states.map((_, state) => [state]),
      ...this.linkKinds.map(({ ends }) => ends.map(({ state }) => state)),
    ];
  }

  typeOf(state: StateId): NodeType {
    return state as number;
  }

  stateOf(type: NodeType): StateId {
    return this.nodeTypes[type].state;
  }

  /** The slot of the neighbours in this state. */
  slotOf(state: StateId): Slot {
    return state as number;
  }

  /** The same link seen from its other end: the slot in which the neighbour in `slot` has a node in `own`. */
  reverse(own: StateId, slot: Slot): Slot {
    return slot === NONE ? NONE : this.slotOf(own);
  }

  /** The kind of a state's nodes, or of their links in a slot. */
  kindOf(state: StateId, slot: Slot = NONE): Kind {
    return slot === NONE ? (state as number) : this.kindsOfEnds[state][slot];
  }

  multiplicity(state: StateId, slot: Slot): number {
    return this.linkKinds[this.kindOf(state, slot) - this.states.length].multiplicity;
  }
}
