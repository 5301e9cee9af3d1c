// Taking the contents of one database into another, for `merge`.

import type { Bound } from '../engines/game-rules/bound.js';
import { type BoundRow, boundRows, runBoundIds, saveRunBounds } from './bounds.js';
import { hasCheckpoint } from './checkpoints.js';
import type { Database } from './database.js';
import { type StoredRow, storedRows } from './findings.js';
import { type ProofRow, proofRows } from './proofs.js';
import {
  type CellRow,
  cellsOf,
  type Improvement,
  improvementsOf,
  listRuns,
  type RunRow,
  replaceImprovements,
  saveCell,
  saveRun,
} from './runs.js';

interface Contents {
  rows: StoredRow[];
  proofs: ProofRow[];
  bounds: BoundRow[];
  runs: { run: RunRow; cells: CellRow[]; boundIds?: string[]; improvements: Improvement[] }[];
}

/** One transaction, so that a database that is still being written is seen at one moment. */
export function contentsOf(db: Database): Contents {
  return db.transaction(() => ({
    rows: storedRows(db),
    proofs: proofRows(db),
    bounds: boundRows(db),
    runs: listRuns(db)
      .reverse()
      .map((run) => ({
        run,
        cells: cellsOf(db, run.id),
        boundIds: runBoundIds(db, run.id),
        improvements: improvementsOf(db, run.id),
      })),
  }))();
}

/** A run arrives as a record only: its checkpoint and its policy's path stay where it ran. */
export function importRuns(
  db: Database,
  { runs }: Contents,
  verified: ReadonlySet<string>,
  bounds: readonly Bound[],
): void {
  const known = new Map(listRuns(db).map((run) => [run.uuid, run]));
  for (const { run, cells, boundIds = [], improvements } of runs) {
    const present = known.get(run.uuid);
    if (present && (present.updatedAt > run.updatedAt || hasCheckpoint(db, present.id))) continue;
    const sound = cells.filter((cell) => verified.has(cell.finding ?? ''));
    const [best, whole] = boundIds.map((id) => bounds.find((bound) => bound.id === id));
    if (sound.length === 0 && !(best && whole)) continue;
    const status = run.status === 'running' || run.status === 'dead' ? 'interrupted' : run.status;
    const id = saveRun(db, { ...run, status, policyPath: null, pathSeal: null });
    const kept = new Set(sound.map(({ cell }) => cell));
    for (const cell of sound) saveCell(db, id, cell);
    if (best && whole) saveRunBounds(db, id, { best, whole });
    replaceImprovements(
      db,
      id,
      improvements.filter(({ cell }) => best || kept.has(cell)),
    );
  }
}
