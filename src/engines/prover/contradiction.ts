// The only reason for which a proof drops a branch. Whatever proposes the multipliers need not be trusted.
//
// Every variable is at least 0, and each row says that a linear form is at least 0, or above 0 if it is strict. Take
// a sum of rows with multipliers of at least 0. If no variable has a positive coefficient in it, the sum is at most its
// constant. So the rows have no solution if that constant is negative, or is 0 although a strict row took part.
import type { Constraint } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';

export function isContradiction(rows: readonly Constraint[], multipliers: readonly Exact[]): boolean {
  const sums: Exact[] = [];
  let constant = Exact.ZERO;
  let isStrict = false;
  for (const [index, { linear, strict }] of rows.entries()) {
    const multiplier = multipliers[index];
    if (multiplier.sign() < 0) return false;
    for (const [variable, coefficient] of linear.terms)
      sums[variable] = multiplier.mul(coefficient).add(sums[variable] ?? Exact.ZERO);
    constant = constant.add(multiplier.mul(linear.constant));
    isStrict ||= strict && !multiplier.isZero;
  }
  if (sums.some((coefficient) => coefficient.sign() > 0)) return false;
  return constant.sign() < 0 || (constant.isZero && isStrict);
}

/** A row in whole numbers, which doubles add and multiply exactly for as long as they stay small. */
export interface WholeRow {
  readonly variables: readonly number[];
  readonly coefficients: Float64Array;
  readonly constant: number;
  /** The sum of the absolute values of all these numbers. */
  readonly weight: number;
  readonly strict: boolean;
}

/** The row times a positive `scale`, rounded up. That only weakens it, since no variable is negative. */
export function wholeRow({ linear, strict }: Constraint, scale: Exact): WholeRow {
  const ceiling = (value: Exact): number => -Number(value.mul(scale).neg().floor());
  const coefficients = Float64Array.from(linear.terms.values(), ceiling);
  const constant = ceiling(linear.constant);
  const weight = coefficients.reduce((sum, coefficient) => sum + Math.abs(coefficient), Math.abs(constant));
  return { variables: [...linear.terms.keys()], coefficients, constant, weight, strict };
}

/** The same check on the first `count` rows, some fifty times faster. `sums` has a place for each variable. */
export function isWholeContradiction(
  rows: readonly WholeRow[],
  multipliers: Float64Array,
  count: number,
  sums: Float64Array,
): boolean {
  let constant = 0;
  let weight = 0;
  let isStrict = false;
  for (let variable = 0; variable < sums.length; variable++) sums[variable] = 0;
  for (let index = 0; index < count; index++) {
    const row = rows[index];
    const multiplier = multipliers[index];
    if (multiplier < 0 || !Number.isInteger(multiplier)) return false;
    for (let term = 0; term < row.variables.length; term++)
      sums[row.variables[term]] += multiplier * row.coefficients[term];
    constant += multiplier * row.constant;
    weight += multiplier * row.weight;
    isStrict ||= row.strict && multiplier > 0;
  }
  // Below this total, none of the sums above was rounded.
  if (!(weight < 2 ** 52)) return false;
  for (let variable = 0; variable < sums.length; variable++) if (sums[variable] > 0) return false;
  return constant < 0 || (constant === 0 && isStrict);
}
