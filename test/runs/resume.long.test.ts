import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resume, sweep } from '#src/index.js';
import { launch, newDb, ROOT } from '../helpers.js';

describe('a stopped run', () => {
  it('ends as an unbroken one does, after SIGKILL at random moments', async () => {
    const words = '3 -- hunt --policy candidate-1 -m 4 --cold --seed 7 --candidates 1M'.split(' ');
    const { code, stdout } = await launch(process.execPath, [join(ROOT, 'dist/scripts/kill-and-resume.js'), ...words])
      .ended;
    expect(code, stdout).toBe(0);
    expect(JSON.parse(stdout).kills).toBeGreaterThan(0);
  });

  it('ends as an unbroken sweep does', async () => {
    const options = { grid: ['alpha=0.1:0.4:0.1'], machines: [2, 3], refine: 1, seed: 3, candidates: 1.5e6 };
    const db = newDb();
    const controller = new AbortController();
    const onProgress = ({ candidates }) => candidates > 0 && controller.abort();
    expect((await sweep({ ...options, db, signal: controller.signal, onProgress })).interrupted).toBe(true);
    const essence = ({ cells }) => cells.map(({ params, candidates, best }) => [params, candidates, best.id]);
    expect(essence(await resume({ workers: 1, db }))).toEqual(essence(await sweep({ ...options, db: newDb() })));
  });
});
