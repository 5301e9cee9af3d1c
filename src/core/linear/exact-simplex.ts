import { isPast } from '../deadline.js';
import { Exact } from '../numbers/exact.js';
import { FloatProgramme } from './float-programme.js';
import { type Constraint, constantOf, difference, type Linear, slopeAlong, valueAt, variableOf } from './form.js';

/** Maximise `objective` over the closure of `constraints`, with `0 ≤ x ≤ bound`. */
export interface Programme {
  variables: number;
  bound: Exact;
  constraints: readonly Constraint[];
  objective: Linear;
}

export interface Vertex {
  point: Exact[];
  value: Exact;
  /** Forms that vanish exactly on the optimal face. */
  binding: Linear[];
}

/**
 * The float simplex proposes a basis. Exact pivots then confirm it, or go on from it, or start afresh if it was
 * no use. Returns undefined if the programme is infeasible or the deadline passes.
 */
export function solveExactly(programme: Programme, deadline: number): Vertex | undefined {
  const { variables, bound, constraints, objective } = programme;
  const guess = new FloatProgramme(variables, bound.toNumber(), constraints, deadline);
  guess.maximise((variable) => objective.terms.get(variable)?.toNumber() ?? 0);
  const warm = new ExactSimplex(programme, deadline);
  return (warm.adopt(new Set(guess.simplex.basis)) ? warm : new ExactSimplex(programme, deadline)).finish();
}

/** The dual simplex method with Bland's rule, laid out like the float one. */
class ExactSimplex {
  private readonly rows: Linear[] = [];
  private readonly basis: number[] = [];
  private readonly point: Exact[] = [];
  private readonly edges: Exact[][] = [];

  constructor(
    private readonly programme: Programme,
    private readonly deadline: number,
  ) {
    const { variables, bound, constraints, objective } = programme;
    // The best corner of the box has no negative price. Pivots keep that, so `point` is always the optimum under the
    // tight rows alone, and is the answer as soon as it breaks no other row.
    for (let variable = 0; variable < variables; variable++) {
      const rises = (objective.terms.get(variable)?.sign() ?? 0) > 0;
      this.rows.push(variableOf(variable), difference(constantOf(bound), variableOf(variable)));
      this.basis.push(2 * variable + (rises ? 1 : 0));
      this.point.push(rises ? bound : Exact.ZERO);
      this.edges.push(new Array<Exact>(variables).fill(Exact.ZERO).with(variable, Exact.of(rises ? -1 : 1)));
    }
    for (const { linear } of constraints) this.rows.push(linear);
  }

  /** Returns whether the resulting basis has no negative price, which the dual method needs. */
  adopt(wanted: ReadonlySet<number>): boolean {
    for (const row of wanted) {
      if (isPast(this.deadline)) return false;
      if (this.basis.includes(row)) continue;
      const rates = this.ratesOf(row);
      const leaving = rates.findIndex((rate, tight) => !rate.isZero && !wanted.has(this.basis[tight]));
      if (leaving >= 0) this.pivot(row, leaving, rates);
    }
    return this.basis.every((_, tight) => this.priceOf(tight).sign() >= 0);
  }

  finish(): Vertex | undefined {
    const { rows, basis, point } = this;
    while (!isPast(this.deadline)) {
      const row = rows.findIndex((linear) => valueAt(linear, point).sign() < 0);
      if (row < 0) {
        const binding = basis.filter((_, tight) => !this.priceOf(tight).isZero).map((tight) => rows[tight]);
        return { point, value: valueAt(this.programme.objective, point), binding };
      }
      const rates = this.ratesOf(row);
      // Loosening the row with the least price for its help keeps every price at 0 or more. Taking the first broken
      // row, and the first of equally cheap ones, is Bland's rule, so no basis comes back.
      const [cheapest] = rates
        .flatMap((rate, tight) => (rate.sign() > 0 ? [{ tight, cost: this.priceOf(tight).div(rate) }] : []))
        .sort((a, b) => a.cost.compare(b.cost) || basis[a.tight] - basis[b.tight]);
      // Every point that fits the tight rows lies along their edges, and no edge helps the broken row.
      if (!cheapest) return undefined;
      this.pivot(row, cheapest.tight, rates);
    }
    return undefined;
  }

  private ratesOf(row: number): Exact[] {
    return this.edges.map((edge) => slopeAlong(this.rows[row], edge));
  }

  private priceOf(tight: number): Exact {
    return slopeAlong(this.programme.objective, this.edges[tight]).neg();
  }

  private pivot(row: number, leaving: number, rates: readonly Exact[]): void {
    const inverse = Exact.ONE.div(rates[leaving]);
    const edge = this.edges[leaving].map((entry) => entry.mul(inverse));
    const retreat = (vector: Exact[], distance: Exact): void => {
      if (distance.isZero) return;
      for (const [variable, entry] of edge.entries()) vector[variable] = vector[variable].sub(distance.mul(entry));
    };
    // `edge` raises the new row by 1 and keeps the remaining tight rows at 0, so subtracting it changes only that row.
    retreat(this.point, valueAt(this.rows[row], this.point));
    for (const [tight, other] of this.edges.entries()) if (tight !== leaving) retreat(other, rates[tight]);
    this.edges[leaving] = edge;
    this.basis[leaving] = row;
  }
}
