import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { holdsAt, simplified } from '#src/engines/explain/conditions.js';
import { Polynomial } from '#src/engines/explain/polynomial.js';
import { evaluate, formula } from '#src/index.js';
import { exact, THREE_JOBS } from '../../helpers.js';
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
        [a.lcm(b), a],
        [a.lcm(b), b],
        [a.mul(b), a.lcm(b)],
      ])
        expect(multiple.div(factor).mul(factor).key).toBe(multiple.key);
    }),
  );
});

it('replaces long conditions by ranges at whose corners they all still hold', () => {
  const term = fc.record({
    powers: fc.tuple(fc.nat(6), fc.integer({ min: 1, max: 4 })),
    coefficient: fc.bigInt(-99n, 99n),
  });
  const polynomials = fc.array(fc.array(term, { minLength: 15 }).map(Polynomial.of), { minLength: 60 });
  const point = [exact('0.38'), exact('sqrt(2)-1')];
  fc.assert(
    fc.property(polynomials, (given) => {
      const signed = given
        .filter(({ isZero }) => !isZero)
        .map((own) => (own.valueAt(point).sign() < 0 ? own.neg() : own));
      const conditions = signed.map((polynomial) => ({ polynomial, strict: true }));
      const ranges = simplified(conditions, [], point);
      expect(ranges.map((range) => holdsAt(range, point))).toEqual([true, true, true, true]);
      const ends = (variable) =>
        ranges
          .filter(({ polynomial }) => polynomial.degrees.length === variable + 1)
          .map(({ polynomial: { terms } }) => exact(`${-terms[1].coefficient}/(${terms[0].coefficient})`));
      for (const corner of ends(0).flatMap((alpha) => ends(1).map((beta) => [alpha, beta])))
        expect(conditions.every((condition) => holdsAt(condition, corner))).toBe(true);
    }),
    { numRuns: 5 },
  );
});
