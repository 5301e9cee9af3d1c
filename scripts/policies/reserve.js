// The last free machine waits until a share of the job's size has passed since time 0. A far larger job may still take it over.
export default {
  params: { delay: { default: '0.1', min: 0 }, gain: { default: '1.4', min: 1 }, young: { default: '0.4', min: 0 } },
  act(shop, arrived) {
    const { math, params } = shop;
    if (arrived !== undefined && shop.runningCount === shop.machines) {
      const k = shop.smallestRunning();
      const isLarger = math.gt(shop.size(arrived), math.mul(params.gain, shop.size(k)));
      if (isLarger && math.lt(shop.done(k), math.mul(params.young, shop.remaining(k)))) shop.kill(k);
    }
    while (shop.pendingCount > 0 && shop.runningCount < shop.machines) {
      const j = shop.largestPending();
      const due = math.mul(params.delay, shop.size(j));
      if (shop.runningCount === shop.machines - 1 && math.lt(shop.now, due)) return shop.wakeAt(due);
      shop.start(j);
    }
  },
};
