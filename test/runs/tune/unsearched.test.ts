import { describe, expect, it } from 'vitest';
import { compare, report, resume, tune } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import { cliHere, fileWith, newDb } from '../../helpers.js';

/** Its `<` works in the search's floats, and fails in every exact run that reaches it. */
const slipsIf = (condition) =>
  fileWith(
    'rule.mjs',
    `export default {
      params: { a: { default: '1/5', min: 0, max: 1 } },
      replace(shop, j) {
        const k = shop.smallestRunning();
        return ${condition} && shop.done(k) < shop.params.a * shop.size(j) && shop.size(j) > shop.size(k) ? k : undefined;
      },
    };`,
  );

describe('tune', () => {
  it.each([
    ['true', '--time 1s'],
    ['true', '--time 0.01s'],
    // Only an exact run of four jobs shows this slip, so the search must not depend on the clock.
    ['shop.releasedCount > 3', '--candidates 50k --cold --workers 1'],
  ])('exits 3 for a rule that fails if %s, with %s', async (condition, budget) => {
    const words = `tune --policy ${slipsIf(condition)} --range a=0.1:0.4 --seed 1 ${budget}`;
    expect(await cliHere(words)).toMatchObject({ code: 3, stdout: '' });
  });

  it('names no winner if there was no time to hunt one, and can go on', async () => {
    const db = newDb();
    const { code, stderr } = await cliHere(`tune --range alpha=0:1 --time 0.001s --db ${db}`);
    expect([code, stderr]).toEqual([3, expect.stringContaining('before any choice had been hunted')]);
    expect((await resume({ db, candidates: 1, workers: 1 })).effort.candidates).toBeGreaterThanOrEqual(1000);
  });

  it('does not repeat a stored winner that had no hunt', async () => {
    const db = newDb();
    await tune({ range: ['alpha=0:1'], maxJobs: 3, candidates: 1, workers: 1, db });
    openSqlite(db).exec('UPDATE cells SET candidates = 0');
    await expect(resume({ run: 1, db })).rejects.toThrow(/has hunted no choice/);
    expect(await report({ db })).not.toMatch(/Looks best|Best so far/);
  });

  it('is settled only on the numbers of machines on which its own hunt is', async () => {
    const options = { policy: 'sleepy', range: ['alpha=0:1'], machines: [1, 2], seed: 1, workers: 1 };
    const db = newDb();
    expect(await tune({ ...options, candidates: 1e5, db })).toMatchObject({ settled: false, unsettled: [1, 2] });
    for (const text of [await report({ db }), (await cliHere(`resume 1 --db ${db}`)).stdout])
      expect(text).toContain('has not settled for m = 1, 2');
    // A proof for all the jobs that the hunt may use settles it.
    const proved = await tune({ ...options, machines: 2, maxJobs: 2, candidates: 3e6, db: newDb() });
    expect(proved).toMatchObject({ settled: true, unsettled: [] });
  });
});

describe('compare', () => {
  it('ranks nothing that had too small a budget', async () => {
    const { code, stdout } = await cliHere('compare lpt sleepy lpt-restart --max-jobs 3 --candidates 30');
    expect([code, stdout]).toEqual([0, expect.stringMatching(/^There is no ranking.*\nNot searched.*lpt, sleepy/)]);
  });

  it.each([
    [1, []],
    [2, ['lpt']],
    [4, ['lpt-restart', 'sleepy', 'lpt']],
  ])('ranks only what it searched when it is stopped as hunt %i begins', async (last, ranked) => {
    const policies = ['lpt', 'sleepy', 'lpt-restart'];
    const controller = new AbortController();
    const onStart = ({ run }) => run === last && controller.abort();
    const options = { policies, maxJobs: 3, candidates: 60_000, seed: 1, workers: 1, db: newDb() };
    const { rows, unsearched } = await compare({ ...options, signal: controller.signal, onStart });
    expect(rows.map(({ policy }) => policy.name)).toEqual(ranked);
    expect(unsearched.map(({ name }) => name)).toEqual(policies.filter((name) => !ranked.includes(name)));
  });
});
