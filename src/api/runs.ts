import type { Proof } from '../engines/prover/proof.js';
import type { ResumeOptions } from '../runs/engine/options.js';
import { checkedMachines } from '../runs/engine/planning.js';
import type { CheckOptions, CheckResult } from '../runs/hunt/check.js';
import type { HuntOptions } from '../runs/hunt/kind.js';
import type { HuntResult } from '../runs/hunt/result.js';
import type { SweepOptions, SweepResult } from '../runs/hunt/sweep.js';
import type { KindName, OptionsOf, ResultOf, TaggedResult } from '../runs/kinds.js';
import type { ProveOptions } from '../runs/prove/kind.js';
import type { ProveResult } from '../runs/prove/result.js';
import { resumeRun, startRun } from '../runs/start.js';
import type { TuneOptions } from '../runs/tune/kind.js';
import type { TuneResult } from '../runs/tune/result.js';
import { policyFor, policySource } from './policy.js';
import type { FolderOptions } from './proof-folder.js';

/** Starts a run of any kind. */
export function start<Name extends KindName>(kind: Name, options: OptionsOf<Name>): Promise<ResultOf<Name>> {
  return startRun(kind, options, policySource);
}

/** Searches for the worst instance of a policy, and stores what it finds. */
export function hunt(options: HuntOptions = {}): Promise<HuntResult> {
  return start('hunt', { ...options, rivals: undefined });
}

/** Tries to refute that a policy stays below a ratio. */
export function check(options: CheckOptions): Promise<CheckResult> {
  return start('check', options);
}

/** Hunts over a grid of parameters. The budget is for the whole grid. */
export function sweep(options: SweepOptions): Promise<SweepResult> {
  return start('sweep', options);
}

/** Finds the exact worst case among all instances of at most `maxJobs` jobs, and stores the proof. */
export async function prove(options: ProveOptions): Promise<ProveResult> {
  const { certificate: folder } = options;
  if (folder === undefined) return start('prove', options);
  const { checkFolder } = await import('./proof-folder.js');
  const { source, params } = await policyFor(options);
  await checkFolder(folder, source, params, checkedMachines(options.machines)[0]);
  const result = await start('prove', options);
  if (result.provedUpTo > 0 && !result.interrupted && result.verdict !== 'refuted')
    return { ...result, certificate: await writeCertificate(result, folder, options) };
  options.onNotice?.('no certificate was written, since the proof was stopped or its claim refuted');
  return result;
}

/** Writes a folder with which anyone can check a proof, or a stored one by its id, with nothing but Node. */
export async function writeCertificate(
  proof: Proof | string,
  folder: string,
  options: FolderOptions = {},
): Promise<NonNullable<ProveResult['certificate']>> {
  return (await import('./proof-folder.js')).writeFolder(proof, folder, options);
}

/** Searches for the parameters with the least worst case. */
export function tune(options: TuneOptions): Promise<TuneResult> {
  return start('tune', options);
}

/** `resume`, for a caller that has to know the kind of the run. */
export function resumeTagged(options: ResumeOptions): Promise<TaggedResult> {
  return resumeRun(options, policySource);
}

/** Continues a run from its last checkpoint. The result is that of the command that began it. */
export async function resume<Result = HuntResult | CheckResult | SweepResult>(
  options: ResumeOptions = {},
): Promise<Result> {
  return (await resumeTagged(options)).result as Result;
}
