import { availableParallelism } from 'node:os';
import { Piscina } from 'piscina';
import { usableCores } from './cores.js';

/** A new thread is slow until V8 has optimised its code, so a program's next run takes over the last one's. */
const KEPT_MS = 2000;
const MOST_LOADING_MS = 2000;

let loading: Promise<unknown> = Promise.resolve();
let spare: { pool: Piscina; timer: NodeJS.Timeout } | undefined;

export function takePool(threads: number): Piscina {
  // Threads that died as they started are not replaced, and only a new pool would report why.
  if (spare?.pool.maxThreads === threads && spare.pool.threads.length === threads) {
    const { pool, timer } = spare;
    clearTimeout(timer);
    spare = undefined;
    return pool;
  }
  // piscina also reports a result that arrives after the pool was destroyed, which is of no interest.
  const pool = new Piscina({
    filename: new URL('../../../workers/thread.js', import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    // Blocking waits would hold back whatever a policy prints.
    atomics: 'disabled',
    recordTiming: false,
    // The flags of a host program, such as --input-type, need not make sense for a thread.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 16, maxOldGenerationSizeMb: 1024 },
  }).on('error', () => undefined);
  // A thread's first message says that it has loaded its code.
  const starts = pool.threads.map((thread) => new Promise((done) => thread.once('message', done).once('exit', done)));
  loading = Promise.all(starts);
  return pool;
}

/** Node 20 can abort the whole process if a thread is ended while it links its modules, so wait for this first. */
export function threadsLoaded(): Promise<unknown> {
  return new Promise((done) => {
    const timer = setTimeout(done, MOST_LOADING_MS);
    loading.then(() => done(clearTimeout(timer)));
  });
}

/** Lets the threads of a coming run start while this one loads the rest. An odd count waits for the run's checks. */
export function startPoolEarly(threads: number = usableCores()): void {
  if (threads >= 1 && threads <= availableParallelism()) keepPool(takePool(threads));
}

/** The pool must be idle. It does not keep the process alive. */
export function keepPool(pool: Piscina): void {
  dropSpare();
  for (const thread of pool.threads) thread.unref();
  spare = { pool, timer: setTimeout(dropSpare, KEPT_MS).unref() };
}

function dropSpare(): void {
  clearTimeout(spare?.timer);
  spare?.pool.destroy();
  spare = undefined;
}
