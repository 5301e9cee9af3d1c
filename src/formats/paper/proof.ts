import { readBack } from '../../core/numbers/parse.js';
import type { Proof } from '../../engines/prover/proof.js';
import { escapeMarkdown } from '../text/escape.js';
import { among, counted, TEX } from '../text/notation.js';
import { proofHeadline } from '../text/proof-text.js';
import { PROPOSITION, texPolicy } from './latex.js';

const METHOD =
  "This is a computer-assisted result: every branch of the policy's comparisons was followed, and each was excluded " +
  'by an exact certificate of linear infeasibility.';

export function proofToLatex({ id, policy, machines, provedUpTo, suprema }: Proof): string {
  const supremum = TEX.number(readBack(suprema[provedUpTo - 1].limit.exact));
  return [
    `% Proof ${id} of makespan-adversary.`,
    PROPOSITION,
    `\\begin{proposition}\\label{prop:${id}}\\sloppy`,
    `  On ${counted(machines, 'machine')}, ${among(provedUpTo)}, the supremum of $\\mathrm{ALG}/\\mathrm{OPT}$ for ${texPolicy(policy)} is $${supremum}$.`,
    '\\end{proposition}',
    METHOD,
    '',
  ].join('\n');
}

export function proofToMarkdown(proof: Proof): string {
  const headline = escapeMarkdown(proofHeadline(proof));
  return `**Proposition.** ${headline[0].toUpperCase()}${headline.slice(1)}.\n\n${METHOD}\n`;
}
