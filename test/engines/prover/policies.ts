import fc from 'fast-check';
import { expect } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { strengthOf } from '#src/core/findings/finding.js';
import { parseInstance } from '#src/core/model/instance.js';
import { makeTarget } from '#src/core/policies/target.js';
import { explore } from '#src/engines/prover/explore.js';
import { sharpenInstance } from '#src/engines/sharpen/sharpen.js';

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

/** The supremum for `most` jobs and its witness, in pieces of so much work. */
export async function supremum(target, machines, most, work = 1e9) {
  let witness = certify(target, parseInstance({ machines, jobs: [{ release: 0, size: 1 }] }), 'test');
  for (let jobs = 1; jobs <= most; jobs++) {
    for (let branches = [{ answers: [], share: 1 }]; branches.length > 0; ) {
      const explored = explore(target, { machines, jobs, ratio: String(strengthOf(witness)), branches, work });
      expect(explored.refusal).toBeUndefined();
      if (explored.counterexample) {
        const before = strengthOf(witness);
        witness = await sharpenInstance(target, explored.counterexample, undefined, 'test');
        expect(before.lt(strengthOf(witness)), 'a false counterexample').toBe(true);
      }
      branches = explored.branches;
    }
  }
  return witness;
}
