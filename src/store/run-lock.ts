import { existsSync, realpathSync, rmSync } from 'node:fs';
import { codeOf, type Database, openSqlite } from './driver.js';

// A run is live while a process holds the operating system's lock on an empty file beside the database. Unlike a
// heartbeat or a process id, that lock survives a laptop's sleep and ends the moment its holder is killed.

function lockPath(db: Database, run: number): string {
  return `${realpathSync(db.name)}-run-${run}`;
}

/** Returns the function that releases the lock, or undefined if another process holds it. */
export function lockRun(db: Database, run: number): (() => void) | undefined {
  const path = lockPath(db, run);
  // The short wait lets a passing `isLive` finish.
  const lock = openSqlite(path, { timeout: 300 });
  try {
    lock.pragma('journal_mode = MEMORY');
    lock.exec('BEGIN EXCLUSIVE');
  } catch (error) {
    lock.close();
    if (codeOf(error).startsWith('SQLITE_BUSY')) return undefined;
    throw error;
  }
  return () => {
    lock.close();
    rmSync(path, { force: true });
  };
}

export function isLive(db: Database, run: number): boolean {
  if (db.memory || !existsSync(lockPath(db, run))) return false;
  let probe: Database | undefined;
  try {
    probe = openSqlite(lockPath(db, run), { timeout: 0, readonly: true });
    probe.pragma('schema_version');
    return false;
  } catch (error) {
    return codeOf(error).startsWith('SQLITE_BUSY');
  } finally {
    probe?.close();
  }
}
