import type { Controls, Policy } from '../../model/policy.js';

export default {
  name: 'sleepy',
  description: 'LPT that starts nothing for alpha times the size of the job it last started. Never replaces.',
  params: {
    alpha: { default: '(3-sqrt(5))/2', min: 0, max: 1, description: 'the share of a job that locks all machines' },
  },
  act(shop: Controls): void {
    const { math, params } = shop;
    while (shop.pendingCount > 0 && shop.runningCount < shop.machines) {
      const last = shop.lastStarted();
      if (last !== undefined) {
        const unlock = math.add(shop.startedAt(last), math.mul(params.alpha, shop.size(last)));
        if (math.lt(shop.now, unlock)) {
          shop.wakeAt(unlock);
          return;
        }
      }
      shop.start(shop.pendingAt(0));
    }
  },
} satisfies Policy;
