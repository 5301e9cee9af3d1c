// What a user's policy finds around it. Its hash must say all that it does, and it must have decided when its call
// returns. So whatever reads the outside, defers work, or runs code that the checks do not cover is an error. This
// catches slips; it is no security boundary.
import { createRequire, isBuiltin } from 'node:module';
import { PolicyError } from '../../errors.js';
import {
  hasPlaceholder,
  isInMessage,
  OPERATOR_ADVICE,
  PolicyNumber,
  refuseAsJavaScript,
  slip,
  withNumbersShown,
} from '../../numbers/policy-number.js';
import { policyConsole, policyOutput } from './printing.js';

/** The policy reached beyond its shop and its own files. */
export class OutOfBounds extends PolicyError {}

type Method = (...given: unknown[]) => unknown;
/** Sees each call of a covered function first, and returns the arguments to go on with. */
type CallCheck = (name: string, given: unknown[]) => unknown[];

/** The names that the compiler puts in place of `Math.random` and its like, and of `eval`. */
export const NONDETERMINISM_TRAP = '__nondeterministic';
export const EVAL_TRAP = '__eval';

const PURE = /^(assert|buffer|events|path|querystring|string_decoder|url|util|zlib)\b|^crypto\.(createHash|hash)$/;
const WRITES = /^fs\.(appendFile|writeFile|write)Sync$/;
const PRINTS = /^util\.(inspect|format)/;
const DEFERS = /^(timers|util\.(promisify|callbackify)|process\.nextTick)/;
/** Libraries look at these. To a policy they are never set. */
const IGNORED_VARIABLES = /^(NODE_|DEBUG$)/;

function trapNondeterminism(): never {
  return slip(new PolicyError('it is not deterministic: it reads the clock or a random number'));
}

export function trapDeferring(): never {
  return slip(
    new OutOfBounds(
      'a policy cannot be async or a generator, or defer work with promises or timers, since it must have decided ' +
        'when its call returns; to act later, use shop.wakeAt',
    ),
  );
}

export function trapCode(): never {
  return slip(new OutOfBounds('a policy cannot run text as code, with eval or Function; write the code out'));
}

function trapOutside(name: string): never {
  return slip(
    new OutOfBounds(
      `it uses ${name}, but a policy cannot read files or anything else that its hash does not cover; ` +
        "write import table from './table.json' (or a .txt file), or use a parameter",
    ),
  );
}

/** A copy of a module or a class, in which every function asks the guard first. */
function covered(value: unknown, name: string, guard: CallCheck): unknown {
  const isFunction = typeof value === 'function';
  const isTable = typeof value === 'object' && value && [Object.prototype, null].includes(Object.getPrototypeOf(value));
  if (!isFunction && !isTable) return value;
  function call(this: unknown, ...given: unknown[]): unknown {
    const checked = guard(name, given);
    return new.target
      ? Reflect.construct(value as Method, checked, new.target)
      : (value as Method).apply(this, checked);
  }
  const cover = isFunction ? Object.assign(call, { prototype: value.prototype }) : {};
  for (const key of Object.getOwnPropertyNames(value)) {
    if (Object.hasOwn(cover, key)) continue;
    let member: unknown;
    // Some members warn or load more when they are first read.
    const get = (): unknown => (member ??= covered((value as Record<string, unknown>)[key], `${name}.${key}`, guard));
    Object.defineProperty(cover, key, { get: Object.freeze(get), enumerable: true });
  }
  // All copies of a policy share it, so none may keep anything on it.
  return Object.freeze(cover);
}

function holdsTime(value: unknown, seen: Set<unknown> = new Set()): boolean {
  if (PolicyNumber.is(value) || hasPlaceholder(value)) return true;
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  const parts = value instanceof Map || value instanceof Set ? [...value] : Object.values(value);
  return parts.some((part) => holdsTime(part, seen));
}

