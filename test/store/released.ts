// The files in fixtures/v3 were written by release 0.2.0, and are never regenerated.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { newDb, ROOT } from '../helpers.js';

export const fixture = (name) => join(ROOT, 'test/fixtures/v3', name);
export const policy = fixture('my-rule.js');
export const checking = { policies: [policy], workers: 1 };

export function copy() {
  const db = newDb();
  copyFileSync(fixture('hunts.db'), db);
  return db;
}
