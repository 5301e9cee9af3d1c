import { MessageChannel, type MessagePort } from 'node:worker_threads';
import { Piscina } from 'piscina';
import { messageOf, RunError } from '../../core/errors.js';
import { type Answer, resultOf } from '../../runs/executors/task.js';
import type { TaskProgress } from './protocol.js';
import type { Setting, Work } from './work.js';

const MOST_WAITING = 32;
const IDLE_MS = 60_000;

/** What a thread is sent. */
export interface Order {
  name: keyof Work;
  request: unknown;
  setting: Setting;
  /** Once this is set, every deadline has passed. */
  stopped: Int32Array;
  /** The thread sets this. */
  begun: Int32Array;
  port: MessagePort;
}

/** A notice also goes to the terminal. */
export type Report = TaskProgress & { isNotice?: boolean };

export interface Supervision {
  signal: AbortSignal;
  /** How long stopped work may take before its thread is ended. Never for work on the database: ending a thread inside SQLite aborts the process. */
  graceMs?: number;
  onReport?(report: Report): void;
}

/** Threads for the work of work.ts. One that crashes, or ignores a stop, is replaced. */
export class Threads {
  private readonly pool: Piscina;

  constructor(most: number) {
    this.pool = new Piscina({
      filename: new URL('../../../workers/explore.js', import.meta.url).href,
      minThreads: 1,
      maxThreads: most,
      maxQueue: MOST_WAITING,
      idleTimeout: IDLE_MS,
      // Blocking waits would hold back whatever a policy prints.
      atomics: 'disabled',
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: 1024 },
    }).on('error', () => undefined);
  }

  get isFull(): boolean {
    return this.pool.queueSize >= MOST_WAITING;
  }

  async run<Name extends keyof Work>(
    name: Name,
    request: Parameters<Work[Name]>[0],
    setting: Setting,
    { signal, graceMs, onReport }: Supervision,
  ): Promise<Awaited<ReturnType<Work[Name]>>> {
    const [stopped, begun] = [0, 1].map(() => new Int32Array(new SharedArrayBuffer(4)));
    const { port1, port2: port } = new MessageChannel();
    port1.on('message', (report) => onReport?.(report));
    const ending = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const stop = (): void => {
      Atomics.store(stopped, 0, 1);
      // Work that still waits needs no force: it sees the flag as it begins.
      if (graceMs) timer = setTimeout(() => Atomics.load(begun, 0) && ending.abort(), graceMs);
    };
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    try {
      const order: Order = { name, request, setting, stopped, begun, port };
      const answer: Answer<Awaited<ReturnType<Work[Name]>>> = await this.pool
        .run(order, { signal: ending.signal, transferList: [port] as never })
        .catch((error) => ({ kind: 'error', error: { message: `its thread crashed: ${messageOf(error)}` } }));
      // A policy that asks for an optimum fails when the solver is cut short, through no fault of its own.
      if (answer.kind === 'error' && signal.aborted) throw new RunError('it was stopped before it had stored a result');
      return resultOf(answer);
    } finally {
      clearTimeout(timer);
      signal.removeEventListener('abort', stop);
      port1.close();
    }
  }

  close(): Promise<void> {
    return this.pool.destroy();
  }
}
