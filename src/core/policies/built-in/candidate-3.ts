import type { Num, Policy, Shop } from '../../model/policy.js';

/** The makespan of finishing by LPT with no further arrivals, if `j` now replaces `victim`. */
function projected(shop: Shop, j: number, victim: number | undefined): Num {
  const { math } = shop;
  const ends: Num[] = [];
  for (let rank = 0; rank < shop.runningCount; rank++) {
    const k = shop.runningAt(rank);
    ends.push(k === victim ? math.add(shop.now, shop.size(j)) : math.add(shop.startedAt(k), shop.size(k)));
  }
  let unplaced = victim;
  for (let rank = 0; rank < shop.pendingCount; rank++) {
    const job = shop.pendingAt(rank);
    if (victim !== undefined && job === j) continue;
    if (unplaced !== undefined && shop.isSmaller(job, unplaced)) {
      place(shop, ends, unplaced);
      unplaced = undefined;
    }
    place(shop, ends, job);
  }
  if (unplaced !== undefined) place(shop, ends, unplaced);
  let makespan = ends[0];
  for (let machine = 1; machine < ends.length; machine++) makespan = math.max(makespan, ends[machine]);
  return makespan;
}

function place(shop: Shop, ends: Num[], job: number): void {
  let first = 0;
  for (let machine = 1; machine < ends.length; machine++) if (shop.math.lt(ends[machine], ends[first])) first = machine;
  ends[first] = shop.math.add(ends[first], shop.size(job));
}

export default {
  name: 'candidate-3',
  description: 'Replaces only when the projected makespan exceeds 1 + gamma times the optimum so far.',
  params: {
    gamma: { default: '2/5', min: 0, description: 'the policy aims at a ratio of 1 + gamma' },
  },
  replace(shop: Shop, j: number): number | undefined {
    const { math, params } = shop;
    const aim = math.add(math.one, params.gamma);
    const unchanged = projected(shop, j, undefined);
    // The optimum is costly, so it is asked for last, and r_j + p_j ≤ OPT often spares it.
    if (math.le(unchanged, math.mul(aim, math.add(shop.now, shop.size(j))))) return undefined;
    let victim: number | undefined;
    let least = unchanged;
    for (let rank = 0; rank < shop.runningCount; rank++) {
      const k = shop.runningAt(rank);
      const makespan = projected(shop, j, k);
      const winsTies = victim !== undefined && shop.isSmaller(k, victim);
      if (winsTies ? math.le(makespan, least) : math.lt(makespan, least)) {
        victim = k;
        least = makespan;
      }
    }
    return victim !== undefined && math.gt(unchanged, math.mul(aim, shop.optimum())) ? victim : undefined;
  },
} satisfies Policy;
