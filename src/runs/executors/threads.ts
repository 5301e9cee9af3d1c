import { Piscina } from 'piscina';
import { messageOf, RunError } from '../../errors.js';
import type { PolicyId } from '../../policies/target.js';
import type { ProgramSource } from '../../policies/user-program.js';
import { type Answer, type Executor, resultOf, type Task, type TaskMessage } from '../task.js';

/** What a thread is sent. Once the flag is set, every deadline of the task has passed. */
export interface ThreadTask extends TaskMessage {
  source?: ProgramSource;
  cancelled?: Int32Array;
}

const ATTEMPTS = 4;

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

  constructor(
    threads: number,
    private readonly sourceOf: (policy: PolicyId) => ProgramSource | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.idle = threads;
    this.pool = new Piscina({
      filename: new URL('../../../workers/thread.js', import.meta.url).href,
      minThreads: threads,
      maxThreads: threads,
      // Blocking waits would hold back whatever a policy prints.
      atomics: 'disabled',
      recordTiming: false,
      // The flags of a host program, such as --input-type, need not make sense for a thread.
      execArgv: [],
      resourceLimits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1024 },
    });
    this.pool.on('error', (error) => {
      // piscina also reports a result that arrives after the pool was destroyed.
      if (!this.closed) warn(`an idle worker thread crashed and was replaced: ${messageOf(error)}`);
    });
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
    await this.pool.destroy();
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

  /** A task is a pure function, so it can simply be run again on the thread that replaces a crashed one. */
  private async attempt<Output>(message: ThreadTask): Promise<Answer<Output>> {
    for (let attempt = 1; ; attempt++) {
      try {
        return await this.pool.run(message);
      } catch (error) {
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
