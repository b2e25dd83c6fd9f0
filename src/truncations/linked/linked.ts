import { InputError } from '../../errors.js';
import { LIMITS } from '../../limits.js';
import type { Rates } from '../../model/compile/events.js';
import { alwaysEnds } from '../../model/compile/transitions.js';
import { latticeSize } from '../../moments/lattice.js';
import { Layout } from '../../moments/layout.js';
import { expandStart } from '../../moments/starts.js';
import type { MomentSystem } from '../../moments/system.js';
import { Failure } from '../../numerics/failure.js';
import { degreeProbabilities, resolveDegrees } from '../../problem/degrees.js';
import type { MethodOptions } from '../../problem/options.js';
import { linksMove, someEvent } from '../../problem/problem.js';
import type { Stats } from '../../problem/results.js';
import type { Start } from '../../problem/start.js';
import { option } from '../../spelling.js';
import { boundaryFluxes } from '../cutoff/boundary-flux.js';
import { belowCutoff, canExceed, CutOffSystem, givenCutoffStats, massAtDegree, shareAbove } from '../cutoff/given.js';
import { Truncation, type Solved, type State, type TruncationRequest } from '../truncation.js';
import { weightsOfEnds } from './accuracy.js';
import { Cells } from './cells.js';
import { Ends } from './ends.js';
import { LinkedEquations } from './equations.js';
import { Grid } from './grid.js';
import { withoutNoise } from './start.js';
import { LinkedSystem } from './system.js';
import { linkedTerms } from './terms.js';

/** The share of a Poisson start that may lie above the cut-off, as a fraction of the tolerance. Fixed degrees never return. */
const ABOVE_CUTOFF = { moving: 0.3, fixed: 0.03 };
/** The error of a result, as a multiple of the share of the nodes at the cut-off. */
const ERROR_AT_CUTOFF = 3;
/** As fractions of the tolerance: the share of its kind below which a cell has the paper's closures. */
const FAINT = { fine: 0.01, rough: 0.1 };
/** The tolerance is for the rates. Where a result errs by more than this many times as much, it is tightened. */
const TOLERATED_GAIN = 8;
/** Cells are split until the error is this fraction of the tolerance, so that they last a while. */
const ROOM = 0.3;
/** A rougher solution could lie on the other side of a threshold. */
const ROUGHEST = 1e-3;
/** The contrast that is assumed before there is a solution to measure: in a measured network, and as rules build it up. */
const MEASURED_CONTRAST = 0.1;
const USUAL_CONTRAST = 0.03;
/** A contrast shows only between cells. So however small it seems, they may hide only this share of the variance, and are split to less. */
const HIDDEN = { most: 0.7, afterSplit: 0.5 };

const advice = (): string => `Use a larger ${option('tolerance')}, or the method ode or simulation.`;

export function refuseReduced({ reduced }: MethodOptions): void {
  if (reduced) throw new InputError(`The reduced model has no linked closure. Leave ${option('reduced')} out.`);
}

/** The linked closure, with a cut-off and cells that follow the solution. */
export class LinkedTruncation extends Truncation {
  override readonly tolerance: number;
  readonly advice: string = advice();
  private readonly stateCount = this.problem.model.states.length;
  private readonly keepsDegrees = !linksMove(this.problem);
  private readonly addsLinks = someEvent(this.problem, (event) => event.addsLink);
  private readonly terms = linkedTerms(this.request.expansion);
  private readonly faint: number;
  private readonly maxDegree = this.request.options.maxDegree ?? Infinity;
  private readonly mostCells = Math.floor(Math.sqrt(2 * LIMITS.linkedPairs) / this.stateCount);

  /** A fixed network never regains degrees that its start lacked, so a rough pass keeps those of the `finest` tolerance. */
  constructor(
    request: TruncationRequest,
    private readonly finest = Infinity,
  ) {
    super(request);
    refuseReduced(request.options);
    const { tolerance = this.stateCount <= 2 ? 1e-5 : 1e-4 } = request.options;
    this.tolerance = finest < Infinity ? Math.max(finest, Math.min(ROUGHEST, tolerance)) : tolerance;
    this.faint = this.tolerance * (this.tolerance > finest ? FAINT.rough : FAINT.fine);
  }

  override withOptions(options: MethodOptions): Truncation {
    return new LinkedTruncation({ ...this.request, options: { ...this.request.options, ...options } }, this.tolerance);
  }

