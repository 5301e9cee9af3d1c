import fc from 'fast-check';
import { makeTarget } from '#src/core/policies/target.js';

const share = fc.constantFrom('0', '1/3', '1/2', '1', '2');
const quantity = fc.record({ of: fc.constantFrom('new', 'old', 'done', 'now', 'memory', 'first', 'last'), share });
const test = fc.record({ left: quantity, sign: fc.constantFrom('lt', 'le', 'eq', 'gt'), right: quantity });

/** Small rules with state, equalities, absolute times, ranks and, for `act`, timers. */
export const rules = fc.record({
  isGeneral: fc.boolean(),
  tests: fc.array(test, { minLength: 1, maxLength: 2 }),
  victim: fc.constantFrom('smallest', 'next', 'latest'),
  wait: fc.constantFrom('0', '0', '1/2', '1'),
  rank: fc.nat(1),
});

export function policyOf({ isGeneral, tests, victim, wait, rank }) {
  const init = (shop) => ({ memory: shop.math.zero, kills: 0 });
  function replace(shop, j, state) {
    const { math } = shop;
    const running = victim === 'smallest' ? [shop.smallestRunning()] : shop.running();
    const k = victim === 'latest' ? running.at(-1) : running[0];
    const quantities = {
      new: shop.size(j),
      old: shop.size(k),
      done: shop.done(k),
      now: shop.now,
      memory: state.memory,
      first: shop.size(0),
      last: shop.size(shop.lastStarted()),
    };
    const value = (term) => math.mul(math.of(term.share), quantities[term.of]);
    if (state.kills > 1 || !tests.every(({ left, sign, right }) => math[sign](value(left), value(right))))
      return undefined;
    Object.assign(state, { memory: math.add(state.memory, shop.done(k)), kills: state.kills + 1 });
    return k;
  }
  function act(shop, arrived, state) {
    const { math } = shop;
    const killed =
      arrived !== undefined && shop.runningCount === shop.machines ? replace(shop, arrived, state) : undefined;
    if (killed !== undefined) shop.kill(killed);
    while (shop.pendingCount > 0 && shop.runningCount < shop.machines) {
      const job = shop.pendingAt(Math.min(rank, shop.pendingCount - 1));
      const due = math.add(shop.release(job), math.mul(math.of(wait), shop.size(job)));
      if (math.lt(shop.now, due)) return shop.wakeAt(due);
      shop.start(job);
    }
  }
  return isGeneral ? { init, act } : { init, replace };
}

export function targetOfRule(rule) {
  const policy = policyOf(rule);
  return makeTarget({ name: 'random', policy, privateCopy: async () => policy });
}
