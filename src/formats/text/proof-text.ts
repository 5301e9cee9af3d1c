import { describePolicy } from '../../core/policies/target.js';
import { type Proof, worstOf } from '../../engines/prover/proof.js';
import { columns } from './columns.js';
import { numberText, strengthText } from './finding-text.js';
import { among, counted } from './notation.js';
import type { Screen } from './wrap.js';

export function proofHeadline({ id, provedUpTo, suprema }: Proof): string {
  return `Proof ${id}: ${among(provedUpTo)}, the supremum of ALG/OPT is ${numberText(suprema[provedUpTo - 1].limit)}`;
}

export function supremaTable({ suprema }: Proof, { width }: Screen): string {
  const rows = suprema.map(({ jobs, limit, finding }) => [String(jobs), numberText(limit), finding]);
  return columns([['jobs at most', 'supremum', 'witness'], ...rows], width, '  ');
}

/** What a proof covers, for a table. */
export function proofRange({ provedUpTo, contradictedBy }: Proof): string {
  return contradictedBy ? `FALSE: finding ${contradictedBy} contradicts it` : among(provedUpTo);
}

export function proofsTable(proofs: readonly Proof[], { width }: Screen): string {
  const rows = proofs.map((proof) => [
    proof.id,
    strengthText(worstOf(proof)),
    proof.contradictedBy ? proofRange(proof) : `at most ${counted(proof.provedUpTo, 'job')}`,
    String(proof.machines),
    describePolicy(proof.policy),
  ]);
  return columns([['proof', 'supremum', 'on instances of', 'm', 'policy'], ...rows], width);
}