  first(): MomentSystem {
    const { start } = this.problem;
    const ends = this.endsOf(this.degreesOf(start));
    const cells = Cells.coarsest(ends.others.points);
    if (!start.states || !start.network) return this.systemOf(ends, cells);
    // What the cells hide of a measured start is lost for good.
    return this.systemOf(
      ends,
      this.refined(cells, weightsOfEnds(ends, expandStart(ends.space, start)), MEASURED_CONTRAST),
    );
  }

  containing(system: MomentSystem, start?: Start): MomentSystem {
    let { ends, cells } = (system as LinkedSystem).grid;
    const degrees = start ? this.degreesOf(start) : [];
    if (degrees.at(-1)! > system.level) {
      ends = this.endsOf(degrees);
      cells = Cells.coarsest(ends.others.points, cells);
    }
    return Object.assign(this.systemOf(ends, cells), { accuracy: (system as LinkedSystem).accuracy.continued() });
  }

  override boundaryFlux(state: State, t: number, rates: Rates): number {
    const system = state.system as LinkedSystem;
    const { accuracy, grid } = system;
    if (this.isRough(system)) return Infinity;
    const weights = weightsOfEnds(grid.ends, state.y);
    const hidden = grid.cells.hiddenVariance(weights);
    const ofRates = system.contrast(t, state.y, rates) * hidden;
    accuracy.calibrate(grid.ends, state.y, ofRates);
    const flux = Math.max(
      (strictness(system) * ofRates) / this.tolerance,
      hidden / (HIDDEN.most * grid.cells.wholeVariance(weights) + this.tolerance),
      this.fluxAtCutoff(state, t, rates),
    );
    if (flux <= 1) accuracy.accept(ofRates);
    return flux;
  }

  override expanded(state: State, t: number, rates: Rates, earlier = state.y): State {
    const old = state.system as LinkedSystem;
    let { ends, cells } = old.grid;
    const [weights, contrast] = [weightsOfEnds(ends, state.y), old.contrast(t, state.y, rates)];
    const accuracy =
      t > 0 ? old.accuracy.continued() : old.accuracy.refining(ends, state.y, contrast * cells.hiddenVariance(weights));
    cells = this.refined(cells, weights, strictness(old) * contrast);
    const flux = this.fluxAtCutoff(state, t, rates);
    if (flux > ROOM) {
      const more = Math.min(3 + old.level / 4, 1 + (old.level / 16) * Math.log(flux / ROOM));
      ends = this.endsOf(upTo(Math.min(this.maxDegree, old.level + Math.ceil(more))));
      cells = Cells.coarsest(ends.others.points, cells);
    }
    const system = this.systemOf(ends, cells);
    system.accuracy = accuracy;
    return { system, y: system.adopt(this.isRough(old) ? withoutNoise(earlier, old.grid) : earlier, old) };
  }

  override massAtCutoff(state: State): number {
    return massAtDegree(unlinked(state), this.maxDegree < Infinity ? this.maxDegree : state.system.level);
  }

  override solved(state: State): Solved {
    const solved = super.solved(state);
    return { ...solved, error: this.errorOf(solved) };
  }

  /** Refuses if a solution would need too many pairs, should its classes differ as much as is usual. */
  override checkStart(): void {
    const { start, model } = this.problem;
    const meanDegree = start.degrees.mean;
    const layOut = (begun: Start, contrast: number): void => {
      const ends = this.endsOf(this.degreesOf(begun));
      const weights = weightsOfEnds(ends, expandStart(ends.space, begun));
      this.gridOf(ends, this.refined(Cells.coarsest(ends.others.points), weights, contrast));
    };
    const shares = start.shares.map(() => 1 / this.stateCount);
    // Where links are fixed and no state returns, as in SIR, neighbours stay all but typical.
    const contrast = this.keepsDegrees && alwaysEnds(this.problem) ? USUAL_CONTRAST / 100 : USUAL_CONTRAST;
    // New links go to nodes at random, which makes the degrees about as wide as Poisson ones.
    const later = this.addsLinks ? [resolveDegrees('poisson', meanDegree)] : [];
    try {
      for (const degrees of [start.degrees, ...later]) layOut({ degrees, shares }, contrast);
      if (start.states) layOut(start, MEASURED_CONTRAST);
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      const lead = `${model.name} has ${this.stateCount} states, and the start a mean degree of ${Number(meanDegree.toPrecision(3))}.`;
      throw new InputError(`${lead} ${failure.message} ${advice()}`);
    }
  }

