// The terms of the hop as the linked closure reads them. Its equations are solved and typeset from this one list.
import type { ModelEvent } from '../../model/compile/events.js';
import { NONE } from '../../model/format/schema.js';
import { deriveLinkTerms } from '../../moments/derive.js';
import { changesType, type Expansion, type LinkTerm, type Term } from '../../moments/terms.js';

/** A mean over the neighbours in one state that a class of node has. It takes the place of the paper's mean over all. */
export interface NeighbourMean {
  state: number;
  /**
   * What is averaged: the neighbour's rate; that times its other neighbours in the state `via`; or those other
   * neighbours times the mean rate at which they act on it.
   */
  of: 'rate' | 'contacts' | 'relayed';
  via: number;
}

/** A term that moves a node to another class, and with it each of its link ends. Its closures concern new partners. */
export interface ClassTerm extends Term {
  mean?: NeighbourMean;
  /** Whether a link end sees the term act through its own link too, and not only through the others. */
  countsLink: boolean;
}

export interface LinkedTerms {
  classTerms: ClassTerm[];
  linkTerms: LinkTerm[];
}

function meanOf({ viewpoint, rateIn }: Term, { actor, neighbour }: ModelEvent): NeighbourMean | undefined {
  if (viewpoint === 'bystander of neighbour') return { state: neighbour, of: 'relayed', via: actor };
  if (viewpoint === 'bystander of actor' && neighbour !== NONE) return { state: actor, of: 'contacts', via: neighbour };
  return rateIn === 'closure' && viewpoint !== 'partner' ? { state: actor, of: 'rate', via: NONE } : undefined;
}

export function linkedTerms(expansion: Expansion): LinkedTerms {
  return {
    classTerms: expansion.terms.map((term) => ({
      ...term,
      closures: term.closures.filter(({ seekers }) => seekers !== undefined),
      mean: meanOf(term, expansion.events[term.event]),
      // What the other end does along the link is counted at that end.
      countsLink: term.viewpoint === 'actor' && changesType(term.operator),
    })),
    linkTerms: deriveLinkTerms(expansion),
  };
}
