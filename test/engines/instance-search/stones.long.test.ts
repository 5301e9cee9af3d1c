import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { certify } from '#src/core/findings/certify.js';
import { Random } from '#src/core/random.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { MOST_STONES, Stones } from '#src/engines/instance-search/stones.js';
import { plateauStyle, STYLES } from '#src/engines/instance-search/styles.js';
import { fileWith, policies, ROOT, targetOf } from '../../helpers.js';

const epoch = { machines: 2, maxJobs: 7, scoring: 'screened', members: [], visitors: [], work: 2e7, candidates: 1e9 };
const stone = fc.record({
  behaviour: fc.nat(400),
  ratio: fc.nat(500).map((step) => 1.3 + step / 1e4),
  children: fc.nat(9),
  size: fc.integer({ min: 2, max: 12 }).map((jobs) => Array(jobs).fill(1)),
  restarts: fc.nat(5),
});

function stonesOf(style, offered) {
  const stones = new Stones(style);
  for (const one of offered) stones.offer({ ...one });
  return stones;
}

describe('the stepping stones', () => {
  it('give a plateau one place in each ladder, and stay bounded', () => {
    const mostlyTied = fc.oneof(
      stone,
      stone.map((one) => ({ ...one, ratio: 1.35 })),
    );
    fc.assert(
      fc.property(fc.array(mostlyTied, { minLength: 4000, maxLength: 4000 }), (offered) => {
        const { list, count } = stonesOf({ ...plateauStyle(3), width: 25 }, offered);
        const ladders = new Map();
        for (const { size, restarts, ratio } of list) {
          const key = `${size.length} ${Math.min(restarts, size.length)}`;
          ladders.set(key, [...(ladders.get(key) ?? []), ratio]);
        }
        expect([list.length, count]).toEqual([MOST_STONES, MOST_STONES]);
        for (const ratios of ladders.values()) {
          expect(ratios.filter((ratio) => ratio === 1.35)).toHaveLength(1);
          expect(ratios.length).toBeGreaterThan(1);
        }
      }),
      { numRuns: 3, endOnFailure: true },
    );
  });

  it('give a case one place, however many tiny jobs it has', () => {
    const withTiny = (tiny) => ({ behaviour: tiny, ratio: 1.35, restarts: 1, size: [...Array(tiny).fill(1e-7), 1, 1] });
    expect(stonesOf(plateauStyle(2), [0, 1, 2, 3].map(withTiny)).count).toBe(1);
  });

  it('keep the best few of each pattern of losses, so that a common pattern cannot crowd out a rare one', () => {
    const style = plateauStyle(2);
    const { placesForPattern } = style.ladders;
    const drawn = fc.record({ pattern: fc.nat(5), ratio: fc.nat(30).map((step) => 1.2 + step / 200) });
    fc.assert(
      fc.property(fc.array(drawn, { minLength: 1, maxLength: 300, size: 'max' }), (offered) => {
        const whole = (one, behaviour) => ({ ...one, behaviour, machines: 2, size: [1, 1, 1], losses: 2 });
        const { list, count } = stonesOf(style, offered.map(whole));
        expect(count).toBe(list.length);
        for (const { pattern } of offered) {
          const ratios = (stones) => stones.filter((one) => one.pattern === pattern).map(({ ratio }) => ratio);
          expect(ratios(list)).toEqual([...new Set(ratios(offered))].sort((a, b) => b - a).slice(0, placesForPattern));
        }
      }),
      { numRuns: 30 },
    );
  });

  it('are ranked by their restarts if they come from a run that did not count losses', () => {
    const tied = (more) => ({ machines: 2, ratio: 1.35, restarts: 2, size: [1, 1, 1], ...more });
    const countOf = (...kinds) => new Stones(plateauStyle(2), kinds.map(tied)).count;
    expect([countOf({}, { losses: 2 }), countOf({}, { losses: 1 })]).toEqual([1, 2]);
  });

  it('above a plateau get extra turns until they are worn out', () => {
    const random = new Random().reseed('worn');
    const parentAfter = (children) =>
      stonesOf(plateauStyle(3), [{ ratio: 1.36, restarts: 1, size: [1, 1], children }]).takeParentAbove(1.35, random);
    expect(parentAfter(10)).toMatchObject({ children: 11 });
    expect(parentAfter(1e7)).toBeUndefined();
  });

  it('are the best of each behaviour within the window, however they arrive', () => {
    fc.assert(
      fc.property(fc.array(stone, { minLength: 1, maxLength: 900, size: 'max' }), (offered) => {
        const [style] = STYLES;
        const best = new Map();
        for (const { behaviour, ratio } of offered) best.set(behaviour, Math.max(ratio, best.get(behaviour) ?? 0));
        const ranked = [...best.values()].sort((a, b) => b - a);
        const isInside = (ratio) => ratio > ranked[0] - style.window + 1e-9;
        const { list } = stonesOf(style, offered);
        expect(list.map(({ ratio }) => ratio).filter(isInside)).toEqual(ranked.filter(isInside).slice(0, style.width));
        expect(new Set(list.map(({ behaviour }) => behaviour)).size).toBe(list.length);
        expect(list.length).toBeLessThanOrEqual(style.width);
      }),
      { numRuns: 30 },
    );
  });

  it('stay within the space, claim no more than their exact ratio, and depend on the seed alone', async () => {
    await fc.assert(
      fc.asyncProperty(policies, fc.nat(STYLES.length - 1), fc.nat(), async ({ policy, params }, style, seed) => {
        const target = targetOf(policy, params);
        const input = { ...epoch, style, stoneShare: 0.8, seed: String(seed) };
        const { stones, members } = await runEpoch(target, input);
        expect(await runEpoch(target, input)).toMatchObject({ stones, members });
        expect(stones.some(({ children }) => children > 0)).toBe(true);
        for (const kept of stones.slice(0, 10)) {
          expect([kept.machines, kept.size.length <= 7]).toEqual([2, true]);
          expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
        }
      }),
      { numRuns: 6 },
    );
  });
});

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
    return {
      target,
      ...(await runEpoch(target, { ...epoch, maxJobs: 6, work: 1e8, stoneShare: 0.8, seed: '1', ...more })),
    };
  };

  it.each([
    [BY_PARAMETER, 1.4],
    ["math.le(end, math.mul(math.of('7/5'), bound))", 1.4],
    ['math.le(math.sub(end, bound), math.mul(math.of(0.4), bound))', 0.4],
    ['math.le(math.mul(math.of(10), end), math.mul(math.of(14), bound))', expect.toBeOneOf([10, 14])],
  ])('is eased by the constant that holds its plateau, and its stones are real: %s', async (isEarly, from) => {
    const { target, plateau, stones, members } = await searched(waiting(isEarly));
    expect(plateau).toMatchObject({ ratio: expect.closeTo(1.4, 6), easing: { from } });
    // The limit on lost work is raised too, and never a second constant of the plateau's own.
    expect(plateau.easing.also).toEqual({ from: 0.3, to: expect.closeTo(0.339, 9) });
    expect(stones.some(({ isEased }) => isEased)).toBe(true);
    for (const kept of [...stones.filter(({ isEased }) => !isEased).slice(0, 30), ...members])
      expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
  });

  it('is also bred on fewer machines, but only when eased, and its results are on those asked for', async () => {
    const { target, stones } = await searched(PLAN, { machines: 4, maxJobs: 10, work: 4e8 }, { rho: '1.4' });
    const [eased, real] = [true, undefined].map((kind) => stones.filter(({ isEased }) => isEased === kind));
    expect(new Set(eased.map(({ machines }) => machines))).toEqual(new Set([2, 3, 4]));
    expect(new Set(real.map(({ machines }) => machines))).toEqual(new Set([4]));
    for (const { machines, size } of stones) expect(size.length).toBeLessThanOrEqual(2 * machines + 2);
    for (const kept of real.slice(0, 20))
      expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
  });

  it.each([0, 1])('keeps real stones with several patterns of losses in style %i, repeatably', async (style) => {
    const search = () => searched(PLAN, { style, work: 2e8 }, { rho: '1.3', alpha: '0.22' });
    const { target, stones } = await search();
    const real = stones.filter(({ isEased, losses }) => !isEased && losses > 1);
    expect(new Set(real.map(({ pattern }) => pattern)).size).toBeGreaterThan(1);
    for (const kept of real)
      expect(kept.ratio).toBeLessThan(certify(target, instanceOf(kept), 'test').ratio.value + 1e-9);
    expect((await search()).stones).toEqual(stones);
  });

  it('goes on from stones that have no pattern, as an older run stored them', async () => {
    const policy = waiting(BY_PARAMETER);
    const { plateau, stones, members } = await searched(policy);
    const older = stones.map(({ pattern: _, ...rest }) => rest);
    const next = await searched(policy, { plateau, stones: older, members, seed: '2' });
    expect(next.stones.some(({ losses, pattern }) => losses > 0 && pattern > 0)).toBe(true);
    const bestOf = (list) => Math.max(...list.filter(({ isEased }) => !isEased).map(({ ratio }) => ratio));
    expect(bestOf(next.stones)).toBeGreaterThan(bestOf(older) - 1e-5);
  });

  it('is not blamed for failing on fewer machines', async () => {
    const policy = waiting(BY_PARAMETER, "if (shop.machines < 3) throw new Error('too few');");
    const { members } = await searched(policy, { machines: 3, maxJobs: 7 });
    expect(members.some(({ machines, ratio }) => machines === 3 && ratio > 1.399)).toBe(true);
  });

  it('is not blamed for failing with a value that it was never given', async () => {
    const policy = waiting(BY_PARAMETER, "if (math.lt(params.rho, math.of('1.39'))) throw new Error('too low');");
    expect((await searched(policy)).plateau.easing.to).toBeLessThan(1.39);
  });

  it.each(["params.rho, math.of('1.39')", "math.of('1.2'), math.one"])(
    'is searched as it is, if it loops with an eased constant: %s',
    async (compared) => {
      const { plateau, members } = await searched(waiting(BY_PARAMETER, `while (math.lt(${compared}));`));
      expect([plateau.easing, members.some(({ ratio }) => ratio > 1.399)]).toEqual([undefined, true]);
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
