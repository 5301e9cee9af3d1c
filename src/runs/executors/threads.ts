import { setTimeout as sleep } from 'node:timers/promises';
import type { Piscina } from 'piscina';
import { messageOf, RunError } from '../../core/errors.js';
import type { PolicyId } from '../../core/policies/target.js';
import type { ProgramSource } from '../../core/policies/user-program.js';
import { type Answer, type Executor, resultOf, type Task, type TaskMessage } from './task.js';
import { keepPool, takePool, threadsLoaded } from './warm-pool.js';
import { lacksWorkingDirectory, NO_WORKING_DIRECTORY } from './working-directory.js';

/** What a thread is sent. Once the flag is set, every deadline of the task has passed. */
export interface ThreadTask extends TaskMessage {
  source?: ProgramSource;
  cancelled?: Int32Array;
}

const ATTEMPTS = 4;
/** An abandoned task ends within a few milliseconds, unless a policy holds it up. */
const DRAIN_MS = 50;

/**
 * Runs tasks on a piscina pool. Tasks wait here rather than in piscina's queue, so that some can go first and
 * abandoning them needs no abort signal, which piscina has mishandled for queued tasks.
 */
export class ThreadPool implements Executor {
  private readonly pool: Piscina;
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private waiting: { isFirst: boolean; start(): void }[] = [];
  private idle: number;
  private closed = false;
  /** Why no thread can be started, if so. */
  private failure: RunError | undefined;
  private readonly onCrash = (error: unknown): void => {
    // piscina gives up on threads that die as they start, and would leave their tasks queued for ever.
    if (this.pool.threads.length === 0 || lacksWorkingDirectory(error)) this.giveUp(error);
    else this.warn(`an idle worker thread crashed and was replaced: ${messageOf(error)}`);
  };

  constructor(
    private readonly threads: number,
    private readonly sourceOf: (policy: PolicyId) => ProgramSource | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.idle = threads;
    this.pool = takePool(threads).on('error', this.onCrash);
  }

  run<Input, Output>(task: Task<Input, Output>): Promise<Output> {
    return this.send(task, false);
  }

  /** Goes ahead of the tasks that wait, and is not abandoned with them. */
  runFirst<Input, Output>(task: Task<Input, Output>): Promise<Output> {
    return this.send(task, true);
  }

  abandon(): void {
    Atomics.store(this.cancelled, 0, 1);
    this.waiting = this.waiting.filter((entry) => entry.isFirst);
  }

  async close(): Promise<void> {
    this.closed = true;
    this.waiting = [];
    this.abandon();
    this.pool.off('error', this.onCrash);
    for (let waited = 0; this.idle < this.threads && waited < DRAIN_MS; waited += 2) await sleep(2);
    if (this.idle === this.threads && !this.failure) keepPool(this.pool);
    else await threadsLoaded().then(() => this.pool.destroy());
  }

  private async send<Input, Output>(task: Task<Input, Output>, isFirst: boolean): Promise<Output> {
    const source = task.policy && this.sourceOf(task.policy);
    const message = { ...task, kind: task.kind.name, source, cancelled: isFirst ? undefined : this.cancelled };
    if (this.idle > 0) this.idle--;
    else await new Promise<void>((start) => this.waiting.push({ isFirst, start }));
    try {
      return resultOf(await this.attempt<Output>(message));
    } finally {
      const urgent = this.waiting.findIndex((entry) => entry.isFirst);
      const [next] = this.waiting.splice(Math.max(0, urgent), 1);
      if (next) next.start();
      else this.idle++;
      // The thread gets its next task before the caller starts on this result.
      await Promise.resolve();
    }
  }

  private giveUp(error: unknown): void {
    const cause = lacksWorkingDirectory(error) ? NO_WORKING_DIRECTORY : messageOf(error);
    this.failure ??= new RunError(`no worker thread can be started: ${cause}`);
    this.pool.destroy();
  }

  /** A task is a pure function, so it can simply be run again on the thread that replaces a crashed one. */
  private async attempt<Output>(message: ThreadTask): Promise<Answer<Output>> {
    for (let attempt = 1; ; attempt++) {
      if (this.failure) throw this.failure;
      try {
        return await this.pool.run(message);
      } catch (error) {
        if (lacksWorkingDirectory(error)) this.giveUp(error);
        if (this.failure) throw this.failure;
        if (this.closed || attempt === ATTEMPTS) {
          throw new RunError(
            `a worker thread crashed ${attempt} times on one task of ${message.policy?.name ?? message.kind}: ${messageOf(error)}`,
          );
        }
        this.warn(`a worker thread crashed (${messageOf(error)}); it was replaced, and its work is being redone`);
      }
    }
  }
}
