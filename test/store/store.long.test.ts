import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resume, runs, verify } from '#src/index.js';
import { cli, newDb, ROOT } from '../helpers.js';

describe('the database', () => {
  it('is shared by sixteen processes that all create it at once', async () => {
    const db = newDb();
    const results = await Promise.all(
      Array.from({ length: 16 }, (_, seed) => cli(`hunt --workers 1 --candidates 500 --seed ${seed} --db ${db}`)),
    );
    expect(results.filter(({ code }) => code !== 0)).toEqual([]);
    expect((await runs({ db })).map(({ status }) => status)).toEqual(Array(16).fill('finished'));
    expect((await verify([], { db })).ok).toBe(true);
  });

  it('of format version 1 resumes', async () => {
    const db = newDb();
    copyFileSync(join(ROOT, 'test/fixtures/v1.db'), db);
    expect((await resume({ workers: 1, db })).candidates).toBe(3e6);
  });
});
