// The hop. One principle gives every term: those who take part in an event see it exactly, and bystanders see it at its
// mean rate. All equations are solved and typeset from what is derived here.
import { stateAfter, type CompiledModel, type ModelEvent, type Transition } from '../model/compile/events.js';
import { NONE, Schema, type NodeType, type Slot, type StateId } from '../model/format/schema.js';
import type { Closure, Coefficient, Expansion, LinkTerm, Moment, Operator, Term, Viewpoint } from './terms.js';

/** A node's part in an event: its states before and after, and the neighbour that it exchanges. */
interface Change {
  from: StateId;
  to: StateId;
  lost: Slot;
  gained: Slot;
}

/** Below, F is the event's rate at the actor, and [X a b] the moment of the nodes in X for the slots a and b. */
class Derivation {
  /** The slot in which the neighbour has the actor. */
  private readonly back: Slot;

  constructor(
    private readonly schema: Schema,
    private readonly event: ModelEvent,
    private readonly index: number,
  ) {
    this.back = schema.reverse(event.actor, event.slot);
  }

  ofNodes(): Term[] {
    const bystanders = this.event.transitions.flatMap((transition) => this.ofBystanders(transition));
    return [...this.ofActor(), ...this.ofNeighbour(), ...this.ofPartners(), ...bystanders];
  }

  /** The linked closure also follows the link on which the event happens, and the one that it makes. */
  ofLinks(): LinkTerm[] {
    const { actor, neighbour, partners, removesLink } = this.event;
    const term = (action: LinkTerm['action'], to: StateId, closures: Closure[]): LinkTerm => {
      return { ...this.coefficient('actor', closures), action, state: actor, far: neighbour, to };
    };
    const far = stateAfter(this.event, 'neighbour');
    return [
      ...(removesLink ? [term('breaks', NONE, this.chanceOf(partners))] : []),
      ...(far !== neighbour ? [term('converts', far, [])] : []),
      ...partners.map((state) => term('makes', state, this.chanceOf([state]))),
    ];
  }

  private ofActor(): Term[] {
    const { schema, event } = this;
    const own = { from: event.actor, to: stateAfter(event, 'actor'), lost: event.slot };
    if (event.addsLink)
      return event.partners.flatMap((state) =>
        this.terms('actor', { ...own, gained: schema.slotOf(state) }, this.chanceOf([state])),
      );
    const keepsLink = event.slot !== NONE && !event.removesLink;
    return this.terms(
      'actor',
      { ...own, gained: keepsLink ? schema.slotOf(stateAfter(event, 'neighbour')) : NONE },
      [],
    );
  }

  private ofNeighbour(): Term[] {
    const { schema, event } = this;
    if (event.slot === NONE) return [];
    const gained = event.removesLink ? NONE : schema.reverse(stateAfter(event, 'actor'), event.slot);
    const change = { from: event.neighbour, to: stateAfter(event, 'neighbour'), lost: this.back, gained };
    return this.terms('neighbour', change, [...this.meanRate(event.slot), ...this.chanceOf(event.partners)]);
  }

  /** Each possible partner gains a link at the events' whole flux, over the number of them. */
  private ofPartners(): Term[] {
    const { schema, event } = this;
    return event.partners.flatMap((state) => {
      const gained = schema.reverse(stateAfter(event, 'actor'), schema.slotOf(state));
      const change = { from: state, to: state, lost: NONE, gained };
      return this.terms('partner', change, [this.perPartner([this.rated(event.slot)])]);
    });
  }

