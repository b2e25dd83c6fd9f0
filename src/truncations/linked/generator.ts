import { changesType, isLoss, type LinkTerm } from '../../moments/terms.js';
import { buildPattern, locate, type Pattern } from '../../numerics/sparse.js';
import type { EndShares } from './end-shares.js';
import type { Flows, Move } from './flows.js';
import type { Grid } from './grid.js';

/** One term's flow out of the ends of one kind, at `counts` times the rate of each end's class. */
interface Transfer {
  /** Among the moves, and after them the link terms. */
  cause: number;
  state: number;
  far: number;
  counts: Float64Array;
  /** For each end, the row that it loses from and the row that it feeds, or none. They become places in the matrix. */
  lost?: Int32Array;
  fed?: Int32Array;
}

/** The sparse matrix that says how link ends move between rows, by all that happens at their own node. */
export class Generator {
  readonly pattern: Pattern;
  readonly values: Float64Array;
  readonly cost: number;
  private readonly transfers: Transfer[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly flows: Flows,
    linkTerms: readonly LinkTerm[],
  ) {
    const { ends } = grid;
    const { moves } = flows;
    moves.forEach((move, cause) => ends.classOf.forEach((_, far) => this.addMove(move, cause, far)));
    linkTerms.forEach(({ action, state, far, to }, index) => {
      if (action === 'makes') return;
      const [lost, fed] = [this.rowsOf(state, far), action === 'converts' ? this.rowsOf(state, to) : undefined];
      this.transfers.push({ cause: moves.length + index, state, far, counts: ends.others.ones, lost, fed });
    });

    const sources = this.transfers.map(({ state, far }) => this.rowsOf(state, far));
    this.pattern = buildPattern(grid.rowCount, (visit) =>
      this.transfers.forEach(({ fed }, at) => fed?.forEach((row, end) => visit(row, sources[at][end]))),
    );
    this.transfers.forEach(({ lost, fed }, at) => {
      for (const rows of [lost, fed])
        rows?.forEach((row, end) => (rows[end] = locate(this.pattern, row, sources[at][end])));
    });
    this.values = new Float64Array(this.pattern.columns.length);
    this.cost = 4 * this.transfers.length * ends.size;
  }

  /** The flows must have been read. */
  assemble(shares: EndShares): void {
    const { grid, flows, values } = this;
    values.fill(0);
    for (const { cause, state, far, counts, lost, fed } of this.transfers) {
      const move: Move | undefined = flows.moves[cause];
      const { coefficient, weights } = move
        ? { coefficient: Number(move.isOn), weights: move.rate }
        : flows.ofLink(cause - flows.moves.length);
      if (coefficient === 0) continue;
      const [inCell, classOf] = [shares.inCell[state * grid.stateCount + far], grid.ends.classOf[far]];
      for (let end = 0; end < classOf.length; end++) {
        const rate = coefficient * counts[end] * inCell[end] * weights[classOf[end]];
        if (lost) values[lost[end]] -= rate;
        if (fed) values[fed[end]] += rate;
      }
    }
  }

  private rowsOf(state: number, far: number, targets?: Int32Array): Int32Array {
    const { grid } = this;
    const { cellOf } = grid.cells;
    return cellOf.map((cell, end) => grid.row(state, targets && targets[end] >= 0 ? cellOf[targets[end]] : cell, far));
  }

  private addMove({ equation, source: state, operator, countsLink }: Move, cause: number, far: number): void {
    const { others } = this.grid.ends;
    const contacts = others.points.counts[operator.lost] ?? others.ones;
    if (changesType(operator)) {
      const counts = countsLink && operator.lost === far ? contacts.map((count) => count + 1) : contacts;
      const rows = this.rowsOf(equation, far);
      this.transfers.push({ cause, state, far, counts, ...(isLoss(operator) ? { lost: rows } : { fed: rows }) });
    } else {
      const fed = this.rowsOf(state, far, others.shifted(others.step(operator.lost, operator.gained)));
      this.transfers.push({ cause, state, far, counts: contacts, lost: this.rowsOf(state, far), fed });
    }
  }
}
