import { Console } from 'node:console';
import { createRequire, SourceMap } from 'node:module';
import { compileFunction } from 'node:vm';
import { InputError, messageOf, PolicyError } from '../errors.js';
import type { AnyPolicy } from '../model/policy.js';
import { builtInProgram, type Program } from './target.js';
import { USE_CHECKS, useChecks } from './use-checks.js';
import { TIMED_OUT, withinTime } from './watchdog.js';

/** A user's policy file with its imports, as one CommonJS script. It goes to threads, and never to disk or Redis. */
export interface PolicyScript {
  path: string;
  stem: string;
  hash: string;
  code: string;
  /** `code` with the checks of use-checks.ts, on the same lines. */
  checkedCode: string;
  sourceMap: string;
}

/** The name of a built-in policy, or a user's script. */
export type ProgramSource = string | PolicyScript;

export const NONDETERMINISM_TRAP = '__nondeterministic';

const LOAD_SECONDS = 5;
const PARAMETER_KEYS = ['default', 'min', 'max', 'above', 'below', 'description'];
const programs = new Map<string, Program>();

export function programFrom(source: ProgramSource): Program {
  const key = typeof source === 'string' ? source : `${source.path}@${source.hash}`;
  const program = programs.get(key) ?? (typeof source === 'string' ? builtInProgram(source) : userProgram(source));
  programs.set(key, program);
  return program;
}

function userProgram(script: PolicyScript): Program {
  const policy = instantiate(script, script.checkedCode, 'checked');
  return {
    name: policy.name ?? script.stem,
    hash: script.hash,
    policy,
    privateCopy: async () => instantiate(script, script.code, 'floats'),
    locate: (error) => locate(script, error),
  };
}

function trapNondeterminism(): never {
  throw new PolicyError('it is not deterministic: it reads the clock or a random number');
}

function instantiate(script: PolicyScript, code: string, copy: string): AnyPolicy {
  const module = { exports: {} as { default?: unknown } };
  const scope = {
    module,
    require: createRequire(script.path),
    // Standard output is kept for results.
    console: new Console(process.stderr),
    [USE_CHECKS]: useChecks,
    [NONDETERMINISM_TRAP]: trapNondeterminism,
  };
  let outcome: unknown;
  try {
    // The closing comment stops V8 from sharing compiled code between the copies.
    const load = compileFunction(`${code}\n// ${copy}`, Object.keys(scope), { filename: scriptName(script) });
    outcome = withinTime(LOAD_SECONDS, () => load(...Object.values(scope)));
  } catch (error) {
    throw new InputError(`${locate(script, error) ?? script.path}: the policy failed to load: ${messageOf(error)}`);
  }
  if (outcome === TIMED_OUT) throw new InputError(`${script.path}: the policy did not load within ${LOAD_SECONDS} s`);
  const problem = flawOf(module.exports.default);
  if (problem) throw new InputError(`${script.path}: ${problem}; "adversary init FILE" writes a working example`);
  return module.exports.default as AnyPolicy;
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
    const stray = Object.keys(parameter).find((key) => !PARAMETER_KEYS.includes(key));
    if (stray) return `parameter ${name} has an unknown key "${stray}"; the keys are ${PARAMETER_KEYS.join(', ')}`;
  }
  return undefined;
}

function scriptName(script: PolicyScript): string {
  return `policy-${script.hash.slice(0, 12)}`;
}

function locate(script: PolicyScript, error: unknown): string | undefined {
  const frame = new RegExp(`${scriptName(script)}:(\\d+):(\\d+)`).exec(String((error as Error | undefined)?.stack));
  if (!frame) return undefined;
  const entry = new SourceMap(JSON.parse(script.sourceMap)).findEntry(Number(frame[1]) - 1, Number(frame[2]) - 1);
  return 'originalLine' in entry ? `${entry.originalSource}, line ${entry.originalLine + 1}` : script.path;
}
