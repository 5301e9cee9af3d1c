import type { Policy, Shop } from '../../model/policy.js';

export default {
  name: 'candidate-2',
  description: 'An arrival replaces the smallest job that is over mu times smaller and at most a share rho done.',
  params: {
    rho: { default: '1/2', above: 0, below: 1, description: 'the largest share of a job that may be lost' },
    mu: { default: '3/2', min: 1, description: 'the new job must be more than mu times as large' },
  },
  replace(shop: Shop, j: number): number | undefined {
    const { math, params } = shop;
    let victim: number | undefined;
    for (let rank = 0; rank < shop.runningCount; rank++) {
      const k = shop.runningAt(rank);
      const isMuchLarger = math.lt(math.mul(params.mu, shop.size(k)), shop.size(j));
      const eligible = isMuchLarger && math.le(shop.done(k), math.mul(params.rho, shop.size(k)));
      if (eligible && (victim === undefined || shop.isSmaller(k, victim))) victim = k;
    }
    return victim;
  },
} satisfies Policy;
