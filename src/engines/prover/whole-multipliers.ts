// Two ways from the float simplex's multipliers to whole ones for the rows' whole copies. A wrong guess merely fails
// the check.
import type { Row } from './row.js';

const LARGEST_DENOMINATOR = 1e7;
/** What the weighted sum of all the numbers may come to, with room to spare below 2^52. */
const TOTAL_WEIGHT = 1e15;

/** Takes the multipliers for small fractions, which they mostly are. */
export function asFractions(rows: readonly Row[], multipliers: Float64Array, count: number, whole: Float64Array): void {
  let common = 1;
  for (let index = 0; index < count && common < LARGEST_DENOMINATOR; index++)
    common *= denominatorOf(multipliers[index] * common);
  for (let index = 0; index < count && common < TOTAL_WEIGHT; index++) {
    const { scale } = rows[index];
    if (scale > 1) common *= scale / gcd(Math.round(multipliers[index] * common), scale);
  }
  for (let index = 0; index < count; index++)
    whole[index] = Math.round((multipliers[index] * common) / rows[index].scale);
}

/**
 * Rounds the multipliers, which works where the contradiction has room to spare. That leaves small positive
 * coefficients, so for each variable there follows a multiplier for its ceiling, a row that cancels them.
 */
export function byRounding(rows: readonly Row[], multipliers: Float64Array, count: number, whole: Float64Array): void {
  let weight = 0;
  for (let index = 0; index < count; index++)
    weight += (multipliers[index] * rows[index].whole.weight) / rows[index].scale;
  whole.fill(0);
  for (let index = 0; index < count; index++) {
    const { scale, constant, whole: row } = rows[index];
    const multiplier = (multipliers[index] * TOTAL_WEIGHT) / weight / scale;
    // The one row with a negative constant is the only one to raise a variable that has no ceiling.
    whole[index] = constant < 0 ? Math.floor(multiplier * (1 - 1e-9)) : Math.ceil(multiplier);
    for (const [term, variable] of row.variables.entries())
      whole[count + variable] += whole[index] * row.coefficients[term];
  }
  for (let index = count; index < whole.length; index++) whole[index] = Math.max(0, whole[index]);
}

/** By continued fractions. */
function denominatorOf(value: number): number {
  let previous = 0;
  let denominator = 1;
  for (let rest = value; denominator < LARGEST_DENOMINATOR; ) {
    const multiple = value * denominator;
    if (Math.abs(multiple - Math.round(multiple)) < 1e-12 * (denominator + multiple)) break;
    rest = 1 / (rest - Math.floor(rest));
    const next = Math.floor(rest) * denominator + previous;
    previous = denominator;
    denominator = next;
  }
  return denominator;
}

function gcd(a: number, b: number): number {
  return b > 0 ? gcd(b, a % b) : a;
}
