import { randomUUID } from 'node:crypto';
import { InputError, RunError } from '../../core/errors.js';
import type { PolicyId } from '../../core/policies/target.js';
import { claimRun, holderOf, saveCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { pinBestOf } from '../../store/findings.js';
import { withdrawProofs } from '../../store/proofs.js';
import { lockRun } from '../../store/run-lock.js';
import { type RunPlan, type RunRow, type RunStatus, runById, saveRun } from '../../store/runs.js';
import { type Waiting, writing } from '../../store/waiting.js';
import type { Work } from './work.js';

/** One process's exclusive hold on a run. Each write is one transaction with a checkpoint. */
export class RunWriter {
  readonly row: RunRow;
  readonly release: () => void;
  private readonly holder = randomUUID();
  private isClaimed = false;

  constructor(
    private readonly db: Database,
    id: number,
    private readonly waiting: Waiting,
  ) {
    const release = lockRun(db, id);
    if (!release) throw new InputError(`run ${id} is live in another process, so it cannot be resumed`);
    this.release = release;
    // Read under the lock: its last holder may have saved until a moment ago.
    this.row = runById(db, id);
  }

  /** Stores results together with the state that led to them. A final state pins the run's best findings. */
  save(work: Work, plan: RunPlan, status: RunStatus, seconds: number, misbehaving?: PolicyId): Promise<void> {
    const { db, row, holder } = this;
    return writing(db, this.waiting, () => {
      if (!this.isClaimed) claimRun(db, row.id, holder);
      this.isClaimed = true;
      if (holderOf(db, row.id) !== holder) throw new RunError(`another process has taken over run ${row.id}`);
      saveCheckpoint(db, row.id, work.save());
      const { candidates } = work.progress;
      saveRun(db, { ...row, plan, status, candidates, seconds, updatedAt: new Date().toISOString() });
      if (misbehaving) withdrawProofs(db, misbehaving, row.startedAt);
      if (status !== 'running') pinBestOf(db, row.id);
    });
  }
}
