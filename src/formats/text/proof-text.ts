import { describePolicy } from '../../core/policies/target.js';
import { type Proof, worstOf } from '../../engines/prover/proof.js';
import { columns } from './columns.js';
import { numberText, strengthText } from './finding-text.js';
import { among, counted } from './notation.js';
import type { Screen } from './wrap.js';

/** For a table. With a machine for each job, no job need wait for another. */
export function provedJobs({ provedUpTo, machines }: Pick<Proof, 'provedUpTo' | 'machines'>): string {
  return counted(provedUpTo, 'job') + (provedUpTo > 0 && provedUpTo <= machines ? ' (trivial)' : '');
}

export function proofHeadline({ id, machines, provedUpTo, suprema }: Proof): string {
  const trivial = provedUpTo <= machines ? '. That is the trivial case, with no more jobs than machines' : '';
  return `Proof ${id}: ${among(provedUpTo)}, the supremum of ALG/OPT is ${numberText(suprema[provedUpTo - 1].limit)}${trivial}`;
}

export function supremaTable({ suprema }: Proof, { width }: Screen): string {
  const rows = suprema.map(({ jobs, limit, finding }) => [String(jobs), numberText(limit), finding]);
  return columns([['jobs at most', 'supremum', 'witness'], ...rows], width, '  ');
}

/** What a proof covers, for a table. */
export function proofRange(proof: Proof): string {
  if (proof.contradictedBy) return `FALSE: finding ${proof.contradictedBy} contradicts it`;
  if (proof.unconfirmed) return `UNCONFIRMED: an earlier release made it for ${provedJobs(proof)}`;
  return `among instances of at most ${provedJobs(proof)}`;
}

export function proofsTable(proofs: readonly Proof[], { width }: Screen): string {
  const rows = proofs.map((proof) => [
    proof.id,
    strengthText(worstOf(proof)),
    proof.contradictedBy || proof.unconfirmed ? proofRange(proof) : `at most ${provedJobs(proof)}`,
    String(proof.machines),
    describePolicy(proof.policy),
  ]);
  return columns([['proof', 'supremum', 'on instances of', 'm', 'policy'], ...rows], width);
}
