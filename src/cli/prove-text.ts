import { join } from 'node:path';
import { strengthOf } from '../core/findings/finding.js';
import { readBack } from '../core/numbers/parse.js';
import { contradictionOf, doubtOf, type Proof, worstOf } from '../engines/prover/proof.js';
import { cautionsOf, numberText, ratioText } from '../formats/text/finding-text.js';
import { among, counted, duration } from '../formats/text/notation.js';
import { proofHeadline, supremaTable } from '../formats/text/proof-text.js';
import type { ProveResult } from '../runs/prove/result.js';
import { foundText } from './found-text.js';
import { shellWord, type View } from './output.js';
import { pageText } from './page.js';
import { exportStep, resumeStep, showStep } from './steps.js';

const CAUTION = 'It says nothing about instances with more jobs.';
const HIDDEN_STATE =
  'Hidden state made this proof slower: calls that act alike were followed apart, since the policy may remember ' +
  'different things after them. They are followed as one only if all that it keeps is plain data, in `state` or in ' +
  'variables of its module, and is the same after each.';

function headline(proof: Proof): string {
  return proof.unconfirmed ? `WARNING: ${doubtOf(proof)}` : proofHeadline(proof);
}

export function folderText({ folder, bytes }: NonNullable<ProveResult['certificate']>): string {
  const size = bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
  return `Wrote the certificate, with a log of ${size}. Check it with: node ${shellWord(join(folder, 'check.mjs'))}`;
}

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
      hasProof && `${headline(result)}.\n${CAUTION}`,
      isOpen && `It stopped before it had settled ${counted(provedUpTo + 1, 'job')}.`,
      !isRefuted && !isWitness && `In the worst instance met, ${ratioText(best)}.`,
      ...cautionsOf(best),
      result.certificate && folderText(result.certificate),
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
    answer: [`${headline(proof)}.`, CAUTION, ...cautionsOf(worstOf(proof))],
    body: [supremaTable(proof, view)],
    next: exportStep(proof.id, view),
  });
}
