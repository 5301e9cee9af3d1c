import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Job, Worker } from 'bullmq';
import { RunError } from '../../../core/errors.js';
import type { PolicyId } from '../../../core/policies/target.js';
import type { PolicyScript, ProgramSource } from '../../../core/policies/user-program.js';
import { type Answer, answerOf, type TaskKind } from '../task.js';
import { ThreadPool } from '../threads.js';
import { BACK_OFF_MS, Connection, queueName, within } from './connection.js';
import { checkedTask } from './messages.js';

const READY_MS = 1000;

export interface WorkerSetup {
  url: string;
  threads: number;
  scripts: readonly PolicyScript[];
  taskKindNamed(name: string): Promise<TaskKind | undefined>;
  signal: AbortSignal;
  notify(message: string): void;
}

/** BullMQ asks again at once when Redis refuses to hand out a job. */
class PatientWorker extends Worker {
  protected override async moveToActive(
    ...args: Parameters<Worker['moveToActive']>
  ): ReturnType<Worker['moveToActive']> {
    try {
      return await super.moveToActive(...args);
    } catch (error) {
      await sleep(BACK_OFF_MS);
      throw error;
    }
  }
}

/** Runs tasks from Redis on this machine's threads until the signal, or a refusal that will not pass. Returns how many it ran. */
export async function serveTasks({
  url,
  threads,
  scripts,
  taskKindNamed,
  signal,
  notify,
}: WorkerSetup): Promise<number> {
  const connection = new Connection(url, notify);
  await connection.open();
  const sourceOf = ({ name, hash }: PolicyId): ProgramSource => {
    const source = hash === undefined ? name : scripts.find((script) => script.hash === hash);
    if (source === undefined) throw new RunError(`a worker has no policy file with the hash ${hash}`);
    return source;
  };
  const pool = new ThreadPool(threads, sourceOf, notify);
  let tasks = 0;
  let isLeaving = false;
  const handle = async (job: Job): Promise<Answer<unknown>> => {
    const answer = await answerOf(async () => pool.run(await checkedTask(job.data, taskKindNamed)));
    // A task cut short by our leaving is no answer. Left unanswered, it stalls and goes to another worker.
    if (isLeaving) return new Promise(() => undefined);
    tasks++;
    return answer;
  };
  const refused = new AbortController();
  const onError = (error: Error): void => {
    // What does not come from Redis itself is about one job, such as a lost lock, and its coordinator sees to that.
    if (!connection.excuses(error) && error.name === 'ReplyError') refused.abort(connection.refusalOf(error));
  };
  const workers = [undefined, ...scripts.map((script) => script.hash)].map((hash) =>
    new PatientWorker(queueName(hash), handle, {
      connection: connection.client,
      // One more than the threads, so that the next task is already here when a thread comes free.
      concurrency: threads + 1,
      // Tasks run in threads, so this event loop is free to renew locks, and short ones find a dead worker soon.
      lockDuration: 4000,
      stalledInterval: 1000,
      // A task can be redone any number of times, where the default would fail it on its second stall.
      maxStalledCount: 1_000_000,
      drainDelay: 1,
      runRetryDelay: 500,
    }).on('error', onError),
  );
  // BullMQ leaves a stray rejection if a worker is closed before it is ready.
  const ready = Promise.all(workers.map((worker) => worker.waitUntilReady()));
  await within(
    READY_MS,
    ready.catch((error) => refused.abort(connection.refusalOf(error))),
  );
  const files = scripts.map((script) => ` and ${script.path} (hash ${script.hash.slice(0, 12)})`).join('');
  if (!signal.aborted && !refused.signal.aborted) {
    notify(`serving the built-in policies${files} for Redis at ${connection.place}, on ${threads} threads`);
    await Promise.race([once(signal, 'abort'), once(refused.signal, 'abort')]);
  }
  await within(1000, Promise.all(workers.map((worker) => worker.close())));
  isLeaving = true;
  await pool.close();
  await within(100, Promise.all(workers.map((worker) => worker.disconnect())));
  connection.close();
  if (!signal.aborted) throw refused.signal.reason;
  return tasks;
}
