// Systems that keep every neighbourhood, or every coefficient, up to a total.
import { LatticeSystem } from '../moments/lattice-system.js';
import { Lattice, latticeSize } from '../moments/lattice.js';
import { Layout } from '../moments/layout.js';
import { Space } from '../moments/space.js';
import type { Expansion } from '../moments/terms.js';
import type { TruncationRequest } from './truncation.js';

const recentLayouts = new WeakMap<Expansion, Map<string, Layout>>();

export function simplexSystem(
  { problem, expansion, work }: TruncationRequest,
  top: number,
  isCounted: boolean,
): LatticeSystem {
  const { schema, equationCount } = expansion;
  const recent = recentLayouts.get(expansion) ?? recentLayouts.set(expansion, new Map()).get(expansion)!;
  const key = `${top} ${isCounted}`;
  const space = (): Space => Space.uniform(schema, new Lattice(schema.slots.length, top), isCounted, equationCount);
  const layout = recent.get(key) ?? new Layout(space(), expansion);
  recent.delete(key);
  if (layout.space.size < 20_000) recent.set(key, layout);
  if (recent.size > 12) recent.delete(recent.keys().next().value!);
  return new LatticeSystem(layout, problem, work);
}

export function unknownsAt({ expansion }: TruncationRequest, level: number): number {
  return expansion.equationCount * latticeSize(expansion.schema.slots.length, level);
}

export function largestLevel(request: TruncationRequest, top: number, unknowns: number): number {
  while (unknownsAt(request, top) > unknowns) top--;
  return top;
}
