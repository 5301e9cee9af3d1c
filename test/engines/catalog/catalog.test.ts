import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { builtInProgram, makeTarget } from '#src/core/policies/target.js';
import { build, constructionNamed } from '#src/engines/catalog/build.js';
import { construct, constructAll, duel, evaluate, list } from '#src/index.js';
import { exact, fileWith, newDb, policies } from '../../helpers.js';

const db = newDb();
const XI = '1/1000000';
const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const copies = (count, release, size) => Array(count).fill({ release, size });

describe('the constructions', () => {
  it.each([
    ...range(2, 8).map((m) => ['lpt-tight', { machines: m }, '3/2', `1+${XI}`]),
    ...[2, 4, 6, 8].map((m) => ['leftover-tight', { machines: m }, `3/2-${XI}`, 1]),
    ...range(2, 8).map((m) => ['candidate-2', { machines: m }, 6 * m, `${4 * m + 1}+${XI}`]),
    ...range(3, 8).flatMap((m) =>
      ['1/4', '2/5'].map((gamma) => ['candidate-3', { machines: m, params: { gamma } }, 9 * m - 1, 6 * m + 3]),
    ),
    ...range(4, 8).flatMap((m) =>
      ['1/2', '3/5'].map((beta) => ['candidate-4', { machines: m, params: { beta } }, '9/2', 3]),
    ),
    ...range(1, 20).map((n) => ['candidate-5', { jobs: n }, `${3 * 2 ** (n - 1) - 2}-${n - 1}*${XI}`, 2 ** n - 1]),
  ])('%s %j', async (name, options, alg, opt) => {
    const finding = await construct(name, { ...options, db });
    expect([finding.alg.exact, finding.opt.exact, finding.optProven]).toEqual([
      String(exact(alg)),
      String(exact(opt)),
      true,
    ]);
  });

  it.each([
    ['1/2', 2],
    ['0.3', 4],
    ['0.7', 2],
  ])('candidate-1 with rho = %s', async (rho, chain) => {
    for (const machines of range(chain + 1, 8)) {
      const { alg, opt, optProven } = await construct('candidate-1', { machines, params: { rho }, db });
      expect([alg.exact, opt.exact, optProven]).toEqual(['3', String(exact(`2+${chain}*${XI}`)), true]);
    }
  });

  it('are stored with their origin, and say when they are outside their range', async () => {
    const fresh = newDb();
    await constructAll({ db: fresh });
    expect(new Set((await list({ db: fresh })).map(({ origin }) => origin)).size).toBe(8);
    await expect(construct('leftover-tight', { machines: 3, db })).rejects.toThrow('even m');
    await expect(construct('lpt-tight', { xi: 0, db })).rejects.toThrow('0 < xi');
    const notices = [];
    await construct('candidate-4', { params: { beta: 0.2 }, db, onNotice: (message) => notices.push(message) });
    expect(notices.join()).toContain('beta >= 1/2');
  });
});

describe('the ramp', () => {
  const hundredths = (least, most) => fc.integer({ min: least, max: most }).map((value) => value / 100);
  const certified = (m, alpha, beta) => {
    const target = makeTarget(builtInProgram('lpt-restart'), { alpha, beta });
    const ramp = build(constructionNamed('ramp'), { m, xi: exact(XI), params: target.params });
    return certify(target, ramp, 'test', { steps: 1, hint: ramp.hint });
  };

  it('kills a job on every machine, and leaves one job over until all the others are about to end', () => {
    fc.assert(
      fc.property(fc.integer({ min: 3, max: 30 }), hundredths(1, 150), hundredths(0, 100), (machines, alpha, beta) => {
        const { restarts, alg, algSchedule, instance } = certified(machines, alpha, beta);
        const smallest = Math.min(...instance.jobs.map(({ size }) => Number(size)));
        const lastEnds = new Map(algSchedule.map(({ machine, end }) => [machine, Number(end)]));
        expect(restarts).toBeGreaterThanOrEqual(machines);
        expect(alg.value - Math.min(...lastEnds.values())).toBeLessThanOrEqual(smallest + machines);
      }),
    );
  });

  // The limits are those of docs/reference/catalog.md.
  it.each([
    [0.38, 0.25, 1.5277],
    [0.281, 0.281, 1.4644],
    [0.35, 0.45, 1.5],
  ])('rises towards its limit for (%s, %s)', (alpha, beta, limit) => {
    const gaps = [8, 32, 128].map((machines) => limit - certified(machines, alpha, beta).ratio.value);
    expect(gaps).toEqual(gaps.toSorted((a, b) => b - a));
    expect(gaps[2]).toBeGreaterThan(0);
    expect(gaps[2]).toBeLessThan(gaps[0] / 3);
  });

  it.each([
    [0, 0],
    ['1e50', '1e50'],
    ['sqrt(2)/4', 'sqrt(2)-1'],
  ])('is built for (%s, %s) too', async (alpha, beta) => {
    const { instance } = await construct('ramp', { machines: 5, params: { alpha, beta }, db });
    expect(instance.jobs.length).toBeGreaterThan(10);
  });
});

