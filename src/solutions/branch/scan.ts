import { contagions } from '../../model/compile/contagion.js';
import { alwaysEnds } from '../../model/compile/transitions.js';
import { attempt, Failure } from '../../numerics/failure.js';
import type { Interval } from '../../problem/options.js';
import type { Problem } from '../../problem/problem.js';
import { poseInvasion } from '../../problem/residents.js';
import { leavesStartAlone, valueAt, withValue } from '../../problem/vary.js';
import type { Truncation } from '../../truncations/truncation.js';
import type { Growth } from '../invasion/growth.js';
import type { Equilibrium } from '../steady/approach.js';
import { solveSteady } from '../steady/solve.js';
import { invasionOf } from '../steady/stability.js';
import { DIAGRAM_ACCURACY } from '../tolerances.js';
import { firstPoint, type ContinuedPoint } from './family.js';

/** Another start has this share of its nodes in one contagious state, and is tried at these fractions of the interval. */
const OTHER_START = { share: 0.999, fractions: [0, 1, 0.5] };

/** The steady states that the start reaches along an interval, from which branches are started. */
export class Scan {
  private readonly scanned = new Map<number, Equilibrium | Failure>();

  private readonly isFixed: boolean;
  /** The other starts that were tried, in words, and whether the last of them reached an active state. */
  private readonly tried = { starts: [] as string[], hasWorked: false };
  private nearby: Growth | Failure | undefined;

  /** The truncation is that of `typicalProblem`. */
  constructor(
    readonly truncation: Truncation,
    private readonly options: Interval,
  ) {
    this.isFixed = leavesStartAlone(truncation.problem, options);
  }

  /** The same from a start with these shares, dealt at random. */
  from(shares: number[]): Scan {
    const { problem } = this.truncation;
    const start = { ...problem.start, shares, states: undefined };
    return new Scan(this.truncation.varied({ problem: { ...problem, start } }), this.options);
  }

  /** Where one contagion spreads, the same from the start without it. */
  ofResidents(): Scan | undefined {
    const { problem } = this.truncation;
    const [infected, another] = contagions(problem);
    const hasBoth = [true, false].every((is) =>
      problem.start.shares.some((share, state) => share > 0 && infected?.includes(state) === is),
    );
    if (another || !hasBoth) return undefined;
    const residents = poseInvasion(problem, problem.model.states[infected[0]], { shares: {} });
    return new Scan(this.truncation.varied({ problem: residents }), this.options);
  }

  fractionOf(value: number): number {
    return (value - this.options.from) / (this.options.to - this.options.from);
  }

  problemAt(fraction: number): Problem {
    return withValue(this.truncation.problem, this.options.vary, valueAt(this.options, fraction));
  }

  /** The state approached from the start at a fraction of the interval, or the reason why there is none. */
  steadyAt(fraction: number): Equilibrium | Failure {
    if (!this.scanned.has(fraction)) {
      const problem = this.problemAt(fraction);
      const [known] = this.isFixed ? this.scanned.values() : [];
      const solve = (): Equilibrium => {
        if (!known || known instanceof Failure) return solveSteady(this.truncation.varied({ problem }));
        return { ...known, analysis: { spectrum: known.analysis!.spectrum, invasion: this.invasion(fraction, known) } };
      };
      this.scanned.set(
        fraction,
        attempt(() => problem.progress.during(0, 0.1, solve)),
      );
    }
    return this.scanned.get(fraction)!;
  }

  /** How what is absent from a scanned state would grow. */
  invasion(fraction: number, settled: Equilibrium, accuracy = DIAGRAM_ACCURACY): Growth | Failure | undefined {
    const nearby = this.isFixed ? (this.nearby ?? settled.analysis?.invasion) : undefined;
    const growth = invasionOf(this.truncation, this.problemAt(fraction), settled, accuracy, nearby);
    this.nearby = growth instanceof Failure || !growth?.isWhole ? nearby : growth;
    return growth;
  }

  /** The same at any fraction, to the full tolerance. */
  exactInvasion(fraction: number): Growth | Failure | undefined {
    const settled = this.steadyAt(this.isFixed ? 0 : fraction);
    if (settled instanceof Failure) throw settled;
    return this.invasion(fraction, settled, this.truncation.tolerance);
  }

  /** Whether a rule is switched off at this fraction. More is conserved there, so the state is off the branch. */
  isSingular(fraction: number): boolean {
    const { rates } = this.problemAt(fraction);
    return rates.some((rate, event) => rate === 0 && this.truncation.problem.rates[event] > 0);
  }

  /** A point of an active branch: at the first of these fractions at which the start reaches one, or else from another start. */
  findActive(fractions: readonly number[]): ContinuedPoint | undefined {
    const { problem, request } = this.truncation;
    const { states } = problem.schema;
    let point = this.firstActive(fractions);
    if (alwaysEnds(problem) || request.options.reduced) return point;
    for (const [head] of point ? [] : contagions(problem)) {
      const rest = (1 - OTHER_START.share) / (states.length - 1);
      this.tried.starts.push(`${states[head]} = ${OTHER_START.share}`);
      const other = attempt(() =>
        this.from(states.map((_, state) => (state === head ? OTHER_START.share : rest))).firstActive(
          OTHER_START.fractions,
        ),
      );
      point = other instanceof Failure ? undefined : other;
      if ((this.tried.hasWorked = point !== undefined)) break;
    }
    return point;
  }

  /** Says which other starts were tried, if any had to be. */
  startWarnings(): string[] {
    const { starts, hasWorked } = this.tried;
    if (starts.length === 0) return [];
    const outcome = hasWorked
      ? `This branch was found from ${starts.at(-1)}`
      : `Nor does one from ${starts.join(' or ')}`;
    return [`The start reaches no active state at the values tried. ${outcome}.`];
  }

  private firstActive(fractions: readonly number[]): ContinuedPoint | undefined {
    for (const fraction of fractions.filter((candidate) => !this.isSingular(candidate))) {
      const settled = this.steadyAt(fraction);
      // The branch would have to pass through this state, wherever it was begun.
      if (settled instanceof Failure && settled.reason === 'too large')
        throw new Failure('too large', this.failures().at(-1)!);
      if (settled instanceof Failure || settled.absorbing) continue;
      return firstPoint(this.truncation, this.options, settled, valueAt(this.options, fraction));
    }
    return undefined;
  }

  /** The values at which the start reached no steady state, in words. */
  failures(): string[] {
    return [...this.scanned].flatMap(([fraction, outcome]) =>
      outcome instanceof Failure
        ? [`At ${this.options.vary} = ${valueAt(this.options, fraction)}: ${outcome.message}`]
        : [],
    );
  }

  firstFailure(): Failure | undefined {
    return [...this.scanned.values()].find((outcome) => outcome instanceof Failure);
  }
}
