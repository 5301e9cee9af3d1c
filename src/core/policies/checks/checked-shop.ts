// The one place where a user's policy meets a shop. A simulator, a tracer and the prover each offer a plain shop with
// their own numbers, and the policy sees all of them through the same checks.
import type { AnyPolicy, Controls, Shop } from '../../model/policy.js';
import type { Arithmetic } from '../../numbers/arithmetic.js';
import type { Exact } from '../../numbers/exact.js';
import { type Holding, type PolicyMath, policyMath, wrongCount } from '../../numbers/policy-math.js';
import { type Kind, PolicyNumber, watched } from '../../numbers/policy-number.js';
import { trapDeferring } from './surroundings.js';

type Method = (this: unknown, ...given: unknown[]) => unknown;
type MethodName = {
  [Name in keyof Controls]: Controls[Name] extends (...given: never[]) => unknown ? Name : never;
}[keyof Controls];

/** How many arguments each method takes, and whether it takes or gives a time. */
const METHODS: Record<MethodName, readonly [count: number, time?: 'takes' | 'gives']> = {
  release: [1, 'gives'],
  size: [1, 'gives'],
  startedAt: [1, 'gives'],
  done: [1, 'gives'],
  remaining: [1, 'gives'],
  isSmaller: [2],
  largestPending: [0],
  smallestRunning: [0],
  lastStarted: [0],
  pendingAt: [1],
  runningAt: [1],
  pending: [0],
  running: [0],
  optimum: [0, 'gives'],
  lowerBound: [0, 'gives'],
  start: [1],
  kill: [1],
  wakeAt: [1, 'takes'],
};

/** JavaScript would silently drop the second job of `shop.start(a, b)`. */
function checkCount(name: string, count: number, given: number, third: unknown): void {
  // As the callback of `map` or `forEach`, a method also gets the index and the array.
  if (!Array.isArray(third)) wrongCount(`shop.${name}`, ['no argument', '1 argument', '2 arguments'][count], given);
}

const hasCountChecks = new WeakSet<object>();

/** For the search, whose floats need no wrapping: gives a private copy of a shop's class the same checks in place. */
export function addCountChecks(prototype: object): void {
  if (hasCountChecks.has(prototype)) return;
  hasCountChecks.add(prototype);
  const methods = prototype as Record<string, Method>;
  for (const [name, [count]] of Object.entries(METHODS)) {
    const method = methods[name];
    methods[name] = function (first, second, third): unknown {
      // biome-ignore lint/complexity/noArguments: a rest parameter would allocate in the search's hot loop
      const given = arguments.length;
      if (given > count) checkCount(name, count, given, third);
      return method.call(this, first, second);
    };
  }
}

/** Other numbers for a shop. `wrap` also hears which member of the shop gives the value, and for which job. */
export interface Numbers<Plain = unknown, Held = unknown> {
  math: PolicyMath<Held>;
  wrap(value: Plain, member: MethodName | 'now', job?: number): Held;
  unwrap(number: Held): Plain;
}

/** The same shop with other numbers. */
export function shopWith<Plain, Held>(
  plain: Controls<Plain>,
  numbers: Numbers<Plain, Held>,
  params: Record<string, Held>,
): Controls<Held> {
  return new CheckedShop(plain, numbers, Object.freeze(params)) as unknown as Controls<Held>;
}

class CheckedShop {
  readonly #shop: Controls<unknown>;
  readonly #numbers: Numbers;
  readonly math: PolicyMath<unknown>;
  readonly params: Readonly<Record<string, unknown>>;

  constructor(shop: Controls<unknown>, numbers: Numbers, params: CheckedShop['params']) {
    this.#shop = shop;
    this.#numbers = numbers;
    this.math = numbers.math;
    this.params = params;
  }

