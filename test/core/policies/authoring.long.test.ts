import { expect, it } from 'vitest';
import { explain, hunt, prove } from '#src/index.js';
import { fileWith, newDb } from '../../helpers.js';

const SPELLED_OUT = `math.max(...Array.from({ length: j + 1 }, (_, first) => {
  const sizes = Array.from({ length: j + 1 - first }, (_, later) => shop.size(first + later));
  return math.add(shop.release(first), math.max(sizes[0], math.div(math.add(...sizes), math.of(2))));
}))`;

const lost = (amount, bound = 'shop.lowerBound()') =>
  fileWith(
    'rule.js',
    `export default { replace(shop, j) {
      const { math } = shop, k = shop.smallestRunning();
      if (math.lt(math.mul(math.of(4), ${amount}), ${bound}) && shop.isSmaller(k, j)) return k;
    } };`,
  );

it('remaining and lowerBound give the same hunts, proofs and explanations as the same rule spelled out', async () => {
  const short = lost('math.add(math.sub(shop.size(k), shop.remaining(k)), math.sub(shop.size(j), shop.remaining(j)))');
  const limits = async (policy) =>
    (await prove({ policy, maxJobs: 4, workers: 1, db: newDb() })).suprema.map(({ limit }) => limit.exact);
  const proved = await limits(short);
  expect(proved).toEqual(await limits(lost('shop.done(k)', SPELLED_OUT)));
  const { best } = await hunt({ policy: short, maxJobs: 4, seed: 1, candidates: 1e5, workers: 1, db: newDb() });
  expect(best.limit.exact).toBe(proved[3]);
  expect(JSON.stringify(await explain(best, { policy: short }))).toMatch(/remaining\(J\d\).*LB\(t\)/);
});
