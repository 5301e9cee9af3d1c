import { InputError, quoted } from '../core/errors.js';
import { paramsKey, strengthOf } from '../core/findings/finding.js';
import type { Exact } from '../core/numbers/exact.js';
import { readBack } from '../core/numbers/parse.js';
import type { PolicyId } from '../core/policies/target.js';
import { isConfirmed, type Proof, type Revised } from '../engines/prover/proof.js';
import type { Database } from './database.js';
import { parseStored } from './findings.js';

const SAME_TARGET = 'policy = @policy AND policy_hash = @policy_hash AND params = @params AND machines = @machines';

export interface ProofRow {
  id: string;
  pinned: number;
  certificate: string;
  [column: string]: unknown;
}

function targetOf(policy: PolicyId, machines: number): Record<string, string | number> {
  return { policy: policy.name, policy_hash: policy.hash ?? '', params: paramsKey(policy.params), machines };
}

function columnsOf({ id, policy, machines, provedUpTo, suprema }: Proof): Record<string, string | number | undefined> {
  return { id, ...targetOf(policy, machines), jobs: provedUpTo, supremum: suprema.at(-1)?.limit.exact };
}

/** Refuses a certificate that the database would show under a false heading. */
export function proofInRow(row: ProofRow): Proof & Revised {
  let proof: Proof & Revised;
  let wrong: [string, unknown] | undefined;
  try {
    proof = JSON.parse(row.certificate);
    wrong = Object.entries(columnsOf(proof)).find(([column, value]) => row[column] !== value);
  } catch {
    throw new InputError(`the stored certificate of proof ${quoted(row.id)} is damaged`);
  }
  if (wrong) throw new InputError(`the column ${wrong[0]} of proof ${quoted(row.id)} differs from its certificate`);
  return proof;
}

/** The proof, marked if a stored finding exceeds one of its suprema. */
export function withContradiction(db: Database, proof: Proof): Proof {
  const near = db.prepare(
    `SELECT id, certificate FROM findings WHERE ${SAME_TARGET} AND jobs <= @jobs AND strength >= @value`,
  );
  const target = targetOf(proof.policy, proof.machines);
  for (const { jobs, limit } of proof.suprema) {
    const rows = near.all({ ...target, jobs, value: limit.value }) as { id: string; certificate: string }[];
    const worse = rows.map(parseStored).find((finding) => readBack(limit.exact).lt(strengthOf(finding)));
    if (worse) return { ...proof, contradictedBy: worse.id };
  }
  return proof;
}

function select(db: Database, rest: string, values: object = {}): Proof[] {
  const rows = db.prepare(`SELECT * FROM proofs ${rest}`).all(values) as ProofRow[];
  return rows.map(proofInRow).map(({ revision, ...proof }) => {
    // The mark is not enumerable, so the certificate stays as its release wrote it.
    if (!isConfirmed(proof.policy, { revision })) Object.defineProperty(proof, 'unconfirmed', { value: true });
    return withContradiction(db, proof);
  });
}

/** A proof replaces those for fewer jobs, unless they are pinned, or it is contradicted or unconfirmed. */
export function saveProof(db: Database, proof: Proof & Revised, pinned: boolean): void {
  const row = {
    ...columnsOf(proof),
    pinned: Number(pinned),
    confirmed: Number(isConfirmed(proof.policy, proof)),
    now: new Date().toISOString(),
    certificate: JSON.stringify(proof),
  };
  db.prepare(
    `INSERT INTO proofs VALUES (@id, @policy, @policy_hash, @params, @machines, @jobs, @supremum, @pinned, @now, @certificate)
     ON CONFLICT (id) DO UPDATE SET pinned = max(pinned, @pinned), supremum = @supremum, certificate = @certificate
       WHERE @confirmed`,
  ).run(row);
  const jobs = longestProof(db, proof.policy, proof.machines)?.provedUpTo ?? 0;
  db.prepare(`DELETE FROM proofs WHERE ${SAME_TARGET} AND NOT pinned AND jobs < @jobs`).run({ ...row, jobs });
}

/** Takes back what was proved since then about a policy that has turned out to misbehave. */
export function withdrawProofs(db: Database, policy: PolicyId, since: string): void {
  db.prepare(
    `DELETE FROM proofs WHERE policy = @policy AND policy_hash = @policy_hash AND params = @params
       AND NOT pinned AND created_at >= @since`,
  ).run({ ...targetOf(policy, 0), since });
}

/** For each policy, parameters and machines, the proof for the most jobs comes first. */
export function proofRows(db: Database): ProofRow[] {
  return db
    .prepare('SELECT * FROM proofs ORDER BY policy, policy_hash, params, machines, jobs DESC')
    .all() as ProofRow[];
}

/** The proof for the most jobs of each policy, choice of parameters and number of machines, and every one that is not used. */
export function longestProofs(db: Database): Proof[] {
  const seen = new Set<string>();
  return select(db, 'ORDER BY policy, policy_hash, params, machines, jobs DESC').filter(
    ({ policy, machines, contradictedBy, unconfirmed }) =>
      contradictedBy || unconfirmed || seen.size < seen.add(JSON.stringify(targetOf(policy, machines))).size,
  );
}

/** The longest that is neither contradicted nor unconfirmed. */
export function longestProof(db: Database, policy: PolicyId, machines: number): Proof | undefined {
  const proofs = select(db, `WHERE ${SAME_TARGET} ORDER BY jobs DESC`, targetOf(policy, machines));
  return proofs.find(({ contradictedBy, unconfirmed }) => !contradictedBy && !unconfirmed);
}

/** For any parameters and machines. */
export function contradictedProofs(db: Database, { name, hash = '' }: Omit<PolicyId, 'params'>): Proof[] {
  const proofs = select(db, 'WHERE policy = @name AND policy_hash = @hash', { name, hash });
  return proofs.filter(({ contradictedBy }) => contradictedBy);
}

/** The proofs whose id starts with this. */
export function proofsById(db: Database, id: string): Proof[] {
  return id ? select(db, 'WHERE substr(id, 1, length(@id)) = @id LIMIT 2', { id }) : [];
}

/** The most jobs for which a stored proof has a supremum that `holds`. */
export function jobsProved(
  db: Database,
  policy: PolicyId,
  machines: number,
  holds: (supremum: Exact) => boolean,
): number {
  return longestProof(db, policy, machines)?.suprema.filter(({ limit }) => holds(readBack(limit.exact))).length ?? 0;
}
