import { Coordinator, type Progress } from '../hunt/coordinator.js';
import type { Plan } from '../hunt/plan.js';
import { EpochScheduler } from '../hunt/scheduler.js';
import { seedsFrom } from '../hunt/seeds.js';
import { type ProgramSource, programFrom } from '../policies/user-program.js';
import { loadCheckpoint } from '../store/checkpoints.js';
import type { Database } from '../store/database.js';
import { type RunRow, runById } from '../store/runs.js';
import { ThreadPool } from './executors/threads.js';
import type { RunWriter } from './run-writer.js';
import type { Executor, SharpenTask } from './task.js';

const PROGRESS_MS = 200;

export interface Session {
  source: ProgramSource;
  workers: number;
  redis?: string;
  signal?: AbortSignal;
  /** Opens the run and returns its lock. It is called only once there is somewhere to run it. */
  open(db: Database): Promise<RunWriter>;
  /** Changes the stored plan, such as to add budget. */
  revise?(run: RunRow): Plan;
  onStart?(run: RunRow): void;
  onProgress?(progress: Progress): void;
  notify(message: string): void;
}

/** One process's stretch of work on a run, from its last checkpoint to its end or a signal. */
export async function runSession(db: Database, session: Session): Promise<RunRow> {
  const { source, workers, redis, notify } = session;
  const program = programFrom(source);
  let pool: ThreadPool | undefined;
  const threads = (): ThreadPool => {
    pool ??= new ThreadPool(workers, () => source, notify);
    return pool;
  };
  const executor: Executor =
    redis === undefined
      ? threads()
      : await (await import('./executors/redis/executor.js')).RedisExecutor.connect(redis, program.hash, notify);
  let writer: RunWriter | undefined;
  let timer: NodeJS.Timeout | undefined;
  try {
    writer = await session.open(db);
    const { run } = writer;
    const plan = session.revise?.(run) ?? run.plan;
    const scheduler = new EpochScheduler(
      plan,
      loadCheckpoint(db, run.id),
      seedsFrom(db, program, plan.kind === 'sweep' ? 12 : 48),
    );
    await writer.claim(scheduler);
    const crew = { executor, isLocal: redis === undefined, sharpen: (task: SharpenTask) => threads().sharpen(task) };
    const coordinator = new Coordinator(scheduler, writer, program, crew, notify, session.signal);
    session.onStart?.({ ...run, plan });
    timer = setInterval(() => session.onProgress?.(coordinator.progress), PROGRESS_MS);
    await coordinator.run();
    return runById(db, run.id);
  } finally {
    clearInterval(timer);
    writer?.release();
    await Promise.all([executor.close(), executor === pool ? undefined : pool?.close()]);
  }
}
