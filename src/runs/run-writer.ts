import { randomUUID } from 'node:crypto';
import { InputError, RunError } from '../errors.js';
import { type Finding, strengthOf, worstFirst } from '../findings/finding.js';
import type { EpochScheduler } from '../hunt/scheduler.js';
import type { Cell } from '../hunt/state.js';
import { claimRun, holderOf, saveCheckpoint } from '../store/checkpoints.js';
import type { Database } from '../store/database.js';
import { findingById, pinBestOf, pruneAround, saveFinding } from '../store/findings.js';
import { lockRun } from '../store/run-lock.js';
import { addImprovement, type RunRow, type RunStatus, runById, saveCell, saveRun } from '../store/runs.js';
import { type Waiting, writing } from '../store/waiting.js';

/** One process's exclusive hold on a run, and all that it writes. Each write is one transaction with a checkpoint. */
export class RunWriter {
  readonly run: RunRow;
  readonly release: () => void;
  private readonly holder = randomUUID();
  private readonly opened = performance.now();
  private savedAt = 0;

  constructor(
    readonly db: Database,
    id: number,
    private readonly waiting: Waiting,
  ) {
    const release = lockRun(db, id);
    if (!release) throw new InputError(`run ${id} is live in another process, so it cannot be resumed`);
    this.release = release;
    // Read under the lock: its last holder may have saved until a moment ago.
    this.run = runById(db, id);
  }

  /** The run's time so far, by a clock that stands still while the machine sleeps. */
  get seconds(): number {
    return this.run.seconds + (performance.now() - this.opened) / 1000;
  }

  get secondsUnsaved(): number {
    return this.seconds - this.savedAt;
  }

  async claim(scheduler: EpochScheduler): Promise<void> {
    await writing(this.db, this.waiting, () => claimRun(this.db, this.run.id, this.holder));
    await this.save(scheduler, 'running');
  }

  bestOf(cell: Cell): Finding | undefined {
    return cell.finding === undefined ? undefined : findingById(this.db, cell.finding);
  }

  /** Stores findings together with the state that led to them. A final state pins each cell's best. */
  async save(
    scheduler: EpochScheduler,
    status: RunStatus,
    found: readonly { cell: Cell; finding: Finding }[] = [],
  ): Promise<void> {
    const { db, run } = this;
    const { seconds } = this;
    const { candidates } = scheduler.tally;
    await writing(db, this.waiting, () => {
      if (holderOf(db, run.id) !== this.holder) throw new RunError(`another process has taken over run ${run.id}`);
      for (const { cell, finding } of found) {
        const best = this.bestOf(cell);
        saveFinding(db, finding, false);
        if (best && worstFirst(finding, best) >= 0) continue;
        cell.finding = finding.id;
        scheduler.changedCells.add(cell);
        addImprovement(db, run.id, { cell: cell.index, seconds, candidates, ratio: strengthOf(finding).toNumber() });
      }
      for (const cell of scheduler.changedCells)
        saveCell(db, run.id, { ...cell, cell: cell.index, finding: cell.finding ?? null });
      saveCheckpoint(db, run.id, scheduler.takeCheckpoint());
      saveRun(db, { ...run, plan: scheduler.plan, status, candidates, seconds, updatedAt: new Date().toISOString() });
      if (status !== 'running') pinBestOf(db, run.id);
      for (const { finding } of found) pruneAround(db, finding);
    });
    this.savedAt = seconds;
  }
}
