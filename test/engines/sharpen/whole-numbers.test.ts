import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate, simplify, verify } from '#src/index.js';
import { exact, newDb, ROOT, THREE_JOBS } from '../../helpers.js';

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
      expect((await verify([], { db })).ok).toBe(true);
    },
  );
});
