import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, sharpen, verify } from '#src/index.js';
import { cliHere, exact, fileWith, instances, newDb, policies } from '../../helpers.js';

const db = newDb();
const jobs = (...pairs) => pairs.map(([release, size]) => ({ release, size }));
const NOISY = { machines: 2, jobs: jobs([0, 499.999], [0.003, 500.001], [166.71, 833.27], [400, 0.02], [900, 0.013]) };
const ruleWith = (condition) =>
  fileWith(
    'rule.js',
    `export default { replace(shop, j) { const { math } = shop; const k = shop.smallestRunning(); return ${condition} ? k : undefined; } };`,
  );

describe('sharpening', () => {
  it('turns a noisy find into the lemma', async () => {
    const { instance, limit, family } = await sharpen(NOISY, { db });
    expect(instance.jobs).toEqual(jobs(['0', '1/2'], ['0', '1/2'], ['1/6', '5/6']));
    expect([limit.exact, family]).toEqual(['4/3', null]);
  });

  it('gives a family where the limit is not attained', async () => {
    const doubling = { machines: 1, jobs: jobs([0, 1], [0.9, 2], [2.8, 4]) };
    const { limit, family, ratio } = await sharpen(doubling, { db, params: { alpha: 0.5 } });
    expect(limit.exact).toBe('10/7');
    expect(limit.value - ratio.value).toBeGreaterThan(0);
    expect(limit.value - ratio.value).toBeLessThanOrEqual(1e-6);
    expect(
      family.jobs.every(({ release, size }) => /^-?\d\d?$/.test(release.slope) && /^-?\d\d?$/.test(size.slope)),
    ).toBe(true);
  });

  it('is exact for irrational parameters', async () => {
    const { limit } = await sharpen({ machines: 2, jobs: jobs([0, 1], [0.01, 0.97]) }, { db, policy: 'sleepy' });
    expect(limit.exact).toBe('(5-sqrt(5))/2');
  });

  it('verifies, never gets worse, and has a family that holds across its range', async () => {
    let families = 0;
    await fc.assert(
      fc.asyncProperty(
        fc.oneof(instances(), instances({ most: 97, spell: (value) => `${value}/97` })),
        policies,
        async (input, options) => {
          const before = await evaluate(input, options);
          const after = await sharpen(input, { ...options, db });
          expect((await verify([after])).results[0].reason).toBeNull();
          expect(exact(before.ratio.exact).le(exact(after.limit.exact))).toBe(true);
          expect(exact(before.ratio.exact).le(exact(after.ratio.exact))).toBe(true);
          expect(after.instance.jobs.length).toBeLessThanOrEqual(input.jobs.length);
          for (const share of after.family ? ['1e-9', '1/2', '0.999'] : []) {
            const at = ({ base, slope }) => String(exact(`${base}+(${slope})*(${after.family.xiMax})*${share}`));
            const member = await evaluate(
              { ...input, jobs: after.family.jobs.map((job) => ({ release: at(job.release), size: at(job.size) })) },
              options,
            );
            expect(member.alg.exact).toBe(at(after.family.alg));
            expect(exact(member.opt.exact).le(exact(at(after.family.opt)))).toBe(true);
          }
          families += Number(after.family !== null);
        },
      ),
      { numRuns: 200 },
    );
    expect(families).toBeGreaterThan(5);
  });

  it('rounds for a policy that is not piecewise linear, and says so', async () => {
    const policy = ruleWith(
      'math.lt(math.mul(shop.size(k), shop.done(k)), math.div(math.mul(shop.size(j), shop.size(j)), math.of(10)))',
    );
    const result = await sharpen(NOISY, { db, policy });
    expect(result.sharpening).toBe('rounded');
    expect(result.instance.jobs).toHaveLength(3);
    expect(result.ratio.value).toBeGreaterThanOrEqual((await evaluate(NOISY, { policy })).ratio.value);
    expect((await verify([result], { policies: [policy] })).ok).toBe(true);
    expect((await cliHere(['show', result.id, '--db', db])).stdout).toContain('not piecewise linear');
  });

  it('respects a policy with a time scale of its own', async () => {
    const policy = ruleWith('math.lt(shop.done(k), math.of(100)) && shop.isSmaller(k, j)');
    const result = await sharpen({ ...NOISY, jobs: NOISY.jobs.with(1, { release: 0, size: 500 }) }, { db, policy });
    expect(result.limit.value).toBeGreaterThan(1.34);
    expect((await verify([result], { policies: [policy] })).ok).toBe(true);
  });
});
