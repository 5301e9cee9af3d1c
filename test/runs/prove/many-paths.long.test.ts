import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { explore } from '#src/engines/prover/explore.js';
import { check, hunt } from '#src/index.js';
import { newDb, ROOT } from '../../helpers.js';

const policy = join(ROOT, 'examples/restart-by-plan.ts');

describe('a call with millions of paths', () => {
  it.each([
    ['hunt', hunt, {}],
    ['check', check, { threshold: '2' }],
  ])('ends the proof beside a %s, and not the search', async (_, run, more) => {
    const notices = [];
    const space = { policy, machines: 6, maxJobs: 8, candidates: 3e5, seed: 1, workers: 1, db: newDb() };
    const { candidates } = await run({ ...space, ...more, onNotice: (notice) => notices.push(notice) });
    expect([candidates >= 3e5, notices.join()]).toEqual([true, expect.stringContaining('too many paths')]);
  });

  it('hands its branch back whole once the time is up', async () => {
    const branches = [{ answers: [], share: 1 }];
    const explored = explore(await targetFor({ policy }), { machines: 6, jobs: 7, ratio: '2', branches, work: 1e9 }, 0);
    expect(explored).toEqual({ branches, work: expect.any(Number) });
  });
});
