import { describe, expect, it } from 'vitest';
import { check, hunt, prove, report, sweep } from '#src/index.js';
import { cliHere, fileWith, newDb } from '../../helpers.js';

/** LPT with Restart, which gives up restarting where `condition` holds. */
const restartsUnless = (condition) =>
  fileWith(
    'rule.mjs',
    `export default {
      params: { limit: { default: 5000, min: 0 } },
      init: () => ({ restarts: 0 }),
      replace(shop, j, state) {
        const { math, params, now } = shop;
        const k = shop.smallestRunning();
        const [size, old, done] = [shop.size(j), shop.size(k), shop.done(k)];
        if (${condition}) return undefined;
        if (shop.largestPending() !== j || !math.lt(math.mul(math.of(5), done), size)) return undefined;
        if (!math.gt(size, math.mul(math.of('6/5'), old))) return undefined;
        state.restarts++;
        return k;
      },
    };`,
  );
/** LPT, which starts no job before `time`. */
const waitsUntil = (time) =>
  fileWith(
    'rule.mjs',
    `export default {
      params: { limit: { default: '1e-4', min: 0 } },
      act(shop) {
        const { math, params } = shop;
        while (shop.pendingCount > 0 && shop.runningCount < shop.machines) {
          const job = shop.pendingAt(0);
          if (math.lt(shop.now, ${time})) return shop.wakeAt(${time});
          shop.start(job);
        }
      },
    };`,
  );
const brief = (options) => ({ candidates: 5000, seed: 1, workers: 1, db: newDb(), ...options });
const LATE = 'math.gt(now, math.of(5000))';

describe('a policy with a time scale of its own', () => {
  it.each([
    ['a late hour', restartsUnless(LATE)],
    ['a tiny size', restartsUnless('math.lt(size, math.of(0.0001))')],
    ['a parameter', restartsUnless('math.gt(size, params.limit)')],
    ['a narrow window', restartsUnless(`${LATE} && math.lt(now, math.of(5001))`)],
    ['a constant that is added', restartsUnless('math.lt(math.add(size, math.of(1e-9)), old)')],
    ['a branch for many jobs', restartsUnless(`shop.releasedCount > 7 && shop.pendingCount > 3 && ${LATE}`)],
    ['a branch after many restarts', restartsUnless(`state.restarts > 2 && ${LATE}`)],
    ['a product of times', restartsUnless('math.gt(math.mul(size, old), math.of(1e12))')],
    ['a constant behind a quotient', restartsUnless(`math.gt(math.div(done, size), math.of(100)) || ${LATE}`)],
    ['an absolute timer', waitsUntil('params.limit')],
    ['a fixed delay', waitsUntil('math.add(shop.release(job), math.of(1e-12))')],
  ])('is refused by check: %s', async (_, policy) => {
    await expect(check(brief({ policy, threshold: 1e9, candidates: 1 }))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringContaining('time scale of its own'),
    });
  });

  it.each([
    ['no constant', restartsUnless('false')],
    ['a quotient of times', restartsUnless('math.gt(math.div(done, size), math.of(100))')],
    ['products of times', restartsUnless('math.gt(math.mul(done, done), math.mul(size, old))')],
    ['a constant that cancels', restartsUnless('math.lt(math.add(size, math.one), math.add(old, math.one))')],
    ['the optimum', restartsUnless('math.gt(size, shop.optimum())')],
    ['a delay in proportion', waitsUntil('math.mul(params.limit, shop.size(job))')],
  ])('is not mistaken for a rule with %s', async (_, policy) => {
    expect((await check(brief({ policy, threshold: 3 }))).verdict).toBe('not-refuted');
  });

  it('is still refuted by a counterexample, and otherwise stays refused', async () => {
    const words = `check --policy ${restartsUnless(LATE)} --candidates 20k --db ${newDb()} --threshold`;
    expect((await cliHere(`${words} 1.3`)).code).toBe(1);
    expect(await cliHere(`${words} 1.51`)).toMatchObject({ code: 2, stdout: '' });
  });

  it('is never settled in a hunt, and carries a caution in a sweep and its report', async () => {
    const policy = restartsUnless('math.gt(size, params.limit)');
    expect(await hunt(brief({ policy }))).toMatchObject({ ownScale: true, convergence: { settled: false } });
    const options = brief({ policy, grid: ['limit=100,1000'] });
    expect((await sweep(options)).ownScale).toBe(true);
    const texts = [await report(options), (await cliHere(`resume 1 --db ${options.db}`)).stdout];
    for (const text of texts) expect(text).toContain('CAUTION: the policy has a time scale of its own');
  });

  it.each(['tune --range limit=100:1000 --policy', 'compare lpt'])('carries a caution in %s', async (words) => {
    const policy = restartsUnless('math.gt(size, params.limit)');
    const { code, stdout } = await cliHere(`${words} ${policy} --max-jobs 4 --candidates 5k`);
    expect([code, stdout]).toEqual([0, expect.stringContaining('CAUTION: the policy has a time scale of its own')]);
  });
});

it.each([
  'math.lt(size, math.of(-1))',
  'math.ge(math.of(-1), math.max(size, old))',
  'math.le(math.add(size, math.one), math.zero)',
])('takes %s for no time scale, since it is false at all of them', async (condition) => {
  const suprema = async (policy) => (await prove({ policy, maxJobs: 4, workers: 1, db: newDb() })).suprema;
  const limits = async (policy) => (await suprema(policy)).map(({ limit }) => limit.exact);
  expect(await limits(restartsUnless(condition))).toEqual(await limits('lpt-restart'));
  expect((await check(brief({ policy: restartsUnless(condition), threshold: 2 }))).verdict).toBe('not-refuted');
});
