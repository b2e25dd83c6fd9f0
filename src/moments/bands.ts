import { NONE, type NodeType, type Slot } from '../model/format/schema.js';
import { heap, type Address } from '../numerics/heap.js';
import type { Pass } from '../numerics/passes.js';
import type { Basis, Boundary, Stencil } from './basis.js';
import type { Space } from './space.js';
import { operandOf, type Operator, type Term } from './terms.js';

/** One operator on the classes of one type, into one equation. Terms that share it share a pass over them. */
export interface Band {
  equation: NodeType;
  /** The event whose rate weights the classes first, or NONE. */
  weighted: number;
  operator: Operator;
  stencils: Stencil[];
  boundary?: Boundary;
}

/** Nodes enter a type of which only the nodes and link ends are kept, and bring theirs. */
function collapse(source: Basis, target: Basis, lost: Slot): Stencil[] {
  const contacts = source.points.counts[lost] ?? source.ones;
  return Array.from(target.points.levels, (_, point) => {
    const neighbours = target.points.counts.flatMap((counts, axis) => (counts[point] > 0 ? axis : []));
    const moment = source.momentWeights(neighbours);
    return {
      sign: 1,
      weight: contacts.map((count, at) => count * (moment[at] ?? 0)),
      target: new Int32Array(contacts.length).fill(point),
      isSum: true,
    };
  });
}

/** The bands of a list of terms, and the band of each term. */
export function layOutBands({ bases }: Space, terms: readonly Term[]): { bands: Band[]; bandOfTerm: number[] } {
  const bands: Band[] = [];
  const places = new Map<string, number>();
  const bandOfTerm = terms.map((term) => {
    const { operator, equation } = term;
    const weighted = operandOf(term).event ?? NONE;
    const key = JSON.stringify([weighted, operator]);
    if (!places.has(key)) {
      const [source, target] = [bases[operator.from], bases[equation]];
      const parts = source === target ? source.apply(operator) : { stencils: collapse(source, target, operator.lost) };
      places.set(key, bands.push({ equation, weighted, operator, ...parts }) - 1);
    }
    return places.get(key)!;
  });
  return { bands, bandOfTerm };
}

/** A band's loops, if its source begins at `from` and its equation at `to`. */
export function passesOf({ stencils }: Band, from: number, to: number): Pass[] {
  return stencils.map(({ sign, weight: weights, target, isSum = false }) =>
    isSum ? { weights, sign, from, to: to + target![0], isSum } : { weights, sign, from, to, isSum, places: target },
  );
}

/** out += (the stencils) source, within the heap. Returns the multiplications done. */
export function applyStencils(stencils: readonly Stencil[], source: Address, out: Address): number {
  for (const { sign, weight, target } of stencils) {
    const [weights, places] = [heap.hold(weight), target && heap.hold(target)];
    if (places) heap.kernel.scatter(out, sign, weights, places, source, weight.length);
    else heap.kernel.addProducts(out, sign, weights, source, weight.length);
  }
  return stencils.length * stencils[0].weight.length;
}
