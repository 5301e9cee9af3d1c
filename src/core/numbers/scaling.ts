import { Exact } from './exact.js';
import { gcd, lcm } from './integers.js';

export function commonDenominator(numbers: readonly Exact[]): bigint {
  return numbers.reduce((common, { denominator }) => lcm(common, denominator), 1n);
}

/** The least factor that makes these rational numbers whole. They must not all be 0. */
export function wholeScale(numbers: readonly Exact[]): Exact {
  const common = commonDenominator(numbers);
  const factor = numbers.reduce((divisor, number) => gcd(divisor, number.mul(Exact.of(common)).numerator), 0n);
  return Exact.of(common, factor);
}
