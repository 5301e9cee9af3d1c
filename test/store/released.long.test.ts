import { describe, expect, it } from 'vitest';
import { resume, runs, verify } from '#src/index.js';
import { checking, copy, policy } from './released.js';

describe('what release 0.2.0 wrote', () => {
  it.each([
    ['hunt', { run: 5, policy }, { candidates: 2e5, best: { policy: { name: 'my-rule' } } }],
    ['check', { run: 6 }, { candidates: 3e5, verdict: 'not-refuted' }],
    ['sweep', { run: 7 }, { candidates: 8e5, best: { best: { limit: { exact: '7/5' } } } }],
    ['proof', { run: 8 }, { complete: true, provedUpTo: 5 }],
    ['bound search', { run: 9 }, { candidates: 2e4 }],
    ['tune', { run: 10 }, { best: { limit: { value: expect.closeTo(1.3, 1) } }, setAside: [] }],
  ])('has an unfinished %s that resumes and finishes', async (_, options, expected) => {
    const db = copy();
    const rowOf = async () => (await runs({ db })).find(({ id }) => id === options.run);
    const before = await rowOf();
    const result = await resume({ ...options, db, workers: 1 });
    expect(result).toMatchObject({ ...expected, interrupted: false });
    const after = await rowOf();
    expect([after.status, before.candidates > 0, after.candidates > before.candidates]).toEqual([
      'finished',
      true,
      true,
    ]);
    if (result.best?.instance) expect((await verify([result.best], checking)).ok).toBe(true);
  });
});
