import type { Arithmetic } from './arithmetic.js';
import { Exact } from './exact.js';
import { MISSING_MATH } from './missing-math.js';
import { parseExact } from './parse.js';

/** The search keeps OPT near 1 and every time on a grid of whole ticks, where doubles add without rounding. */
export const TICKS = 2 ** 32;
export const TICK = 1 / TICKS;

/**
 * A product with a parameter rounds, which would break a true tie at random. This is above that rounding and far
 * below a tick, so that the float run almost always takes the same branches as the exact one.
 */
const ROUNDING_NOISE = 4e-15;

export function exactOfTime(time: number): Exact {
  return Exact.of(Math.round(time * TICKS), TICKS);
}

/** The fraction with the least denominator in `[low, high]`, for `0 ≤ low ≤ high`. */
export function simplestFraction(low: number, high: number): Exact {
  const whole = Math.floor(low);
  if (whole === low || whole + 1 <= high) return Exact.of(Math.ceil(low));
  return Exact.of(whole).add(Exact.ONE.div(simplestFraction(1 / (high - whole), 1 / (low - whole))));
}

const constants = new Map<string, number>();

/** Every method is spelled out, so that none shares its type feedback with another arithmetic. */
class FloatArithmetic implements Arithmetic<number> {
  readonly zero = 0;
  readonly one = 1;

  of(constant: number | string): number {
    if (typeof constant !== 'string') return Number(constant);
    let value = constants.get(constant);
    if (value === undefined) {
      value = parseExact(constant).toNumber();
      constants.set(constant, value);
    }
    return value;
  }
  add(a: number, b: number): number {
    return a + b;
  }
  sub(a: number, b: number): number {
    return a - b;
  }
  mul(a: number, b: number): number {
    return a * b;
  }
  div(a: number, b: number): number {
    return a / b;
  }
  lt(a: number, b: number): boolean {
    return b - a > ROUNDING_NOISE;
  }
  le(a: number, b: number): boolean {
    return a - b <= ROUNDING_NOISE;
  }
  gt(a: number, b: number): boolean {
    return a - b > ROUNDING_NOISE;
  }
  ge(a: number, b: number): boolean {
    return b - a <= ROUNDING_NOISE;
  }
  eq(a: number, b: number): boolean {
    return Math.abs(a - b) <= ROUNDING_NOISE;
  }
  min(a: number, b: number): number {
    return Math.min(a, b);
  }
  max(a: number, b: number): number {
    return Math.max(a, b);
  }
}

export const floatArithmetic: Arithmetic<number> = new FloatArithmetic();

/** One of a policy's constants, and the value that the search gives it instead for a while. */
export interface Easing {
  from: number;
  to: number;
  /** A second constant that moves with it. */
  also?: { from: number; to: number };
}

export const NO_EASING: Easing = { from: Number.NaN, to: Number.NaN };

export function eased(constant: number, { from, to, also }: Easing): number {
  if (constant === from) return to;
  return also !== undefined && constant === also.from ? also.to : constant;
}

/** For a user's policy, which may give these any number of arguments. The exact run checks all else. */
export class VariadicFloats extends FloatArithmetic {
  constructor(private readonly easing: Easing) {
    super();
  }

  override of(constant: number | string): number {
    return eased(super.of(constant), this.easing);
  }
  override add(...terms: number[]): number {
    return terms.length === 2 ? terms[0] + terms[1] : terms.reduce((sum, term) => sum + term, 0);
  }
  override mul(...factors: number[]): number {
    return factors.length === 2 ? factors[0] * factors[1] : factors.reduce((product, factor) => product * factor, 1);
  }
  override min(...values: number[]): number {
    return Math.min(...values);
  }
  override max(...values: number[]): number {
    return Math.max(...values);
  }
}

Object.assign(VariadicFloats.prototype, MISSING_MATH);