describe('the constructions as printed', () => {
  const ratio = async (jobs, policy, params) => (await evaluate({ machines: 4, jobs }, { policy, params })).ratio.value;

  it('candidate 1 gives only 5/4', async () => {
    const jobs = [...copies(4, 0, 1), ...copies(1, '1/2', `1+${XI}`), ...copies(1, 1, `1+2*${XI}`), ...copies(2, 1, 1)];
    expect(await ratio(jobs, 'candidate-1')).toBeCloseTo(5 / 4, 5);
  });

  it('candidate 2 gives 1', async () => {
    const jobs = [
      ...range(5, 8).map((size) => ({ release: 0, size })),
      ...[12, 9, 10, 11].map((size) => ({ release: 4, size })),
    ];
    expect(await ratio(jobs, 'candidate-2')).toBe(1);
  });

  it('candidate 3 cannot have OPT = 4m + 3', async () => {
    expect((await construct('candidate-3', { machines: 4, db })).lowerBound.value).toBeGreaterThan(4 * 4 + 3);
  });

  it('candidate 4 gives 7/6 at beta = 1/2, and above it has OPT = 3 + 2ξ', async () => {
    const jobs = [...copies(4, 0, 1), ...copies(4, 0, `3/2+${XI}`), ...copies(1, 1, 2)];
    expect(await ratio(jobs, 'lpt-restart', { beta: '1/2' })).toBeCloseTo(7 / 6, 5);
    expect((await evaluate({ machines: 4, jobs }, { params: { beta: 0.6 } })).opt.exact).toBe(
      String(exact(`3+2*${XI}`)),
    );
  });
});

describe('the duel', () => {
  it.each([
    [{ policy: 'lpt' }, 'three-jobs', 3],
    [{ policy: 'sleepy' }, 'three-jobs', 3],
    [{ policy: 'lpt-restart' }, 'three-jobs', 3],
    [{ params: { alpha: '2/5' } }, 'four-jobs', 4],
  ])('against %j takes the branch %s', async (options, branch, jobs) => {
    const result = await duel({ ...options, db });
    expect([result.ratio.exact, result.duel.branch, result.instance.jobs.length]).toEqual(['sqrt(6)/2', branch, jobs]);
  });

  it('forces √6/2 on any parameters', async () => {
    await fc.assert(
      fc.asyncProperty(policies, async (options) => {
        expect(exact('sqrt(6)/2').le(exact((await duel({ ...options, db })).ratio.exact))).toBe(true);
      }),
    );
  });

  it('is not fooled by a policy that starts the third job exactly at time 1', async () => {
    const source = `export default { act(shop) {
      if (shop.math.lt(shop.now, shop.math.one)) return shop.wakeAt(shop.math.one);
      while (shop.pendingCount && shop.runningCount < 2) shop.start(shop.largestPending());
    } };`;
    const result = await duel({ policy: fileWith('late.js', source), db });
    expect([result.duel.branch, result.ratio.exact]).toEqual(['three-jobs', '3/2']);
  });
});
