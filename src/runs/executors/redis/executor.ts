import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import { RunError } from '../../../core/errors.js';
import { type Executor, resultOf, type Task, type TaskMessage } from '../task.js';
import { BACK_OFF_MS, Connection, queueName, within } from './connection.js';
import { checkedAnswer, messageOf } from './messages.js';

const POLL_MS = 40;
const RECONCILE_MS = 1000;
const FIRST_COMPLAINT_MS = 2000;
const COMPLAINT_INTERVAL_MS = 60_000;
const MOST_BAD_ANSWERS = 3;
/** For the jobs of a coordinator that died before it could remove them. */
const ORPHAN_AGE = { age: 300 };

interface Outstanding {
  task: Task;
  message: TaskMessage;
  isQueued: boolean;
  wasTaken?: boolean;
  badAnswers: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

/**
 * Queues tasks on BullMQ. Redis is trusted with nothing: the tasks owed are kept here, and any that Redis has
 * forgotten is queued again. Polling, unlike a stream of events, cannot miss anything across a restart.
 */
export class RedisExecutor implements Executor {
  private readonly queue: Queue;
  private readonly prefix = randomUUID();
  private readonly outstanding = new Map<string, Outstanding>();
  private readonly timer: NodeJS.Timeout;
  private serial = 0;
  private polling: Promise<void> | undefined;
  private isAbandoned = false;
  private reconciledAt = 0;
  private retryAt = 0;
  private complainAt = performance.now() + FIRST_COMPLAINT_MS;

  static async connect(url: string, hash: string | undefined, warn: (message: string) => void): Promise<RedisExecutor> {
    const connection = new Connection(url, warn);
    await connection.open();
    return new RedisExecutor(connection, hash, warn);
  }

  private constructor(
    private readonly connection: Connection,
    private readonly hash: string | undefined,
    private readonly warn: (message: string) => void,
  ) {
    this.queue = new Queue(queueName(hash), {
      connection: connection.client,
      defaultJobOptions: { removeOnComplete: ORPHAN_AGE, removeOnFail: ORPHAN_AGE },
      // Events repeat each result, and nobody reads them.
      streams: { events: { maxLen: 1 } },
    });
    // The connection reports its own trouble.
    this.queue.on('error', () => undefined);
    this.timer = setInterval(() => this.tick(), POLL_MS);
  }

  run<Input, Output>(task: Task<Input, Output>): Promise<Output> {
    return new Promise((resolve, reject) => {
      const entry = { task, message: messageOf(task), isQueued: false, badAnswers: 0, resolve, reject };
      this.outstanding.set(`${this.prefix}-${this.serial++}`, entry);
    });
  }

  abandon(): void {
    this.isAbandoned = true;
  }

  async close(): Promise<void> {
    this.abandon();
    clearInterval(this.timer);
    if (this.connection.isUp) await within(900, this.withdraw());
    await within(100, this.queue.close());
    this.connection.close();
  }

  /** A job cannot be removed while a worker holds it, so this tries until each is free. */
  private async withdraw(): Promise<void> {
    const { outstanding, queue, connection } = this;
    await this.polling;
    while (outstanding.size > 0 && connection.isUp) {
      await Promise.all(
        [...outstanding.keys()].map(async (id) => (await queue.remove(id)) === 1 && outstanding.delete(id)),
      );
      if (outstanding.size > 0) await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    await connection.client.del(queue.toKey('events'));
  }

  private tick(): void {
    if (this.isAbandoned) return;
    if (this.connection.trouble) this.complainAt = performance.now() + 5 * FIRST_COMPLAINT_MS;
    if (this.polling || !this.connection.isUp || performance.now() < this.retryAt) return;
    this.polling = this.poll()
      .catch((error) => this.fail(error))
      .finally(() => {
        this.polling = undefined;
      });
  }

  private fail(error: unknown): void {
    const { connection } = this;
    this.retryAt = performance.now() + BACK_OFF_MS;
    if (connection.excuses(error)) return;
    for (const { reject } of this.outstanding.values()) reject(connection.refusalOf(error));
  }

  private complain(): void {
    const command = `adversary worker --redis URL${this.hash ? ' --policy FILE' : ''}`;
    const file = this.hash ? `, with the policy file of hash ${this.hash.slice(0, 12)}` : '';
    this.complainAt = performance.now() + COMPLAINT_INTERVAL_MS;
    this.warn(`no worker is answering at ${this.connection.place}; start "${command}" from this release${file}`);
  }

  private async poll(): Promise<void> {
    const { queue, outstanding } = this;
    const began = performance.now();
    if (began > this.reconciledAt + RECONCILE_MS) {
      this.reconciledAt = performance.now();
      await this.reconcile();
    }
    const unqueued = [...outstanding].filter(([, entry]) => !entry.isQueued);
    if (unqueued.length > 0)
      await queue.addBulk(
        unqueued.map(([jobId, { message }]) => ({ name: message.kind, data: message, opts: { jobId } })),
      );
    for (const [, entry] of unqueued) entry.isQueued = true;
    const ended = await queue.getRanges(['completed', 'failed'], 0, -1);
    await Promise.all(ended.filter((id) => id.startsWith(this.prefix)).map((id) => this.collect(id)));
    // Only now is it known that Redis itself answers.
    if (began > this.complainAt) this.complain();
  }

  /** Redis may lose a job, or only its place in a list. Either way the task is queued again, under a new name. */
  private async reconcile(): Promise<void> {
    const { queue, outstanding, connection } = this;
    const listed = new Set(await queue.getRanges(['wait', 'active', 'completed', 'failed'], 0, -1));
    // A worker that has just taken a task is answering, however slow its start.
    for (const entry of (await queue.getRanges(['active'], 0, -1)).map((id) => outstanding.get(id))) {
      if (entry && !entry.wasTaken) this.complainAt = performance.now() + 5 * FIRST_COMPLAINT_MS;
      if (entry) entry.wasTaken = true;
    }
    const queued = [...outstanding].filter(([, entry]) => entry.isQueued);
    const kept = await Promise.all(queued.map(([id]) => listed.has(id) && connection.client.exists(queue.toKey(id))));
    const lost = queued.filter((_, index) => !kept[index]);
    if (lost.length > 0)
      this.warn(`Redis at ${connection.place} lost ${lost.length} queued tasks, which are queued again`);
    for (const [id, entry] of lost) {
      outstanding.delete(id);
      outstanding.set(`${this.prefix}-${this.serial++}`, Object.assign(entry, { isQueued: false }));
    }
    await Promise.all(lost.map(([id]) => queue.remove(id)));
  }

  private async collect(id: string): Promise<void> {
    const job = await this.queue.getJob(id);
    await this.queue.remove(id);
    const entry = this.outstanding.get(id);
    if (!entry || !job) return;
    this.complainAt = performance.now() + 5 * FIRST_COMPLAINT_MS;
    const answer = checkedAnswer(job.returnvalue, entry.task);
    if (!answer && ++entry.badAnswers < MOST_BAD_ANSWERS) {
      this.warn('a worker failed or sent a malformed result; its task is queued again');
      entry.isQueued = false;
      return;
    }
    this.outstanding.delete(id);
    try {
      if (!answer)
        throw new RunError(`workers failed or sent a malformed result ${MOST_BAD_ANSWERS} times for one task`);
      entry.resolve(resultOf(answer));
    } catch (error) {
      entry.reject(error);
    }
  }
}
