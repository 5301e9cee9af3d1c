// An arrival replaces the job that started last, if it is much larger than what that job has left and little is lost.
export default {
  params: { gain: { default: '1.5', min: 1 }, share: { default: '0.35', min: 0 } },
  replace(shop, j) {
    const { math, params } = shop;
    const k = shop.running().reduce((last, job) => (math.ge(shop.startedAt(job), shop.startedAt(last)) ? job : last));
    if (!shop.isSmaller(k, j) || !math.gt(shop.size(j), math.mul(params.gain, shop.remaining(k)))) return undefined;
    return math.lt(shop.done(k), math.mul(params.share, shop.size(j))) ? k : undefined;
  },
};
