import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { certify } from '#src/core/findings/certify.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { fileWith, ROOT } from '../../helpers.js';

const epoch = { machines: 2, maxJobs: 6, seed: '1', scoring: 'screened', visitors: [], work: 1.5e8, candidates: 1e6 };

describe('a rule that waits until it is late', () => {
  const waiting = (isEarly, more = '') =>
    fileWith(
      'rule.js',
      `export default { params: { rho: { default: '1.4' } }, replace(shop, j) {
        const { math, params } = shop, k = shop.smallestRunning(), bound = math.of(shop.lowerBound());
        const end = math.add(shop.now, shop.remaining(shop.runningAt(0)), shop.size(j));
        ${more}
        if (${isEarly} || !shop.isSmaller(k, j)) return undefined;
        return math.lt(shop.done(k), math.mul(math.of('0.3'), shop.size(j))) ? k : undefined;
      } };`,
    );
  const BY_PARAMETER = 'math.le(end, math.mul(params.rho, bound))';
  const PLAN = join(ROOT, 'examples/restart-by-plan.ts');
  const searched = async (policy, more, params) => {
    const target = await targetFor({ policy, params });
    return { target, ...(await runEpoch(target, { ...epoch, ...more })).state };
  };
  const expectSound = (target, cases) => {
    for (const kept of cases.filter(({ isEased }) => !isEased).slice(0, 40))
      expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
  };

  it.each([
    [BY_PARAMETER, 1.4],
    ["math.le(end, math.mul(math.of('7/5'), bound))", 1.4],
    ['math.le(math.sub(end, bound), math.mul(math.of(0.4), bound))', 0.4],
    ['math.le(math.mul(math.of(10), end), math.mul(math.of(14), bound))', 14],
  ])('is eased by the constant that holds its plateau, and its real cases are sound: %s', async (isEarly, from) => {
    const { target, easing, cases, leaders } = await searched(waiting(isEarly));
    const movedTo = (constant) => easing.find((move) => move.from === constant).to;
    expect([movedTo(from) < from, movedTo(0.3) > 0.3]).toEqual([true, true]);
    expect(cases.some(({ isEased }) => isEased)).toBe(true);
    expectSound(target, [...leaders, ...cases]);
  });

  it('gives more work to exploring and easing than a rule without a plateau does', async () => {
    const refiningShare = async (policy) => {
      const { arms, work } = await searched(policy, { work: 6e8 });
      return arms['refine 2'].work / work;
    };
    expect([(await refiningShare(waiting(BY_PARAMETER))) < 0.5, (await refiningShare('lpt-restart')) > 0.5]).toEqual([
      true,
      true,
    ]);
  });

  it('keeps eased cases with several patterns of losses, and carries some back', async () => {
    const { target, cases } = await searched(PLAN, { maxJobs: 8, work: 6e8 }, { rho: '1.3', alpha: '0.22' });
    const [eased, real] = [true, false].map((wanted) =>
      cases.filter(({ isEased, losses }) => isEased === wanted && losses > 1),
    );
    expect([new Set(eased.map(({ cell }) => cell)).size > 3, real.length > 0]).toEqual([true, true]);
    expectSound(target, real);
  });

  it.each([3, 20])('is searched on %i machines although it fails on all fewer', async (machines) => {
    const policy = waiting(BY_PARAMETER, `if (shop.machines < ${machines}) throw new Error('too few');`);
    const space = { machines, maxJobs: machines + 4 };
    const { target, ...state } = await searched(policy, { ...space, work: 1e6 });
    const { leaders, arms } = await searched(policy, { ...space, state, work: 3e8 });
    expect([leaders.at(-1).machines, arms[`refine ${machines}`].work > 3e7]).toEqual([machines, true]);
    expect(leaders.at(-1).ratio).toBeGreaterThan(1.3);
  });

  it('is not blamed for failing with a value that it was never given', async () => {
    const policy = waiting(BY_PARAMETER, "if (math.lt(params.rho, math.of('1.39'))) throw new Error('too low');");
    expect((await searched(policy)).leaders[0].ratio).toBeGreaterThan(1.399);
  });

  it.each(['params.rho, math.of("1.39")', 'math.of("0.2"), math.of("0.19")'])(
    'is searched as it is, if it loops with an eased constant, and the same way each time: %s',
    async (compared) => {
      const policy = waiting(BY_PARAMETER, `while (math.lt(${compared}));`);
      const { target, easing, leaders } = await searched(policy);
      expect([easing, leaders[0].ratio > 1.399]).toEqual([[], true]);
      expect((await runEpoch(target, epoch)).state).toMatchObject({ easing, leaders });
    },
  );

  it('is told if it keeps a number from an earlier run', async () => {
    const policy = fileWith(
      'rule.js',
      "let half; export default { replace({ math, now }) { half ??= math.of('1/2'); math.mul(half, now); } };",
    );
    await expect(searched(policy)).rejects.toThrow('kept a number from an earlier run');
  });
});
