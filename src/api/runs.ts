import type { ResumeOptions } from '../runs/engine/options.js';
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
import { policySource } from './policy.js';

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
export function prove(options: ProveOptions): Promise<ProveResult> {
  return start('prove', options);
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
