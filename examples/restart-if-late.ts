// Restarts only when waiting would end too late. docs/tutorial.md shows how to attack, tune and prove it.
import type { Policy } from 'makespan-adversary';

export default {
  description: 'The largest pending job replaces a smaller one only if it would otherwise end after rho times LB(t).',
  params: {
    rho: { default: '41/32', min: 1, description: 'the ratio to aim for' },
    alpha: { default: '3/8', min: 0, description: 'the work lost must be below alpha times the new size' },
  },

  replace(shop, j) {
    const { math, params } = shop;
    if (shop.largestPending() !== j) return undefined;
    const size = shop.size(j);
    const running = shop.running();
    const cheap = running.filter((k) => math.lt(shop.done(k), math.mul(params.alpha, size)) && shop.isSmaller(k, j));

    // Either j or its victim has to wait for a machine. This is the time from now until that job ends.
    let end = math.add(shop.remaining(running[0]), size);
    let victim: number | undefined;
    for (const k of cheap.sort((a, b) => (shop.isSmaller(a, b) ? -1 : 1))) {
      if (math.le(math.add(shop.now, end), math.mul(params.rho, shop.lowerBound()))) break;
      const other = running.find((job) => job !== k) ?? j;
      const endOfVictim = math.add(math.min(size, shop.remaining(other)), shop.size(k));
      if (math.lt(endOfVictim, end)) [end, victim] = [endOfVictim, k];
    }
    return victim;
  },
} satisfies Policy;
