// The engine of every long run: budgets, checkpoints and signals.
//
// A kind of run hands out steps, each a task and what to do with its result. The engine keeps them under way on
// threads or through Redis, folds in their results, and saves about once a second and whenever there is news.
//
// Invariants: a task is a pure function of plain data, so one that is lost is simply done again. Results are folded
// strictly in the order of their steps, so a run under a counted budget depends on its seed alone, and no thread
// waits at a barrier. A checkpoint is one transaction with the results that led to it, by the one holder of the run.
//
// Read: ../executors/task.ts, work.ts and kind.ts (the contracts), this file, clock.ts and run-writer.ts. Then
// ../kinds.ts lists the kinds, and ../start.ts starts and resumes them.

import { InputError, PolicyError, RunError } from '../../core/errors.js';
import type { PolicyId } from '../../core/policies/target.js';
import { type ProgramSource, programFrom } from '../../core/policies/user-program.js';
import { loadCheckpoint } from '../../store/checkpoints.js';
import type { Database } from '../../store/database.js';
import { type RunPlan, type RunRow, type RunStatus, runById } from '../../store/runs.js';
import { LockedOut, type Waiting } from '../../store/waiting.js';
import type { Executor } from '../executors/task.js';
import { ThreadPool } from '../executors/threads.js';
import { Clock, STOPPED } from './clock.js';
import type { RunWriter } from './run-writer.js';
import type { Progress, Run, Step, Work } from './work.js';

const CHECKPOINT_SECONDS = 1;
const PROGRESS_MS = 200;
/** The least time between the saves of a timed run with many cells. Each cell brings news, and a disk may be slow. */
const NEWS_SECONDS = 0.2;
/** How long a search stands still for another program's lock on the database. */
const PATIENCE_MS = 900;

/** Where a run works, and who hears of it. None of this affects its result. */
export interface Setup extends Waiting {
  workers: number;
  redis?: string;
  onProgress?(progress: Progress): void;
}

/** One process's stretch of work on a run. */
export interface Sitting {
  /** The policy of the run, if it has one. */
  source?: ProgramSource;
  /** Locks the run. It is called only once there is somewhere to run it. */
  open(): Promise<RunWriter>;
  /** The plan to go on with, which may have more budget than the stored one. */
  planOf(row: RunRow): RunPlan;
  workOf(run: Run): Work;
  onStart?(row: RunRow): void;
}

/** Takes a run from its last checkpoint to its end or a signal. However it ends, the state is saved. */
export async function drive(db: Database, sitting: Sitting, setup: Setup): Promise<RunRow> {
  const { source } = sitting;
  const notify = (message: string): void => setup.onNotice?.(message);
  const hash = typeof source === 'object' ? source.hash : undefined;
  let pool: ThreadPool | undefined;
  const threads = (): ThreadPool => {
    pool ??= new ThreadPool(setup.workers, () => source, notify);
    return pool;
  };
  const executor: Executor =
    setup.redis === undefined
      ? threads()
      : await (await import('../executors/redis/executor.js')).RedisExecutor.connect(setup.redis, hash, notify);
  let timer: NodeJS.Timeout | undefined;
  try {
    const writer = await sitting.open();
    const { id, seconds } = writer.row;
    const plan = sitting.planOf(writer.row);
    const clock = new Clock(seconds, plan.seconds, setup.signal);
    const work = sitting.workOf({
      id,
      plan,
      db,
      clock,
      notify,
      checkpoint: loadCheckpoint(db, id),
      program: () => programFrom(source ?? plan.policy.name),
      runHere: (task) => threads().runFirst(task),
    });
    // A local task watches the deadline itself, so it is late only if a user's policy does not return.
    const loop = new Loop(work, plan, clock, executor, writer, executor === pool && hash !== undefined, notify);
    await loop.save('running');
    sitting.onStart?.({ ...writer.row, plan });
    timer = setInterval(() => setup.onProgress?.(loop.progress), PROGRESS_MS);
    await loop.run();
    return runById(db, id);
  } finally {
    clearInterval(timer);
    await Promise.all([executor.close(), executor === pool ? undefined : pool?.close()]);
  }
}

/** Keeps steps under way, and folds in their results strictly in order. */
class Loop {
  private readonly candidatesBefore: number;
  private savedAt = 0;
  private hasUnsavedNews = false;
  private isLockedOut = false;
  /** A result is reported only once it is in the database. */
  private saved: Partial<Progress> = {};

