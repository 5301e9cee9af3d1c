// A contradiction with no room to spare, as on a tie, needs its multipliers exactly. Where the parameters have many
// digits, floats cannot give them. A wrong guess merely fails the check.
import { Exact } from '../../core/numbers/exact.js';
import type { Row } from './row.js';

const CANCELLED = 1e-9;

/**
 * Multipliers for the rows' `cleared` copies that cancel each variable that the floats' multipliers seem to cancel. The
 * elimination never divides, so it works on whole numbers.
 */
export function byElimination(rows: readonly Row[], floats: Float64Array, variables: number): Exact[] {
  const sums = new Float64Array(variables);
  for (const [index, { whole, coefficients }] of rows.entries())
    for (const [term, variable] of whole.variables.entries()) sums[variable] += floats[index] * coefficients[term];
  // Each vector is a sum of rows: its coefficients, and then how much of each row it has.
  const vectors = rows.map(({ cleared }, index) => {
    const vector = new Array<Exact>(variables + rows.length).fill(Exact.ZERO);
    for (const [variable, coefficient] of cleared.linear.terms) vector[variable] = coefficient;
    vector[variables + index] = Exact.ONE;
    return vector;
  });
  for (let variable = 0; variable < variables && vectors.length > 1; variable++) {
    if (Math.abs(sums[variable]) > CANCELLED) continue;
    const having = vectors.filter((vector) => !vector[variable].isZero);
    // A pivot of ±1 changes only the entries in which it has something.
    const pivot = having.find((vector) => isUnit(vector[variable])) ?? having[0];
    if (!pivot) continue;
    vectors.splice(vectors.indexOf(pivot), 1);
    const own = pivot[variable];
    for (const vector of having) {
      if (vector === pivot) continue;
      const factor = isUnit(own) ? vector[variable].mul(own) : vector[variable];
      for (let entry = variable + 1; entry < vector.length; entry++) {
        if (!isUnit(own)) vector[entry] = vector[entry].mul(own);
        if (!pivot[entry].isZero) vector[entry] = vector[entry].sub(pivot[entry].mul(factor));
      }
    }
  }
  const multipliers = vectors[0]?.slice(variables) ?? [];
  return multipliers.some((multiplier) => multiplier.sign() < 0) ? multipliers.map((one) => one.neg()) : multipliers;
}

function isUnit({ numerator, isWhole }: Exact): boolean {
  return isWhole && (numerator === 1n || numerator === -1n);
}