  get machines(): number {
    return this.#shop.machines;
  }
  get now(): unknown {
    return this.#numbers.wrap(this.#shop.now, 'now');
  }
  get releasedCount(): number {
    return this.#shop.releasedCount;
  }
  get pendingCount(): number {
    return this.#shop.pendingCount;
  }
  get runningCount(): number {
    return this.#shop.runningCount;
  }

  static {
    for (const [name, [count, time]] of Object.entries(METHODS)) {
      const value = function (this: CheckedShop, ...given: unknown[]): unknown {
        if (given.length > count) checkCount(name, count, given.length, given[2]);
        const shop = this.#shop as unknown as Record<string, Method>;
        const first = time === 'takes' ? this.#numbers.unwrap(given[0]) : given[0];
        const result = count === 0 ? shop[name]() : count === 1 ? shop[name](first) : shop[name](first, given[1]);
        return time === 'gives'
          ? this.#numbers.wrap(result, name as MethodName, count > 0 ? (first as number) : undefined)
          : result;
      };
      Object.defineProperty(CheckedShop.prototype, name, { value: Object.freeze(value), writable: true });
    }
  }
}

/** A generator returns before it has done anything. */
function decided(result: unknown): unknown {
  return typeof result === 'object' && result !== null && 'next' in result && typeof result.next === 'function'
    ? trapDeferring()
    : result;
}

/** Makes a policy that runs on any plain shop. */
export type Adapter = (policy: AnyPolicy) => AnyPolicy;

export function adapterFor(holdingOf: (math: Arithmetic<unknown>) => Holding<unknown>): Adapter {
  const numbersOf = remembered((inner: Arithmetic<unknown>): Numbers & Holding<unknown> => {
    const holding = holdingOf(inner);
    return { ...holding, math: policyMath(inner, holding) };
  });
  const checked = (plain: Shop): Controls => {
    const numbers = numbersOf(plain.math);
    const params: Record<string, unknown> = {};
    for (const name in plain.params) params[name] = numbers.wrap(plain.params[name]);
    return shopWith(plain as Controls<unknown>, numbers, params) as Controls;
  };
  return (policy) => {
    const { name, description, params } = policy;
    // Every run begins with `init`, so each has a shop of its own.
    let shop: Controls;
    const init = (plain: Shop): unknown => {
      shop = checked(plain);
      return policy.init && watched(() => policy.init?.(shop));
    };
    const rule = policy.act ? 'act' : 'replace';
    const call = (_: Shop, job: number, state: unknown): unknown =>
      decided(watched(() => policy[rule]?.(shop, job, state)));
    return { name, description, params, init, [rule]: call };
  };
}

/** An arithmetic whose numbers are handles, and do not print as their values. */
interface Handles {
  value(handle: unknown): unknown;
}

/** Numbers that show nothing, so that any use outside `shop.math` is noticed. */
export const withHiddenNumbers = adapterFor((math) => {
  const kind: Kind<unknown> = {
    describe: (value) => String((math as Partial<Handles>).value?.(value) ?? value),
    isZero: (value) => math.eq(value, math.zero),
  };
  return {
    wrap: (value) => new PolicyNumber(value, kind),
    unwrap: (number) => PolicyNumber.reveal(number as PolicyNumber, kind),
  };
});

/** An exact number that shows its value to any use. */
class OpenNumber {
  readonly text: string;

  constructor(readonly exact: Exact) {
    this.text = String(exact);
  }

  toString(): string {
    return this.text;
  }
  toJSON(): string {
    return this.text;
  }
  valueOf(): number {
    return this.exact.toNumber();
  }
}

/** For the audit. Equal numbers are one object, as they are in JavaScript. */
export const withOpenNumbers: Adapter = (policy) =>
  adapterFor(() => {
    const known = new Map<string, OpenNumber>();
    const wrap = (value: unknown): unknown => {
      const number = new OpenNumber(value as Exact);
      return known.get(number.text) ?? known.set(number.text, number).get(number.text);
    };
    return { wrap, unwrap: (number) => (number as OpenNumber).exact };
  })(policy);

function remembered<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}
