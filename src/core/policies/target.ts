import type { AnyPolicy } from '../model/policy.js';
import { mapParams, type Rule } from '../model/run.js';
import { builtInPolicy } from './built-in/registry.js';
import type { Inspected } from './checks/memory.js';
import { type ParamValues, resolveParams } from './parameters.js';

/** Names a policy with its parameters. `hash` is the SHA-256 of a user's file, and absent for a built-in policy. */
export interface PolicyId {
  name: string;
  params: Record<string, string>;
  hash?: string;
}

/** A policy that is ready to run, before its parameters have values. */
export interface Program {
  readonly name: string;
  readonly hash?: string;
  readonly policy: AnyPolicy;
  /** A copy that shares no compiled code with `policy` or another label's copy. A user's code is unchecked in it. */
  privateCopy(label: string): Promise<AnyPolicy>;
  /** The rest is for a user's file. */
  readonly path?: string;
  /** A copy whose module has just been loaded, and so remembers no earlier run. */
  freshCopy?(needsWatchdog: boolean): AnyPolicy;
  /** The same, with a view of what it remembers. */
  inspectedCopy?(): Inspected;
  /** The same without the checks on its code, and with numbers that show their values. It runs on exact ones only. */
  openCopy?(): AnyPolicy;
  /** Where in the file an error was thrown. */
  locate?(error: unknown): string | undefined;
  /** What to add to the message of an error that the file threw. */
  readonly advice?: string;
}

/** What a hunt attacks. */
export interface Target extends Rule {
  readonly program: Program;
  readonly id: PolicyId;
  /** A user's code runs under checks and a watchdog. The built-in policies are tested instead. */
  readonly isUsers: boolean;
}

export function builtInProgram(name: string): Program {
  const policy = builtInPolicy(name);
  return { name, policy, privateCopy: async (label) => (await import(`./built-in/${name}.js?${label}`)).default };
}

export function makeTarget(program: Program, given: ParamValues = {}): Target {
  const { name, hash, policy } = program;
  const rule = { policy, params: resolveParams(name, policy, given), isUsers: hash !== undefined };
  return { ...rule, program, id: { name, params: mapParams(rule, String), ...(hash ? { hash } : {}) } };
}

export function describeParams(params: Readonly<Record<string, string>>): string {
  return Object.entries(params)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

export function describeProgram({ name, hash }: { name: string; hash?: string }): string {
  return hash ? `${name}@${hash.slice(0, 8)}` : name;
}

export function describePolicy(id: PolicyId): string {
  const params = describeParams(id.params);
  return describeProgram(id) + (params && ` (${params})`);
}
