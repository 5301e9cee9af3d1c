// The files in fixtures/v3 were written by release 0.2.0, and those in fixtures/v0.3.0 by release 0.3.0. They are never
// regenerated.
import { copyFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { newDb, ROOT } from '../helpers.js';

function release(folder, policies) {
  const fixture = (name) => join(ROOT, 'test/fixtures', folder, name);
  const copy = (name = 'hunts.db') => {
    const db = newDb();
    for (const suffix of ['', '-wal'])
      if (existsSync(fixture(name + suffix))) copyFileSync(fixture(name + suffix), db + suffix);
    return db;
  };
  return { fixture, copy, checking: { policies: policies.map(fixture), workers: 1 } };
}

export const RELEASES = {
  '0.2.0': release('v3', ['my-rule.js']),
  '0.3.0': release('v0.3.0', ['my-rule.js', 'wait.js']),
};
