import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../core/errors.js';
import { OPENED } from './claims.js';
import { codeOf, type Database, openSqlite } from './driver.js';

/** SQLite waits without letting a signal in, so it waits only this long at a time. */
export const ATTEMPT_MS = 100;
const NOTICE_MS = 1000;
const AFTER_SIGNAL_MS = 600;
export const LONGEST_MS = 60_000;

/** How to wait for a lock that another program holds. */
export interface Waiting {
  signal?: AbortSignal;
  onNotice?(message: string): void;
}

/** The lock did not come free in time. Nothing was written. */
export class LockedOut extends RunError {}

/** Tries `work` until the database's lock is free. */
export async function whenFree<T>(
  path: string,
  { signal, onNotice }: Waiting,
  work: () => T,
  longest = LONGEST_MS,
): Promise<T> {
  const began = performance.now();
  let isNoticed = false;
  for (let giveUp = began + longest; ; await sleep(10)) {
    try {
      return work();
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
    }
    if (signal?.aborted) giveUp = Math.min(giveUp, performance.now() + AFTER_SIGNAL_MS);
    if (performance.now() > giveUp) break;
    if (isNoticed || performance.now() < began + NOTICE_MS) continue;
    isNoticed = true;
    // SQLite takes a file system without locks for a lock that is held.
    if (!canLockBeside(path)) throw noLocks(path);
    onNotice?.(
      `another program holds the lock on ${path}; waiting ${longest === LONGEST_MS ? 'for up to a minute' : 'for it'}`,
    );
  }
  const span = signal?.aborted ? 'when the signal came' : 'for over a minute';
  throw new LockedOut(`another program held the lock on ${path} ${span}; all that was saved before is intact`);
}

/** One write transaction. It takes the whole lock at its start, so that `work` is never done twice. */
export function writing<T>(db: Database, waiting: Waiting, work: () => T, longest?: number): Promise<T> {
  const claim = OPENED.get(db)?.claim;
  const transaction = db.transaction(() => {
    const result = work();
    // From here on there is a journal, and no other host takes over while there is one.
    claim?.check();
    return result;
  });
  const attempt = (): T => {
    claim?.check();
    db.pragma(`busy_timeout = ${ATTEMPT_MS}`);
    try {
      return transaction.exclusive();
    } finally {
      db.pragma(`busy_timeout = ${LONGEST_MS}`);
    }
  };
  return whenFree(db.name, waiting, attempt, longest);
}

export function noLocks(path: string): RunError {
  return new RunError(
    `the file system of ${path} does not support file locks, which SQLite needs; use --db with a file on a local disk`,
  );
}

/** Nobody else knows this file, so only the file system can refuse its lock. */
function canLockBeside(path: string): boolean {
  const file = `${path}-probe-${process.pid}`;
  let probe: Database | undefined;
  try {
    probe = openSqlite(file, { timeout: 0 });
    probe.pragma('schema_version');
    return true;
  } catch (error) {
    return !codeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    probe?.close();
    if (probe) rmSync(file, { force: true });
  }
}
