import { InputError } from '../core/errors.js';
import type { Finding } from '../core/findings/finding.js';
import { boundRows, parseBoundRow, saveBound } from '../store/bounds.js';
import { requireDatabase, withDatabase } from '../store/database.js';
import { warnOfFalseProofs } from '../store/false-proofs.js';
import { parseStored, pruneAround, saveFinding, storedRows } from '../store/findings.js';
import { proofInRow, proofRows, saveProof } from '../store/proofs.js';
import { listRuns } from '../store/runs.js';
import { contentsOf, importRuns } from '../store/transfer.js';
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
        if (contents.rows.length + contents.bounds.length === 0) options.onNotice?.(`${source} holds no findings`);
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
