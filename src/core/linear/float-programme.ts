import { isPast } from '../deadline.js';
import type { Constraint } from './form.js';
import { Rows, STRICT, WEAK } from './rows.js';
import { Simplex } from './simplex.js';

const MOST_WORK = 1e8;

/** Exact constraints on `0 ≤ x ≤ bound`, rounded for the float simplex. Constraint `i` is row `2 · variables + i`. */
export class FloatProgramme {
  readonly rows = new Rows();
  readonly simplex: Simplex;

  constructor(
    readonly variables: number,
    bound: number,
    constraints: readonly Constraint[],
    deadline?: number,
  ) {
    this.simplex = new Simplex(variables, deadline);
    this.rows.resetToBox(variables, 0, bound);
    this.add(constraints);
  }

  /** Whether to stop making a result look better. On large instances that would take minutes, and gain nothing. */
  get isSpent(): boolean {
    return this.simplex.work > MOST_WORK || isPast(this.simplex.deadline);
  }

  add(constraints: readonly Constraint[]): void {
    for (const { linear, strict } of constraints) {
      for (const [variable, coefficient] of linear.terms) this.rows.term(variable, coefficient.toNumber());
      this.rows.close(linear.constant.toNumber(), strict ? STRICT : WEAK);
    }
  }

  /** The best point, or undefined if there is none. A fixed, uneven tilt keeps the simplex from cycling. */
  maximise(weight: (variable: number) => number): number[] | undefined {
    const tilted = Float64Array.from({ length: this.variables }, (_, i) => weight(i) - 1e-9 * (2 + Math.sin(i + 1)));
    return this.simplex.maximise(this.rows, this.variables, tilted, false) ? [...this.simplex.point] : undefined;
  }

  isFeasible(): boolean {
    return this.maximise(() => 0) !== undefined;
  }
}
