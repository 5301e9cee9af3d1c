import { InputError } from '../core/errors.js';
import type { Parameter } from '../core/model/policy.js';
import { UPPER_BOUNDS } from '../core/policies/bounds.js';
import { BUILT_IN, DEFAULT_POLICY } from '../core/policies/built-in/registry.js';
import { describeProgram, makeTarget, type PolicyId, type Target } from '../core/policies/target.js';
import { type PolicyScript, type ProgramSource, programFrom, scriptWithHash } from '../core/policies/user-program.js';
import type { PolicyOptions } from '../runs/engine/options.js';

export interface PolicyInfo {
  name: string;
  hash?: string;
  description: string;
  params: Record<string, Parameter>;
  /** Proven upper bounds. One without `machines` holds for any number. */
  bounds: { params: Record<string, string>; machines?: number; ratio: string; source: string }[];
}

export function isPolicyPath(policy: string): boolean {
  return /[/\\]|\.[cm]?[jt]s$/i.test(policy);
}

/** The only way from a path to code. Only a path from the caller, or one sealed by this user, may get here. */
export async function policySource(policy: string = DEFAULT_POLICY): Promise<ProgramSource> {
  if (!isPolicyPath(policy)) return policy;
  const { compilePolicyFile } = await import('../formats/read/policy-file.js');
  return compilePolicyFile(policy);
}

export async function policyScripts(policies: readonly string[] = []): Promise<PolicyScript[]> {
  const scripts = (await Promise.all(policies.map(policySource))).map((source) => {
    programFrom(source);
    return source;
  });
  return scripts.filter((source) => typeof source !== 'string');
}

/** `recorded` is the policy that a file or a finding names. It supplies defaults, and is never taken as a path. */
export async function policyFor(
  { policy, params }: PolicyOptions,
  recorded?: PolicyId,
): Promise<{ source: ProgramSource; params: Record<string, string> }> {
  if (policy === undefined && recorded?.hash) {
    throw new InputError(
      `this instance is for your own policy ${describeProgram(recorded)}; give its file with --policy`,
    );
  }
  const source = policy === undefined ? (recorded?.name ?? DEFAULT_POLICY) : await policySource(policy);
  const isRecorded =
    typeof source === 'string' ? !recorded?.hash && source === recorded?.name : scriptWithHash(source, recorded?.hash);
  return {
    source,
    params: makeTarget(programFrom(source), { ...(isRecorded ? recorded?.params : {}), ...params }).id.params,
  };
}

export async function targetFor(options: PolicyOptions, recorded?: PolicyId): Promise<Target> {
  const { source, params } = await policyFor(options, recorded);
  return makeTarget(programFrom(source), params);
}

/** Describes the built-in policies, or the one given. */
export async function policies({ policy }: Pick<PolicyOptions, 'policy'> = {}): Promise<PolicyInfo[]> {
  const sources = policy === undefined ? [...BUILT_IN.keys()] : [await policySource(policy)];
  return sources.map(programFrom).map(({ name, hash, policy: { description = '', params = {} } }) => ({
    name,
    ...(hash ? { hash } : {}),
    description,
    params,
    bounds: UPPER_BOUNDS.filter((theorem) => !hash && theorem.policy === name).map(({ policy: _, ...bound }) => bound),
  }));
}
