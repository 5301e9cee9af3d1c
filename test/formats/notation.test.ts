import fc from 'fast-check';
import { expect, it } from 'vitest';
import { findingText } from '#src/cli/found-text.js';
import { findingsTable } from '#src/cli/results-text.js';
import { numberText } from '#src/formats/text/finding-text.js';
import { counted, truncated } from '#src/formats/text/notation.js';
import { evaluate, exportFinding } from '#src/index.js';
import { exact, THREE_JOBS } from '../helpers.js';

const SCREEN = { width: 100 };

it('rounds every decimal down, however near it is to the next', () => {
  const nudge = fc.constantFrom('0', '1e-13', '-1e-13', '-1e-40', 'sqrt(2)*1e-30', '-sqrt(3)*1e-30', 'sqrt(5)/3');
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 3_000_000 }), nudge, (millionths, offset) => {
      const value = exact(`${millionths}e-6+(${offset})`);
      const shown = exact(truncated(value, 6));
      expect([shown.le(value), value.lt(shown.add(exact('1e-6')))]).toEqual([true, true]);
    }),
  );
});

it('rounds the ten digits beside an exact number down, at any scale', () => {
  expect(numberText({ exact: '22/15' })).toBe('22/15 ≈ 1.466666666');
  const whole = fc.integer({ min: 1, max: 1e6 });
  const nudge = fc.constantFrom('0', '-1e-30', 'sqrt(2)');
  fc.assert(
    fc.property(whole, whole, nudge, fc.constantFrom(0, 30, -20, -350), (top, bottom, offset, power) => {
      const value = exact(`(${top}/${bottom}+(${offset}))*1e${power}`);
      const shown = exact(numberText({ exact: String(value) }).replace(/.*[=≈] | \(exact.*/g, ''));
      expect([shown.le(value), value.lt(shown.mul(exact('1+1e-9')))]).toEqual([true, true]);
    }),
  );
});

it('lists a ratio just below 3/2 as below it', async () => {
  const jobs = [
    [0, '1/2'],
    [0, '1/2'],
    ['1e-30', 1],
  ].map(([release, size]) => ({ release, size }));
  expect(findingsTable([await evaluate({ machines: 2, jobs }, { policy: 'lpt' })], SCREEN)).toContain('1.499999');
});

it.each(['1e-350', '1e-310', '1e99'])('draws an instance at the scale %s as it does at scale 1', async (scale) => {
  const jobs = THREE_JOBS.jobs.map(({ release, size }) => ({
    release: `${release}*${scale}`,
    size: `${size}*${scale}`,
  }));
  const [scaled, plain] = [await evaluate({ machines: 2, jobs }), await evaluate(THREE_JOBS)];
  const bars = async (finding) =>
    (await exportFinding(finding, { format: 'svg' })).match(/<rect x=.*height="11.07".*/g);
  expect(await bars(scaled)).toEqual(await bars(plain));
  const texts = [findingText(scaled, SCREEN), await exportFinding(scaled, { format: 'tikz' })];
  expect(texts.join()).not.toMatch(/NaN|Infinity|≈ 0 /);
  expect(texts[0].match(/ALG M1.*/)[0]).toBe(findingText(plain, SCREEN).match(/ALG M1.*/)[0]);
});

it('groups the digits of a count as English does', () => {
  fc.assert(
    fc.property(fc.oneof(fc.nat(), fc.maxSafeNat()), (count) => {
      expect(counted(count, 'job').split(' ')[0]).toBe(count.toLocaleString('en-US'));
    }),
  );
});
