import { InputError, quoted } from '../core/errors.js';
import { mostJobs } from '../engines/game-rules/adversary.js';
import { type Bound, type BoundPair, strongestFirst } from '../engines/game-rules/bound.js';
import type { Database } from './database.js';

export interface BoundRow {
  id: string;
  certificate: string;
  [column: string]: unknown;
}

/** The columns that repeat what a certificate says. */
function columnsOf({ id, adversary, ratio }: Bound): Record<string, string | number> {
  return { id, machines: adversary.machines, jobs: mostJobs(adversary), ratio: ratio.exact, strength: ratio.value };
}

export function parseBoundRow({ id, certificate }: BoundRow): Bound {
  try {
    return JSON.parse(certificate);
  } catch {
    throw new InputError(`the stored certificate of bound ${quoted(id)} is damaged`);
  }
}

/** Stores a certified bound. One that is stored already keeps its origin. */
export function saveBound(db: Database, bound: Bound): void {
  const row = { ...columnsOf(bound), origin: bound.origin, now: new Date().toISOString(), json: JSON.stringify(bound) };
  db.prepare(
    `INSERT INTO bounds VALUES (@id, @machines, @jobs, @ratio, @strength, @origin, @now, @json)
     ON CONFLICT (id) DO UPDATE SET machines = @machines, jobs = @jobs, ratio = @ratio, strength = @strength,
       certificate = json_set(@json, '$.origin', origin)`,
  ).run(row);
}

/** Every row whose id starts like this, as it is stored. */
export function boundRows(db: Database, id = ''): BoundRow[] {
  return db
    .prepare('SELECT * FROM bounds WHERE substr(id, 1, length(@id)) = @id ORDER BY id')
    .all({ id }) as BoundRow[];
}

/** By machines, and then the strongest first. */
export function listBounds(db: Database, machines: number | null = null): Bound[] {
  const rows = db.prepare('SELECT * FROM bounds WHERE ifnull(?, machines) = machines').all(machines) as BoundRow[];
  return rows.map(parseBoundRow).sort((a, b) => a.adversary.machines - b.adversary.machines || strongestFirst(a, b));
}

/** Why the database would show this certificate under a false heading. */
export function flawInBoundRow(row: BoundRow, bound: Bound): string | undefined {
  const wrong = Object.entries(columnsOf(bound)).find(([column, value]) => row[column] !== value);
  return wrong && `its column ${wrong[0]} differs from its certificate`;
}

export function saveRunBounds(db: Database, run: number, { best, whole }: BoundPair): void {
  saveBound(db, best);
  saveBound(db, whole);
  db.prepare('INSERT OR REPLACE INTO run_bounds VALUES (?, ?, ?)').run(run, best.id, whole.id);
}

/** The ids of a run's best bound and of its version in whole numbers. */
export function runBoundIds(db: Database, run: number): string[] | undefined {
  return db.prepare('SELECT best, whole FROM run_bounds WHERE run = ?').raw().get(run) as string[] | undefined;
}

export function runBounds(db: Database, run: number): BoundPair | undefined {
  const [best, whole] = runBoundIds(db, run)?.flatMap((id) => boundRows(db, id).map(parseBoundRow)) ?? [];
  return best && whole ? { best, whole } : undefined;
}