function refuseTimes(name: string, given: unknown[]): unknown[] {
  return holdsTime(given) ? slip(new TypeError(`it hands a time to ${name}; ${OPERATOR_ADVICE}`)) : given;
}

function guardModule(name: string, given: unknown[]): unknown[] {
  if (WRITES.test(name)) return given.map((part) => (typeof part === 'string' ? withNumbersShown(part) : part));
  if (DEFERS.test(name)) trapDeferring();
  if (!PURE.test(name)) trapOutside(name);
  if (PRINTS.test(name)) return given;
  if (!name.startsWith('assert')) return refuseTimes(name, given);
  // An assertion may ask whether a time is set, and may have one in its message.
  const operands = given.slice(0, /^assert(\/strict)?(\.ok)?$/.test(name) ? 0 : 2);
  if (!operands.includes(undefined) && !operands.includes(null)) refuseTimes(name, operands);
  return given;
}

/** A variable that is not set is no input, so only one that is set is refused. */
const environment = new Proxy(Object.freeze({}), {
  get: (_, name) =>
    typeof name === 'string' && Object.hasOwn(process.env, name) && !IGNORED_VARIABLES.test(name)
      ? trapOutside(`process.env.${name}`)
      : undefined,
});

const ownProcess: Record<string, unknown> = { env: environment, stdout: policyOutput, stderr: policyOutput };
for (const name of Object.keys(process)) {
  if (name in ownProcess) continue;
  const get = (): unknown => {
    const member = process[name as keyof typeof process];
    if (typeof member === 'function') return covered(member, `process.${name}`, guardModule);
    return /^(versions?|platform|arch)$/.test(name) ? member : trapOutside(`process.${name}`);
  };
  Object.defineProperty(ownProcess, name, { get });
}

const modules = new Map<string, unknown>([
  ['console', policyConsole],
  ['process', ownProcess],
]);

/** Whatever is named in the text was bundled and hashed, so anything else would escape the hash. */
function requireBuiltIn(given: string): unknown {
  if (!isBuiltin(given))
    throw new Error(`it loads ${given} while it runs; import it by its name, so that the policy's hash covers it`);
  const name = given.replace(/^node:/, '');
  if (!modules.has(name)) modules.set(name, covered(createRequire(import.meta.url)(given), name, guardModule));
  return modules.get(name);
}

const refusePlaceholder: CallCheck = (_, given) =>
  hasPlaceholder(given[0]) || PolicyNumber.is(given[0]) ? refuseAsJavaScript() : given;

/** The globals of every copy of a policy. */
export const GLOBALS: Readonly<Record<string, unknown>> = {
  require: requireBuiltIn,
  console: policyConsole,
  process: ownProcess,
  Promise: covered(Promise, 'Promise', trapDeferring),
  setTimeout: trapDeferring,
  setInterval: trapDeferring,
  setImmediate: trapDeferring,
  queueMicrotask: trapDeferring,
  fetch: () => trapOutside('fetch'),
  Function: covered(Function, 'Function', trapCode),
  [EVAL_TRAP]: trapCode,
  [NONDETERMINISM_TRAP]: trapNondeterminism,
  performance: { now: trapNondeterminism },
  crypto: { getRandomValues: trapNondeterminism, randomUUID: trapNondeterminism },
};

/** Those of the checked copy, which can tell a time from other numbers, and a message from a decision. */
export const CHECKED_GLOBALS: Readonly<Record<string, unknown>> = {
  ...GLOBALS,
  structuredClone: covered(structuredClone, 'structuredClone', refuseTimes),
  parseFloat: covered(Number.parseFloat, 'parseFloat', refusePlaceholder),
  parseInt: covered(Number.parseInt, 'parseInt', refusePlaceholder),
  Math: Object.create(Math, { random: { value: trapNondeterminism } }),
  Date: covered(Date, 'Date', (_, given) => (given.length > 0 || isInMessage() ? given : trapNondeterminism())),
};