  /** A participant's other links change at their far ends: at the flux weighted by such links, over their number. */
  private ofBystanders({ of, from, to }: Transition): Term[] {
    const { schema, event } = this;
    const rateAlong = (slot: Slot): Closure[] => {
      if (event.slot === NONE) return this.meanRate(slot);
      const denominator = [this.moment(from, slot)];
      if (of === 'actor') return [{ numerator: [this.rated(slot, event.slot)], denominator }];
      return [...this.meanRate(event.slot), { numerator: [this.moment(from, slot, this.back)], denominator }];
    };
    return schema.slots.flatMap(({ state }, slot) => {
      const change = { from: state, to: state, lost: schema.reverse(from, slot), gained: schema.reverse(to, slot) };
      return this.terms(`bystander of ${of}`, change, rateAlong(slot));
    });
  }

  private moment(state: StateId, ...slots: Slot[]): Moment {
    return { type: this.schema.typeOf(state), slots: slots.filter((slot) => slot !== NONE).sort((a, b) => a - b) };
  }

  /** A moment of the actors, weighted by F where that differs between them. */
  private rated(...slots: Slot[]): Moment {
    return { ...this.moment(this.event.actor, ...slots), ...(this.event.isLocal && { event: this.index }) };
  }

  /** [F X a] / [X a]: the mean rate of the actors that are reached along this slot, unless all have the same. */
  private meanRate(slot: Slot): Closure[] {
    const { isLocal, actor } = this.event;
    return isLocal ? [{ numerator: [this.rated(slot)], denominator: [this.moment(actor, slot)] }] : [];
  }

  private perPartner(numerator: Moment[]): Closure {
    const { partners, slot } = this.event;
    return { numerator, denominator: partners.map((state) => this.moment(state)), seekers: this.rated(slot) };
  }

  /** The chance that the partner is in these states. For all of them it is 1, unless nobody is there to be linked to. */
  private chanceOf(states: readonly StateId[]): Closure[] {
    return states.length > 0 ? [this.perPartner(states.map((state) => this.moment(state)))] : [];
  }

  private coefficient(viewpoint: Viewpoint, closures: Closure[]): Coefficient {
    const { isLocal, portion } = this.event;
    const rateIn = !isLocal ? 'front' : viewpoint === 'actor' ? 'classes' : 'closure';
    return { event: this.index, closures, factor: portion, rateIn };
  }

  /** A node that changes state is a gain in one equation, and a loss in another. */
  private terms(viewpoint: Viewpoint, change: Change, closures: Closure[]): Term[] {
    const [from, to] = [this.schema.typeOf(change.from), this.schema.typeOf(change.to)];
    const { lost, gained } = change;
    const term = (equation: NodeType, operator: Operator): Term => {
      return { ...this.coefficient(viewpoint, closures), viewpoint, equation, operator };
    };
    const gain = term(to, { from, to, lost, gained });
    if (from === to) return lost === gained ? [] : [gain];
    return [gain, term(from, { from, to: NONE, lost, gained: NONE })];
  }
}

/** The two ends of a link can see the same of an event. Their terms are then one. */
function merged(terms: readonly Term[]): Term[] {
  const distinct = new Map<string, Term>();
  for (const term of terms) {
    const key = JSON.stringify({ ...term, viewpoint: term.viewpoint === 'neighbour' ? 'actor' : term.viewpoint });
    const known = distinct.get(key);
    distinct.set(key, known ? { ...known, factor: known.factor + term.factor } : term);
  }
  return [...distinct.values()];
}

export function deriveTerms({ schema, events }: CompiledModel): Term[] {
  return events.flatMap((event, index) => merged(new Derivation(schema, event, index).ofNodes()));
}

export function deriveLinkTerms({ schema, events }: CompiledModel): LinkTerm[] {
  return events.flatMap((event, index) => new Derivation(schema, event, index).ofLinks());
}

const expansions = new WeakMap<readonly ModelEvent[], Expansion>();

export function fullExpansion({ schema, events }: CompiledModel): Expansion {
  if (!expansions.has(events)) {
    const [terms, equationCount] = [deriveTerms({ schema, events }), schema.nodeTypes.length];
    expansions.set(events, { schema, events, terms, equationCount, represent: (moment) => moment, isBalanced: true });
  }
  return expansions.get(events)!;
}
