import { existsSync } from 'node:fs';
import { InputError } from '../core/errors.js';
import { certify } from '../core/findings/certify.js';
import { assignmentOf, type Finding, paramsKey } from '../core/findings/finding.js';
import { standardForm } from '../core/findings/standard-form.js';
import { flawInFinding } from '../core/findings/verify.js';
import { checkedSeconds, checkSearchable } from '../core/limits.js';
import { type InstanceInput, type InstanceOfPairs, instanceToJson } from '../core/model/instance.js';
import { DEFAULT_BUDGET } from '../core/optimum/optimum.js';
import type { Budget } from '../core/optimum/whole.js';
import { makeTarget, type Target } from '../core/policies/target.js';
import { type ProgramSource, programFrom } from '../core/policies/user-program.js';
import type { InstanceFile, ReadOptions } from '../formats/read/instances/instance-file.js';
import type { DatabaseOptions, NoticeOptions, PolicyOptions } from '../runs/engine/options.js';
import { type Database, withDatabase } from '../store/database.js';
import { warnOfFalseProofs } from '../store/false-proofs.js';
import { saveFinding } from '../store/findings.js';
import { type Waiting, writing } from '../store/waiting.js';
import type { OptimumResult } from './instance-work.js';
import { type Interruptible, interruptibly, unlessStopped } from './interruptible.js';
import { storedFinding } from './lookup.js';
import { tell } from './notes.js';
import { policyFor } from './policy.js';

const SHARPEN_SECONDS = 10;
const VERIFY_SECONDS = 60;

export interface InstanceOptions extends ReadOptions, DatabaseOptions, NoticeOptions, Pick<Interruptible, 'signal'> {
  /** A limit for the solver. Without it, the solver gets a fixed number of steps, which take about a second. */
  seconds?: number;
}

export interface EvaluateOptions extends InstanceOptions, PolicyOptions {
  save?: boolean;
}

/** Here `seconds` limits the whole work, and is 10 by default. */
export interface SharpenOptions extends Omit<InstanceOptions, 'machines'>, PolicyOptions, Interruptible {
  /** With `'any'`, the result also loses the machines that its ratio does not need. */
  machines?: number | 'any';
}

/** An object, the path of a file (`-` for standard input), or the id of a stored finding. */
type Input = InstanceInput | InstanceOfPairs | string;

export async function load(input: Input, options: InstanceOptions): Promise<InstanceFile & { stored?: Finding }> {
  const { readInstanceFile, readInstanceObject } = await import('../formats/read/instances/instance-file.js');
  const isId = typeof input === 'string' && /^[0-9a-f]+$/.test(input) && !existsSync(input);
  const stored = isId ? await storedFinding(input, options) : undefined;
  const file =
    typeof input === 'string' && !stored
      ? await unlessStopped(readInstanceFile(input, options), options.signal)
      : readInstanceObject(stored ?? input, options);
  tell(file.notes, options);
  return { ...file, stored };
}

function budgetOf({ seconds }: InstanceOptions): Budget {
  return seconds === undefined ? DEFAULT_BUDGET : { deadline: Date.now() + 1000 * (checkedSeconds(seconds) ?? 0) };
}

export async function keep<T extends Finding>(finding: T, options: DatabaseOptions & Waiting): Promise<T> {
  const save = async (db: Database): Promise<void> => {
    await writing(db, options, () => saveFinding(db, finding, true));
    warnOfFalseProofs(db, finding.policy, options);
  };
  await withDatabase(options.db, 'write', save, options);
  return finding;
}

/** A finding, or anything that `evaluate` takes. */
export type FindingInput = Finding | Input;
export interface FindingOptions extends Omit<InstanceOptions, 'signal'>, PolicyOptions {}

export interface FindingWithPolicy {
  source: ProgramSource;
  target: Target;
  finding: Finding;
}

/** The input's own finding, verified, if it is one for the policy that is meant. Otherwise the policy is run on it. */
export async function findingFor(input: FindingInput, options: FindingOptions): Promise<FindingWithPolicy> {
  const { instance, policy, stored, certificate } = await load(input as Input, options);
  const { source, params: values } = await policyFor(options, policy);
  const target = makeTarget(programFrom(source), values);
  const { wellFormed } = await import('../formats/read/certificate.js');
  const given = stored ?? (certificate ? (wellFormed(certificate).value as Finding) : undefined);
  const { name, hash, params } = target.id;
  const isOwn = given && (hash ? hash === given.policy.hash : !given.policy.hash && name === given.policy.name);
  if (!isOwn || paramsKey(params) !== paramsKey(given.policy.params) || instance.machines !== given.instance.machines)
    return { source, target, finding: certify(target, instance, 'eval', budgetOf(options)) };
  const flaw = flawInFinding(given, target.program, options.seconds ?? VERIFY_SECONDS);
  if (flaw) throw new InputError(`finding ${given.id} does not verify: ${flaw}`);
  return { source, target, finding: standardForm(given) };
}

/** Runs a policy on an instance. */
export async function evaluate(input: Input, options: EvaluateOptions = {}): Promise<Finding> {
  const { instance, policy } = await load(input, options);
  const attack = { ...(await policyFor(options, policy)), instance: instanceToJson(instance), origin: 'eval' };
  const finding = await interruptibly('evaluate', { ...attack, budget: budgetOf(options) }, options);
  return options.save ? keep(finding, options) : finding;
}

/** The offline optimum, or bounds on it if the budget runs out. */
export async function optimum(input: Input, options: InstanceOptions = {}): Promise<OptimumResult> {
  const { instance } = await load(input, options);
  return interruptibly('optimum', { instance: instanceToJson(instance), budget: budgetOf(options) }, options);
}

/** Shrinks an instance, finds its exact limit, and stores the result. */
export async function sharpen(input: Input, options: SharpenOptions = {}): Promise<Finding> {
  const budget = budgetOf({ seconds: options.seconds ?? SHARPEN_SECONDS });
  const { machines } = options;
  const dropsMachines = machines === 'any';
  const { instance, policy, stored } = await load(input, {
    ...options,
    machines: dropsMachines ? undefined : machines,
  });
  const attack = { ...(await policyFor(options, policy)), instance: instanceToJson(instance), budget, dropsMachines };
  checkSearchable('sharpening', instance.jobs);
  const hint = stored?.instance.machines === instance.machines ? assignmentOf(stored.optSchedule) : undefined;
  const result = await interruptibly('sharpen', { ...attack, origin: stored?.origin ?? 'sharpen', hint }, options);
  if (!result.limit)
    options.onNotice?.(`it stopped short of an exact limit; go on with "adversary sharpen ${result.id} --time T"`);
  return keep(result, options);
}
