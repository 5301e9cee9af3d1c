import { among, compact, counted, duration } from '../formats/text/notation.js';
import type { Outcome } from '../runs/engine/kind.js';

export const EVIDENCE = 'This is evidence, not proof: a longer search, or one with more jobs, may find worse.';

export function effortText({ run, seed, candidates, seconds }: Outcome): string {
  return `Run ${run}, seed ${seed}: ${counted(candidates, 'candidate')} in ${duration(seconds)} (${compact(candidates / seconds)}/s).`;
}

/** What a search has proved, and that the rest is not. A proof for no more jobs than machines is left out. */
export function provedText(provedUpTo: number, machines: number, statement = 'none is worse'): string {
  return provedUpTo > machines
    ? `Proved: ${among(provedUpTo)}, ${statement}. The rest is evidence, not proof.`
    : EVIDENCE;
}
