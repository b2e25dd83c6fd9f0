// What each kind of rule means. No other file knows: the rest of the package sees only a rule's edits.
import type { Rule } from './types.js';

/** Who can change state in an event. A third node, the partner, may be drawn at random for a new link. */
export type Participant = 'actor' | 'neighbour';

export type Edit<State = string> =
  | { edit: 'set state'; of: Participant; to: State }
  /** The link between the actor and the neighbour. */
  | { edit: 'remove link' }
  /** From the actor to the partner. */
  | { edit: 'add link' };

type Field = 'neighbour' | 'becomes' | 'to';

interface RuleKind<Such> {
  /** The fields that name states, besides `node`. */
  fields: readonly Field[];
  optional?: Field;
  /** Whose new state `becomes` is. By default it is the actor's. */
  becomesOf?: Participant;
  linkEdits?: readonly Edit<never>[];
  /** Whether the rate is that of a link, which the two ends share where both could act. */
  isPerLink?: boolean;
  words(rule: Such): string;
}

const KINDS: { [Name in Rule['kind']]: RuleKind<Extract<Rule, { kind: Name }>> } = {
  change: {
    fields: ['neighbour', 'becomes'],
    optional: 'neighbour',
    words: ({ node, neighbour, becomes }) =>
      `${node} becomes ${becomes}${neighbour === undefined ? '' : ` next to ${neighbour}`}`,
  },
  rewire: {
    fields: ['neighbour', 'to'],
    linkEdits: [{ edit: 'remove link' }, { edit: 'add link' }],
    words: ({ node, neighbour, to }) => `${node} rewires from ${neighbour} to ${to.join(' or ')}`,
  },
  cut: {
    fields: ['neighbour'],
    linkEdits: [{ edit: 'remove link' }],
    isPerLink: true,
    words: ({ node, neighbour }) => `${node}-${neighbour} link is cut`,
  },
  link: {
    fields: ['to'],
    linkEdits: [{ edit: 'add link' }],
    words: ({ node, to }) => `${node} links to ${to.join(' or ')}`,
  },
  convert: {
    fields: ['neighbour', 'becomes'],
    becomesOf: 'neighbour',
    words: ({ node, neighbour, becomes }) => `${node} turns ${neighbour} into ${becomes}`,
  },
};

export const KIND_NAMES = Object.keys(KINDS) as Rule['kind'][];

export function meaningOf({ kind }: Pick<Rule, 'kind'>): RuleKind<Rule> {
  return KINDS[kind];
}

/** The states that a rule names, whatever its kind. */
export function fieldsOf(rule: Rule): { node: string; neighbour?: string; becomes?: string; to?: readonly string[] } {
  return rule;
}

export function editsOf(rule: Rule): Edit[] {
  const [{ becomes }, { becomesOf = 'actor', linkEdits = [] }] = [fieldsOf(rule), meaningOf(rule)];
  return becomes === undefined ? [...linkEdits] : [{ edit: 'set state', of: becomesOf, to: becomes }, ...linkEdits];
}
