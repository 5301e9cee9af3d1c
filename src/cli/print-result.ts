import type { TuneResult } from '../api/tune-outcome.js';
import type { BoundResult } from '../runs/bound/result.js';
import type { CheckResult, HuntResult, SweepResult } from '../runs/hunt/result.js';
import type { ProveResult } from '../runs/prove/result.js';
import { EXIT, print } from './output.js';

type Result = HuntResult | CheckResult | SweepResult | ProveResult | TuneResult;

/** Each kind's words are loaded when they are needed, since a short hunt spends most of its time starting. */
async function textOf(result: Result, db: string | undefined): Promise<string> {
  if ('complete' in result) return (await import('./prove-text.js')).proveText(result, db);
  if ('pins' in result) return (await import('./tune-text.js')).tuneText(result, db);
  if ('cells' in result) return (await import('./sweep-text.js')).sweepText(result);
  if ('verdict' in result) return (await import('./check-text.js')).checkText(result, db);
  return (await import('./hunt-text.js')).huntText(result, db);
}

/** Prints what a run of any kind returned, and sets the exit code of its verdict. */
export async function printResult(flags: { json?: boolean; db?: string }, result: Result | BoundResult): Promise<void> {
  if ('whole' in result) return (await import('./bound-text.js')).printBoundResult(flags, result);
  if ('verdict' in result && result.verdict === 'undecided') process.exitCode ||= EXIT.undecided;
  if ('verdict' in result && result.verdict === 'refuted') process.exitCode ||= EXIT.no;
  return print(flags, result, () => textOf(result, flags.db));
}
