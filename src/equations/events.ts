import type { CompiledModel } from '../model/compile/events.js';
import { changesType, isLoss, type Term } from '../moments/terms.js';

/** The terms of one equation that one kind of event gives. For the voter model these are the paper's (i) to (vii). */
export interface EventTerms {
  label: string;
  terms: Term[];
}

/** What the focal node sees, in the order of the paper. `lost` and `gained` are the states of the neighbours it exchanges. */
const ROLES = {
  changes: () => 'the node changes state',
  converts: (lost, gained) => `it turns a neighbour from ${lost} to ${gained}`,
  'neighbour changes': (lost, gained) => `a neighbour turns from ${lost} to ${gained} without it`,
  rewires: (lost, gained) => `it rewires from ${lost} to ${gained}`,
  'is dropped': (lost) => `a neighbour in ${lost} rewires away`,
  'is cut': (lost) => `a link to ${lost} is cut`,
  links: (_, gained) => `it links to ${gained}`,
  'is chosen': (_, gained) => `a node in ${gained} links to it`,
} satisfies Record<string, (lost: string, gained: string) => string>;

function roleOf({ events }: CompiledModel, { event, viewpoint, operator }: Term): keyof typeof ROLES {
  const { removesLink, addsLink } = events[event];
  if (changesType(operator)) return 'changes';
  if (viewpoint === 'partner') return 'is chosen';
  if (viewpoint !== 'actor' && viewpoint !== 'neighbour') return 'neighbour changes';
  if (!addsLink) return removesLink ? 'is cut' : 'converts';
  return viewpoint === 'neighbour' ? 'is dropped' : removesLink ? 'rewires' : 'links';
}

const UNITS = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix'];
const TENS = ['', 'x', 'xx', 'xxx', 'xl', 'l', 'lx', 'lxx', 'lxxx', 'xc'];

export function roman(value: number): string {
  return 'c'.repeat(Math.floor(value / 100)) + TENS[Math.floor(value / 10) % 10] + UNITS[value % 10];
}

export function groupByEvent(model: CompiledModel, terms: readonly Term[]): EventTerms[] {
  const { schema } = model;
  const rank = (term: Term): number => Object.keys(ROLES).indexOf(roleOf(model, term));
  // As in the paper, gains come first, and so do neighbours who take the node's own state.
  const isLate = ({ operator, equation }: Term): number => {
    const [lost, gained] = [schema.slots[operator.lost], schema.slots[operator.gained]];
    return Number(
      changesType(operator) ? isLoss(operator) : !!lost && !!gained && gained.state !== schema.stateOf(equation),
    );
  };
  return schema.nodeTypes.flatMap((_, type) => {
    const own = terms
      .filter(({ equation }) => equation === type)
      .sort((a, b) => rank(a) - rank(b) || isLate(a) - isLate(b));
    const groups = [
      own.filter(({ operator }) => changesType(operator)),
      ...own.filter(({ operator }) => !changesType(operator)).map((term) => [term]),
    ];
    return groups.filter((group) => group.length > 0).map((group, at) => ({ label: roman(at + 1), terms: group }));
  });
}

/** The event, seen from the focal node. */
export function describeEvent(model: CompiledModel, term: Term): string {
  const { states, slots } = model.schema;
  const [lost, gained] = [term.operator.lost, term.operator.gained].map((slot) => states[slots[slot]?.state]);
  return ROLES[roleOf(model, term)](lost, gained);
}
