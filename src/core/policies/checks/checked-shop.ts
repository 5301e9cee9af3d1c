// The one place where a user's policy meets a shop. A simulator, a tracer and the prover each offer a plain shop with
// their own numbers, and the policy sees all of them through the same checks.
import type { AnyPolicy, Controls, Shop } from '../../model/policy.js';
import type { PolicyView, ShopState } from '../../model/policy-view.js';
import type { Arithmetic } from '../../numbers/arithmetic.js';
import type { Exact } from '../../numbers/exact.js';
import { type Holding, isCallback, policyMath, wrongCount } from '../../numbers/policy-math.js';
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
  if (!isCallback(third)) wrongCount(`shop.${name}`, ['no argument', '1 argument', '2 arguments'][count], given);
}

/** Makes a class's getters properties of each instance, so that `{ ...shop }` has them too. */
function ownGetters(prototype: object): PropertyDescriptorMap {
  const getters = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([, { get }]) => get);
  return Object.fromEntries(getters.map(([name, { get }]) => [name, { get, enumerable: true }]));
}

/** For the search, whose numbers need no wrapping: a private copy of the shop's class with the members of `CheckedShop`. */
export function viewForUsers(View: typeof PolicyView): typeof PolicyView {
  // V8 inlines a function that all shops share, but not one that is bound to its shop. Runs never overlap.
  let current: unknown;
  const members: Record<string, Method> = {};
  for (const [name, [count]] of Object.entries(METHODS)) {
    const method = View.prototype[name as MethodName] as Method;
    members[name] = function (first, second, third): unknown {
      // biome-ignore lint/complexity/noArguments: a rest parameter would allocate in the search's hot loop
      const given = arguments.length;
      if (given > count) checkCount(name, count, given, third);
      return method.call(current, first, second);
    };
  }
  const getters = ownGetters(View.prototype);
  const unwrapped = <N>(number: unknown): N => number as N;
  return class<N> extends View<N> {
    constructor(run: ShopState<N>) {
      super(run);
      Object.defineProperties(this, getters);
      for (const name in members)
        Object.defineProperty(this, name, { value: members[name], enumerable: true, writable: true });
      // The floats come with a faster one of their own.
      if (!('compare' in run.math))
        Object.assign(this, { math: policyMath(run.math, { wrap: unwrapped, unwrap: unwrapped<N> }) });
    }

    override begin(): void {
      current = this;
    }
  };
}

/** Other numbers for a shop. `wrap` also hears which member of the shop gives the value, and for which job. */
export interface Numbers<Plain = unknown, Held = unknown> {
  math: Arithmetic<Held>;
  wrap(value: Plain, member: MethodName | 'now', job?: number): Held;
  unwrap(number: Held): Plain;
}

/** The same shop with other numbers. */
export function shopWith<Plain, Held>(
  plain: Controls<Plain>,
  numbers: Numbers<Plain, Held>,
  params: Record<string, Held>,
): Controls<Held> {
  return new CheckedShop(plain as Controls<unknown>, numbers, Object.freeze(params)) as unknown as Controls<Held>;
}

class CheckedShop {
  readonly #shop: Controls<unknown>;
  readonly #numbers: Numbers;
  readonly math: Arithmetic<unknown>;
  readonly params: Readonly<Record<string, unknown>>;

  constructor(shop: Controls<unknown>, numbers: Numbers, params: CheckedShop['params']) {
    this.#shop = shop;
    this.#numbers = numbers;
    this.math = numbers.math;
    this.params = params;
    Object.defineProperties(this, GETTERS);
    for (const name of NAMES) (this as unknown as Record<string, Method>)[name] = checkedMethod(shop, numbers, name);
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
}

const GETTERS = ownGetters(CheckedShop.prototype);
const NAMES = Object.keys(METHODS) as MethodName[];

function checkedMethod(shop: Controls<unknown>, numbers: Numbers, name: MethodName): Method {
  const [count, time] = METHODS[name];
  const method = (shop[name] as Method).bind(shop);
  return Object.freeze((...given: unknown[]): unknown => {
    if (given.length > count) checkCount(name, count, given.length, given[2]);
    const first = time === 'takes' ? numbers.unwrap(given[0]) : given[0];
    const result = count === 0 ? method() : count === 1 ? method(first) : method(first, given[1]);
    return time === 'gives' ? numbers.wrap(result, name, count > 0 ? (first as number) : undefined) : result;
  });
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
