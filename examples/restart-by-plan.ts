// For three machines and more: plans all the waiting jobs, and restarts only if that plan ends too late.
// The best values known for m machines are rho = 3/2 - 1/(2m) and alpha = 1/(2m), and the defaults are those for four.
// docs/reference/results.md says how far it has been attacked.
import type { Num, Policy, Shop } from 'makespan-adversary';

/** The time from now until the last of `waiting` ends, if they follow `running` by LPT and nothing else arrives. */
function planned(shop: Shop, running: number[], waiting: number[]): Num {
  const { math } = shop;
  const free = running.map((job) => shop.remaining(job));
  let end = math.zero;
  for (const job of waiting.toSorted((a, b) => (shop.isSmaller(a, b) ? 1 : -1))) {
    let first = 0;
    for (let machine = 1; machine < free.length; machine++) if (math.lt(free[machine], free[first])) first = machine;
    free[first] = math.add(free[first], shop.size(job));
    end = math.max(end, free[first]);
  }
  return end;
}

export default {
  description: 'An arrival replaces a smaller job only if the plan for the waiting jobs ends after rho times LB(t).',
  params: {
    rho: { default: '11/8', min: 1, description: 'the ratio to aim for' },
    alpha: { default: '1/8', min: 0, description: 'the work lost must be below alpha times LB(t)' },
  },

  replace(shop, j) {
    const { math, params } = shop;
    const [running, pending] = [shop.running(), shop.pending()];
    const bound = shop.lowerBound();
    const allowance = math.mul(params.alpha, bound);
    const cheap = running.filter((k) => math.lt(shop.done(k), allowance) && shop.isSmaller(k, j));
    if (cheap.length === 0) return undefined;

    const inTime = math.sub(math.mul(params.rho, bound), shop.now);
    let end = planned(shop, running, pending);
    let victim: number | undefined;
    // The smallest victim that brings the plan in time, or else the one that helps most.
    for (const k of cheap.sort((a, b) => (shop.isSmaller(a, b) ? -1 : 1))) {
      if (math.le(end, inTime)) break;
      const withSwap = planned(shop, running.with(running.indexOf(k), j), pending.with(pending.indexOf(j), k));
      if (math.lt(withSwap, end)) [end, victim] = [withSwap, k];
    }
    return victim;
  },
} satisfies Policy;
