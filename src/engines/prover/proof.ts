import { createHash } from 'node:crypto';
import {
  type ExactNumber,
  exactNumber,
  type Finding,
  FORMAT_VERSION,
  paramsKey,
  strengthOf,
} from '../../core/findings/finding.js';
import { describePolicy, type PolicyId } from '../../core/policies/target.js';

/** The supremum of ALG/OPT among instances of at most so many jobs. */
export interface Supremum {
  jobs: number;
  limit: ExactNumber;
  /** The id of the witness that reaches it. */
  finding: string;
}

/** What a finished proof claims. It holds no steps: checking it means doing it again. */
export interface Proof {
  formatVersion: number;
  kind: 'proof';
  /** Derived from the policy, the machines and the job count. */
  id: string;
  policy: PolicyId;
  machines: number;
  provedUpTo: number;
  /** One for each job count from 1 to `provedUpTo`. */
  suprema: Supremum[];
  witnesses: Finding[];
  /** The id of a stored finding that exceeds one of the suprema. Such a proof is false, and is never used. */
  contradictedBy?: string;
  /** An earlier release made it, whose prover could be wrong about a policy file. Such a proof is never used. */
  unconfirmed?: true;
}

/** Rises whenever the prover is found to have been wrong about some policy files. */
export const PROVER_REVISION = 2;

/** A proof or a part of one, as it is saved. Release 0.3.0 and earlier ones wrote no revision. */
export interface Revised {
  revision?: number;
}

export function isConfirmed({ hash }: Pick<PolicyId, 'hash'>, { revision }: Revised): boolean {
  return !hash || revision === PROVER_REVISION;
}

export function proofId({ name, hash, params }: PolicyId, machines: number, jobs: number): string {
  const content = ['proof', name, hash ?? null, paramsKey(params), machines, jobs];
  return createHash('sha256').update(JSON.stringify(content)).digest('hex').slice(0, 12);
}

/** `worst[n - 1]` reaches the supremum for at most n jobs. */
export function proofOf(policy: PolicyId, machines: number, worst: readonly Finding[]): Proof {
  return {
    formatVersion: FORMAT_VERSION,
    kind: 'proof',
    id: proofId(policy, machines, worst.length),
    policy,
    machines,
    provedUpTo: worst.length,
    suprema: worst.map((finding, index) => ({
      jobs: index + 1,
      limit: exactNumber(strengthOf(finding)),
      finding: finding.id,
    })),
    witnesses: [...new Map(worst.map((finding) => [finding.id, finding])).values()],
  };
}

export function isProof(value: unknown): value is Proof {
  return (value as Partial<Proof> | null | undefined)?.kind === 'proof';
}

/** The witness for the largest job count. */
export function worstOf({ suprema, witnesses }: Proof): Finding {
  return witnesses.find(({ id }) => id === suprema[suprema.length - 1].finding) as Finding;
}

export function contradictionOf({ id, policy, contradictedBy }: Proof): string {
  return `proof ${id} for ${describePolicy(policy)} is FALSE and is not used: the certified finding ${contradictedBy} contradicts it. Prove it again, and report a bug if it stays so`;
}

export function doubtOf({ id, policy }: Proof): string {
  return `proof ${id} for ${describePolicy(policy)} is UNCONFIRMED and is not used: an earlier release made it, whose prover could be wrong about a policy file. Prove it again`;
}
