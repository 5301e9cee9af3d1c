// lpt-restart, written with quotients of two times. No linear programme describes it, but its worst cases are known.
export default {
  params: { alpha: { default: '0.2' }, beta: { default: '0.2' } },
  replace(shop, j) {
    const { math, params } = shop;
    const k = shop.smallestRunning();
    if (shop.largestPending() !== j || !math.lt(math.div(shop.done(k), shop.size(j)), params.alpha)) return undefined;
    return math.gt(math.div(shop.size(j), shop.size(k)), math.add(math.one, params.beta)) ? k : undefined;
  },
};
