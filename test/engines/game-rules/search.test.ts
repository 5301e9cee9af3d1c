import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { jobsOf, parseAdversary, playsOf } from '#src/engines/game-rules/adversary.js';
import { certifyAdversary } from '#src/engines/game-rules/bound.js';
import { closedFormOf } from '#src/engines/game-search/closed-form.js';
import { adversaryOf, treesOf } from '#src/engines/game-search/convert.js';
import { Evaluator } from '#src/engines/game-search/evaluator.js';
import { decimal } from '#src/engines/game-search/exact-numbers.js';
import { bound, resume, runs } from '#src/index.js';
import { exact, newDb } from '../../helpers.js';
import { adversaries, FORK, move } from './games.js';

const db = newDb();
const SQRT17 = '(1+sqrt(17))/4';

describe('the game in floats', () => {
  it('agrees with the exact checker', () => {
    const ratios = [false, true]
      .flatMap((mayGrow) => fc.sample(adversaries(mayGrow), 40))
      .map((input) => {
        // A tree may also stop between the sizes of one move.
        const [tree] = treesOf(parseAdversary(input));
        const numbers = tree.batches.map(({ release, size }) => ({ release: exact(release), size: exact(size) }));
        const adversary = adversaryOf(tree, numbers, false);
        const { value } = certifyAdversary(adversary, 'test').ratio;
        expect(new Evaluator(1e8, Number.POSITIVE_INFINITY).ratio(tree)).toBeCloseTo(value, 9);
        return value;
      });
    expect(ratios.filter((ratio) => ratio > 1).length).toBeGreaterThan(15);
  });
});

describe('sharpening', () => {
  it('recognises a rational number or a quadratic root from its digits', () => {
    const term = fc.integer({ min: -500, max: 500 });
    fc.assert(
      fc.property(term, term, fc.integer({ min: 1, max: 200 }), fc.integer({ min: 1, max: 3000 }), (a, b, d, c) => {
        const drawn = exact(`((${a})+(${b})*sqrt(${d}))/${c}`);
        const ratio = drawn.sub(exact(drawn.floor() - 1n));
        expect(String(closedFormOf(decimal(ratio, 32)))).toBe(String(ratio));
      }),
      { numRuns: 60 },
    );
  });

  it('sees no closed form in the cube root of 2', () => {
    expect(closedFormOf(exact('1.2599210498948731647672106072782283505'))).toBeUndefined();
  });

  it.each([
    ['sqrt(6)/2', '3 moves', { machines: 2, moves: [move(0, [9, 9], move(5, [13], move(9, [13])))] }],
    [
      SQRT17,
      'a needless job and branch',
      { machines: 3, moves: [move(0, [7, 7], move(1, [2]), move(3, [11, 11], move(7, [18, 18, 1])))] },
    ],
  ])('gives %s from %s in whole numbers', async (ratio, _, adversary) => {
    const { best, whole } = await bound(adversary, { sharpen: true, db });
    expect(best.ratio.exact).toBe(ratio);
    expect(treesOf(parseAdversary(best.adversary))[0].batches).toHaveLength(3);
    expect(best.ratio.value - whole.ratio.value).toBeLessThan(1e-3);
    for (const { release, size } of playsOf(whole.adversary.moves).flatMap(jobsOf))
      expect(`${release} ${size}`).toMatch(/^\d\d? \d\d?$/);
  });

  it('comes within 1e-9 of a ratio that has no closed form', async () => {
    const { best } = await bound(FORK, { sharpen: true, db });
    expect(best.ratio.exact).toMatch(/^\d{1,9}\/\d{1,9}$/);
    // The equations of this shape give a quartic, which falls through 0 at its best ratio.
    const quartic = (x) => x ** 4 - 2 * x ** 3 - 2 * x ** 2 + 2 * x + 2;
    expect([best.ratio.value, best.ratio.value + 1e-9].map(quartic).map(Math.sign)).toEqual([1, -1]);
  });
});

describe('the search', () => {
  const options = { machines: 3, cold: true, seed: 1, workers: 1, islands: 2 };

  it('finds (1+√17)/4 from nothing, and takes the same course after a signal', async () => {
    const unbroken = await bound({ ...options, candidates: 2500, db: newDb() });
    expect([unbroken.best.ratio.exact, unbroken.whole.ratio.exact, unbroken.candidates]).toEqual([
      SQRT17,
      '32/25',
      2500,
    ]);
    const other = newDb();
    const stop = new AbortController();
    const stopped = bound({
      ...options,
      candidates: 2500,
      db: other,
      signal: stop.signal,
      onStart: () => stop.abort(),
    });
    await expect(stopped).rejects.toThrow('stopped before its first result');
    expect(await resume({ db: other, workers: 1 })).toMatchObject({ best: unbroken.best, candidates: 2500 });
    expect(await runs({ db: other })).toMatchObject([{ kind: 'bound', status: 'finished', best: { exact: SQRT17 } }]);
  });

  it('starts from the catalogue unless it is cold', async () => {
    const ratioOf = async (cold) =>
      (await bound({ ...options, machines: 5, cold, candidates: 1, db: newDb() })).best.ratio.exact;
    expect([await ratioOf(false), await ratioOf(true)]).toEqual([SQRT17, '1']);
  });

  it('ends where the space holds nothing', async () => {
    const { best, candidates } = await bound({ ...options, maxJobs: 1, candidates: 200, db });
    expect([best.ratio.exact, candidates]).toEqual(['1', 200]);
  });
});
