import { strengthOf } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { contradictionOf, type Proof, worstOf } from '../engines/prover/proof.js';
import { cautionsOf, numberText, ratioText } from '../formats/text/finding-text.js';
import { among, counted, duration } from '../formats/text/notation.js';
import { proofHeadline, supremaTable } from '../formats/text/proof-text.js';
import type { ProveResult } from '../runs/prove/result.js';
import { foundText } from './found-text.js';
import type { View } from './output.js';
import { pageText } from './page.js';
import { exportStep, resumeStep, showStep } from './steps.js';

const CAUTION = 'It says nothing about instances with more jobs.';
const HIDDEN_STATE =
  'Hidden state made this proof slower: calls that act alike were followed apart, since the policy may remember ' +
  'different things after them, in `state`, in its module or in a closure.';

export function proveText(result: ProveResult, view: View): string {
  const { run, id, maxJobs, provedUpTo, suprema, complete, verdict, atMost, best, seconds, interrupted } = result;
  const isRefuted = verdict === 'refuted';
  const isOpen = !complete && !isRefuted;
  const hasProof = provedUpTo > 0 && (!isRefuted || view.verbose);
  const isWitness = hasProof && strengthOf(best).eq(readBack(suprema[provedUpTo - 1].limit.exact));
  return foundText(view, best, {
    answer: [
      atMost && `${verdict?.toUpperCase()}: that ALG/OPT ≤ ${numberText(atMost)} ${among(maxJobs)}.`,
      isRefuted && `In the counterexample, ${ratioText(best)}.`,
      hasProof && `${proofHeadline(result)}.\n${CAUTION}`,
      isOpen && `It stopped before it had settled ${counted(provedUpTo + 1, 'job')}.`,
      !isRefuted && !isWitness && `In the worst instance met, ${ratioText(best)}.`,
      ...cautionsOf(best),
      result.hiddenState && HIDDEN_STATE,
      view.verbose && `Run ${run}: ${duration(seconds)}.`,
    ],
    body: [view.verbose && hasProof && supremaTable(result, view)],
    next: !interrupted && (isOpen ? resumeStep(result, view) : exportStep(isRefuted ? best.id : id, view)),
  });
}

export function storedProofText(proof: Proof, view: View): string {
  if (proof.contradictedBy)
    return pageText(view, {
      answer: [`WARNING: ${contradictionOf(proof)}.`],
      next: showStep(proof.contradictedBy, view, 'for that finding'),
    });
  return foundText(view, worstOf(proof), {
    answer: [`${proofHeadline(proof)}.`, CAUTION, ...cautionsOf(worstOf(proof))],
    body: [supremaTable(proof, view)],
    next: exportStep(proof.id, view),
  });
}
