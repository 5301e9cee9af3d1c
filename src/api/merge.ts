import { InputError } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import type { Bound } from '../engines/game-rules/bound.js';
import { type BoundRow, boundRows, parseBoundRow, runBoundIds, saveBound, saveRunBounds } from '../store/bounds.js';
import { hasCheckpoint } from '../store/checkpoints.js';
import { type Database, requireDatabase, withDatabase } from '../store/database.js';
import { warnOfFalseProofs } from '../store/false-proofs.js';
import { parseStored, pruneAround, type StoredRow, saveFinding, storedRows } from '../store/findings.js';
import { type ProofRow, proofInRow, proofRows, saveProof } from '../store/proofs.js';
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
} from '../store/runs.js';
import { writing } from '../store/waiting.js';
import { type Verification, Verifier, type VerifyOptions } from './verify.js';

export interface MergeOptions extends Omit<VerifyOptions, 'db'> {
  /** The database to merge into. The default is `results/hunts.db`. */
  db?: string;
}

export interface MergeResult {
  /** How many findings, proofs, bounds and runs are in the target now that were not before. */
  findings: number;
  proofs: number;
  bounds: number;
  runs: number;
  /** Those that failed verification, and were left out. */
  rejected: Verification[];
}

interface Contents {
  rows: StoredRow[];
  proofs: ProofRow[];
  bounds: BoundRow[];
  runs: { run: RunRow; cells: CellRow[]; boundIds?: string[]; improvements: Improvement[] }[];
}

/** One transaction, so that a database that is still being written is seen at one moment. */
function contentsOf(db: Database): Contents {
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
function importRuns(db: Database, { runs }: Contents, verified: ReadonlySet<string>, bounds: readonly Bound[]): void {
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

/** Copies the findings, proofs and bounds that pass verification, and their runs. Doing it twice changes nothing. */
export async function merge(sources: readonly string[], options: MergeOptions = {}): Promise<MergeResult> {
  if (sources.length === 0) throw new InputError('give at least one database to merge');
  for (const source of sources) await withDatabase(requireDatabase(source), 'read', () => undefined);
  const verifier = await Verifier.for(options);
  return withDatabase(
    options.db,
    'write',
    async (db) => {
      const before = { findings: new Set(storedRows(db).map((row) => row.id)), runs: listRuns(db).length };
      const known = new Set(proofRows(db).map((row) => row.id));
      const boundsBefore = boundRows(db).length;
      const rejected: Verification[] = [];
      const imported: Finding[] = [];
      for (const source of sources) {
        const contents = await withDatabase(source, 'read', contentsOf);
        if (contents.rows.length + contents.bounds.length === 0)
          options.onNotice?.(`${source} holds no findings; if it was copied while in use, its -wal file has them`);
        const checks = await verifier.checkRows(contents.rows, contents.proofs, source);
        const proved = contents.proofs.filter((_, index) => checks[contents.rows.length + index].ok);
        const sound = contents.rows.filter((_, index) => checks[index].ok);
        const boundChecks = await verifier.checkBoundRows(contents.bounds, source);
        const bounds = contents.bounds.filter((_, index) => boundChecks[index].ok).map(parseBoundRow);
        rejected.push(...[...checks, ...boundChecks].filter((check) => !check.ok));
        await writing(db, options, () => {
          for (const row of sound) {
            imported.push(parseStored(row));
            saveFinding(db, imported[imported.length - 1], row.pinned === 1);
          }
          for (const row of proved) saveProof(db, proofInRow(row), row.pinned === 1);
          for (const bound of bounds) saveBound(db, bound);
          importRuns(db, contents, new Set(sound.map((row) => row.id)), bounds);
        });
      }
      await writing(db, options, () => {
        for (const finding of imported) pruneAround(db, finding);
      });
      const policies = new Map(imported.map(({ policy }) => [policy.hash ?? policy.name, policy]));
      for (const policy of policies.values()) warnOfFalseProofs(db, policy, options);
      const findings = storedRows(db).filter((row) => !before.findings.has(row.id)).length;
      const proofs = proofRows(db).filter((row) => !known.has(row.id)).length;
      return {
        findings,
        proofs,
        bounds: boundRows(db).length - boundsBefore,
        runs: listRuns(db).length - before.runs,
        rejected,
      };
    },
    options,
  );
}
