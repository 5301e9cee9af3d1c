import { InputError, quoted } from '../core/errors.js';
import { type Finding, paramsKey, strengthOf, worstFirst } from '../core/findings/finding.js';
import type { Exact } from '../core/numbers/exact.js';
import { readBack } from '../core/numbers/parse.js';
import type { PolicyId } from '../core/policies/target.js';
import type { Database } from './database.js';

const KEPT_PER_TARGET = 25;
const SAME_TARGET = 'policy = @policy AND policy_hash = @policy_hash AND params = @params AND machines = @machines';
/** A range, which the index on ids can serve. */
const ID_STARTS_WITH = 'id BETWEEN @id AND @id || char(0x10ffff)';

type Statement = ReturnType<Database['prepare']>;
const statements = new WeakMap<Database, Map<string, Statement>>();

/** Preparing a statement costs more than running it, and a sweep stores thousands of findings. */
function prepared(db: Database, sql: string): Statement {
  const known = statements.get(db) ?? new Map<string, Statement>();
  const statement = known.get(sql) ?? db.prepare(sql);
  statements.set(db, known.set(sql, statement));
  return statement;
}

export interface FindingFilter {
  policy?: string;
  hash?: string;
  params?: Record<string, string>;
  machines?: number;
  maxJobs?: number;
  limit?: number;
}

/** The columns that repeat what a certificate says. */
function columnsOf(finding: Finding): Record<string, string | number | null> {
  const { policy, instance } = finding;
  return {
    id: finding.id,
    policy: policy.name,
    policy_hash: policy.hash ?? '',
    params: paramsKey(policy.params),
    machines: instance.machines,
    jobs: instance.jobs.length,
    restarts: finding.restarts,
    ratio: finding.ratio.exact,
    ratio_limit: finding.limit?.exact ?? null,
    strength: strengthOf(finding).toNumber(),
    opt_proven: Number(finding.optProven),
  };
}

export function parseStored({ id, certificate }: { id: string; certificate: string }): Finding {
  try {
    return JSON.parse(certificate);
  } catch {
    throw new InputError(`the stored certificate of finding ${quoted(id)} is damaged`);
  }
}

function select(db: Database, rest: string, values: object): Finding[] {
  const rows = prepared(db, `SELECT id, certificate FROM findings ${rest}`).all(values);
  return (rows as { id: string; certificate: string }[]).map(parseStored);
}

/** Stores a certified finding. Of two certificates for one instance, the one that proves more stays. */
export function saveFinding(db: Database, offered: Finding, pinned: boolean): boolean {
  const save = db.transaction((): boolean => {
    const [known] = select(db, 'WHERE id = @id', { id: offered.id });
    const order = known ? worstFirst(offered, known) || Number(known.optProven) - Number(offered.optProven) : -1;
    const finding = order < 0 ? { ...offered, origin: (known ?? offered).origin } : known;
    prepared(
      db,
      `INSERT INTO findings VALUES (@id, @policy, @policy_hash, @params, @machines, @jobs, @restarts, @ratio,
         @ratio_limit, @strength, @opt_proven, @origin, @pinned, @now, @certificate)
       ON CONFLICT (id) DO UPDATE SET ratio = @ratio, ratio_limit = @ratio_limit, strength = @strength,
         opt_proven = @opt_proven, pinned = max(pinned, @pinned), certificate = @certificate`,
    ).run({
      ...columnsOf(finding),
      origin: finding.origin,
      pinned: Number(pinned),
      now: new Date().toISOString(),
      certificate: JSON.stringify(finding),
    });
    return !known;
  });
  return save.immediate();
}

/**
 * Keeps the best finding of each shape for this finding's target, up to a bound, all that are still wanted, and any
 * that contradicts a proof.
 */
export function pruneAround(db: Database, finding: Finding): void {
  prepared(
    db,
    `WITH shapes AS (
       SELECT id, strength, jobs, row_number() OVER (
         PARTITION BY jobs, restarts ORDER BY strength DESC, ratio_limit IS NULL,
           pinned OR EXISTS (SELECT 1 FROM cells WHERE finding = findings.id) DESC, id) AS place
       FROM findings WHERE ${SAME_TARGET})
     DELETE FROM findings WHERE ${SAME_TARGET} AND NOT pinned
       AND id NOT IN (SELECT id FROM shapes WHERE place = 1 ORDER BY strength DESC, jobs LIMIT ${KEPT_PER_TARGET})
       AND NOT EXISTS (SELECT 1 FROM cells WHERE finding = findings.id)
       AND NOT EXISTS (SELECT 1 FROM proofs WHERE ${SAME_TARGET} AND json_valid(certificate)
         AND certificate ->> printf('$.suprema[%d].limit.value', findings.jobs - 1) < findings.strength)`,
  ).run(columnsOf(finding));
}

export function hasFinding(db: Database, id: string): boolean {
  return db.prepare(`SELECT 1 FROM findings WHERE ${ID_STARTS_WITH}`).get({ id }) !== undefined;
}

/** Accepts any unambiguous start of an id. */
export function findingById(db: Database, id: string): Finding {
  const matches = id ? select(db, `WHERE ${ID_STARTS_WITH} LIMIT 2`, { id }) : [];
  if (matches.length === 1) return matches[0];
  const cause = matches.length ? 'several findings have an id that starts with' : 'no finding has the id';
  throw new InputError(`${cause} ${quoted(id)}; "adversary list" shows the ids`);
}

