import { InputError } from '../core/errors.js';
import type { Database } from './driver.js';
import initial from './migrations/001-initial.js';
import proofs from './migrations/002-proofs.js';
import bounds from './migrations/003-bounds.js';
import oneSearch from './migrations/004-one-search.js';

/** Entry `i` takes a database from version `i` to `i + 1`. A released entry never changes. */
const MIGRATIONS = [initial, proofs, bounds, oneSearch];

/** "MkAd" in ASCII. */
const APPLICATION_ID = 0x4d6b4164;

/** Whether the database needs no migration. Refuses one that is not ours, or is from a later release. */
export function isCurrent(db: Database, path: string): boolean {
  return versionOf(db, path) === MIGRATIONS.length;
}

function versionOf(db: Database, path: string): number {
  // One statement, so that all three come from one moment even while another process creates the schema.
  const { owner, version, tables } = db
    .prepare(
      `SELECT application_id AS owner, user_version AS version, (SELECT count(*) FROM sqlite_master) AS tables
       FROM pragma_application_id, pragma_user_version`,
    )
    .get() as { owner: number; version: number; tables: number };
  if (owner !== APPLICATION_ID && (owner !== 0 || version !== 0 || tables > 0)) {
    throw new InputError(`${path} is another program's database; it was left as it is. Choose another file with --db`);
  }
  if (version > MIGRATIONS.length) {
    throw new InputError(
      `${path} has schema version ${version}, newer than the ${MIGRATIONS.length} that this release knows; ` +
        'it was left as it is. Upgrade makespan-adversary',
    );
  }
  return version;
}

export function migrate(db: Database, path: string): void {
  db.transaction(() => {
    // Read again under the write lock: another process may have got here first.
    for (const migration of MIGRATIONS.slice(versionOf(db, path))) {
      if (typeof migration === 'string') db.exec(migration);
      else migration(db);
    }
    db.pragma(`application_id = ${APPLICATION_ID}`);
    db.pragma(`user_version = ${MIGRATIONS.length}`);
  }).exclusive();
}
