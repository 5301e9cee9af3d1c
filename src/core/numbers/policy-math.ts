import type { Arithmetic } from './arithmetic.js';
import { MISSING_MATH } from './missing-math.js';
import { slip } from './policy-number.js';

/** Takes any number of arguments, and may be the callback of `reduce`. */
interface Fold<N> {
  (total: N, next: N, index: number, list: readonly N[]): N;
  (...numbers: N[]): N;
}

/** `shop.math`. Its members are plain functions, which may be taken off it and passed on. */
export interface PolicyMath<N> extends Arithmetic<N> {
  add: Fold<N>;
  mul: Fold<N>;
  min: Fold<N>;
  max: Fold<N>;
  /** -1, 0 or 1 as `a` is below, equal to or above `b`, which is what `sort` needs. */
  compare(a: N, b: N): number;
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
      const count = operandCount(name, numbers);
      if (count === 0) return wrap(empty ?? wrongCount(`math.${name}`, 'at least 1 argument', 0));
      let result = unwrap(numbers[0]);
      for (let index = 1; index < count; index++) result = inner[name](result, unwrap(numbers[index]));
      return wrap(result);
    };
  const binary =
    <R>(name: string, operate: (a: N, b: N) => R) =>
    (...numbers: unknown[]): R =>
      operandCount(name, numbers) === 2
        ? operate(unwrap(numbers[0]), unwrap(numbers[1]))
        : wrongCount(`math.${name}`, '2 arguments', numbers.length);
  const of = (...given: (number | string)[]): unknown => {
    if (given.length !== 1 && !isCallback(given[2])) wrongCount('math.of', "1 argument, such as '1/3'", given.length);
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
    compare: binary('compare', (a, b) => (inner.lt(a, b) ? -1 : Number(inner.lt(b, a)))),
  };
  // A policy cannot keep anything on them.
  for (const member of Object.values(math)) if (typeof member === 'function') Object.freeze(member);
  return Object.freeze(math);
}

/** `map`, `forEach` and their like give a callback the whole collection as its third argument. */
export function isCallback(third: unknown): boolean {
  return Array.isArray(third) || third instanceof Set || third instanceof Map || ArrayBuffer.isView(third);
}

/** `reduce` gives its callback two operands, and then an index and the array. */
export function operandCount(name: string, given: readonly unknown[]): number {
  if (given.length === 3 && typeof given[1] === 'number' && isCallback(given[2]))
    slip(new TypeError(`math.${name} was given an item and its index; write list.map((a) => math.${name}(a, b))`));
  return given.length === 4 && typeof given[2] === 'number' && isCallback(given[3]) ? 2 : given.length;
}

export function wrongCount(name: string, wanted: string, count: number): never {
  // `Array.from` gives its callback an index, which cannot be told from a second argument.
  const advice = count === 2 && wanted.startsWith('1') ? `; as a callback, write (item) => ${name}(item)` : '';
  return slip(new TypeError(`${name} takes ${wanted}, but was given ${count}${advice}`));
}
