// What a policy remembers between calls: all that it can reach from `state`, its shop, its own object, and the
// variables that its functions can see. The prover merges two paths only if they leave the same memory.
import type { AnyPolicy } from '../../model/policy.js';
import { PolicyNumber } from '../../numbers/policy-number.js';
import { policyConsole } from './printing.js';
import { CHECKED_GLOBALS } from './surroundings.js';
import { recordingScopes, type Scope } from './use-checks.js';

/** Two memories are the same if these lists are. A memory that cannot be read in full is undefined. */
export type Contents = readonly unknown[] | undefined;

/** A copy of a policy, whose memory can be read once `init` has run. */
export interface Inspected {
  policy: AnyPolicy;
  contents(): Contents;
}

/** Reading more than this after each call would cost more than merging saves. */
const LONGEST = 2000;
/** The objects whose properties, or entries, are all that they hold. */
const PLAIN = [null, Object.prototype, Array.prototype, Function.prototype, Map.prototype, Set.prototype];
const BUILT_IN = [...PLAIN, Math, CHECKED_GLOBALS.Math, JSON, Reflect, policyConsole];
/** Code that can keep something in a place that has no name. */
const UNREADABLE_CODE = /\b(arguments|Proxy|RegExp)\b|\.#/;
const UNREADABLE = new Error('the memory cannot be read');

export function isSameMemory(a: Contents, b: Contents): boolean {
  if (a === undefined || b === undefined || a.length !== b.length) return false;
  for (let index = 0; index < a.length; index++) if (!Object.is(a[index], b[index])) return false;
  return true;
}

/** `load` runs the module, whose text is `code`. Without a text, as for a built-in policy, only `state` is read. */
export function inspected(load: () => AnyPolicy, code?: string): Inspected {
  const scopes: Scope[] = [];
  const own = recordingScopes(scopes, load);
  const reader = new MemoryReader(code ?? '', scopes);
  let roots: unknown[] = [];
  const init: AnyPolicy['init'] = (shop) => {
    const state = recordingScopes(scopes, () => own.init?.(shop));
    roots = code === undefined ? [state] : [state, own, shop];
    reader.begin(roots, code === undefined ? [] : [Object.getPrototypeOf(shop), shop.math, shop.params]);
    return state;
  };
  const rule = own.act ? 'act' : 'replace';
  const call: AnyPolicy['act'] = (shop, job, state) => own[rule]?.(shop, job as number, state);
  return { policy: { init, [rule]: call }, contents: () => reader.read(roots) };
}

const wordsOfSource = new Map<string, Set<string>>();

class MemoryReader {
  /** The policy's functions that exist after `init`. A later one has variables that nobody recorded. */
  private readonly functions = new Map<object, number>();
  /** Each gives the value of a variable that one of those names. */
  private readonly variables = new Set<() => unknown>();
  private fixed: readonly unknown[] = [];
  private isBeginning = false;
  private isReadable = true;
  private contents: unknown[] = [];
  private readonly seen = new Map<object, number>();

  constructor(
    private readonly code: string,
    private readonly scopes: readonly Scope[],
  ) {}

  /** The `fixed` objects are ours, and frozen. */
  begin(roots: readonly unknown[], fixed: readonly unknown[]): void {
    this.fixed = fixed;
    this.isBeginning = true;
    this.isReadable = !this.scopes.includes(null) && !UNREADABLE_CODE.test(this.code) && this.read(roots) !== undefined;
    this.isBeginning = false;
  }

  read(roots: readonly unknown[]): Contents {
    if (!this.isReadable) return undefined;
    this.contents = [];
    this.seen.clear();
    try {
      for (const root of roots) this.add(root);
      for (const variable of this.variables) this.add(variable());
    } catch {
      // A variable may also be one that was never initialised.
      return undefined;
    }
    return this.contents;
  }

  /** Each value takes a kind and a fixed number of places, or says how many, so no two memories give one list. */
  private add(value: unknown): void {
    const { contents, seen } = this;
    if (contents.length > LONGEST) throw UNREADABLE;
    if (value === null || (typeof value !== 'object' && typeof value !== 'function')) contents.push('plain', value);
    else if (PolicyNumber.is(value)) contents.push('number', PolicyNumber.identity(value));
    else if (this.fixed.includes(value)) contents.push('fixed', this.fixed.indexOf(value));
    else if (seen.has(value)) contents.push('seen', seen.get(value));
    else {
      seen.set(value, seen.size);
      if (typeof value === 'function' ? this.isOwn(value) : !BUILT_IN.includes(value)) this.addOwn(value);
      else this.addBuiltIn(value);
    }
  }

  private addOwn(object: object): void {
    const { contents } = this;
    const prototype = Object.getPrototypeOf(object);
    const keys = Reflect.ownKeys(object);
    contents.push(
      'object',
      this.functions.get(object),
      Array.isArray(object),
      Object.isExtensible(object),
      keys.length,
    );
    // Any other kind of object, such as an iterator or a date, may hold more than it shows.
    if (PLAIN.includes(prototype)) contents.push('plain', prototype);
    else if (this.fixed.includes(prototype) || this.isOwn(prototype) || this.isOwn(prototype.constructor))
      this.add(prototype);
    else throw UNREADABLE;
    for (const key of keys) {
      const property = Object.getOwnPropertyDescriptor(object, key) as PropertyDescriptor;
      contents.push(key, property.writable, property.enumerable, property.configurable);
      this.add(property.get ?? property.value);
      if (property.writable === undefined) this.add(property.set);
    }
    if (object instanceof Map || object instanceof Set) this.add([...object.entries()].flat());
  }

  /** All runs share these, and a policy can only have assigned to them. */
  private addBuiltIn(object: object): void {
    this.contents.push('built in', object);
    const source = typeof object === 'function' ? sourceOf(object) : undefined;
    const isNative = source?.endsWith('{ [native code] }');
    // A bound function hides its arguments. The functions that we hand to a policy are frozen, and hide nothing.
    if (source && (isNative ? source.startsWith('function ()') : !Object.isFrozen(object))) throw UNREADABLE;
    if (source && !isNative) return;
    const assigned = [object, (object as { prototype?: object }).prototype ?? {}].flatMap(Object.values);
    this.add(assigned.map((value) => (typeof value === 'function' && !this.isOwn(value) ? 'built in' : value)));
  }

  private isOwn(value: unknown): boolean {
    if (typeof value !== 'function') return false;
    if (this.functions.has(value)) return true;
    const source = sourceOf(value);
    if (!this.code.includes(source)) return false;
    if (!this.isBeginning) throw UNREADABLE;
    this.functions.set(value, this.functions.size);
    const words = wordsOfSource.get(source) ?? new Set(source.replaceAll('super', 'this super').split(/[^\w$]+/));
    wordsOfSource.set(source, words);
    for (const scope of this.scopes)
      for (const name in scope) if (words.has(name) || /[^\w$]/.test(name)) this.variables.add(scope[name]);
    return true;
  }
}

function sourceOf(value: object): string {
  return Function.prototype.toString.call(value);
}
