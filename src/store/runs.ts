import { randomUUID } from 'node:crypto';
import { InputError } from '../core/errors.js';
import { VERSION } from '../core/version.js';
import { isClaimLive } from './claims.js';
import type { Database } from './database.js';

/** `dead` is a run whose process ended without saying so. Any run that is not `running` can be resumed. */
export type RunStatus = 'running' | 'dead' | 'interrupted' | 'failed' | 'finished';

/** Everything that decides what a run does, stored as its `config`. Each kind of run adds fields of its own. */
export interface RunPlan {
  kind: string;
  policy: { name: string; hash?: string };
  params: Record<string, string>;
  machines: number[];
  /** If set, the run is about every count up to the one in `machines`. */
  anyMachines?: true;
  /** A limit on the jobs of an instance. Without it, a search widens by itself. */
  maxJobs?: number;
  seed: string;
  /** How many tasks may be under way at once. */
  islands: number;
  /** The budget. The run stops at whichever limit comes first. */
  seconds?: number;
  candidates?: number;
}

export interface RunRow<Plan extends RunPlan = RunPlan> {
  id: number;
  uuid: string;
  status: RunStatus;
  plan: Plan;
  policyPath: string | null;
  pathSeal: string | null;
  version: string;
  candidates: number;
  seconds: number;
  startedAt: string;
  updatedAt: string;
}

export interface CellRow {
  cell: number;
  params: Record<string, string>;
  machines: number;
  maxJobs: number;
  zoom: number;
  candidates: number;
  seconds: number;
  finding: string | null;
}

export interface Improvement {
  cell: number;
  seconds: number;
  candidates: number;
  ratio: number;
}

export function newRun(plan: RunPlan, policyPath: string | null, pathSeal: string | null): Omit<RunRow, 'id'> {
  const now = new Date().toISOString();
  const progress = { candidates: 0, seconds: 0, startedAt: now, updatedAt: now };
  return { uuid: randomUUID(), status: 'running', plan, policyPath, pathSeal, version: VERSION, ...progress };
}

/** Adds a run, or updates the one with its uuid. Returns its id in this database. */
export function saveRun(db: Database, run: Omit<RunRow, 'id'>): number {
  const { plan } = run;
  return db
    .prepare(
      `INSERT INTO runs VALUES (NULL, @uuid, @kind, @status, @policy, @hash, @policyPath, @pathSeal, @seed, @version,
         @config, NULL, @candidates, @seconds, @startedAt, @updatedAt)
       ON CONFLICT (uuid) DO UPDATE SET status = @status, config = @config, candidates = @candidates,
         seconds = @seconds, updated_at = @updatedAt
       RETURNING id`,
    )
    .pluck()
    .get({
      ...run,
      kind: plan.kind,
      policy: plan.policy.name,
      hash: plan.policy.hash ?? '',
      seed: plan.seed,
      config: JSON.stringify(plan),
    }) as number;
}

/** Newest first. */
export function listRuns(db: Database): RunRow[] {
  const rows = db
    .prepare(
      `SELECT id, uuid, status, config, policy_path AS policyPath, path_seal AS pathSeal, version, candidates, seconds,
         started_at AS startedAt, updated_at AS updatedAt, holder FROM runs ORDER BY id DESC`,
    )
    .all() as (Omit<RunRow, 'plan'> & { config: string; holder: string | null })[];
  return rows.map(({ config, holder, ...row }) => ({
    ...row,
    plan: JSON.parse(config),
    status: row.status === 'running' && !isClaimLive(db, holder) ? 'dead' : row.status,
  }));
}

export function runById(db: Database, id: number): RunRow {
  const run = listRuns(db).find((row) => row.id === id);
  if (run) return run;
  throw new InputError(`there is no run ${id}; "adversary runs" lists them`);
}

export function saveCell(db: Database, run: number, cell: CellRow): void {
  db.prepare(
    'INSERT OR REPLACE INTO cells VALUES (@run, @cell, @params, @machines, @maxJobs, @zoom, @candidates, @seconds, @finding)',
  ).run({ ...cell, run, params: JSON.stringify(cell.params) });
}

export function clearCells(db: Database, run: number): void {
  db.prepare('DELETE FROM cells WHERE run = ?').run(run);
}

export function cellsOf(db: Database, run: number): CellRow[] {
  const rows = db
    .prepare(
      `SELECT cell, params, machines, max_jobs AS maxJobs, zoom, candidates, seconds, finding
       FROM cells WHERE run = ? ORDER BY cell`,
    )
    .all(run) as (Omit<CellRow, 'params'> & { params: string })[];
  return rows.map((row) => ({ ...row, params: JSON.parse(row.params) }));
}

export function addImprovement(db: Database, run: number, improvement: Improvement): void {
  db.prepare('INSERT INTO improvements VALUES (@run, @cell, @seconds, @candidates, @ratio)').run({
    ...improvement,
    run,
  });
}

export function replaceImprovements(db: Database, run: number, improvements: readonly Improvement[]): void {
  db.prepare('DELETE FROM improvements WHERE run = ?').run(run);
  for (const improvement of improvements) addImprovement(db, run, improvement);
}

export function improvementsOf(db: Database, run: number): Improvement[] {
  return db
    .prepare('SELECT cell, seconds, candidates, ratio FROM improvements WHERE run = ? ORDER BY rowid')
    .all(run) as Improvement[];
}
