import { Worker } from 'node:worker_threads';
import { RunError } from '../core/errors.js';
import type { SharpenProgress } from '../engines/sharpen/sharpen.js';
import { type Answer, resultOf } from '../runs/executors/task.js';
import { INSTANCE_WORK, type InstanceWork } from './instance-work.js';

/** How long work that was told to stop may take to hand over what it has. */
const GRACE_MS = 1500;

export interface Interruptible {
  /** Ends the work early, with the best result so far. */
  signal?: AbortSignal;
  onProgress?(progress: SharpenProgress): void;
}

export type ThreadMessage = Answer<unknown> | { kind: 'progress'; progress: SharpenProgress };

/** Rejects if the work has not ended this long after the signal. */
export function unlessStopped<T>(work: Promise<T>, signal: AbortSignal | undefined, graceMs = 0): Promise<T> {
  return new Promise((resolve, reject) => {
    let timer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      timer = setTimeout(() => reject(new RunError('it was stopped before it had a result')), graceMs);
    };
    if (signal?.aborted) stop();
    signal?.addEventListener('abort', stop);
    work.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', stop);
    });
  });
}

/** A signal can only arrive while this thread is idle, so with one the work goes to another thread. */
export async function interruptibly<Name extends keyof InstanceWork>(
  name: Name,
  input: Parameters<InstanceWork[Name]>[0],
  { signal, onProgress }: Interruptible,
): Promise<Awaited<ReturnType<InstanceWork[Name]>>> {
  type Result = Awaited<ReturnType<InstanceWork[Name]>>;
  if (!signal) return (await INSTANCE_WORK[name](input as never, onProgress)) as Result;
  const flag = new Int32Array(new SharedArrayBuffer(4));
  const stop = (): number => Atomics.store(flag, 0, 1);
  if (signal.aborted) stop();
  signal.addEventListener('abort', stop);
  const entry = new URL('../../workers/instance.js', import.meta.url);
  const thread = new Worker(entry, { workerData: { name, input, flag }, execArgv: [] });
  const answer = new Promise<Answer<unknown>>((resolve, reject) => {
    thread.on('message', (message: ThreadMessage) =>
      message.kind === 'progress' ? onProgress?.(message.progress) : resolve(message),
    );
    thread.on('error', (error) => reject(new RunError(`its thread crashed: ${error.message}`)));
    thread.on('exit', () => reject(new RunError('its thread was ended, perhaps by the policy')));
  });
  try {
    const answered = await unlessStopped(answer, signal, GRACE_MS);
    // A policy that asks for an optimum fails when the solver is cut short, through no fault of its own.
    if (answered.kind === 'error' && signal.aborted) throw new RunError('it was stopped before it had a result');
    return resultOf(answered) as Result;
  } finally {
    signal.removeEventListener('abort', stop);
    await thread.terminate();
  }
}
