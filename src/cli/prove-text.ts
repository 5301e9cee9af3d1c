import { describePolicy } from '../core/policies/target.js';
import { findingText, numberText } from '../formats/text/finding-text.js';
import { among, counted, duration } from '../formats/text/notation.js';
import { proofHeadline, supremaTable } from '../formats/text/proof-text.js';
import type { ProveResult } from '../runs/prove/result.js';
import { dbFlag } from './output.js';

export function proveText(result: ProveResult, db: string | undefined): string {
  const { run, id, policy, machines, maxJobs, provedUpTo, complete, verdict, atMost, best, seconds } = result;
  const subject = `${describePolicy(policy)} on ${counted(machines, 'machine')}`;
  const claim =
    atMost && `${verdict?.toUpperCase()}: that ${subject} has ALG/OPT ≤ ${numberText(atMost)} ${among(maxJobs)}.`;
  const proved = provedUpTo > 0 && [`Proof ${id}: ${proofHeadline(result)}.`, supremaTable(result)];
  const rest = `It stopped before ${counted(provedUpTo + 1, 'job')} were settled: adversary resume ${run} --time T${dbFlag(db)}`;
  return [
    claim || [],
    proved || [],
    complete || verdict === 'refuted' ? [] : rest,
    verdict === 'refuted'
      ? 'The counterexample:'
      : 'It says nothing about instances with more jobs. The worst instance met:',
    '',
    findingText(best),
    '',
    `Run ${run}: ${duration(seconds)}.`,
  ]
    .flat()
    .join('\n');
}
