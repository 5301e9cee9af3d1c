import { SourceMap } from 'node:module';
import { compileFunction } from 'node:vm';
import { InputError, messageOf, PolicyError } from '../errors.js';
import type { AnyPolicy } from '../model/policy.js';
import { watched, withNumbersShown } from '../numbers/policy-number.js';
import { withHiddenNumbers, withOpenNumbers } from './checks/checked-shop.js';
import { inspected, MEMORY_HOOKS, type MemoryHooks } from './checks/memory.js';
import { muted } from './checks/printing.js';
import { CHECKED_GLOBALS, GLOBALS, OutOfBounds, trapCode } from './checks/surroundings.js';
import { USE_CHECKS, useChecks } from './checks/use-checks.js';
import { TIMED_OUT, withinTime } from './checks/watchdog.js';
import { builtInProgram, type Program } from './target.js';

/** A user's policy file with its imports, as one script. It goes to threads, and never to disk or Redis. */
export interface PolicyScript {
  path: string;
  stem: string;
  hash: string;
  /** What the first release made of the same files. It differs only where they import text, a package or a link. */
  firstHash: string;
  code: string;
  /** `code` with the checks of use-checks.ts, on the same lines. */
  checkedCode: string;
  /** `checkedCode` with the hooks of memory.ts, unless the policy may keep something out of their sight. */
  hookedCode?: string;
  sourceMap: string;
}

/** The name of a built-in policy, or a user's script. */
export type ProgramSource = string | PolicyScript;

/** The function to which a script hands its policy. */
export const EXPORT_HOOK = '__policy';

const LOAD_SECONDS = 5;
const PARAMETER_KEYS = ['default', 'min', 'max', 'above', 'below', 'integer', 'description'];
const programs = new Map<string, Program>();

export function programFrom(source: ProgramSource): Program {
  const key = typeof source === 'string' ? source : `${source.path}@${source.hash}@${source.code}`;
  const program = programs.get(key) ?? (typeof source === 'string' ? builtInProgram(source) : userProgram(source));
  programs.set(key, program);
  return program;
}

/** The user's policy with this hash, among those that this thread was given. */
export function loadedProgram(hash: string): Program | undefined {
  return [...programs.values()].findLast((program) => program.hash === hash);
}

/** The script as the policy that a record names by this hash, if it is that policy. */
export function scriptWithHash(script: PolicyScript, hash: string | undefined): PolicyScript | undefined {
  return hash === script.hash || hash === script.firstHash ? { ...script, hash } : undefined;
}

function userProgram(script: PolicyScript): Program {
  const load = loaderOf(script, 'checked');
  const loadOpen = loaderOf(script, 'open');
  const loadHooked = loaderOf({ ...script, checkedCode: script.hookedCode ?? script.checkedCode }, 'checked');
  const policy = withHiddenNumbers(load.checked(true));
  return {
    name: policy.name ?? script.stem,
    hash: script.hash,
    path: script.path,
    policy,
    privateCopy: async (label) => loaderOf(script, `private ${label}`).checked(false),
    freshCopy: (needsWatchdog) => withHiddenNumbers(needsWatchdog ? load.checked(false) : (load.bare() as AnyPolicy)),
    inspectedCopy() {
      const copy = inspected((hooks) => loadHooked.bare(hooks) as AnyPolicy);
      return { ...copy, policy: withHiddenNumbers(copy.policy) };
    },
    openCopy: () => withOpenNumbers(loadOpen.bare() as AnyPolicy),
    locate: (error) => locate(script, error),
    advice: adviceFor(script),
  };
}

function adviceFor({ code }: PolicyScript): string {
  return /\b(import_meta\d*|__dirname|__filename)\b/.test(code)
    ? '. A policy has no import.meta, __dirname or __filename, since it must mean the same in any folder; ' +
        "for data, write import table from './table.json' (or a .txt file)"
    : '';
}

/** The message of a policy's error, with its numbers and without the names that compiling brought in. */
export function causeOf(error: unknown): string {
  return withNumbersShown(messageOf(error))
    .replace(new RegExp(`${USE_CHECKS}\\.\\w+`, 'g'), '')
    .replace(/\(0 ?, import_\w+\.([\w.]+)\)/g, '$1')
    .replace(/\bimport_(?!meta)\w+\./g, '');
}

interface Loader {
  /** Under a watchdog, with a message for any flaw. Only the first load may print. */
  checked(isFirst: boolean): AnyPolicy;
  bare(hooks?: MemoryHooks): unknown;
}

