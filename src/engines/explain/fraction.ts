import { Untraceable } from '../../core/linear/untraceable.js';
import type { Exact } from '../../core/numbers/exact.js';
import { Polynomial } from './polynomial.js';

/** A rational function of the parameters, in lowest terms. */
export class Fraction {
  static readonly ZERO = Fraction.of(Polynomial.ZERO);
  static readonly ONE = Fraction.of(Polynomial.ONE);

  private constructor(
    readonly top: Polynomial,
    readonly bottom: Polynomial,
  ) {}

  static of(top: Polynomial, bottom: Polynomial = Polynomial.ONE): Fraction {
    if (bottom.isZero) throw new RangeError('division by zero');
    const common = top.gcd(bottom);
    // The term of the lowest order is made positive, as in 1 - alpha.
    const divisor = bottom.div(common).terms.at(-1)?.coefficient ?? 0n;
    const signed = divisor < 0n ? common.neg() : common;
    return new Fraction(top.div(signed), bottom.div(signed));
  }

  static constant({ numerator, denominator, isRational }: Exact): Fraction {
    if (!isRational) throw new Untraceable('it has an irrational number that is no parameter');
    return new Fraction(Polynomial.constant(numerator), Polynomial.constant(denominator));
  }

  get isZero(): boolean {
    return this.top.isZero;
  }

  get isConstant(): boolean {
    return this.top.isConstant && this.bottom.isConstant;
  }

  add(other: Fraction): Fraction {
    if (this.isZero || other.isZero) return this.isZero ? other : this;
    if (this.bottom.key === other.bottom.key) return Fraction.of(this.top.add(other.top), this.bottom);
    return Fraction.of(this.top.mul(other.bottom).add(other.top.mul(this.bottom)), this.bottom.mul(other.bottom));
  }

  sub(other: Fraction): Fraction {
    return this.add(other.neg());
  }

  neg(): Fraction {
    return new Fraction(this.top.neg(), this.bottom);
  }

  mul(other: Fraction): Fraction {
    return this.isZero || other.isZero
      ? Fraction.ZERO
      : Fraction.of(this.top.mul(other.top), this.bottom.mul(other.bottom));
  }

  div(other: Fraction): Fraction {
    return Fraction.of(this.top.mul(other.bottom), this.bottom.mul(other.top));
  }

  /** Throws a `RangeError` at a pole. */
  valueAt(point: readonly Exact[]): Exact {
    return this.top.valueAt(point).div(this.bottom.valueAt(point));
  }
}
