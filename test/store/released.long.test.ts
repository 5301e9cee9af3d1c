import { describe, expect, it } from 'vitest';
import { resume, runs, verify } from '#src/index.js';
import { RELEASES } from './released.js';

const tuned = { best: { limit: { value: expect.closeTo(1.3, 1) } }, setAside: [] };
const swept = { candidates: 8e5, best: { best: { limit: { exact: '7/5' } } } };

const UNFINISHED = {
  '0.2.0': [
    ['hunt', { run: 5, policy: 'my-rule.js' }, { candidates: 2e5, best: { policy: { name: 'my-rule' } } }],
    ['check', { run: 6 }, { candidates: 3e5, verdict: 'not-refuted' }],
    ['sweep', { run: 7 }, swept],
    ['proof', { run: 8 }, { complete: true, provedUpTo: 5 }],
    ['bound search', { run: 9 }, { candidates: 2e4 }],
    ['tune', { run: 10 }, tuned],
  ],
  '0.3.0': [
    ['hunt', { run: 6, policy: 'my-rule.js' }, { candidates: 3e5, best: { policy: { name: 'my-rule' } } }],
    ['hunt of an eased policy', { run: 7, policy: 'wait.js' }, { candidates: 6e5, best: { policy: { name: 'wait' } } }],
    ['check', { run: 8 }, { candidates: 4e5, verdict: 'not-refuted' }],
    ['sweep', { run: 9 }, { candidates: 8e5, cells: { length: 4 } }],
    ['tune', { run: 10 }, tuned],
    ['proof', { run: 11 }, { complete: true, provedUpTo: 5 }],
    ['bound search', { run: 12 }, { candidates: 2e4 }],
    ['hunt of a comparison', { run: 15 }, { candidates: 3e5, best: { limit: { exact: '3/2' } } }],
    ['hunt that was killed', { run: 16 }, { candidates: 3e5, best: { policy: { name: 'candidate-2' } } }],
  ],
};

describe.each(Object.keys(RELEASES))('what release %s wrote', (release) => {
  const { checking, copy, fixture } = RELEASES[release];

  it.each(UNFINISHED[release])('has an unfinished %s that resumes and finishes', async (_, options, expected) => {
    const db = copy();
    const rowOf = async () => (await runs({ db })).find(({ id }) => id === options.run);
    const before = await rowOf();
    const result = await resume({
      run: options.run,
      policy: options.policy && fixture(options.policy),
      db,
      workers: 1,
    });
    expect(result).toMatchObject({ ...expected, interrupted: false });
    const after = await rowOf();
    expect([after.status, before.candidates > 0, after.candidates > before.candidates]).toEqual([
      'finished',
      true,
      true,
    ]);
    if (before.kind === 'hunt') expect(after.best.ratio).toBeGreaterThanOrEqual(before.best.ratio);
    if (result.best?.instance) expect((await verify([result.best], checking)).ok).toBe(true);
  });
});
