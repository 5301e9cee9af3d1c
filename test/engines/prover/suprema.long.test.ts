import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { strengthOf } from '#src/core/findings/finding.js';
import { parseInstance } from '#src/core/model/instance.js';
import { Simulator } from '#src/core/model/simulator.js';
import { floatArithmetic } from '#src/core/numbers/floats.js';
import { AskingArithmetic } from '#src/engines/prover/asking.js';
import { Audit } from '#src/engines/prover/audit.js';
import { Claim } from '#src/engines/prover/claim.js';
import { exact, targetOf } from '../../helpers.js';
import { rules, supremum, targetOfRule } from './policies.js';

/** The worst ratio over all instances of small whole numbers, by the real simulator and by trying every schedule. */
function worstByBruteForce({ policy }, machines, count) {
  const simulator = new Simulator({
    math: floatArithmetic,
    policy,
    params: {},
    capacity: count,
    column: (n) => Array(n),
  });
  const [release, size] = [[], []];
  const optimum = (job, free) =>
    job === count
      ? Math.max(...free)
      : Math.min(...free.map((time, i) => optimum(job + 1, free.with(i, Math.max(time, release[job]) + size[job]))));
  let worst = 0;
  const extend = (job) => {
    if (job === count) {
      simulator.run(machines, count, release, size);
      worst = Math.max(worst, simulator.clock[0] / optimum(0, Array(machines).fill(0)));
      return;
    }
    // Multiples of 6 keep halves and thirds exact in doubles.
    for (release[job] = release[job - 1] ?? 0; release[job] <= (count > 3 ? 12 : 18); release[job] += 6)
      for (size[job] = 6; size[job] <= (count > 3 ? 18 : 30); size[job] += 6) extend(job + 1);
  };
  extend(0);
  return worst;
}

const agreesWithBruteForce = fc.asyncProperty(
  rules,
  fc.constantFrom([1, 3], [2, 3], [2, 4]),
  async (rule, [machines, most]) => {
    const target = targetOfRule(rule);
    const count = rule.isGeneral ? 3 : most;
    const witness = await supremum(target, machines, count, 300);
    expect(worstByBruteForce(target, machines, count)).toBeLessThanOrEqual(strengthOf(witness).toNumber() + 1e-12);
    expect(witness.instance.jobs.length).toBeLessThanOrEqual(count);
    expect(certify(target, parseInstance(witness.instance), 'test').ratio.value).toBeCloseTo(
      strengthOf(witness).toNumber(),
      5,
    );
  },
);

describe('the supremum', () => {
  it('is exceeded by no small instance, and reached by its witness, for random rules', () =>
    fc.assert(agreesWithBruteForce, { numRuns: Number(process.env.PROOF_RUNS ?? 40) }));

  it.each([
    ['regions without interior are skipped', AskingArithmetic.prototype, 'eq', () => () => false],
    [
      'only the last arrival may end last',
      Claim.prototype,
      'endingLate',
      (real) =>
        function (job, ...rest) {
          return job === this.instance.jobs.length - 1 ? real.call(this, job, ...rest) : undefined;
        },
    ],
  ])('fails that test when %s', async (_, owner, name, broken) => {
    const real = owner[name];
    // The audit would stop some of these first.
    const audit = vi.spyOn(Audit.prototype, 'visit').mockReturnValue();
    owner[name] = broken(real);
    const { failed, errorInstance } = await fc.check(agreesWithBruteForce, { numRuns: 300, endOnFailure: true });
    owner[name] = real;
    audit.mockRestore();
    expect([failed, errorInstance?.message]).toEqual([true, expect.stringContaining('less than or equal')]);
  });

  it.each([
    ['lpt', {}, 2, 4, '3/2'],
    ['lpt', {}, 1, 4, '1'],
    ['sleepy', {}, 2, 4, '(5-sqrt(5))/2'],
    ['lpt-restart', { alpha: 0.23 }, 2, 5, '3568/2715'],
    ['lpt-restart', {}, 3, 5, '17/12'],
    ['lpt-restart', { alpha: '1/200', beta: 'sqrt(2)-1' }, 2, 4, '601/402'],
    ['candidate-3', {}, 2, 3, '7/5'],
  ])('of %s %j on %i machines and %i jobs is %s', async (name, params, machines, jobs, limit) =>
    expect(strengthOf(await supremum(targetOf(name, params), machines, jobs))).toEqual(exact(limit)),
  );
});
