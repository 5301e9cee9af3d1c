import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError, messageOf, quoted, RunError } from '../core/errors.js';
import { codeOf, type Database, openSqlite } from './driver.js';
import { isCurrent, migrate } from './migrate.js';
import { inMemory, snapshotOf } from './snapshot.js';
import { ATTEMPT_MS, noLocks, type Waiting, whenFree } from './waiting.js';

export type { Database };
export const DEFAULT_DATABASE = 'results/hunts.db';

const READER_WAIT_MS = 60_000;

/** Opens the database for the duration of `work`. Reading a file that does not exist finds it empty. */
export async function withDatabase<T>(
  path: string = DEFAULT_DATABASE,
  mode: 'read' | 'write',
  work: (db: Database) => T | Promise<T>,
  waiting: Waiting = {},
): Promise<T> {
  let db: Database | undefined;
  try {
    checkPath(path);
    const opened = mode === 'write' ? openForWriting(path) : openForReading(path);
    db = opened;
    if (mode === 'write') await whenFree(path, waiting, () => prepareForWriting(opened, path));
    else if (await whenFree(path, waiting, () => isCurrent(opened, path)))
      db.pragma(`busy_timeout = ${READER_WAIT_MS}`);
    else db = migratedCopy(db, path);
    return await work(db);
  } catch (error) {
    throw explained(error, path);
  } finally {
    db?.close();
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
  // SQLite keeps its log beside the file itself, not beside a link to it.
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

function prepareForWriting(db: Database, path: string): void {
  const current = isCurrent(db, path);
  if (db.pragma('quick_check(1)', { simple: true }) !== 'ok') throw corrupt(path);
  if (!current) migrate(db, path);
  db.pragma('journal_mode = WAL');
  db.pragma('synchronous = FULL');
  db.pragma(`journal_size_limit = ${4 * 2 ** 20}`);
}

function openForReading(path: string): Database {
  if (!existsSync(path)) return openSqlite(':memory:');
  const file = realpathSync(path);
  const writable = isWritable(file) && isWritable(dirname(file));
  // Even a reader of a WAL database needs two files beside it, and only a writable connection makes or removes them.
  if (writable || (existsSync(`${file}-wal`) && existsSync(`${file}-shm`)))
    return openSqlite(file, { timeout: ATTEMPT_MS, readonly: !writable });
  return snapshotOf(file);
}

/** A reader sees an older database in today's schema, without changing the file. */
function migratedCopy(db: Database, path: string): Database {
  const copy = inMemory(db.serialize());
  db.close();
  migrate(copy, path);
  return copy;
}

function corrupt(path: string): InputError {
  return new InputError(`${path} is corrupt or not a database; it was left as it is. Choose another file with --db`);
}

function explained(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (/^SQLITE_(NOTADB|CORRUPT)/.test(code)) return corrupt(path);
  if (/^SQLITE_(IOERR_\w*LOCK|IOERR_SHMMAP|PROTOCOL)/.test(code)) return noLocks(path);
  if (/^SQLITE_(FULL|IOERR)/.test(code)) {
    const cause = code === 'SQLITE_FULL' ? 'the disk is full' : 'the disk is full or failing';
    return new RunError(
      `cannot write to ${path}: ${cause}. All that was saved before is intact; free some space and resume`,
    );
  }
  if (code.startsWith('SQLITE_BUSY')) return new RunError(`another program has held ${path} for over a minute`);
  return code ? new RunError(`cannot use the database ${path}: ${messageOf(error)}`) : error;
}
