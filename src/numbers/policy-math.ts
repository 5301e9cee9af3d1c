import type { Arithmetic } from './arithmetic.js';
import { MISSING_MATH } from './missing-math.js';
import { PolicyNumber } from './policy-number.js';

/** `shop.math`: an arithmetic in which sums, products and extremes take any number of arguments. */
export interface PolicyMath<N> extends Arithmetic<N> {
  add(...terms: N[]): N;
  mul(...factors: N[]): N;
  min(...values: N[]): N;
  max(...values: N[]): N;
}

/** An arithmetic as a policy gets it, with the way there and the way back for a number. */
export interface Wrapped<N> {
  readonly math: Arithmetic<unknown>;
  wrap(value: N): unknown;
  unwrap(number: unknown): N;
}

const checked = new WeakMap<object, Wrapped<unknown>>();

/** A user's policy gets the arithmetic behind checks, so that no slip goes unnoticed. A built-in one gets it as it is. */
export function wrapped<N>(inner: Arithmetic<N>, isChecked: boolean, describe: (value: N) => string): Wrapped<N> {
  if (!isChecked) return { math: inner, wrap: (value) => value, unwrap: (number) => number as N };
  if (!checked.has(inner)) checked.set(inner, withChecks(inner, describe));
  return checked.get(inner) as Wrapped<N>;
}

function withChecks<N>(inner: Arithmetic<N>, describe: (value: N) => string): Wrapped<N> {
  type Hidden = PolicyNumber<N>;
  const kind = { describe, isZero: (value: N): boolean => inner.eq(value, inner.zero) };
  const hide = (value: N): Hidden => new PolicyNumber(value, kind);
  const reveal = (number: Hidden): N => PolicyNumber.reveal(number, kind);
  const fold =
    (name: 'add' | 'mul' | 'min' | 'max', empty?: N) =>
    (...numbers: Hidden[]): Hidden => {
      if (numbers.length === 0) return hide(empty ?? wrongCount(name, 'at least 1 argument', 0));
      let result = reveal(numbers[0]);
      for (let index = 1; index < numbers.length; index++) result = inner[name](result, reveal(numbers[index]));
      return hide(result);
    };
  const binary =
    <R>(name: string, operate: (a: N, b: N) => R) =>
    (...numbers: Hidden[]): R =>
      numbers.length === 2
        ? operate(reveal(numbers[0]), reveal(numbers[1]))
        : wrongCount(name, '2 arguments', numbers.length);
  const of = (...given: (number | string)[]): Hidden => {
    if (given.length !== 1) wrongCount('of', "1 argument, such as '1/3'", given.length);
    const [constant]: unknown[] = given;
    if (PolicyNumber.is(constant)) return hide(reveal(constant as Hidden));
    if (['number', 'string', 'bigint'].includes(typeof constant)) return hide(inner.of(given[0]));
    throw new TypeError(`math.of takes a number or a text such as '1/3', not ${String(constant)}`);
  };
  const math = Object.freeze({
    ...MISSING_MATH,
    zero: hide(inner.zero),
    one: hide(inner.one),
    of,
    add: fold('add', inner.zero),
    mul: fold('mul', inner.one),
    min: fold('min'),
    max: fold('max'),
    sub: binary('sub', (a, b) => hide(inner.sub(a, b))),
    div: binary('div', (a, b) => hide(inner.div(a, b))),
    lt: binary('lt', (a, b) => inner.lt(a, b)),
    le: binary('le', (a, b) => inner.le(a, b)),
    gt: binary('gt', (a, b) => inner.gt(a, b)),
    ge: binary('ge', (a, b) => inner.ge(a, b)),
    eq: binary('eq', (a, b) => inner.eq(a, b)),
  });
  return { math, wrap: hide, unwrap: reveal };
}

function wrongCount(name: string, wanted: string, count: number): never {
  throw new TypeError(`math.${name} takes ${wanted}, but was given ${count}`);
}
