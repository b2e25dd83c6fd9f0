import { checkChoice, checkKeys, checkNumber } from '../checks.js';
import {
  derivationOf,
  derive,
  present,
  type Derivation,
  type Equations,
  type EquationTerm,
} from '../equations/derivation.js';
import type { EventTerms } from '../equations/events.js';
import { odeForm, pdeForm } from '../equations/forms.js';
import { linkedEquations, type LinkedEquations } from '../equations/linked.js';
import { InputError } from '../errors.js';
import { checkHasPdes } from '../generating/derivatives.js';
import { polynomials, type GeneratingFunctions } from '../generating/functions.js';
import { evaluateTerms } from '../generating/pde.js';
import { LIMITS } from '../limits.js';
import type { ModelSource, Parameters } from '../model/format/types.js';
import { asModel } from '../model/load.js';
import { fullExpansion } from '../moments/derive.js';
import { LatticeSystem } from '../moments/lattice-system.js';
import { Lattice } from '../moments/lattice.js';
import { Layout } from '../moments/layout.js';
import { checkLatticeSize, checkNeighbourhoods, fromLattice, toLattice } from '../moments/neighbourhoods.js';
import { Space } from '../moments/space.js';
import type { Neighbourhoods } from '../network/types.js';
import { Work } from '../numerics/work.js';
import type { MethodOptions, Setup } from '../problem/options.js';
import { poseProblem, SETUP_OPTIONS } from '../problem/problem.js';
import type { Stats } from '../problem/results.js';
import { solveCourse } from '../solutions/course/samples.js';
import { solveSteady } from '../solutions/steady/solve.js';
import { cutoffTruncation } from '../truncations/cutoff/whole.js';
import { checkInvariants } from '../truncations/invariants.js';
import { refuseReduced } from '../truncations/linked/linked.js';
import { seriesTruncation } from '../truncations/series/series.js';
import { withMirrorImage } from '../voter/reduction.js';
import { answer, truncate } from './equation-solver.js';
import { checkRequest } from './request.js';

export interface ActsOnShares {
  /** The right-hand side, for each class of node. Rates that read the time read `t`, by default 0. */
  rateOfChange(neighbourhoods: Neighbourhoods, parameters?: Parameters, t?: number): Neighbourhoods;
}

export interface ActsOnFunctions {
  /** The right-hand side at a point, for the function of each state. */
  rateOfChange(
    functions: GeneratingFunctions,
    point: readonly number[],
    parameters?: Parameters,
    t?: number,
  ): Record<string, number>;
}

export interface ActsOnOneFunction {
  /** The right-hand side at a point, whose last coordinate is the variable of the state. */
  rateOfChange(functions: GeneratingFunctions, point: readonly number[], parameters?: Parameters, t?: number): number;
}

export interface SolveOptions extends Setup, Pick<MethodOptions, 'tolerance' | 'maxWork'> {
  /** Default: the steady state. */
  t?: number;
}

export interface MomentEquations extends Equations<EquationTerm & ActsOnShares>, ActsOnShares {
  /** Integrates the ODEs, and gives the share of every class of node. */
  solve(options?: SolveOptions & { maxDegree?: number }): Neighbourhoods & { stats: Stats };
}

export interface GeneratingEquations extends Equations<EquationTerm & ActsOnFunctions>, ActsOnFunctions {
  /** The same as one PDE, for G = Σ zᵐ Gᵐ, in which the power m of one more variable marks the node's own state. */
  scalar(): ScalarEquation;
}

export interface ScalarEquation extends Equations<EquationTerm & ActsOnOneFunction>, ActsOnOneFunction {}

const termsOf = (events: EventTerms[]): EventTerms['terms'] => events.flatMap(({ terms }) => terms);

const STAGES = {
  solve: { method: 'ode', create: cutoffTruncation, level: 'maxDegree' },
  jump: { method: 'taylor', create: seriesTruncation, level: 'order' },
} as const;

/** The numbers of every state on a whole lattice. */
function solveOnLattice(
  { model, reduced }: Derivation,
  stage: keyof typeof STAGES,
  given: SolveOptions,
): { lattice: Lattice; y: Float64Array; stats: Stats } {
  const { method, create, level } = STAGES[stage];
  checkKeys(stage, given, [...SETUP_OPTIONS, 't', 'tolerance', 'maxWork', level]);
  const { t = Infinity, ...rest } = given;
  const options = { ...rest, method, reduced };
  const times = t === Infinity ? undefined : [checkNumber('t', t, { min: 0, max: LIMITS.time })];
  const { problem } = times
    ? checkRequest('run', model, { ...options, times })
    : checkRequest('steady', model, options);
  return answer(method, truncate(create, problem, options, { wantsClasses: true }), (truncation) => {
    const solved = problem.progress.whole(() =>
      times ? solveCourse(truncation, times) : solveSteady(truncation.sparing?.() ?? truncation),
    );
    checkInvariants(problem, solved);
    const { space, level: top } = solved.system as LatticeSystem;
    checkLatticeSize(model.states.length, top);
    const lattice = new Lattice(model.states.length, top);
    const y = Space.uniform(space.schema, lattice, space.bases[0].isCounted[0], space.bases.length).adopt(
      solved.y,
      space,
    );
    return { lattice, y: reduced ? withMirrorImage(lattice, y) : y, solved, warnings: solved.warnings };
  });
}

