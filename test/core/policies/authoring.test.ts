import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { evaluate, hunt, optimum, sweep } from '#src/index.js';
import { cli, exact, fileWith, newDb } from '../../helpers.js';

const rule = (body, params = '{}') =>
  fileWith('rule.js', `export default { params: ${params}, replace(shop, j) { const { math } = shop; ${body} } };`);

const THREE_JOBS = { machines: 1, jobs: [0, '1/3', 1].map((release) => ({ release, size: 1 })) };

describe('remaining and lowerBound', () => {
  it('agree with the schedule, and the bound is never above OPT', async () => {
    const policy = fileWith(
      'tell.js',
      `export default { act(shop, j) {
        while (shop.pendingCount > 0 && shop.runningCount < shop.machines) shop.start(shop.largestPending());
        if (j !== 4) return;
        throw new Error(\`<\${shop.lowerBound()} \${shop.remaining(0)}>\`);
      } };`,
    );
    const job = fc.record({ release: fc.integer({ min: 1, max: 9 }), size: fc.integer({ min: 1, max: 9 }) });
    const lists = fc.array(job, { minLength: 5, maxLength: 5 });
    await fc.assert(
      fc.asyncProperty(lists, fc.integer({ min: 1, max: 3 }), async ([first, ...rest], machines) => {
        const instance = { machines, jobs: [{ ...first, release: 0 }, ...rest] };
        const { message } = await evaluate(instance, { policy }).catch((error) => error);
        const [bound, left] = /<(.*)>/.exec(message)[1].split(' ');
        const { opt } = await optimum(instance);
        expect(machines === 1 ? bound === opt.exact : exact(bound).le(exact(opt.exact))).toBe(true);
        expect(Number(left)).toBe(Math.max(0, first.size - Math.max(...rest.map(({ release }) => release))));
      }),
      { numRuns: 25, seed: 1 },
    );
  });
});

describe('a whole-number parameter', () => {
  const policy = rule('', '{ k: { default: 1, min: 0, integer: true } }');

  it('refuses a fraction', async () => {
    await expect(evaluate(THREE_JOBS, { policy, params: { k: '3/2' } })).rejects.toThrow(/a whole number >= 0/);
  });

  it('stays whole when a sweep is refined', async () => {
    const { cells } = await sweep({
      policy,
      grid: ['k=0:10:5'],
      refine: 3,
      candidates: 2e5,
      seed: 1,
      workers: 1,
      db: newDb(),
    });
    expect(cells.some(({ zoom }) => zoom > 0)).toBe(true);
    expect(cells.filter(({ params }) => !/^\d+$/.test(params.k))).toEqual([]);
  });
});

it.each(['sqrt', 'pow', 'abs'])('says what to write for math.%s, in a hunt too', async (name) => {
  const policy = rule(`math.${name}(shop.now);`);
  const advice = new RegExp(`line 1.*there is no math.${name}; .*math\\.`);
  await expect(evaluate(THREE_JOBS, { policy })).rejects.toThrow(advice);
  await expect(hunt({ policy, candidates: 1000, workers: 1, db: newDb() })).rejects.toThrow(advice);
});

it('prints a number readably, and once', async () => {
  const policy = rule("if (j === 1) console.log('now', shop.now, [shop.size(j)]);");
  const { stderr } = await cli(['eval', fileWith('jobs.json', JSON.stringify(THREE_JOBS)), '--policy', policy]);
  expect(stderr).toBe('now 1/3 [ 1 ]\n');
});
