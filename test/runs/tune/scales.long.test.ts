import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tune } from '#src/index.js';
import { clamped, decimalOf, parseRange, scalesOf, valuesAt } from '#src/runs/tune/range.js';
import { exact, newDb } from '../../helpers.js';
import { QUICK, SLEEPY_RATIO, sleepyWith } from './sleepy-with.js';

describe('the choices that tune tries', () => {
  it('begin with the defaults', async () => {
    const { params, best } = await tune({ ...QUICK, range: ['alpha=0:1000'], candidates: 1, db: newDb() });
    expect([params.alpha, best.limit.exact]).toEqual(['0.2', '4/3']);
  });

  it.each(['1/3', 'sqrt(2)/7', '0.123457'])(
    'include the default %s exactly, where nothing near it is good',
    async (x) => {
      const policy = sleepyWith(`math.of(math.eq(params.x, math.of('${x}')) ? '0.382' : '1')`, { x: { default: x } });
      const { params, best } = await tune({ ...QUICK, policy, range: ['x=0:1'], db: newDb() });
      expect([params.x, best.limit.value]).toEqual([x, 1.382]);
    },
  );

  it.each([
    ['0:1000', '0.382'],
    ['0:1e9', '38.2'],
    ['0:1', '0.0000382'],
    ['-1e6:1e6', '-3.82'],
    ['0.001:1e6', '382000'],
  ])('cover every scale of %s, and find %s without help from the default', async (range, x) => {
    const policy = sleepyWith(`math.mul(params.x, math.of('0.382/(${x})'))`, { x: { default: '-1e12' } });
    const { params, pins } = await tune({ ...QUICK, policy, range: [`x=${range}`], db: newDb() });
    expect(Number(params.x) / Number(x)).toBeCloseTo(1, 3);
    expect(pins.map(({ side }) => side)).toEqual(['below', 'above']);
  });

  it('cover two wide ranges at once', async () => {
    const share = `math.add(math.of('0.382'), away(params.x, '0.03'), math.div(away(params.y, '20'), math.of(100)))`;
    const policy = sleepyWith(share, { x: { default: 500 }, y: { default: 500 } });
    const { best } = await tune({ ...QUICK, policy, range: ['x=0:1000', 'y=0:1000'], db: newDb() });
    expect(best.limit.value).toBeCloseTo(SLEEPY_RATIO, 2);
  });

  it('lie inside the range, and are written without loss', () => {
    const end = fc.tuple(fc.integer({ min: -999, max: 999 }), fc.integer({ min: -9, max: 9 }), fc.constantFrom(1, 3));
    const number = end.map(([digits, power, divisor]) => exact(`${digits}e${power}/${divisor}`));
    fc.assert(
      fc.property(number, number, fc.double({ min: 0, max: 1, noNaN: true }), (from, to, share) => {
        fc.pre(from.lt(to));
        const range = parseRange(`x=${from}:${to}`, () => ({ default: 0, above: String(from), below: String(to) }));
        for (const units of [...scalesOf(range), clamped(range, range.low + share * (range.high - range.low))]) {
          const { x } = valuesAt([range], [units]);
          expect([from.lt(x), x.lt(to), exact(decimalOf(range, x)).eq(x)]).toEqual([true, true, true]);
        }
      }),
    );
  });
});