  stats({ system, massAtCutoff }: Omit<Solved, 'y'>): Partial<Stats> {
    const cutoff =
      this.maxDegree < Infinity
        ? givenCutoffStats(this, this.maxDegree, massAtCutoff)
        : { maxDegree: system.level, massAtCutoff: canExceed(this.problem, system.level) ? massAtCutoff : 0 };
    return { ...cutoff, error: this.errorOf({ system, massAtCutoff }) };
  }

  private errorOf({ system, massAtCutoff }: Omit<Solved, 'y'>): number {
    const { problem } = this;
    const top = (problem.start.degrees.probabilities?.length ?? Infinity) - 1;
    const isCut = system.level < top || this.addsLinks;
    return (
      (system as LinkedSystem).accuracy.error +
      (isCut ? ERROR_AT_CUTOFF * Math.max(massAtCutoff, shareAbove(problem.start, this.maxDegree)) : 0)
    );
  }

  /** Whether a system is that of a larger tolerance. */
  private isRough({ grid }: LinkedSystem): boolean {
    return grid.faint > this.faint;
  }

  private degreesOf(start: Start): number[] {
    const { mean, probabilities } = start.degrees;
    let top = (probabilities?.length ?? 0) - 1;
    if (!probabilities) {
      const shares = degreeProbabilities(start.degrees, Math.ceil(2 * mean + 40));
      const fraction = this.keepsDegrees ? ABOVE_CUTOFF.fixed : ABOVE_CUTOFF.moving;
      const least = fraction * Math.min(this.tolerance, this.finest) * Math.min(1, mean);
      top = shares.length - 1;
      for (let above = shares[top]; top > mean + 1 && above <= least; above += shares[top]) top--;
    } else if (this.addsLinks) top += 2;
    if (this.addsLinks && mean >= this.maxDegree)
      throw new InputError(`${option('maxDegree')} is ${this.maxDegree}, so no node could gain a link. Raise it.`);
    if (top >= this.maxDegree) belowCutoff(start, (top = this.maxDegree));
    const isPresent = (degree: number): boolean => !probabilities || probabilities[degree] > 0 || top === 0;
    return upTo(Math.max(1, top)).filter((degree) => !this.keepsDegrees || isPresent(degree));
  }

  private endsOf(degrees: readonly number[]): Ends {
    const { stateCount } = this;
    const classes = stateCount * degrees.reduce((sum, degree) => sum + latticeSize(stateCount - 1, degree), 0);
    if (classes <= LIMITS.linkedClasses) return new Ends(this.problem.schema, degrees);
    throw new Failure(
      'too large',
      `Degrees up to ${degrees.at(-1)} make ${classes} classes of node, but the linked closure is limited to ${LIMITS.linkedClasses}.`,
    );
  }

  private gridOf(ends: Ends, cells: Cells): Grid {
    if (cells.count <= this.mostCells) return new Grid(ends, cells, this.faint);
    throw new Failure(
      'too large',
      `With degrees up to ${ends.degrees.at(-1)}, the linked closure needs more than ${LIMITS.linkedPairs} pairs of classes, which is its limit.`,
    );
  }

  private systemOf(ends: Ends, cells: Cells): LinkedSystem {
    const { request, problem, work } = this;
    const grid = this.gridOf(ends, cells);
    const fixed = this.keepsDegrees ? problem.start : undefined;
    const pull = 1 + problem.start.degrees.mean / 2;
    const equations = new LinkedEquations(grid, request.expansion.events, this.terms, pull, fixed);
    const top = ends.degrees.at(-1)!;
    work.add(100 * grid.size + 30 * equations.generator.cost);
    return new LinkedSystem(equations, new CutOffSystem(new Layout(ends.space, request.expansion), request, top));
  }

  private refined(cells: Cells, weights: Float64Array, contrast: number): Cells {
    const room = ROOM * this.tolerance;
    const allowed = Math.min(room / contrast, HIDDEN.afterSplit * cells.wholeVariance(weights) + room);
    return cells.refined(weights, allowed, this.mostCells);
  }

  private fluxAtCutoff(state: State, t: number, rates: Rates): number {
    if (this.keepsDegrees) return 0;
    const boundaries = boundaryFluxes(unlinked(state), t, rates, this.maxDegree);
    return Math.max(0, ...boundaries.map(({ total }) => total)) / this.tolerance;
  }
}

const strictness = ({ accuracy }: LinkedSystem): number => Math.max(1, accuracy.gain / TOLERATED_GAIN);

const upTo = (top: number): number[] => Array.from({ length: top + 1 }, (_, degree) => degree);

function unlinked({ system, y }: State): State {
  const { unlinked: classes, grid } = system as LinkedSystem;
  return { system: classes, y: grid.classPart(y) };
}
