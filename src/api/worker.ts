import type { NoticeOptions } from '../runs/engine/options.js';
import { checkedWorkers } from '../runs/engine/planning.js';
import { taskKindNamed } from '../runs/kinds.js';
import { policyScripts } from './policy.js';

export interface WorkerOptions extends NoticeOptions {
  redis: string;
  workers?: number;
  /** Paths of users' policies to serve, beside the built-in ones. Code never comes through Redis. */
  policies?: readonly string[];
  /** The worker runs until this is aborted. */
  signal: AbortSignal;
}

/** Lends this machine's cores to runs started with the same Redis. */
export async function worker({
  redis,
  workers,
  policies,
  signal,
  onNotice,
}: WorkerOptions): Promise<{ epochs: number }> {
  const setup = { url: redis, threads: checkedWorkers(workers), scripts: await policyScripts(policies), signal };
  const { serveTasks } = await import('../runs/executors/redis/worker.js');
  return { epochs: await serveTasks({ ...setup, taskKindNamed, notify: (message) => onNotice?.(message) }) };
}
