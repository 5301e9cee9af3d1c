// JavaScript has uses of a value that call no hook on it, such as `===` or a test for truth. The checked copy of a
// user's policy sends them through here (see formats/read/policy-checks.ts), so that none gives a silent result.
import { hasPlaceholder, inMessage, PolicyNumber, refuseAsJavaScript, slip } from '../../numbers/policy-number.js';
import { policyConsole } from './printing.js';
import { trapCode } from './surroundings.js';

/** The name under which the checked copy knows `useChecks`. */
export const USE_CHECKS = '__plain';

/** The methods that compare their first argument by identity or by type. */
const BY_IDENTITY = ['includes', 'indexOf', 'lastIndexOf', 'has', 'get', 'set', 'add', 'delete'];
const BY_TYPE = ['is', 'isInteger', 'isSafeInteger', 'isFinite', 'isNaN', 'parseFloat', 'parseInt'];
/** The methods that test what their callback returns for truth. */
const BY_TRUTH = ['filter', 'some', 'every', 'find', 'findIndex', 'findLast', 'findLastIndex'];
const BY_SIGN = ['sort', 'toSorted'];
export const CHECKED_METHODS: readonly string[] = [...BY_IDENTITY, ...BY_TYPE, ...BY_TRUTH, ...BY_SIGN];
const SORT_ADVICE =
  'it sorts by a time or a size, which is not a JavaScript number; write sizes.sort(math.compare), or ' +
  'jobs.sort((a, b) => math.compare(shop.size(a), shop.size(b)))';

type Method = (...given: unknown[]) => unknown;

function plain<T>(value: T): T {
  return PolicyNumber.is(value) || hasPlaceholder(value) ? refuseAsJavaScript() : value;
}

/** "Is it set?" and "is it other than 0?" have the same answer, except at 0. */
function truth<T>(value: T): T {
  if (!PolicyNumber.is(value) || !PolicyNumber.isZero(value)) return value;
  return slip(
    new TypeError(
      'it uses a number that is 0 as a condition; compare it with undefined, or write math.eq(a, math.zero)',
    ),
  );
}

/** A number may be told from a marker such as `undefined`, `false` or `'never'`. */
function operand(value: unknown, other: unknown): unknown {
  const isNumeric = typeof other === 'string' ? /\d/.test(other) : ['number', 'bigint'].includes(typeof other);
  return isNumeric || PolicyNumber.is(other) || hasPlaceholder(other) ? plain(value) : value;
}

function sortKey<T>(value: T): T {
  return PolicyNumber.is(value) ? slip(new TypeError(SORT_ADVICE)) : value;
}

function checkedArguments(owner: unknown, name: string, given: unknown[]): unknown[] {
  const [first, second] = given;
  if (BY_SIGN.includes(name)) {
    if (first === undefined) (owner as unknown[]).forEach(sortKey);
    return typeof first === 'function' ? [(a: unknown, b: unknown) => sortKey(first(a, b))] : given;
  }
  if (given.length === 0) return given;
  if (owner === Object) return [operand(first, second), operand(second, first)];
  if (Array.isArray(owner) && BY_TRUTH.includes(name))
    return given.with(0, (...item: unknown[]) => truth((first as Method).apply(second, item)));
  if (!Array.isArray(owner)) return given.with(0, plain(first));
  for (const item of owner) useChecks.strict(item, first);
  return given;
}

export const useChecks = Object.freeze({
  plain,
  truth,
  strict: (a: unknown, b: unknown): boolean => operand(a, b) === operand(b, a),
  // biome-ignore lint/suspicious/noDoubleEquals: this stands in for the user's own `==`
  loose: (a: unknown, b: unknown): boolean => operand(a, b) == operand(b, a),

  /** Stands in for one of JavaScript's own objects during one call. Any other owner has its own idea of `has`. */
  owner(owner: unknown, name: string): unknown {
    const isCollection =
      Array.isArray(owner) ||
      owner instanceof Set ||
      owner instanceof Map ||
      owner instanceof WeakSet ||
      owner instanceof WeakMap ||
      ArrayBuffer.isView(owner);
    if (!isCollection && owner !== Number && owner !== Object) return owner;
    const methods = owner as unknown as Record<string, Method>;
    if (typeof methods[name] !== 'function') return owner;
    return { [name]: (...given: unknown[]) => methods[name](...checkedArguments(owner, name, given)) };
  },

  collection<T>(made: T): T {
    if (made instanceof Set || made instanceof Map) for (const key of made.keys()) plain(key);
    return made;
  },

  asTest:
    (test: (value: unknown) => boolean) =>
    (value: unknown): boolean =>
      test(truth(value)),

  /** The name of the callee only suggests a message. Its value decides. */
  message<T>(callee: unknown, write: () => T): T {
    const isError = callee === Error || (typeof callee === 'function' && callee.prototype instanceof Error);
    return isError || callee === policyConsole ? inMessage(write) : write();
  },

  /** A function's `constructor` compiles text. */
  maker: (maker: unknown): unknown =>
    maker === Function || (typeof maker === 'function' && Object.getPrototypeOf(maker) === Function) ? trapCode : maker,
});
