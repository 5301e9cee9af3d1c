import { type Constraint, slopeAlong, valueAt } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';

const TEN = Exact.of(10);

/** Either a point with no negative coordinate that fits all the rows, or multipliers that show that there is none. */
export type Decision = { kind: 'feasible'; point: Exact[] } | { kind: 'infeasible'; multipliers: Exact[] };

/**
 * The simplex method with Bland's rule, in exact numbers. A strict row must leave ε to spare, for an ε that is
 * smaller than any number, so the point is `base + ε · drift`.
 */
export function decideExactly(variables: number, rows: readonly Constraint[]): Decision {
  const zeros = (): Exact[] => new Array<Exact>(variables).fill(Exact.ZERO);
  const [base, drift] = [zeros(), zeros()];
  const edges = base.map((_, variable) => zeros().with(variable, Exact.ONE));
  const bounds = base.map((_, variable) => ({
    linear: { terms: new Map([[variable, Exact.ONE]]), constant: Exact.ZERO },
    strict: false,
  }));
  const all = [...bounds, ...rows];
  const tight = base.map((_, variable) => variable);
  const driftOf = ({ linear, strict }: Constraint): Exact =>
    slopeAlong(linear, drift).sub(strict ? Exact.ONE : Exact.ZERO);
  for (;;) {
    // ε counts only where the base leaves a row at exactly 0. Always taking the first row prevents cycles.
    const violated = all.findIndex((row) => (valueAt(row.linear, base).sign() || driftOf(row).sign()) < 0);
    if (violated < 0) return { kind: 'feasible', point: concretePoint(all, base, drift) };
    const row = all[violated];
    const rates = edges.map((edge) => slopeAlong(row.linear, edge));
    const [leaving] = [...rates.keys()].filter((place) => rates[place].sign() > 0).sort((a, b) => tight[a] - tight[b]);
    if (leaving === undefined) {
      // No rate is positive, so these are at least 0. They cancel every variable of the violated row, and leave its
      // negative value. The bounds are cut off, since the checker takes `x ≥ 0` for granted.
      const multipliers = all.map((_, index) => (index === violated ? Exact.ONE : Exact.ZERO));
      for (const [place, index] of tight.entries()) multipliers[index] = rates[place].neg();
      return { kind: 'infeasible', multipliers: multipliers.slice(variables) };
    }
    const edge = edges[leaving].map((entry) => entry.div(rates[leaving]));
    const retreat = (vector: Exact[], distance: Exact): void => {
      if (distance.isZero) return;
      for (const [variable, entry] of edge.entries()) vector[variable] = vector[variable].sub(distance.mul(entry));
    };
    retreat(base, valueAt(row.linear, base));
    retreat(drift, driftOf(row));
    for (const [place, other] of edges.entries()) if (place !== leaving) retreat(other, rates[place]);
    edges[leaving] = edge;
    tight[leaving] = violated;
  }
}

function concretePoint(rows: readonly Constraint[], base: readonly Exact[], drift: readonly Exact[]): Exact[] {
  for (let epsilon = Exact.ONE.div(TEN); ; epsilon = epsilon.div(TEN)) {
    const point = base.map((value, variable) => value.add(epsilon.mul(drift[variable])));
    if (rows.every(({ linear, strict }) => valueAt(linear, point).sign() >= Number(strict))) return point;
  }
}
