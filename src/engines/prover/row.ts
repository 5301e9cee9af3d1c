import { addMultiple, type Constraint, constantOf, type Linear } from '../../core/linear/form.js';
import { Exact } from '../../core/numbers/exact.js';
import { commonDenominator } from '../../core/numbers/scaling.js';
import { type WholeRow, wholeRow } from './contradiction.js';

const LARGEST_SCALE = 10n ** 7n;

let made = 0;

/** An exact constraint, with its copies for the float simplex and for the quick check. */
export class Row implements Constraint {
  readonly id = made++;
  /** The row times its common denominator, which spares exact sums their divisions. */
  readonly cleared: Constraint;
  readonly whole: WholeRow;
  /** What the row was multiplied by to make `whole`. */
  readonly scale: number;
  /** Whether `whole` is the same as `cleared`, with nothing rounded. */
  readonly isWholeExact: boolean;
  /** For the variables of `whole`, in their order. */
  readonly coefficients: Float64Array;
  readonly constant: number;
  /** The variables with a positive coefficient, and those with a negative one, as bits. */
  readonly positive: number;
  readonly negative: number;
  /** Where it last stood in a region, which spares adding it twice. */
  place = 0;

  constructor(
    readonly linear: Linear,
    readonly strict: boolean,
  ) {
    const values = [...linear.terms.values(), linear.constant];
    const denominator = commonDenominator(values);
    const cleared = denominator === 1n ? linear : addMultiple(constantOf(Exact.ZERO), Exact.of(denominator), linear);
    this.cleared = { linear: cleared, strict };
    const scale =
      denominator < LARGEST_SCALE && values.every((value) => value.isRational) ? denominator : LARGEST_SCALE;
    this.whole = wholeRow(this, Exact.of(scale));
    this.scale = Number(scale);
    this.isWholeExact = scale < LARGEST_SCALE;
    this.coefficients = Float64Array.from(linear.terms.values(), (value) => value.toNumber());
    this.constant = linear.constant.toNumber();
    const bits = (sign: number): number =>
      this.whole.variables.reduce(
        (all, variable, term) => all | (Number(sign * this.coefficients[term] > 0) << variable),
        0,
      );
    this.positive = bits(1);
    this.negative = bits(-1);
  }
}