/** Compiles once. Each load runs the module anew. */
function loaderOf(script: PolicyScript, copy: 'checked' | 'open' | `private ${string}`): Loader {
  const [code, globals] = copy === 'checked' ? [script.checkedCode, CHECKED_GLOBALS] : [script.code, GLOBALS];
  const names = ['module', 'globalThis', 'global', EXPORT_HOOK, MEMORY_HOOKS, USE_CHECKS, ...Object.keys(globals)];
  const values = Object.values(globals);
  const sharedGlobal = Object.create(globalThis, Object.getOwnPropertyDescriptors({ ...globals, eval: trapCode }));
  let run: ReturnType<typeof compileFunction> | undefined;
  const bare = (hooks?: MemoryHooks): unknown => {
    let exported: unknown;
    const take = (policy: unknown): void => {
      exported = policy;
    };
    const ownGlobal = Object.create(sharedGlobal);
    // The inner function lets the policy use these names for its own. The closing comment stops V8 from sharing
    // compiled code between the copies.
    run ??= compileFunction(`(function () {${code}\n})(); // ${copy}`, names, { filename: scriptName(script) });
    watched(() => run?.({ exports: {} }, ownGlobal, ownGlobal, take, hooks, useChecks, ...values));
    return exported;
  };
  const checked = (isFirst: boolean): AnyPolicy => {
    const load = (): unknown => withinTime(LOAD_SECONDS, bare);
    let exported: unknown;
    try {
      exported = isFirst ? load() : muted(load);
    } catch (error) {
      const Failure = error instanceof OutOfBounds ? PolicyError : InputError;
      const cause = causeOf(error) + adviceFor(script);
      throw new Failure(`${locate(script, error) ?? script.path}: the policy failed to load: ${cause}`);
    }
    if (exported === TIMED_OUT)
      throw new InputError(`${script.path}: the policy did not load within ${LOAD_SECONDS} s`);
    const problem = flawOf(exported);
    if (problem) throw new InputError(`${script.path}: ${problem}; "adversary init FILE" writes a working example`);
    return exported as AnyPolicy;
  };
  return { checked, bare };
}

function flawOf(exported: unknown): string | undefined {
  if (typeof exported !== 'object' || exported === null) return 'the file must `export default` a policy object';
  const policy = exported as AnyPolicy;
  const rules = [policy.replace, policy.act].filter((rule) => rule !== undefined);
  if (rules.length !== 1 || typeof rules[0] !== 'function') return 'a policy needs one function, `replace` or `act`';
  if (policy.init !== undefined && typeof policy.init !== 'function') return '`init` must be a function';
  if (policy.name !== undefined && (typeof policy.name !== 'string' || !/^\P{Cc}{1,200}$/u.test(policy.name))) {
    return '`name` must be one line of at most 200 characters';
  }
  for (const [name, parameter] of Object.entries(policy.params ?? {})) {
    if (!/^\p{L}[\p{L}\d_]*$/u.test(name)) return `the parameter name "${name}" must be letters, digits and _`;
    if (!['string', 'number'].includes(typeof parameter?.default)) {
      return `parameter ${name} needs a default, as in { default: '1/5', min: 0 }`;
    }
    if (!['boolean', 'undefined'].includes(typeof parameter.integer))
      return `parameter ${name} needs true or false for \`integer\``;
    const stray = Object.keys(parameter).find((key) => !PARAMETER_KEYS.includes(key));
    if (stray) return `parameter ${name} has an unknown key "${stray}"; the keys are ${PARAMETER_KEYS.join(', ')}`;
  }
  return undefined;
}

function scriptName(script: PolicyScript): string {
  return `policy-${script.hash.slice(0, 12)}`;
}

/** The line of the user's files from which a place in the script came. The compiler's own helpers have none. */
export function sourceLine(sourceMap: string, line: number, column: number): string | undefined {
  const entry = new SourceMap(JSON.parse(sourceMap)).findEntry(line - 1, column);
  return 'originalLine' in entry ? `${entry.originalSource}, line ${entry.originalLine + 1}` : undefined;
}

function locate(script: PolicyScript, error: unknown): string | undefined {
  const stack = String((error as Error | undefined)?.stack);
  const frames = [...stack.matchAll(new RegExp(`${scriptName(script)}:(\\d+):(\\d+)`, 'g'))];
  const places = frames.map(([, line, column]) => sourceLine(script.sourceMap, Number(line), Number(column) - 1));
  return frames.length > 0 ? (places.find(Boolean) ?? script.path) : undefined;
}
