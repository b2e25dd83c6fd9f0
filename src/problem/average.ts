import { meanAndError } from '../numerics/statistics.js';
import { flatten, unflatten } from './observables.js';
import type { Measured, Observables } from './results.js';

/** The mean of independent results, with standard errors where there are two or more. */
export function averageObservables(list: readonly Observables[]): Measured {
  const { nodes, links, motifs, counts } = list[0];
  if (list.length === 1) return { nodes, links, ...(motifs && { motifs }), ...(counts && { counts }) };
  const rows = list.map((observables) => Object.values(flatten(observables)));
  const columns = rows[0].map((_, column) => meanAndError(rows.map((row) => row[column])));
  const gather = (field: 'mean' | 'error'): Observables =>
    unflatten(
      list[0],
      columns.map((column) => column[field]),
    );
  return { ...gather('mean'), errors: gather('error') };
}

/** The mean state alone, without errors or counts. */
export function meanState(list: readonly Observables[]): Observables {
  const { nodes, links, motifs } = averageObservables(list);
  return { nodes, links, ...(motifs && { motifs }) };
}
