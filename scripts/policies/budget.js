// All the work lost so far must stay below a share of the work that has arrived.
export default {
  params: { share: { default: '0.12', min: 0 }, beta: { default: '0.25', min: 0 } },
  init: (shop) => ({ lost: shop.math.zero }),
  replace(shop, j, state) {
    const { math, params } = shop;
    const k = shop.smallestRunning();
    if (!math.gt(shop.size(j), math.mul(math.add(math.one, params.beta), shop.size(k)))) return undefined;
    let work = math.zero;
    for (let job = 0; job <= j; job++) work = math.add(work, shop.size(job));
    const lost = math.add(state.lost, shop.done(k));
    if (!math.lt(lost, math.mul(params.share, work))) return undefined;
    state.lost = lost;
    return k;
  },
};
