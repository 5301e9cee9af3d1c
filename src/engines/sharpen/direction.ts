import { FloatProgramme } from '../../core/linear/float-programme.js';
import { type Constraint, valueAt } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';
import { simplestFraction } from '../../core/numbers/floats.js';
import { lcm } from '../../core/numbers/integers.js';

const ROUNDING_SCALES = [1, 2, 3, 4, 5, 6, 8, 10, 20, 50, 100, 1e3, 1e4, 1e6];
const LARGEST_STEP = 1e9;

/**
 * A short, whole-numbered direction from a vertex into its region, in floats. `works` tries one by simulation, which
 * lets it ignore the many strict constraints that only order events whose order does not matter.
 */
export function shortDirection(
  constraints: readonly Constraint[],
  vertex: readonly Exact[],
  works: (direction: readonly number[]) => boolean,
  deadline: number,
): number[] | undefined {
  const real = leastDirection(constraints, vertex, works, deadline);
  const whole = real && toWholeNumbers(real, works);
  if (!whole) return undefined;
  for (const [variable, step] of whole.entries()) {
    if (step !== 0 && works(whole.with(variable, 0))) whole[variable] = 0;
  }
  return whole;
}

function leastDirection(
  constraints: readonly Constraint[],
  vertex: readonly Exact[],
  works: (direction: readonly number[]) => boolean,
  deadline: number,
): number[] | undefined {
  const variables = vertex.length;
  // A step is the difference of two non-negative variables, so that the sum of their sizes can be minimised.
  const tight = constraints
    .filter(({ linear }) => valueAt(linear, vertex).isZero)
    .map(({ linear, strict }) => {
      const negated = [...linear.terms].map(([variable, factor]) => [variables + variable, factor.neg()] as const);
      return { linear: { terms: new Map([...linear.terms, ...negated]), constant: Exact.ZERO }, strict };
    });
  const programme = new FloatProgramme(2 * variables, LARGEST_STEP, tight, deadline);
  const { margin } = programme.rows;
  const untried = new Set(tight.flatMap(({ strict }, index) => (strict ? [4 * variables + index] : [])));
  for (const row of untried) margin[row] = 1;
  // Zeros cost more to move, so that a release stays plainly 0 where it can.
  const solve = (): number[] | undefined => {
    const point = programme.maximise((variable) => (vertex[variable % variables].isZero ? -8 : -1));
    return point && vertex.map((_, variable) => point[variable] - point[variables + variable]);
  };
  let best = solve();
  for (const row of best ? untried : []) {
    if (programme.isSpent) break;
    margin[row] = 0;
    const relaxed = solve();
    if (relaxed && works(relaxed)) best = relaxed;
    else margin[row] = 1;
  }
  return best;
}

function toWholeNumbers(
  real: readonly number[],
  works: (direction: readonly number[]) => boolean,
): number[] | undefined {
  const denominator = real
    .map((step) => simplestFraction(Math.max(0, Math.abs(step) - 1e-9), Math.abs(step) + 1e-9).denominator)
    .reduce(lcm, 1n);
  const scales = denominator < 1e6 ? [...ROUNDING_SCALES, Number(denominator)] : ROUNDING_SCALES;
  return scales
    .toSorted((a, b) => a - b)
    .map((scale) => real.map((step) => Math.round(step * scale)))
    .find(works);
}
