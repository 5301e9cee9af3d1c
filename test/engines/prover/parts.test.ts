import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { valueAt } from '#src/core/linear/form.js';
import { inArrivalOrder, parseInstance } from '#src/core/model/instance.js';
import { exactArithmetic } from '#src/core/numbers/arithmetic.js';
import { runExactly } from '#src/core/policies/exact-run.js';
import { isContradiction, isWholeContradiction } from '#src/engines/prover/contradiction.js';
import { decideExactly } from '#src/engines/prover/exact-decision.js';
import { Forms } from '#src/engines/prover/forms.js';
import { runUntilOver } from '#src/engines/prover/lazy-run.js';
import { LazyShop } from '#src/engines/prover/lazy-shop.js';
import { Region } from '#src/engines/prover/region.js';
import { Row } from '#src/engines/prover/row.js';
import { exact, instances, policies, targetOf } from '../../helpers.js';
import { rules, targetOfRule } from './policies.js';

function rowOf(numbers, strict = false) {
  const [constant, ...coefficients] = numbers.map(exact);
  return new Row(
    { terms: new Map([...coefficients.entries()].filter(([, value]) => !value.isZero)), constant },
    strict,
  );
}

describe('the checker', () => {
  const verdicts = (rows, multipliers) => [
    isContradiction(rows, multipliers.map(exact)),
    isWholeContradiction(
      rows.map((row) => row.whole),
      Float64Array.from(multipliers),
      rows.length,
      new Float64Array(2),
    ),
  ];

  it.each([
    ['x > y and y ≥ x', [rowOf([0, 1, -1], true), rowOf([0, -1, 1])], [1, 1], true],
    ['x ≥ y and y ≥ x, a tie', [rowOf([0, 1, -1]), rowOf([0, -1, 1])], [1, 1], false],
    ['a strict row that takes no part', [rowOf([0, 1, -1]), rowOf([0, -1, 1]), rowOf([0, 1], true)], [1, 1, 0], false],
    ['x + y ≤ 1 and x ≥ 2', [rowOf([1, -1, -1]), rowOf([-2, 1])], [1, 1], true],
    ['a variable left over', [rowOf([1, -1, 1]), rowOf([-2, 1])], [1, 1], false],
    ['a negative multiplier', [rowOf([1, 1])], [-1], false],
    ['no rows', [], [], false],
  ])('judges %s', (_, rows, multipliers, expected) =>
    expect(verdicts(rows, multipliers)).toEqual([expected, expected]),
  );

  it('does not trust doubles where they would round', () => {
    const rows = [rowOf([0, 1]), rowOf([0, 1]), rowOf([0, -1], true)];
    expect(verdicts(rows, [2 ** 60, 1, 2 ** 60])).toEqual([false, false]);
  });
});

it('drops a region exactly when it has no point, however thin it is', () => {
  const number = fc.constantFrom(0, 0, 1, -1, 2, '-1/3', 'sqrt(2)', '1-sqrt(3)', '1+1e-13', '-1e-9');
  const row = fc.tuple(fc.array(number, { minLength: 4, maxLength: 4 }), fc.boolean()).map((parts) => rowOf(...parts));
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.array(row, { minLength: 1, maxLength: 7 }), (rows) => {
      const decision = decideExactly(3, rows);
      if (decision.point)
        for (const { linear, strict } of rows)
          expect(valueAt(linear, decision.point).sign()).toBeGreaterThanOrEqual(Number(strict));
      else expect(isContradiction(rows, decision.multipliers)).toBe(true);
      const region = new Region(3, new Forms(), []);
      const point = rows.every((one) => region.narrow([one])) ? region.point() : undefined;
      expect(point !== undefined).toBe(decision.kind === 'feasible');
      outcomes.add(decision.kind === 'feasible');
    }),
    { numRuns: 400 },
  );
  expect(outcomes.size).toBe(2);
});

it.each(['1.2837123456789', '1+sqrt(2)/5'])('closes ties on the factor %s without the exact simplex', (factor) => {
  const forms = new Forms();
  const [x, y, z] = [0, 1, 2].map((variable) => forms.variable(variable));
  const rho = forms.constant(exact(factor));
  const region = new Region(3, forms, []);
  const slow = vi.spyOn(region, 'pointOf');
  expect(region.narrow([forms.one.minus(x).row(false), rho.times(x).minus(y).row(false)])).toBe(true);
  expect(region.narrow([rho.times(y).minus(z).row(false), z.minus(rho.times(rho)).row(true)])).toBe(false);
  expect(slow).not.toHaveBeenCalled();
});

it("starts and ends each job in the prover's shop when the simulator does", () => {
  const extreme = (beats) => (values) =>
    values.reduce((best, value, place) => (beats(value, values[best]) ? place : best), 0);
  const math = Object.assign(Object.create(exactArithmetic), {
    least: extreme((value, best) => value.lt(best)),
    greatest: extreme((value, best) => best.le(value)),
  });
  const targets = fc.oneof(
    rules.map(targetOfRule),
    policies.map(({ policy, params }) => targetOf(policy, params)),
  );
  fc.assert(
    fc.property(targets, instances({ most: 5, maxMachines: 3 }), (target, input) => {
      const instance = inArrivalOrder(parseInstance(input));
      const { policy, params } = target;
      const shop = new LazyShop(math, instance, params, !!policy.act);
      runUntilOver(shop, policy);
      const { schedule, makespan } = runExactly(target, instance);
      for (const { job, start, killed } of schedule) {
        if (shop.pending.includes(job) && !killed) expect(shop.now.lt(start)).toBe(true);
        else if (!killed) expect(shop.start[job]).toEqual(start);
      }
      if (policy.act) expect(shop.now).toEqual(makespan);
    }),
    { numRuns: 1000 },
  );
});
