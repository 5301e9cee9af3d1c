import type { Arithmetic } from './arithmetic.js';
import { MISSING_MATH } from './missing-math.js';
import { slip } from './policy-number.js';

/** `shop.math`: an arithmetic in which sums, products and extremes take any number of arguments. */
export interface PolicyMath<N> extends Arithmetic<N> {
  add(...terms: N[]): N;
  mul(...factors: N[]): N;
  min(...values: N[]): N;
  max(...values: N[]): N;
}

/** How a user's policy holds the numbers of an arithmetic: the way there, and the way back. */
export interface Holding<N> {
  wrap(value: N): unknown;
  unwrap(number: unknown): N;
}

/** The `shop.math` of a user's policy. */
export function policyMath<N>(inner: Arithmetic<N>, { wrap, unwrap }: Holding<N>): PolicyMath<unknown> {
  const fold =
    (name: 'add' | 'mul' | 'min' | 'max', empty?: N) =>
    (...numbers: unknown[]): unknown => {
      if (numbers.length === 0) return wrap(empty ?? wrongCount(`math.${name}`, 'at least 1 argument', 0));
      let result = unwrap(numbers[0]);
      for (let index = 1; index < numbers.length; index++) result = inner[name](result, unwrap(numbers[index]));
      return wrap(result);
    };
  const binary =
    <R>(name: string, operate: (a: N, b: N) => R) =>
    (...numbers: unknown[]): R =>
      numbers.length === 2
        ? operate(unwrap(numbers[0]), unwrap(numbers[1]))
        : wrongCount(`math.${name}`, '2 arguments', numbers.length);
  const of = (...given: (number | string)[]): unknown => {
    if (given.length !== 1) wrongCount('math.of', "1 argument, such as '1/3'", given.length);
    const [constant]: unknown[] = given;
    if (['number', 'string', 'bigint'].includes(typeof constant)) return wrap(inner.of(given[0]));
    if (typeof constant === 'object' && constant !== null) return wrap(unwrap(constant));
    throw new TypeError(`math.of takes a number or a text such as '1/3', not ${String(constant)}`);
  };
  const math: PolicyMath<unknown> = {
    ...MISSING_MATH,
    zero: wrap(inner.zero),
    one: wrap(inner.one),
    of,
    add: fold('add', inner.zero),
    mul: fold('mul', inner.one),
    min: fold('min'),
    max: fold('max'),
    sub: binary('sub', (a, b) => wrap(inner.sub(a, b))),
    div: binary('div', (a, b) => wrap(inner.div(a, b))),
    lt: binary('lt', (a, b) => inner.lt(a, b)),
    le: binary('le', (a, b) => inner.le(a, b)),
    gt: binary('gt', (a, b) => inner.gt(a, b)),
    ge: binary('ge', (a, b) => inner.ge(a, b)),
    eq: binary('eq', (a, b) => inner.eq(a, b)),
  };
  // A policy cannot keep anything on them.
  for (const member of Object.values(math)) if (typeof member === 'function') Object.freeze(member);
  return Object.freeze(math);
}

export function wrongCount(name: string, wanted: string, count: number): never {
  return slip(new TypeError(`${name} takes ${wanted}, but was given ${count}`));
}
