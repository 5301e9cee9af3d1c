import { InputError, quoted } from '../errors.js';
import { paramsKey } from '../findings/finding.js';
import type { PolicyId } from '../policies/target.js';
import type { Proof } from '../prove/proof.js';
import type { Database } from './database.js';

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
export function proofInRow(row: ProofRow): Proof {
  let proof: Proof;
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

/** A proof replaces those for fewer jobs, unless they are pinned. */
export function saveProof(db: Database, proof: Proof, pinned: boolean): void {
  const row = {
    ...columnsOf(proof),
    pinned: Number(pinned),
    now: new Date().toISOString(),
    certificate: JSON.stringify(proof),
  };
  db.prepare(
    `INSERT INTO proofs VALUES (@id, @policy, @policy_hash, @params, @machines, @jobs, @supremum, @pinned, @now, @certificate)
     ON CONFLICT (id) DO UPDATE SET pinned = max(pinned, @pinned), supremum = @supremum, certificate = @certificate`,
  ).run(row);
  db.prepare(
    `DELETE FROM proofs WHERE ${SAME_TARGET} AND NOT pinned AND jobs < (SELECT max(jobs) FROM proofs WHERE ${SAME_TARGET})`,
  ).run(row);
}

/** For each policy, parameters and machines, the proof for the most jobs comes first. */
export function proofRows(db: Database): ProofRow[] {
  return db
    .prepare('SELECT * FROM proofs ORDER BY policy, policy_hash, params, machines, jobs DESC')
    .all() as ProofRow[];
}

/** The proof for the most jobs of each policy, choice of parameters and number of machines. */
export function longestProofs(db: Database): Proof[] {
  const rows = db.prepare('SELECT *, max(jobs) FROM proofs GROUP BY policy, policy_hash, params, machines').all();
  return (rows as ProofRow[]).map(proofInRow);
}

export function longestProof(db: Database, policy: PolicyId, machines: number): Proof | undefined {
  const row = db
    .prepare(`SELECT * FROM proofs WHERE ${SAME_TARGET} ORDER BY jobs DESC`)
    .get(targetOf(policy, machines));
  return row ? proofInRow(row as ProofRow) : undefined;
}

/** The proofs whose id starts with this. */
export function proofsById(db: Database, id: string): Proof[] {
  const rows = id ? db.prepare('SELECT * FROM proofs WHERE substr(id, 1, length(@id)) = @id LIMIT 2').all({ id }) : [];
  return (rows as ProofRow[]).map(proofInRow);
}
