import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Polynomial } from '#src/engines/explain/polynomial.js';
import { evaluate, formula } from '#src/index.js';
import { THREE_JOBS } from '../../helpers.js';
import { expectFormulaToHold, namesWith, read, valueAt } from './formulas.js';

describe('a formula', () => {
  it('for the three-job trap is 3/2 − α/(1+α)', async () => {
    const { limit } = await formula(read('lpt-restart-m2.json'));
    for (const alpha of ['1/5', '1/7', '2/9'])
      expect(String(valueAt(limit, { alpha, beta: 1 }))).toBe(String(valueAt('3/2-alpha/(1+alpha)', { alpha })));
  });

  it.each(namesWith(1, 6))(
    'for %s is what the simulator and the solver give inside its conditions',
    expectFormulaToHold,
  );

  it('is refused for a finding that is not sharpened', async () => {
    await expect(formula(await evaluate(THREE_JOBS))).rejects.toThrow('not sharpened');
  });
});

it('finds a common factor of two polynomials whole', () => {
  const term = fc.record({ powers: fc.tuple(fc.nat(2), fc.nat(2)), coefficient: fc.bigInt(-4n, 4n) });
  const variable = (index, power) => Array(power).fill(Polynomial.variable(index));
  const polynomial = fc
    .array(term, { minLength: 1, maxLength: 3 })
    .map((terms) =>
      terms
        .map(({ powers, coefficient }) =>
          powers
            .flatMap((power, index) => variable(index, power))
            .reduce((a, b) => a.mul(b), Polynomial.constant(coefficient)),
        )
        .reduce((a, b) => a.add(b)),
    )
    .filter(({ isZero }) => !isZero);
  fc.assert(
    fc.property(polynomial, polynomial, polynomial, (a, b, common) => {
      const gcd = a.mul(common).gcd(b.mul(common));
      for (const [multiple, factor] of [
        [gcd, common],
        [a.mul(common), gcd],
        [b.mul(common), gcd],
      ])
        expect(multiple.div(factor).mul(factor).key).toBe(multiple.key);
    }),
  );
});
