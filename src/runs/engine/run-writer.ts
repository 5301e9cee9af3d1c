import { InputError } from '../../core/errors.js';
import type { PolicyId } from '../../core/policies/target.js';
import { holderOf, saveCheckpoint, takeRun } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { pinBestOf } from '../../store/findings.js';
import { withdrawProofs } from '../../store/proofs.js';
import { type RunPlan, type RunRow, type RunStatus, runById, saveRun } from '../../store/runs.js';
import { type Waiting, writing } from '../../store/waiting.js';
import type { Work } from './work.js';

/** The state in which a checkpoint leaves a run. */
export interface Standing {
  status: RunStatus;
  seconds: number;
  misbehaving?: PolicyId;
}

/** One process's exclusive hold on a run, from its first write until the database closes. */
export class RunWriter {
  readonly row: RunRow;
  private readonly lastHolder: string | null;
  private isHolder = false;

  constructor(
    private readonly db: Database,
    id: number,
    private readonly waiting: Waiting,
  ) {
    [this.lastHolder, this.row] = db.transaction(() => [holderOf(db, id), runById(db, id)] as const)();
    // A new run is taken in the transaction that makes it, so it never looks dead.
    if (db.inTransaction) this.take();
    else if (this.row.status === 'running') throw liveElsewhere(id);
  }

  /** Stores results together with the state that led to them. A final state pins the run's best findings. */
  save(work: Work, plan: RunPlan, { status, seconds, misbehaving }: Standing, longestWait?: number): Promise<void> {
    const { db, row } = this;
    const write = (): void => {
      if (!this.isHolder) this.take();
      saveCheckpoint(db, row.id, work.save());
      const { candidates } = work.progress;
      saveRun(db, { ...row, plan, status, candidates, seconds, updatedAt: new Date().toISOString() });
      if (misbehaving) withdrawProofs(db, misbehaving, row.startedAt);
      if (status !== 'running') pinBestOf(db, row.id);
    };
    return writing(db, this.waiting, write, longestWait);
  }

  private take(): void {
    this.isHolder = takeRun(this.db, this.row.id, this.lastHolder);
    if (!this.isHolder) throw liveElsewhere(this.row.id);
  }
}

function liveElsewhere(id: number): InputError {
  return new InputError(`run ${id} is live in another process, so it cannot be resumed`);
}
