// What a policy remembers between calls: `state` and the variables of its module, as plain data. The prover merges
// two paths only if they leave the same memory. formats/read/policy-memory.ts says why nothing else can hold any.
import type { AnyPolicy } from '../../model/policy.js';
import { PolicyNumber } from '../../numbers/policy-number.js';

/** Two memories are the same if these lists are. A memory that cannot be read in full is undefined. */
export type Contents = readonly unknown[] | undefined;

/** A copy of a policy, whose memory can be read once `init` has run. */
export interface Inspected {
  policy: AnyPolicy;
  contents(): Contents;
}

/** What a script tells of itself while it runs. */
export interface MemoryHooks {
  /** Its last statement, with a way to read the variables of the module. Without this call nothing is read. */
  loaded(variables: () => unknown[]): void;
  /** A function begins in which another is written. */
  closure(): void;
  /** These see each object whose property is assigned or deleted, and each computed key. They return it. */
  written(object: unknown): unknown;
  key(key: unknown): unknown;
}

/** The name under which a script knows its hooks. */
export const MEMORY_HOOKS = '__memory';

/** These lead to a prototype, make an accessor, or turn one of JavaScript's functions on any object. */
export const FORBIDDEN_KEYS: ReadonlySet<unknown> = new Set([
  ...['constructor', 'prototype', '__proto__', 'bind', 'call', 'apply', 'captureStackTrace'],
  ...['__defineGetter__', '__defineSetter__', '__lookupGetter__', '__lookupSetter__'],
]);

/** The objects whose properties and entries are all that they hold. */
const PLAIN = [Object.prototype, Array.prototype, Map.prototype, Set.prototype, null];

export function isSameMemory(a: Contents, b: Contents): boolean {
  if (a === undefined || b === undefined || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

/** `load` runs the policy's module. */
export function inspected(load: (hooks: MemoryHooks) => AnyPolicy): Inspected {
  let variables: (() => unknown[]) | undefined;
  let isReadable = true;
  let state: unknown;
  /** What holds no memory, in an order that is the same for each copy: the module's functions, and the shop's. */
  const fixed = new Map<unknown, number>();
  const fix = (value: unknown): number => fixed.get(value) ?? fixed.set(value, fixed.size).size - 1;
  const own = load({
    loaded(read) {
      variables = read;
      contentsOf(read(), (value) => (typeof value === 'function' ? fix(value) : undefined));
    },
    closure() {
      if (!variables) isReadable = false;
    },
    written(object) {
      if (!isPlain(object)) isReadable = false;
      return object;
    },
    key(key) {
      if (typeof key !== 'number' && (isObject(key) || FORBIDDEN_KEYS.has(key))) isReadable = false;
      return key;
    },
  });
  const init: AnyPolicy['init'] = (shop) => {
    for (const member of [shop, ...Object.values(shop), ...Object.values(shop.math)]) fix(member);
    state = own.init?.(shop);
    return state;
  };
  const rule = own.act ? 'act' : 'replace';
  const call: AnyPolicy['act'] = (shop, job) => own[rule]?.(shop, job as number, state);
  const placeOf = (value: object): number | undefined => fixed.get(value);
  return {
    policy: { init, [rule]: call },
    contents: () => (isReadable && variables ? contentsOf([state, ...variables()], placeOf) : undefined),
  };
}

/** A built-in policy keeps all in `state`. */
export function inspectedBuiltIn(policy: AnyPolicy): Inspected {
  return inspected((hooks) => {
    hooks.loaded(() => []);
    return policy;
  });
}

/**
 * Each object says how many values follow, and each value takes two places, so no two memories give one list. The
 * order of keys counts, and so does which values are one object.
 */
function contentsOf(roots: unknown[], placeOfFixed: (value: object) => number | undefined): Contents {
  const contents: unknown[] = [];
  const met = new Map<object, number>().set(roots, 0);
  const add = (value: unknown): void => {
    if (!isObject(value)) contents.push('plain', value);
    else if (PolicyNumber.is(value)) contents.push('number', PolicyNumber.identity(value));
    else if (placeOfFixed(value) !== undefined) contents.push('fixed', placeOfFixed(value));
    else contents.push('object', met.get(value) ?? met.set(value, met.size).size - 1);
  };
  // The loop also reaches the objects that are met on the way.
  for (const object of met.keys()) {
    if (!isPlain(object)) return undefined;
    const isCollection = object instanceof Map || object instanceof Set;
    const entries = isCollection ? [...Object.entries(object), ...object.entries()] : Object.entries(object);
    const size = isCollection ? object.size : Array.isArray(object) && object.length;
    contents.push(Object.getPrototypeOf(object), Object.isExtensible(object), size, entries.length);
    for (const [key, value] of entries) {
      add(key);
      add(value);
    }
  }
  return contents;
}

function isObject(value: unknown): value is object {
  return typeof value === 'function' || (typeof value === 'object' && value !== null);
}

function isPlain(value: unknown): boolean {
  return typeof value === 'object' && value !== null && PLAIN.includes(Object.getPrototypeOf(value));
}
