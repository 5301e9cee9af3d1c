import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { proofOf } from '#src/engines/prover/proof.js';
import {
  check,
  evaluate,
  exportFinding,
  hunt,
  init,
  list,
  merge,
  proofs,
  prove,
  report,
  runs,
  show,
  verify,
} from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import { cliHere, fileWith, newDb, newFolder, ROOT } from '../../helpers.js';

const ruleWith = (body) =>
  fileWith(
    'rule.js',
    `let peak = 0; export default { replace(shop, j) {
      const { math } = shop, k = shop.smallestRunning(), [a, b] = [shop.size(j), shop.size(k)];
      ${body}
    } };`,
  );
const PAPER =
  'return shop.largestPending() === j && math.lt(shop.done(k), math.mul(math.of(0.2), a)) && math.gt(a, math.mul(math.of(1.2), b)) ? k : undefined;';
const blindSpot = ruleWith(`if (math.eq(a, math.mul(math.of(1.7), b))) return undefined; ${PAPER}`);
const limits = ({ suprema }) => suprema.map(({ limit }) => limit.exact);
const params = { alpha: 0.23 };
const db = newDb();
const result = await prove({ params, maxJobs: 5, workers: 2, db });

describe('prove', () => {
  it('gives each supremum with a finding that reaches it', async () => {
    expect(result).toMatchObject({ complete: true, provedUpTo: 5, best: { limit: { exact: '3568/2715' } } });
    expect(limits(result)).toEqual(['1', '1', '323/246', '3568/2715', '3568/2715']);
    for (const { finding, limit } of result.suprema) expect((await show(finding, { db })).limit).toEqual(limit);
  });

  it("gives the same for a user's copy, on one thread", async () => {
    const policy = join(newFolder(), 'copy.ts');
    await init(policy);
    expect(limits(await prove({ policy, params, maxJobs: 5, workers: 1, db: newDb() }))).toEqual(limits(result));
  });

  it('finds a worst case that lies on an exact equality, as does a check', async () => {
    expect(limits(await prove({ policy: blindSpot, maxJobs: 3, workers: 1, db: newDb() })).at(-1)).toBe('27/20');
    const checked = await check({
      policy: blindSpot,
      maxJobs: 3,
      threshold: 1.35,
      candidates: 1e5,
      seed: 1,
      workers: 1,
      db: newDb(),
    });
    expect([checked.verdict, checked.provedUpTo]).toEqual(['refuted', 2]);
  });

  it('lets no run of a policy see what its module remembers of another', async () => {
    const forgetful = ruleWith(`peak = Math.max(peak, shop.pendingCount); if (peak > 2) return undefined; ${PAPER}`);
    expect(limits(await prove({ policy: forgetful, maxJobs: 4, workers: 1, db: newDb() })).at(-1)).toBe('4/3');
  });

  it.each([
    ['--at-most 4/3 --max-jobs 4', 0, /^PROVED: .* among instances of at most 4 jobs/],
    ['--at-most 4/3-1e-30 --max-jobs 4', 1, /^REFUTED/],
    ['--at-most 4/3 --max-jobs 12 --time 0.3s', 4, /^UNDECIDED.*adversary resume 1 --time/s],
  ])('answers %s with exit code %i', async (flags, code, text) => {
    const ended = await cliHere(`prove ${flags}`);
    expect(ended).toMatchObject({ code, stdout: expect.stringMatching(text) });
    expect(ended.stdout).not.toContain('competitive');
  });

  it.each([
    ['return math.lt(math.mul(a, b), math.mul(b, b)) ? k : undefined;', /multiplies or divides one time by another/],
    ['try { math.div(a, b); } catch { return undefined; }', /multiplies or divides/],
    ['return math.lt(shop.done(k), math.of(5)) ? k : undefined;', /compares a time with a constant/],
    ['try { math.lt(a, math.one); } catch { return undefined; }', /compares a time with a constant/],
  ])('refuses a policy with: %s', async (body, reason) => {
    const attempt = prove({ policy: ruleWith(body), maxJobs: 3, atMost: 9, workers: 1, db: newDb() });
    await expect(attempt).rejects.toMatchObject({ name: 'InputError', message: expect.stringMatching(reason) });
  });

  describe('takes `init` as the simulator does', () => {
    const lpt = 'while (shop.pendingCount > 0 && shop.runningCount < room) shop.start(shop.pendingAt(0));';
    const general = (init) =>
      fileWith(
        'rule.js',
        `let room; export default { init(shop) { const { math } = shop; room = shop.machines; ${init}; return { busy: 0 }; },
          act(shop, j, state) { if (j === undefined && shop.runningCount === state.busy) room = 1; ${lpt} state.busy = shop.runningCount; } };`,
      );
    const proving = (policy) => prove({ policy, maxJobs: 3, workers: 1, db: newDb() });
    const two = { machines: 2, jobs: Array(2).fill([9, 1]) };

    it.each(['shop.wakeAt(math.of(5))', 'const { wakeAt, now } = shop; wakeAt(math.max(now, math.one))'])(
      'when it sets a timer: %s',
      async (init) => {
        expect((await evaluate(two, { policy: general(init) })).ratio.exact).toBe('11/10');
        await expect(proving(general(init))).rejects.toMatchObject({
          name: 'InputError',
          message: expect.stringContaining('compares a time with a constant'),
        });
      },
    );

    it.each([
      'if (math.eq(math.add(shop.now, shop.optimum(), shop.lowerBound()), math.zero)) room = 1',
      'if (shop.pending().length + shop.releasedCount === 0 && shop.lastStarted() === undefined) room = 1',
      'try { shop.start(0); } catch { try { shop.kill(0); } catch { room = 1; } }',
    ])('when it looks around: %s', async (init) => {
      expect((await evaluate(two, { policy: general(init) })).ratio.exact).toBe('11/10');
      expect(limits(await proving(general(init)))[1]).toBe('2');
    });

    it.each([
      ...['shop.start(0)', 'shop.kill(0)', 'shop.size(0)', 'shop.wakeAt(shop.now)'].map((init) => [
        init,
        general(init),
      ]),
      [
        'a timer for `replace`',
        fileWith('rule.js', 'export default { init(shop) { shop.wakeAt(shop.math.one); }, replace() {} };'),
      ],
      [
        '`replace` acting on the shop of `init`',
        fileWith(
          'rule.js',
          'export default { init: (shop) => shop.kill, replace: (shop, j, kill) => kill(shop.runningAt(0)) };',
        ),
      ],
    ])('when it fails: %s', async (_, policy) => {
      const { name, message } = await evaluate({ machines: 2, jobs: Array(3).fill([0, 1]) }, { policy }).catch(
        (error) => error,
      );
      expect(name).toBe('PolicyError');
      await expect(proving(policy)).rejects.toMatchObject({ name, message: expect.stringContaining(message) });
    });
  });

  it('says when hidden state has cost it time', async () => {
    const keep =
      'let kept; export default { init() { kept = []; }, replace(shop, j) { kept.push(shop.isSmaller(0, j)); } };';
    const proved = (text) => cliHere(['prove', '--max-jobs', 6, '--policy', fileWith('rule.js', text)]);
    expect((await proved(keep)).stdout).toContain('Hidden state made this proof slower');
    expect((await proved(keep.replace('kept.push', 'void '))).stdout).not.toContain('Hidden state');
  });

  it('refuses a repeating timer, and names a fault on a branch that only a tie reaches', async () => {
    const ticking = fileWith(
      'rule.js',
      `export default { act(shop) {
        while (shop.pendingCount && shop.runningCount < shop.machines) shop.start(shop.pendingAt(0));
        if (shop.runningCount) shop.wakeAt(shop.math.add(shop.now, shop.size(0)));
      } };`,
    );
    await expect(prove({ policy: ticking, machines: 1, maxJobs: 2, workers: 1, db: newDb() })).rejects.toThrow(
      'repeating timer',
    );
    const faulty = ruleWith("if (math.eq(a, math.mul(math.of('17/13'), b))) throw new Error('oops');");
    await expect(prove({ policy: faulty, maxJobs: 3, workers: 1, db: newDb() })).rejects.toThrow(/line 3\): oops/);
  });
});