  constructor(
    private readonly work: Work,
    private readonly plan: RunPlan,
    private readonly clock: Clock,
    private readonly executor: Executor,
    private readonly writer: RunWriter,
    private readonly isStuckIfLate: boolean,
    private readonly notify: (message: string) => void,
  ) {
    this.candidatesBefore = work.progress.candidates;
  }

  get progress(): Progress {
    const { progress } = this.work;
    const { seconds, secondsBefore, budget } = this.clock;
    const rate = (progress.candidates - this.candidatesBefore) / (seconds - secondsBefore);
    const left = Math.min(
      budget - seconds,
      ((this.plan.candidates ?? Number.POSITIVE_INFINITY) - progress.candidates) / rate,
    );
    return {
      run: this.writer.row.id,
      kind: this.plan.kind,
      seconds,
      secondsLeft: Number.isFinite(left) ? Math.max(0, left) : undefined,
      ...progress,
      ...this.saved,
    };
  }

  async save(status: RunStatus, longestWait?: number, misbehaving?: PolicyId): Promise<void> {
    this.savedAt = this.clock.seconds;
    await this.writer.save(this.work, this.plan, { status, seconds: this.savedAt, misbehaving }, longestWait);
    const { ratio, exactRatio, provedUpTo } = this.work.progress;
    this.hasUnsavedNews = false;
    this.saved = { ratio, exactRatio, provedUpTo };
  }

  async run(): Promise<void> {
    const { work, clock } = this;
    try {
      await this.takeSteps();
      this.executor.abandon();
      if (clock.isInterrupted) await this.save('interrupted');
      else if (this.hasUnsavedNews) await this.save('running', Number.POSITIVE_INFINITY);
      await work.finish();
      await this.save(clock.isInterrupted ? 'interrupted' : 'finished', Number.POSITIVE_INFINITY);
    } catch (error) {
      // After a failed write the state in memory is ahead of the database, and the last checkpoint is the sound one.
      const canSave = (error instanceof RunError || error instanceof InputError) && !(error instanceof LockedOut);
      if (canSave) await this.save('failed', undefined, error instanceof PolicyError ? error.policy : undefined);
      throw error;
    }
  }

  private async takeSteps(): Promise<void> {
    const { work, clock } = this;
    const underWay: { step: Step; output: Promise<unknown> }[] = [];
    while (!work.isDone) {
      for (let step = work.next(); step; step = work.next()) {
        const output = this.executor.run(step.task);
        // A failure surfaces when its turn comes, and is of no interest if its turn never does.
        output.catch(() => undefined);
        underWay.push({ step, output });
      }
      const oldest = underWay.shift();
      const isNews = oldest ? await this.takeResult(oldest.step, oldest.output) : STOPPED;
      if (isNews === STOPPED) return;
      this.hasUnsavedNews ||= isNews;
      if (clock.seconds >= this.savedAt + this.secondsBetweenSaves) await this.saveUnlessLockedOut();
    }
  }

  /** Under a counted budget news is saved at once, since what the database holds can steer a run. */
  private get secondsBetweenSaves(): number {
    if (!this.hasUnsavedNews || this.isLockedOut) return CHECKPOINT_SECONDS;
    return this.plan.candidates === undefined && this.work.progress.cells > 1 ? NEWS_SECONDS : 0;
  }

  /** A query left open in another program must not cost a night's search. */
  private async saveUnlessLockedOut(): Promise<void> {
    try {
      await this.save('running', this.isLockedOut ? 0 : PATIENCE_MS);
      if (this.isLockedOut) this.notify('the database is free again, and all is saved');
      this.isLockedOut = false;
    } catch (error) {
      if (!(error instanceof LockedOut)) throw error;
      if (!this.isLockedOut)
        this.notify('another program holds the lock on the database; the run goes on, and saves once it is free');
      this.isLockedOut = true;
    }
  }

  private async takeResult(step: Step, pending: Promise<unknown>): Promise<boolean | typeof STOPPED> {
    try {
      const ifLate = this.work.hasResult ? 'step' : 'needed';
      const output = await this.clock.whileWorking(pending, this.isStuckIfLate ? 'stuck' : ifLate);
      return output === STOPPED ? STOPPED : await step.fold(output);
    } catch (error) {
      if (!step.recover) throw error;
      step.recover(error);
      return true;
    }
  }
}
