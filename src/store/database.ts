// A database has a rollback journal, and no write-ahead log: once a write has ended, the one file holds all of it.

import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf, quoted, RunError } from '../core/errors.js';
import { HeldByAnotherHost, isWrittenElsewhere, OPENED, OwnClaim } from './claims.js';
import { codeOf, type Database, openSqlite } from './driver.js';
import { isCurrent, migrate } from './migrate.js';
import { inMemory, snapshotOf } from './snapshot.js';
import { ATTEMPT_MS, LONGEST_MS, noLocks, type Waiting, whenFree } from './waiting.js';

export type { Database };
export const DEFAULT_DATABASE = 'results/hunts.db';

const CLAIM_ATTEMPTS = 6;
const CLAIM_PAUSE_MS = 300;

/**
 * Opens the database for the duration of `work`. Reading a file that does not exist finds it empty. A reader sees one
 * moment, and writers wait for it, so its `work` should only fetch rows.
 */
export async function withDatabase<T>(
  path: string = DEFAULT_DATABASE,
  mode: 'read' | 'write',
  work: (db: Database) => T | Promise<T>,
  waiting: Waiting = {},
): Promise<T> {
  let db: Database | undefined;
  let claim: OwnClaim | undefined;
  try {
    checkPath(path);
    db = mode === 'write' ? openForWriting(path) : await whenFree(path, waiting, () => openForReading(path));
    const file = existsSync(path) ? realpathSync(path) : undefined;
    if (file && mode === 'write') claim = await claimOn(file, waiting);
    if (file) OPENED.set(db, { file, claim });
    if (claim) await prepareForWriting(db, path, waiting);
    return await work(db);
  } catch (error) {
    throw explained(error, path);
  } finally {
    db?.close();
    claim?.release();
  }
}

export function requireDatabase(path: string = DEFAULT_DATABASE): string {
  checkPath(path);
  if (existsSync(path)) return path;
  throw new InputError(`there is no database at ${path}; run a hunt first, or name one with --db`);
}

/** Refuses what other programs take for something else than a path, unless a file really has that name. */
function checkPath(path: string): void {
  if (existsSync(path)) {
    if (!statSync(path).isFile()) throw new InputError(`${path} is not a file, so not a database`);
  } else if (/^(\s*$|:memory:|~\/|(sqlite3?|file|jdbc):|\w[\w+]+:\/\/)/i.test(path)) {
    const shown = quoted(path.replace(/\/\/.*@/, '//***@'));
    throw new InputError(
      `--db takes the plain path of a file, such as hunts.db, and ${shown} is none: results are always kept on disk`,
    );
  }
}

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    // The superuser may write anything, but a file without write bits was still meant to be left alone.
    return (statSync(path).mode & 0o222) !== 0;
  } catch {
    return false;
  }
}

function openForWriting(path: string): Database {
  // SQLite keeps its journal beside the file itself, not beside a link to it.
  const folder = dirname(existsSync(path) ? realpathSync(path) : resolve(path));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`cannot make the folder for ${path}: ${messageOf(error)}`);
  }
  if (!isWritable(folder) || (existsSync(path) && !isWritable(path))) {
    throw new InputError(`${path} or its folder is read-only; it was left as it is. Choose another file with --db`);
  }
  return openSqlite(resolve(path), { timeout: ATTEMPT_MS });
}

/** Hosts that start at the same moment all give way, so each tries again after a pause of its own. */
async function claimOn(file: string, waiting: Waiting): Promise<OwnClaim> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await whenFree(file, waiting, () => new OwnClaim(file));
    } catch (error) {
      if (!(error instanceof HeldByAnotherHost) || attempt === CLAIM_ATTEMPTS) throw error;
    }
    await sleep(Math.random() * CLAIM_PAUSE_MS);
  }
}

async function prepareForWriting(db: Database, path: string, waiting: Waiting): Promise<void> {
  await whenFree(path, waiting, () => {
    const current = isCurrent(db, path);
    if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw corrupt(path);
    db.pragma('journal_mode = DELETE');
    db.pragma('synchronous = EXTRA');
    // The file itself then changes only in the instant of a commit.
    db.pragma('cache_spill = OFF');
    if (!current) migrate(db, path);
  });
  // For reads between writes, which must wait for the commits of others.
  db.pragma(`busy_timeout = ${LONGEST_MS}`);
}

/** A reader changes no file, so it needs no claim. It sees an older database in today's schema. */
function openForReading(path: string): Database {
  const db = existsSync(path) ? viewOf(realpathSync(path)) : openSqlite(':memory:');
  let copy: Database;
  try {
    if (isCurrent(db, path)) return db;
    copy = inMemory(db.serialize());
  } catch (error) {
    db.close();
    throw error;
  }
  db.close();
  migrate(copy, path);
  return copy;
}

function viewOf(file: string): Database {
  if (isWrittenElsewhere(file) || existsSync(`${file}-wal`)) return snapshotOf(file);
  let db: Database | undefined;
  try {
    db = openSqlite(file, { timeout: ATTEMPT_MS, readonly: true });
    // This keeps the lock of the first read, which other readers share, and forbids SQLite to make files for a WAL.
    db.pragma('locking_mode = EXCLUSIVE');
    db.pragma('schema_version');
    return db;
  } catch (error) {
    db?.close();
    // Only a writer could undo the unfinished write of a killed process, or open the WAL of an earlier release.
    if (/^SQLITE_(READONLY|IOERR_\w*LOCK|CANTOPEN)/.test(codeOf(error))) return snapshotOf(file);
    throw error;
  }
}

function corrupt(path: string): InputError {
  return new InputError(`${path} is corrupt or not a database; it was left as it is. Choose another file with --db`);
}

function explained(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (/^SQLITE_(NOTADB|CORRUPT)/.test(code)) return corrupt(path);
  if (/^SQLITE_IOERR_\w*LOCK/.test(code)) return noLocks(path);
  if (/^SQLITE_(FULL|IOERR)/.test(code)) {
    const cause = code === 'SQLITE_FULL' ? 'the disk is full' : 'the disk is full or failing';
    return new RunError(
      `cannot write to ${path}: ${cause}. All that was saved before is intact; free some space and resume`,
    );
  }
  if (code.startsWith('SQLITE_BUSY')) return new RunError(`another program has held ${path} for over a minute`);
  return code ? new RunError(`cannot use the database ${path}: ${messageOf(error)}`) : error;
}
