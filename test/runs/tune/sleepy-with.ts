import { fileWith } from '../../helpers.js';

export const SLEEPY_RATIO = (5 - Math.sqrt(5)) / 2;
export const QUICK = { maxJobs: 3, seed: 1, islands: 2, workers: 1, candidates: 3e5 };

/** SLEEPY, which is at its best where the expression `share` is 0.382. `fault` runs first. */
export function sleepyWith(share, params, fault = '') {
  return fileWith(
    'sleepy-with.js',
    `export default {
      params: ${JSON.stringify(params)},
      act(shop) {
        const { math, params } = shop;
        const above = (value) => math.gt(params.x, math.of(value));
        const away = (value, goal) => math.max(math.sub(value, math.of(goal)), math.sub(math.of(goal), value));
        ${fault}
        const share = math.min(math.of(1), math.max(math.of(0), ${share}));
        while (shop.pendingCount > 0 && shop.runningCount < shop.machines) {
          const last = shop.lastStarted();
          const unlock = last === undefined ? shop.now : math.add(shop.startedAt(last), math.mul(share, shop.size(last)));
          if (math.lt(shop.now, unlock)) return shop.wakeAt(unlock);
          shop.start(shop.pendingAt(0));
        }
      },
    };`,
  );
}
