import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../core/errors.js';
import { isClaimLive, OPENED } from './claims.js';
import type { Database } from './database.js';

export function saveCheckpoint(db: Database, run: number, parts: Iterable<[string, unknown]>): void {
  const save = db.prepare('INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)');
  for (const [part, state] of parts) save.run(run, part, deflateSync(JSON.stringify(state), { level: 1 }));
}

export function hasCheckpoint(db: Database, run: number): boolean {
  return db.prepare('SELECT 1 FROM checkpoints WHERE run = ?').get(run) !== undefined;
}

/** One part alone, so that a reader does not keep a live run waiting while it unpacks the archives. */
export function checkpointPart<State>(db: Database, run: number, part: string): State | undefined {
  const state = db.prepare('SELECT state FROM checkpoints WHERE run = ? AND part = ?').pluck().get(run, part);
  try {
    return state === undefined ? undefined : JSON.parse(inflateSync(state as Buffer).toString());
  } catch {
    throw new InputError(
      `the checkpoint of run ${run} is damaged; its findings remain, and a new hunt starts from them`,
    );
  }
}

export function loadCheckpoint(db: Database, run: number): Map<string, unknown> {
  const parts = db.prepare('SELECT part FROM checkpoints WHERE run = ?').pluck().all(run) as string[];
  return new Map(parts.map((part) => [part, checkpointPart(db, run, part)]));
}

/**
 * Makes this connection the only one that may write to the run, until it closes. Returns false if the run's holder is
 * live, or is no longer the one that was seen.
 */
export function takeRun(db: Database, run: number, seen: string | null): boolean {
  if (holderOf(db, run) !== seen || isClaimLive(db, seen)) return false;
  db.prepare('UPDATE runs SET holder = ? WHERE id = ?').run(OPENED.get(db)?.claim?.id, run);
  return true;
}

export function holderOf(db: Database, run: number): string | null {
  return db.prepare('SELECT holder FROM runs WHERE id = ?').pluck().get(run) as string | null;
}
