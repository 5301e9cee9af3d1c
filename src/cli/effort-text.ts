import { among, compact, counted, duration } from '../formats/text/notation.js';
import { dbFlag } from './output.js';

export const EVIDENCE = 'This is evidence, not proof: a longer search, or one with more jobs, may find worse.';

interface EffortShown {
  run: number;
  seed: string;
  candidates: number;
  seconds: number;
}

export function effortText({ run, seed, candidates, seconds }: EffortShown): string {
  return `Run ${run}, seed ${seed}: ${counted(candidates, 'candidate')} in ${duration(seconds)} (${compact(candidates / seconds)}/s).`;
}

export function provedText({ provedUpTo }: { provedUpTo: number }, statement = 'none is worse'): string {
  const more = `For more, run "adversary prove --max-jobs ${Math.max(5, provedUpTo + 1)}" with the same policy.`;
  return provedUpTo > 0 ? `Proved: ${among(provedUpTo)}, ${statement}. ${more}` : `Nothing is proved about it. ${more}`;
}

/** The command that gives a run three times as long again. */
export function goOn({ run, seconds }: EffortShown, db: string | undefined): string {
  return `adversary resume ${run} --time ${Math.max(30, Math.ceil(3 * seconds))}s${dbFlag(db)}`;
}
