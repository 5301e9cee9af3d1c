import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT } from '../helpers.js';

const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));

it('tells npm not to build the SQLite that comes ready-made', () => {
  const advice =
    'npm drops this whenever it writes package-lock.json. Put "gypfile": false back, or "npm ci" needs Python';
  expect(packages['node_modules/better-sqlite3-13'].gypfile, advice).toBe(false);
});

it('ties no package to a registry', () => {
  expect(Object.keys(packages).filter((name) => packages[name].resolved)).toEqual([]);
});
