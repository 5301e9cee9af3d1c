import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { construct, evaluate, exportFinding, simplify, verify } from '#src/index.js';
import { cliHere, exact, fileWith, newDb, ROOT, THREE_JOBS } from '../../helpers.js';

const read = (name) => JSON.parse(readFileSync(join(ROOT, 'results', name), 'utf8'));
const numbersOf = ({ instance }) => instance.jobs.flatMap(({ release, size }) => [release, size]);

describe('simplify', () => {
  it('scales to whole numbers at the same ratio', async () => {
    const whole = await simplify(await evaluate(THREE_JOBS), { db: newDb() });
    expect([numbersOf(whole).every((number) => /^\d$/.test(number)), whole.ratio.exact]).toEqual([true, '4/3']);
  });

  it('keeps the limit of a family', async () => {
    const whole = await simplify(read('lpt-restart-0.3-0.3-m4.json'), { db: newDb() });
    expect([whole.limit.exact, whole.family.opt.base]).toEqual(['85/59', '59']);
  });

  it.each(['lpt-restart-0.23-0.2-m2.json', 'lpt-restart-m3.json', 'sleepy-m2.json'])(
    'gives up no more than it is told to on %s, for small numbers that verify',
    async (name) => {
      const [given, db] = [read(name), newDb()];
      const small = await simplify(given, { giveUp: '0.002', db });
      expect(exact(`${given.limit.exact}-0.002`).le(exact(small.ratio.exact))).toBe(true);
      for (const number of numbersOf(small)) expect(number).toMatch(/^\d{1,4}$/);
      expect([small.instance.machines, (await verify([], { db })).ok]).toEqual([given.instance.machines, true]);
    },
  );
});

describe('simplify with a threshold', () => {
  const db = newDb();
  const shapeOf = ({ instance }) => [instance.machines, instance.jobs.length];

  // On two machines, three jobs give 4/3, and the proof in results/ shows that up to eight give no more.
  it.each([
    ['4/3', {}, [2, 3]],
    ['4/3', { machines: 6 }, [6, expect.any(Number)]],
    ['1.4', {}, [3, expect.any(Number)]],
  ])('of %s and %j leaves only the machines and jobs that it needs', async (threshold, options, shape) => {
    const simple = await simplify(read('lpt-restart-m6.json'), { threshold, ...options, db });
    expect([shapeOf(simple), exact(threshold).le(exact(simple.ratio.exact))]).toEqual([shape, true]);
    for (const number of numbersOf(simple)) expect(number).toMatch(/^\d{1,4}$/);
  });

  it('prefers few different numbers, and then small ones', async () => {
    // Two short jobs start, and one of twice their size comes a moment later.
    const simple = await simplify(read('lpt-m3.json'), { threshold: '1.4', db });
    expect(new Set(numbersOf(simple)).size).toBeLessThanOrEqual(3);
    expect(Math.max(...numbersOf(simple))).toBeLessThan(10);
  });

  it('gives the family where only its limit reaches the threshold', async () => {
    const notices = [];
    const simple = await simplify(read('lpt-restart-0.3-0.3-m4.json'), {
      threshold: '85/59',
      db,
      onNotice: (text) => notices.push(text),
    });
    expect([simple.limit.exact, notices.join()]).toEqual(['85/59', expect.stringContaining('the family')]);
  });

  it('works on a rule that divides times, and on one that refuses fewer machines', async () => {
    const divides = { policy: join(ROOT, 'scripts/policies/divides.js') };
    const source = "export default { replace(shop) { if (shop.machines < 3) throw new Error('too few'); } };";
    for (const options of [divides, { policy: fileWith('three.js', source) }]) {
      const jobs = [0.501, 0.502, 0.503].map((size) => ({ release: 0, size }));
      const given = await evaluate({ machines: 3, jobs: [...jobs, { release: 0.2503, size: 0.9997 }] }, options);
      const simple = await simplify(given, { ...options, threshold: '1.15', db });
      expect([simple.ratio.value >= 1.15, Math.max(...numbersOf(simple)) < 100]).toEqual([true, true]);
    }
  });

  it('keeps its best when it is stopped', async () => {
    const [controller, db] = [new AbortController(), newDb()];
    const onProgress = ({ machines }) => machines < 24 && controller.abort();
    const given = await construct('ramp', { machines: 24, db });
    const simple = await simplify(given, { threshold: '3/2', db, signal: controller.signal, onProgress });
    expect([simple.instance.machines < 24, simple.ratio.value >= 1.5]).toEqual([true, true]);
    expect((await verify([], { db })).ok).toBe(true);
  });

  it.each([
    [{ threshold: 1.5 }, 'does not reach --threshold 1.5: its ratio is 1.333333'],
    [{ threshold: 1.2, giveUp: 0.1 }, 'not both'],
    [{ threshold: 'half' }, '--threshold'],
    [{ threshold: 1.2, seconds: 0 }, 'more than 0 seconds'],
  ])('refuses %j', async (options, message) => {
    await expect(simplify(await evaluate(THREE_JOBS), { ...options, db })).rejects.toThrow(message);
  });

  it('is the next step of a refuted check, and a flag of export', async () => {
    const { stdout } = await cliHere(`check --threshold 1.4 -m 4 --workers 1 --db ${db}`);
    const simple = JSON.parse((await cliHere(`${/adversary (simplify .*)/.exec(stdout)[1]} --json`)).stdout);
    expect([simple.instance.machines, simple.ratio.value >= 1.4]).toEqual([4, true]);
    expect(await exportFinding(simple, { format: 'markdown', threshold: '4/3' })).toContain('For every m ≥ 2');
  });
});