/** The hop: from a model's rules to the ODEs for the share of nodes with each state and neighbourhood. */
export function hop(source: ModelSource, options?: { reduced?: boolean; closure?: 'ode' }): MomentEquations;
/** A second hop: the equations of linked pairs of neighbourhoods, which the method linked solves. */
export function hop(source: ModelSource, options: { closure: 'linked' }): LinkedEquations;
export function hop(
  source: ModelSource,
  options: { reduced?: boolean; closure?: string } = {},
): MomentEquations | LinkedEquations {
  checkKeys('hop', options, ['reduced', 'closure']);
  const model = asModel(source);
  const { states } = model;
  checkNumber(`The number of states of ${model.name}`, states.length, { min: 1, max: LIMITS.equationStates });
  if (checkChoice('closure', options.closure ?? 'ode', ['ode', 'linked']) === 'linked') {
    refuseReduced(options);
    return linkedEquations(model);
  }
  const derivation = derive(model, options.reduced === true);

  const abilities = (events: EventTerms[]): ActsOnShares => ({
    rateOfChange(neighbourhoods, parameters, t = 0) {
      // One degree of room, so that nothing is lost at a cut-off.
      const top = checkNeighbourhoods(neighbourhoods, states) + 1;
      checkLatticeSize(states.length, top);
      const lattice = new Lattice(states.length, top);
      const problem = poseProblem(model, { parameters });
      const space = Space.uniform(problem.schema, lattice, true);
      const layout = new Layout(space, { ...fullExpansion(problem), terms: termsOf(events) });
      const change = new Float64Array(space.size);
      new LatticeSystem(layout, problem, new Work()).derivative(
        checkNumber('t', t),
        toLattice(lattice, neighbourhoods),
        problem,
        change,
      );
      return fromLattice(lattice, states, change);
    },
  });
  const solve: MomentEquations['solve'] = (given = {}) => {
    const { lattice, y, stats } = solveOnLattice(derivation, 'solve', given);
    return {
      ...fromLattice(
        lattice,
        states,
        y.map((share) => Math.max(0, share)),
      ),
      stats,
    };
  };
  return present(derivation, odeForm(derivation.notation), abilities, { solve });
}

/** These events' part of the right-hand side of a PDE. */
function actOnFunctions({ model }: Derivation, events: EventTerms[], isScalar: boolean): ActsOnOneFunction {
  return {
    rateOfChange(functions, point, parameters, t = 0) {
      checkNeighbourhoods({ stateNames: functions?.stateNames, classes: [] }, model.states);
      const count = model.states.length + Number(isScalar);
      checkNumber('The number of coordinates of the point', point?.length, { min: count, max: count });
      for (const coordinate of point) checkNumber('A coordinate', coordinate);
      const where = { point, t: checkNumber('t', t), isScalar };
      return evaluateTerms(termsOf(events), poseProblem(model, { parameters }), functions, where);
    },
  };
}

/** The step: from those ODEs to one PDE for the generating function of each state. */
export function step(equations: MomentEquations): GeneratingEquations {
  const derivation = derivationOf(equations, 'hop(model)');
  const { model, notation, reduced } = derivation;
  checkHasPdes(model);
  const abilities = (events: EventTerms[]): ActsOnFunctions => ({
    rateOfChange: (...given) =>
      Object.fromEntries(
        model.states.slice(0, reduced ? 1 : undefined).map((name, state) => {
          const own = events.filter(({ terms }) => terms[0].equation === state);
          return [name, actOnFunctions(derivation, own, false).rateOfChange(...given)];
        }),
      ),
  });
  const scalar = (): ScalarEquation => {
    if (reduced) throw new InputError('The reduced model is one PDE already, so it has no other scalar form.');
    return present(derivation, pdeForm(notation, true), (events) => actOnFunctions(derivation, events, true), {});
  };
  return present(derivation, pdeForm(notation), abilities, { scalar });
}

/** The jump: from the PDEs to their solution, as Taylor series at 1. */
export function jump(
  equations: GeneratingEquations | ScalarEquation,
  options: SolveOptions & { order?: number } = {},
): GeneratingFunctions & { stats: Stats } {
  const derivation = derivationOf(equations, 'step(hop(model))');
  const { lattice, y, stats } = solveOnLattice(derivation, 'jump', options);
  return { ...polynomials(derivation.model.states, lattice, y, 1), stats };
}
