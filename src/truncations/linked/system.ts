import { fastestRate, type Rates } from '../../model/compile/events.js';
import type { Involvement } from '../../moments/involvement.js';
import type { LatticeSystem } from '../../moments/lattice-system.js';
import type { MomentSystem } from '../../moments/system.js';
import { surroundingsOf } from '../../moments/varying-rates.js';
import type { Linearisation } from '../../numerics/jacobian.js';
import { MatrixFreeJacobian } from '../../numerics/matrix-free.js';
import type { Work } from '../../numerics/work.js';
import { firstMoments, type Moments } from '../../problem/observables.js';
import type { Start } from '../../problem/start.js';
import { Accuracy } from './accuracy.js';
import type { LinkedEquations } from './equations.js';
import type { Grid } from './grid.js';
import { Preconditioner } from './preconditioner.js';
import { pairUp, regrid } from './start.js';

/**
 * The linked closure on a grid. Whatever is read from the classes alone is left to the paper's equations on the same
 * classes, which also serve to solve the linear systems of these.
 */
export class LinkedSystem implements MomentSystem {
  readonly grid: Grid;
  readonly size: number;
  readonly level: number;
  readonly work: Work;
  accuracy = new Accuracy();
  private knownInvolvement: Involvement | undefined;

  constructor(
    readonly equations: LinkedEquations,
    readonly unlinked: LatticeSystem,
  ) {
    this.grid = equations.grid;
    this.size = this.grid.size;
    ({ level: this.level, work: this.work } = unlinked);
  }

  get involvement(): Involvement {
    return (this.knownInvolvement ??= this.grid.involvement());
  }

  initial(start: Start): Float64Array {
    const y = new Float64Array(this.size);
    y.set(this.unlinked.initial(start));
    return pairUp(this.grid, start, y);
  }

  adopt(y: Float64Array, from: MomentSystem): Float64Array {
    const { grid } = from as LinkedSystem;
    return grid.cells === this.grid.cells ? y.slice() : regrid(y, grid, this.grid);
  }

  moments(y: Float64Array): Moments {
    return this.unlinked.moments(y);
  }

  eventRates(t: number, y: Float64Array, rates: Rates): number[] {
    return this.unlinked.eventRates(t, y, rates);
  }

  checkRates(t: number, y: Float64Array, rates: Rates): void {
    this.unlinked.checkRates(t, y, rates);
  }

  symmetrise(y: Float64Array): boolean {
    return this.unlinked.symmetrise(y);
  }

  restore(y: Float64Array, wanted: Moments): void {
    this.unlinked.restore(y, wanted);
  }

  derivative(t: number, y: Float64Array, rates: Rates, out: Float64Array): void {
    const { equations, work } = this;
    equations.pairs.use(() => {
      this.read(t, y, rates);
      equations.changeOfClasses(y, out);
      equations.changeOfPairs(y, rates, out);
    });
    work.evaluations++;
    work.add(equations.cost);
  }

  /** How unlike the neighbours of different classes are, as a share of their mean rate. */
  contrast(t: number, y: Float64Array, rates: Rates): number {
    this.equations.pairs.use(() => this.read(t, y, rates));
    this.work.add(this.equations.cost / 3);
    return this.equations.flows.contrast;
  }

  jacobian(t: number, state: Float64Array, rates: Rates): Linearisation {
    const { equations, grid, work } = this;
    const y = state.slice();
    const slope = new Float64Array(this.size);
    this.derivative(t, y, rates, slope);
    const ofClasses = this.unlinked.jacobian(t, grid.classPart(y), rates);
    return new MatrixFreeJacobian({
      y,
      slope,
      derivative: (moved, out) => this.derivative(t, moved, rates, out),
      units: this.involvement.units(firstMoments(grid.ends.schema, this.moments(y))),
      faint: grid.faint,
      rateScale: fastestRate(rates),
      work,
      approximation: new Preconditioner(equations, y, equations.restoringRate(rates), work).around(ofClasses),
    });
  }

  private read(t: number, y: Float64Array, rates: Rates): void {
    this.equations.read(y, rates, surroundingsOf(t, this.moments(y), this.grid.ends.schema));
  }
}
