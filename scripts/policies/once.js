// A job is killed at most once, while it is young, and only for one that is larger by a share of the present time.
export default {
  params: { young: { default: '0.6', min: 0 }, margin: { default: '0.3', min: 0 } },
  init: () => ({ killed: [] }),
  replace(shop, j, state) {
    const { math, params } = shop;
    const spare = math.sub(shop.size(j), math.mul(params.margin, shop.now));
    let victim;
    for (const k of shop.running()) {
      if (state.killed[k] || !math.lt(shop.size(k), spare)) continue;
      if (!math.lt(shop.done(k), math.mul(params.young, shop.size(k)))) continue;
      if (victim === undefined || shop.isSmaller(k, victim)) victim = k;
    }
    if (victim !== undefined) state.killed[victim] = true;
    return victim;
  },
};
