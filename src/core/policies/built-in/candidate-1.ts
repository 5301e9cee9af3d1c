import type { Policy, Shop } from '../../model/policy.js';

export default {
  name: 'candidate-1',
  description: 'An arrival replaces the smallest job that is smaller than it and at most a share rho done.',
  params: {
    rho: { default: '1/2', above: 0, below: 1, description: 'the largest share of a job that may be lost' },
  },
  replace(shop: Shop, j: number): number | undefined {
    const { math, params } = shop;
    let victim: number | undefined;
    for (let rank = 0; rank < shop.runningCount; rank++) {
      const k = shop.runningAt(rank);
      const size = shop.size(k);
      if (!math.lt(size, shop.size(j)) || math.gt(shop.done(k), math.mul(params.rho, size))) continue;
      if (victim === undefined || shop.isSmaller(k, victim)) victim = k;
    }
    return victim;
  },
} satisfies Policy;