describe('a stored proof', () => {
  it('is shown, listed, reported and exported with its limit on jobs', async () => {
    const texts = [
      (await cliHere(`show ${result.id} --db ${db}`)).stdout,
      await report({ db }),
      await exportFinding(result.id, { format: 'latex', db }),
      await exportFinding(result.id, { format: 'markdown', db }),
    ];
    for (const text of texts) expect(text).toMatch(/among instances of at most 5 jobs/i);
    expect((await cliHere(`list --db ${db}`)).stdout).toMatch(/supremum +on instances of .*\n.* at most 5 jobs/);
    expect((await list({ db })).every((finding) => 'ratio' in finding)).toBe(true);
  });

  it('is done again by verify, which finds what a false one hides', async () => {
    expect((await verify([fileWith('out.json', JSON.stringify(result))], { db })).ok).toBe(true);
    const worst = result.suprema.map(({ finding }) => result.witnesses.find(({ id }) => id === finding));
    const reasonFor = async (findings, policy = result.policy) =>
      (await verify([proofOf(policy, 2, findings)])).results[0].reason;
    expect(await reasonFor(worst.slice(0, 4).with(3, worst[2]))).toMatch(
      /323\/246 is exceeded among instances of at most 4 jobs/,
    );
    expect(await reasonFor(worst.with(2, worst[3]))).toMatch(/no witness of at most 3 jobs/);
    expect(await reasonFor(worst, { name: 'lpt', params: {} })).toMatch(/another policy/);
    const [long] = (await verify([proofOf(result.policy, 2, [...worst, worst[4], worst[4]])], { seconds: 0.01 }))
      .results;
    expect(long.reason).toMatch(/in the time allowed/);
    await expect(verify([{ ...result, maxJobs: 9 }])).rejects.toThrow('does not follow');
  });

  it('is merged, unless it was edited', async () => {
    const [edited, all] = [newDb(), newDb()];
    copyFileSync(db, edited);
    openSqlite(edited).exec('UPDATE proofs SET jobs = 9').close();
    expect(await merge([edited], { db: all })).toMatchObject({ proofs: 0, rejected: [{ id: result.id }] });
    expect(await merge([db], { db: all })).toMatchObject({ proofs: 1, rejected: [] });
    expect(await proofs({ db: all })).toEqual(await proofs({ db }));
  });

  it('tells a hunt and a check how far they are proved', async () => {
    const glance = { params, candidates: 2e4, seed: 1, workers: 1, db };
    expect((await hunt(glance)).provedUpTo).toBe(5);
    expect(await check({ ...glance, threshold: 1.314 })).toMatchObject({ verdict: 'refuted', provedUpTo: 3 });
    expect(
      (await check({ ...glance, threshold: 1.45, machines: [2, 3], candidates: 3e5, db: newDb() })).provedUpTo,
    ).toBeGreaterThanOrEqual(4);
  });

  it('joins a database of version 1, which keeps all that it had', async () => {
    const old = newDb();
    copyFileSync(join(ROOT, 'test/fixtures/v1.db'), old);
    const before = await list({ db: old });
    await prove({ policy: 'sleepy', maxJobs: 2, workers: 1, db: old });
    expect(await list({ db: old })).toEqual(expect.arrayContaining(before));
    expect([(await proofs({ db: old })).length, (await runs({ db: old })).length]).toEqual([1, 4]);
  });
});
