import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf, RunError } from '../core/errors.js';
import { type Database, openSqlite } from './driver.js';

const ATTEMPTS = 200;
/** It holds a counter that each commit changes before it changes anything else. */
const HEADER_BYTES = 100;
const LOGS = ['-journal', '-wal'];

export function inMemory(image: Buffer): Database {
  // Bytes 18 and 19 of the header select WAL, which a database in memory cannot use.
  return openSqlite(image.length < 20 ? ':memory:' : image.fill(1, 18, 20));
}

/** The contents of a database at one moment, read without a lock and without changing any file. */
export function snapshotOf(file: string): Database {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const before = marksOf(file);
    const image = bytesOf(file);
    if (marksOf(file).every((mark, index) => mark.equals(before[index]))) return recovered(image, before.slice(1));
  }
  throw new RunError(`${file} changes faster than it can be read from here; read it on the host that writes to it`);
}

function marksOf(file: string): Buffer[] {
  return [bytesOf(file, HEADER_BYTES), ...LOGS.map((suffix) => bytesOf(file + suffix))];
}

/** SQLite undoes a write that a journal shows to be unfinished, and takes in what an earlier release left in a -wal. */
function recovered(image: Buffer, logs: Buffer[]): Database {
  if (logs.every((log) => log.length === 0)) return inMemory(image);
  const folder = mkdtempSync(join(tmpdir(), 'adversary-'));
  let copy: Database | undefined;
  try {
    writeFileSync(join(folder, 'copy'), image);
    for (const [index, log] of logs.entries()) writeFileSync(join(folder, `copy${LOGS[index]}`), log);
    copy = openSqlite(join(folder, 'copy'));
    copy.pragma('schema_version');
    return inMemory(copy.serialize());
  } finally {
    copy?.close();
    rmSync(folder, { recursive: true });
  }
}

/** A file that is not there has none. */
function bytesOf(file: string, most?: number): Buffer {
  let handle: number | undefined;
  try {
    handle = openSync(file, 'r');
    if (most === undefined) return readFileSync(handle);
    const start = Buffer.alloc(most);
    return start.subarray(0, readSync(handle, start));
  } catch (error) {
    if (/^(ENOENT|ESTALE)/.test(messageOf(error))) return Buffer.alloc(0);
    throw new InputError(`cannot read ${file}: ${messageOf(error).split(',')[0]}`);
  } finally {
    if (handle !== undefined) closeSync(handle);
  }
}
