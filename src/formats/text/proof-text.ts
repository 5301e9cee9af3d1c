import { describePolicy } from '../../core/policies/target.js';
import { contradictionOf, type Proof, worstOf } from '../../engines/prover/proof.js';
import { columns } from './columns.js';
import { findingText, numberText, strengthText } from './finding-text.js';
import { among, counted } from './notation.js';

export function proofHeadline({ policy, machines, provedUpTo, suprema }: Proof): string {
  const subject = `${describePolicy(policy)} on ${counted(machines, 'machine')}`;
  return `${among(provedUpTo)}, the supremum of ALG/OPT for ${subject} is ${numberText(suprema[provedUpTo - 1].limit)}`;
}

export function supremaTable({ suprema }: Proof): string {
  const rows = suprema.map(({ jobs, limit, finding }) => [String(jobs), numberText(limit), finding]);
  return columns([['jobs at most', 'supremum', 'witness'], ...rows], '  ');
}

export function proofText(proof: Proof): string {
  if (proof.contradictedBy) return `WARNING: ${contradictionOf(proof)}.`;
  const caution = 'It says nothing about instances with more jobs.';
  return [
    `Proof ${proof.id}: ${proofHeadline(proof)}.`,
    supremaTable(proof),
    caution,
    '',
    findingText(worstOf(proof)),
  ].join('\n');
}

/** What a proof covers, for a table. */
export function proofRange({ provedUpTo, contradictedBy }: Proof): string {
  return contradictedBy ? `FALSE: finding ${contradictedBy} contradicts it` : among(provedUpTo);
}

export function proofsTable(proofs: readonly Proof[]): string {
  const rows = proofs.map((proof) => [
    proof.id,
    strengthText(worstOf(proof)),
    proofRange(proof),
    String(proof.machines),
    describePolicy(proof.policy),
  ]);
  return columns([['proof', 'supremum', '', 'm', 'policy'], ...rows]);
}
