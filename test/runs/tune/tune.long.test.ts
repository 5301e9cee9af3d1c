import { describe, expect, it } from 'vitest';
import { merge, report, resume, runs, tune, verify } from '#src/index.js';
import { cliHere, exact, newDb } from '../../helpers.js';
import { QUICK, sleepyWith } from './sleepy-with.js';

const SLEEPY = { policy: 'sleepy', range: ['alpha=0:1'], cold: true, seed: 1 };
const essence = ({ params, best, pins, candidates }) => ({ params, best, pins, candidates });

describe('tune', () => {
  it("finds SLEEPY's published ratio, pins it from both sides, and stores what it claims", async () => {
    const db = newDb();
    const { params, best, pins, provedUpTo, effort } = await tune({ ...SLEEPY, maxJobs: 4, candidates: 2e6, db });
    expect(params).toEqual({ alpha: '0.382' });
    expect(Math.abs(best.limit.value - (5 - Math.sqrt(5)) / 2)).toBeLessThan(1e-4);
    expect(pins.map(({ side }) => side)).toEqual(['below', 'above']);
    for (const { value, finding } of pins) {
      expect(exact(finding.policy.params.alpha).eq(exact(value))).toBe(true);
      expect(finding.limit.value).toBeGreaterThan(best.limit.value);
    }
    expect([provedUpTo >= 3, effort.screened > effort.attacked]).toEqual([true, true]);
    const copy = newDb();
    expect((await merge([db], { db: copy })).rejected).toEqual([]);
    expect((await verify([], { db })).ok).toBe(true);
    expect(await runs({ db: copy })).toMatchObject([{ kind: 'tune', best: { id: best.id } }]);
    expect(await report({ db: copy })).toMatch(/Best so far: alpha=0.382.*Worst case of each choice/s);
  });

  it('takes the same course on any number of workers, and across an interruption', async () => {
    const options = { range: ['alpha=0:1', 'beta=0:1'], maxJobs: 4, seed: 2, candidates: 6e5 };
    const unbroken = await tune({ ...options, workers: 1, db: newDb() });
    const db = newDb();
    const stopping = () => {
      const controller = new AbortController();
      return { signal: controller.signal, onProgress: ({ candidates }) => candidates > 0 && controller.abort(), db };
    };
    let result = await tune({ ...options, workers: 2, ...stopping() });
    expect(result.interrupted).toBe(true);
    for (let left = 2; result.interrupted; left--) result = await resume(left ? stopping() : { db });
    expect(essence(result)).toEqual(essence(unbroken));
  });

  it('tunes six parameters, and keeps a whole one whole', async () => {
    // SLEEPY, with a lock that is the best one only if every parameter is right.
    const names = ['a', 'b', 'c', 'd', 'e'];
    const error = `math.add(away(params.k, 3), ${names.map((name, place) => `away(params.${name}, ${place / 8})`)})`;
    const policy = sleepyWith(`math.add(math.of('0.382'), math.div(${error}, math.of(10)))`, {
      ...Object.fromEntries(names.map((name) => [name, { default: 0 }])),
      k: { default: 0, integer: true },
    });
    const range = [...names.map((name) => `${name}=0:1`), 'k=0:9'];
    const { params, best } = await tune({ ...QUICK, policy, range, db: newDb() });
    expect([params.k, best.limit.value < 1.383]).toEqual(['3', true]);
  });

  it.each([
    [['alpha=0.1'], /write NAME=FROM:TO/],
    [['alpha=0.4:0.1'], /must end after it starts/],
    [['gamma=0:1'], /no parameter "gamma"/],
    [['alpha=-1:1'], /alpha must be >= 0/],
    [['alpha=0:1', 'alpha=0:2'], /given twice/],
    [['alpha=0:1e30'], /more than 15 digits/],
  ])('refuses the ranges %j', async (ranges, message) => {
    const { code, stderr } = await cliHere(['tune', ...ranges.flatMap((range) => ['--range', range])]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