export function listFindings(db: Database, filter: FindingFilter = {}): Finding[] {
  const { policy = null, hash = null, machines = null, maxJobs = null, params = {}, limit = -1 } = filter;
  return select(
    db,
    `WHERE (@policy IS NULL OR policy = @policy) AND (@hash IS NULL OR policy_hash = @hash)
       AND (@machines IS NULL OR machines = @machines) AND (@maxJobs IS NULL OR jobs <= @maxJobs)
       AND NOT EXISTS (SELECT key, value FROM json_each(@params) EXCEPT SELECT key, value FROM json_each(findings.params))
     ORDER BY strength DESC, ratio_limit IS NULL, jobs, id LIMIT @limit`,
    { policy, hash, machines, maxJobs, limit, params: JSON.stringify(params) },
  ).sort(worstFirst);
}

/** The worst findings for exactly this policy, these parameters and these machines, looked up by the index. */
export function findingsAt(
  db: Database,
  { name, hash = '', params }: PolicyId,
  { machines, maxJobs }: { machines: number; maxJobs?: number },
  limit: number,
): Finding[] {
  return select(
    db,
    `WHERE ${SAME_TARGET} AND (@maxJobs IS NULL OR jobs <= @maxJobs)
     ORDER BY strength DESC, ratio_limit IS NULL, jobs, id LIMIT @limit`,
    { policy: name, policy_hash: hash, params: paramsKey(params), machines, maxJobs: maxJobs ?? null, limit },
  ).sort(worstFirst);
}

/** The names under which a policy has findings. A user's file is the same policy under any name. */
export function storedNamesOf(db: Database, { name, hash }: Omit<PolicyId, 'params'>): string[] {
  if (!hash) return [name];
  return db.prepare('SELECT DISTINCT policy FROM findings WHERE policy_hash = ?').pluck().all(hash) as string[];
}

/** A policy's best few findings for each choice of parameters and number of machines. */
export function recordFindings(db: Database, policy: string, places: number, storedBy: string): Finding[] {
  return select(
    db,
    `WHERE id IN (SELECT id FROM (
       SELECT id, row_number() OVER (PARTITION BY policy, policy_hash, params, machines
         ORDER BY strength DESC, ratio_limit IS NULL, jobs, id) AS place
       FROM findings WHERE policy = @policy AND created_at <= @storedBy)
       WHERE place <= @places)
     ORDER BY policy, policy_hash, params, machines, strength DESC, id`,
    { policy, places, storedBy },
  );
}

/** The columns of a worst finding for a policy, a choice of parameters and a number of machines. */
export interface Leader {
  id: string;
  policy: PolicyId;
  machines: number;
  strength: Exact;
  value: number;
}

/** By ascending machines, with all whose ratios round to the highest. It unpacks no certificate, and so is quick. */
export function leadersIn(db: Database): Leader[] {
  const rows = db
    .prepare(
      `SELECT id, policy AS name, policy_hash AS hash, params, machines, ratio, ratio_limit AS ratioLimit, strength AS value
       FROM (SELECT id, policy, policy_hash, params, machines, jobs, ratio, ratio_limit, strength, rank() OVER (
         PARTITION BY iif(policy_hash = '', policy, ''), policy_hash, params, machines ORDER BY strength DESC) AS place
         FROM findings)
       WHERE place = 1 ORDER BY machines, ratio_limit IS NULL, jobs, id`,
    )
    .all() as (Omit<Leader, 'policy'> &
    Record<'name' | 'hash' | 'params' | 'ratio', string> & { ratioLimit?: string })[];
  return rows.map(({ name, hash, params, ratio, ratioLimit, ...row }) => ({
    ...row,
    policy: { name, hash: hash || undefined, params: JSON.parse(params) },
    strength: readBack(ratio).max(readBack(ratioLimit ?? ratio)),
  }));
}

export interface StoredRow {
  id: string;
  pinned: number;
  certificate: string;
  /** A run that gives this finding as its result for another policy, other parameters or other machines. */
  misfiledBy: number | null;
  [column: string]: unknown;
}

/** Every row as it is stored, to be checked before it is believed. */
export function storedRows(db: Database): StoredRow[] {
  const sameParams = (a: string, b: string): string =>
    `NOT EXISTS (SELECT key, value FROM json_each(${a}.params) EXCEPT SELECT key, value FROM json_each(${b}.params))`;
  const isFiledRight = `iif(json_valid(cells.params) AND json_valid(findings.params) AND json_valid(config),
    cells.machines = findings.machines AND ${sameParams('cells', 'findings')} AND ${sameParams('findings', 'cells')}
      AND ifnull(config ->> '$.policy.hash', '') = findings.policy_hash
      AND (findings.policy_hash != '' OR config ->> '$.policy.name' IS findings.policy), 0)`;
  return db
    .prepare(
      `SELECT *, (SELECT run FROM cells JOIN runs ON runs.id = run WHERE finding = findings.id AND NOT ${isFiledRight})
         AS misfiledBy FROM findings ORDER BY id`,
    )
    .all() as StoredRow[];
}

/** Why the database would show this certificate under a false heading. */
export function flawInRow(row: StoredRow, finding: Finding): string | undefined {
  const wrong = Object.entries(columnsOf(finding)).find(([column, value]) => row[column] !== value);
  if (wrong) return `its column ${wrong[0]} differs from its certificate`;
  return row.misfiledBy === null
    ? undefined
    : `run ${row.misfiledBy} files it under another policy, parameters or machines`;
}

export function pinBestOf(db: Database, run: number): void {
  db.prepare('UPDATE findings SET pinned = 1 WHERE id IN (SELECT finding FROM cells WHERE run = ?)').run(run);
}
