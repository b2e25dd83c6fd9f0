import type { Method } from '../problem/options.js';
import type { Solver } from '../problem/solver.js';
import { simulationSolver } from '../simulation/solver.js';
import { cutoffTruncation } from '../truncations/cutoff/whole.js';
import { LinkedTruncation } from '../truncations/linked/linked.js';
import { PairTruncation } from '../truncations/pair/pair.js';
import { seriesTruncation } from '../truncations/series/series.js';
import { closedFormSolver } from '../voter/solver.js';
import { equationSolver } from './equation-solver.js';

/** Every method. A new one takes a row here, and its name in METHODS. */
export const SOLVERS: Record<Method, Solver> = {
  simulation: simulationSolver,
  ode: equationSolver('ode', cutoffTruncation),
  taylor: equationSolver('taylor', seriesTruncation),
  characteristics: closedFormSolver,
  pair: equationSolver('pair', (request) => new PairTruncation(request)),
  linked: equationSolver('linked', (request) => new LinkedTruncation(request)),
};
