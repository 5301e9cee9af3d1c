import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../core/errors.js';
import type { Database } from './database.js';

export function saveCheckpoint(db: Database, run: number, parts: Iterable<[string, unknown]>): void {
  const save = db.prepare('INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?)');
  for (const [part, state] of parts) save.run(run, part, deflateSync(JSON.stringify(state), { level: 1 }));
}

export function hasCheckpoint(db: Database, run: number): boolean {
  return db.prepare('SELECT 1 FROM checkpoints WHERE run = ?').get(run) !== undefined;
}

export function loadCheckpoint(db: Database, run: number): Map<string, unknown> {
  const rows = db.prepare('SELECT part, state FROM checkpoints WHERE run = ?').all(run) as {
    part: string;
    state: Buffer;
  }[];
  try {
    return new Map(rows.map(({ part, state }) => [part, JSON.parse(inflateSync(state).toString())]));
  } catch {
    throw new InputError(
      `the checkpoint of run ${run} is damaged; its findings remain, and a new hunt starts from them`,
    );
  }
}

/** Makes `holder` the only process that may write to the run. */
export function claimRun(db: Database, run: number, holder: string): void {
  db.prepare('UPDATE runs SET holder = ? WHERE id = ?').run(holder, run);
}

export function holderOf(db: Database, run: number): string | null {
  return db.prepare('SELECT holder FROM runs WHERE id = ?').pluck().get(run) as string | null;
}
