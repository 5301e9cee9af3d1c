import type { Policy, Shop } from '../../model/policy.js';

export default {
  name: 'lpt-restart',
  description: 'LPT with Restart: a much larger arrival replaces the smallest running job if little work is lost.',
  params: {
    alpha: { default: '1/5', min: 0, description: 'the work lost must be below alpha times the new size' },
    beta: { default: '1/5', min: 0, description: 'the new job must be more than 1 + beta times as large' },
  },
  replace(shop: Shop, j: number): number | undefined {
    const { math, params } = shop;
    // 1. j is the largest pending job.
    if (shop.largestPending() !== j) return undefined;
    const k = shop.smallestRunning();
    // 2. done(k) < alpha · p_j
    if (!math.lt(shop.done(k), math.mul(params.alpha, shop.size(j)))) return undefined;
    // 3. p_j > (1 + beta) · p_k
    if (!math.gt(shop.size(j), math.mul(math.add(math.one, params.beta), shop.size(k)))) return undefined;
    return k;
  },
} satisfies Policy;
