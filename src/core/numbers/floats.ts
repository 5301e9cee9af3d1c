import type { Arithmetic } from './arithmetic.js';
import { Exact } from './exact.js';
import { MISSING_MATH } from './missing-math.js';
import { parseExact } from './parse.js';
import { operandCount } from './policy-math.js';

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

/** The fraction with the least denominator in `[low, high]`, give or take rounding, for `0 ≤ low ≤ high`. */
export function simplestFraction(low: number, high: number): Exact {
  const whole = Math.floor(low);
  if (whole === low || whole + 1 <= high) return Exact.of(Math.ceil(low));
  // Rounding outwards keeps the ends apart. Were they one double, the range might never come to hold a whole number.
  const rest = simplestFraction((1 - Number.EPSILON) / (high - whole), (1 + Number.EPSILON) / (low - whole));
  return Exact.of(whole).add(Exact.ONE.div(rest));
}

const constants = new Map<string, number>();

/** Every method is spelled out, so that none shares its type feedback with another arithmetic. None uses `this`. */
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

/** A policy's constants, and the values that the search gives them instead for a while. One that is no parameter has no name. */
export type Easing = readonly { param?: string; from: number; to: number }[];

export const NO_EASING: Easing = [];

/** `name` is that of the parameter, if the constant is one. */
export function eased(constant: number, easing: Easing, name?: string): number {
  for (let place = 0; place < easing.length; place++)
    if (easing[place].from === constant && easing[place].param === name) return easing[place].to;
  return constant;
}

function operands(name: string, given: number[]): number[] {
  return given.slice(0, operandCount(name, given));
}

const { sub, div, lt, le, gt, ge, eq } = floatArithmetic;
const FOR_USERS = {
  ...MISSING_MATH,
  ...{ sub, div, lt, le, gt, ge, eq },
  add: (...terms: number[]): number =>
    terms.length === 2 ? terms[0] + terms[1] : operands('add', terms).reduce((sum, term) => sum + term, 0),
  mul: (...factors: number[]): number =>
    factors.length === 2 ? factors[0] * factors[1] : operands('mul', factors).reduce((all, one) => all * one, 1),
  min: (...values: number[]): number =>
    values.length === 2 ? Math.min(values[0], values[1]) : Math.min(...operands('min', values)),
  max: (...values: number[]): number =>
    values.length === 2 ? Math.max(values[0], values[1]) : Math.max(...operands('max', values)),
  compare: (a: number, b: number): number => (lt(a, b) ? -1 : Number(gt(a, b))),
};

/** The search's `shop.math` for a user's policy, with every member as its own property. The exact run checks each use. */
export class VariadicFloats extends FloatArithmetic {
  constructor(easing: Easing) {
    super();
    Object.assign(this, FOR_USERS);
    this.of = (constant) => eased(floatArithmetic.of(constant), easing);
  }
}
