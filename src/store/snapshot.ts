import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../core/errors.js';
import { type Database, openSqlite } from './driver.js';

export function inMemory(image: Buffer): Database {
  // Bytes 18 and 19 of the header select WAL, which a database in memory cannot use.
  return openSqlite(image.length < 20 ? ':memory:' : image.fill(1, 18, 20));
}

/** The contents of a database that may not be touched, with those that are still in its log. */
export function snapshotOf(file: string): Database {
  if (!existsSync(`${file}-wal`)) return inMemory(contentsOf(file));
  const folder = mkdtempSync(join(tmpdir(), 'adversary-'));
  let copy: Database | undefined;
  try {
    for (const suffix of ['', '-wal']) writeFileSync(join(folder, `copy${suffix}`), contentsOf(file + suffix));
    copy = openSqlite(join(folder, 'copy'));
    copy.pragma('schema_version');
    return inMemory(copy.serialize());
  } finally {
    copy?.close();
    rmSync(folder, { recursive: true });
  }
}

function contentsOf(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`cannot read ${file}: ${messageOf(error).split(',')[0]}`);
  }
}
