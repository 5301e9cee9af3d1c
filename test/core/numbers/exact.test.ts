import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#src/core/errors.js';
import { Exact } from '#src/core/numbers/exact.js';
import { simplestFraction } from '#src/core/numbers/floats.js';
import { exact } from '../../helpers.js';

const term = fc.tuple(
  fc.integer({ min: -30, max: 30 }),
  fc.integer({ min: 1, max: 12 }),
  fc.constantFrom(1, 2, 3, 5, 6, 8, 10, 15),
);
const numbers = fc.array(term, { minLength: 1, maxLength: 4 }).map((terms) => ({
  value: exact(terms.map(([top, bottom, root]) => `(${top})/${bottom}*sqrt(${root})`).join('+')),
  float: terms.reduce((sum, [top, bottom, root]) => sum + (top / bottom) * Math.sqrt(root), 0),
}));

describe('exact numbers', () => {
  it.each([
    ['0.2', '1/5'],
    ['1/200', '1/200'],
    ['sqrt(2)-1', 'sqrt(2)-1'],
    ['(3-sqrt(5))/2', '(3-sqrt(5))/2'],
    [' 1.5E-3 ', '3/2000'],
    ['sqrt(1.5)', 'sqrt(6)/2'],
    ['√2 − 1', 'sqrt(2)-1'],
    ['2sqrt(8)', '4*sqrt(2)'],
    ['1/(sqrt(2)+sqrt(3))', 'sqrt(3)-sqrt(2)'],
    ['sqrt(999966000289)', '999983'],
    ['０．５', '1/2'],
  ])('reads %s as %s', (text, printed) => expect(String(exact(text))).toBe(printed));

  it('reads back what it prints, and agrees with floats', () => {
    fc.assert(
      fc.property(numbers, ({ value, float }) => {
        expect(exact(String(value))).toEqual(value);
        expect(value.toNumber()).toBeCloseTo(float, 10);
        if (Math.abs(float) > 1e-9) expect(value.sign()).toBe(Math.sign(float));
      }),
    );
  });

  it('obeys the laws of a field', () => {
    fc.assert(
      fc.property(numbers, numbers, numbers, ({ value: a }, { value: b }, { value: c }) => {
        expect(a.mul(b.add(c))).toEqual(a.mul(b).add(a.mul(c)));
        expect(a.sub(b).add(b)).toEqual(a);
        if (!b.isZero) expect(a.div(b).mul(b)).toEqual(a);
      }),
    );
  });

  it('orders numbers that no double can tell apart', () => {
    let [top, bottom] = [1n, 1n];
    for (let step = 0; step < 300; step++) {
      expect(Exact.of(top, bottom).compare(exact('sqrt(2)'))).toBe(step % 2 ? 1 : -1);
      [top, bottom] = [top + 2n * bottom, top + bottom];
    }
  });

  it('converts huge terms to a double without overflow', () => {
    expect(exact('(1e900+1)/3e900').toNumber()).toBeCloseTo(1 / 3, 15);
  });

  it('finds the simplest fraction in a range', () => {
    expect(
      [
        [0.33, 0.34],
        [0, 1],
        [1.41, 1.42],
      ].map(([low, high]) => String(simplestFraction(low, high))),
    ).toEqual(['1/3', '0', '17/12']);
  });

  it('finds a fraction in a range of any size and width, even if its ends are one double', () => {
    const digits = fc.integer({ min: 1, max: 2 ** 30 }).map((seed) => Math.abs(Math.sin(seed)));
    const width = fc.constantFrom(0, Number.EPSILON, 1e-14, 1e-7, 0.1);
    fc.assert(
      fc.property(digits, fc.integer({ min: -15, max: 20 }), width, (share, exponent, width) => {
        const low = share * 10 ** exponent;
        const found = simplestFraction(low, low * (1 + width)).toNumber() / low;
        expect(found).toBeGreaterThan(1 - 1e-14);
        expect(found).toBeLessThan(1 + width + 1e-14);
      }),
      { numRuns: 2000 },
    );
  });
});

describe('the number parser', () => {
  it.each([
    ['1e999999999', /exponent/],
    ['9'.repeat(10_001), /digits/],
    ['9'.repeat(300_000), /characters/],
    [`${'('.repeat(100)}1${')'.repeat(100)}`, /nest/],
    [Array(50).fill('1e1000').join('*'), /digits/],
    [Array(500).fill('1').join('+'), /operators/],
    ['sqrt(1e30)', /under its root/],
    ['sqrt(2)+sqrt(3)+sqrt(5)+sqrt(7)+sqrt(11)', /independent/],
    ['sqrt(-1)', /negative/],
    ['sqrt(sqrt(2))', /rational/],
    ['1/(2-2)', /zero/],
    ['1/2sqrt(3)', /unexpected/],
    ['1 2', /unexpected/],
    ['', /ends too early/],
  ])('refuses case %#', (text, cause) => expect(() => exact(text)).toThrow(cause));

  it('answers any text with a number that reads back, or with an input error', () => {
    const tokens = fc.constantFrom(...'0123456789.+-*/()e ,√', 'sqrt(', 'e999', '1e-300', ')');
    fc.assert(
      fc.property(fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: tokens })), (text) => {
        try {
          const value = exact(text);
          expect(exact(String(value))).toEqual(value);
        } catch (error) {
          expect(error).toBeInstanceOf(InputError);
        }
      }),
      { numRuns: 5000 },
    );
  });
});
