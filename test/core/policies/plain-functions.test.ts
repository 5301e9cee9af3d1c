import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { duel, evaluate, explain, formula, hunt, prove, sharpen, tune } from '#src/index.js';
import { fileWith, newDb, ROOT, THREE_JOBS } from '../../helpers.js';

const PARAMS = "params: { alpha: { default: '1/5', min: 0, max: 1 } }";
const ruleWith = (replace) => fileWith('rule.js', `export default { ${PARAMS}, ${replace} };`);

/** Each is lpt-restart. */
const STYLES = {
  'taken off': `replace({ math, params, size, done, smallestRunning, largestPending }, j) {
    const { mul, lt, gt, of } = math, k = smallestRunning(), [large, small] = [j, k].map(size);
    return largestPending() === j && lt(done(k), mul(params.alpha, large)) && gt(large, mul(of('6/5'), small)) ? k : undefined;
  }`,
  spread: `replace(shop, j) {
    const { math, ...rest } = shop, all = { ...math, ...rest }, k = all.smallestRunning(), below = j ? all.lt : all.le;
    const lost = all.sub(all.now, all.startedAt(k));
    if (all.runningCount !== all.machines || all.largestPending() !== j) return undefined;
    return below(lost, all.mul(all.params.alpha, all.size(j))) && below(all.mul(all.of(1.2), all.size(k)), all.size(j)) ? k : undefined;
  }`,
  'passed as callbacks': `replace({ math, params, size, done, running, largestPending }, j) {
    const [k] = running().sort((a, b) => math.compare(size(a), size(b)) || a - b);
    const factor = ['1', '1/10', 0.1].map(math.of).reduce(math.add);
    const [small] = running().map(size).sort(math.compare);
    const least = [factor, [small, small, small].reduce(math.min)].reduce(math.mul, math.one);
    const room = [math.mul(params.alpha, size(j)), done(k)].reduce(math.sub);
    return largestPending() === j && math.compare(room, math.zero) > 0 && math.compare(least, size(j)) < 0 ? k : undefined;
  }`,
};

describe.each(Object.entries(STYLES))('members of shop and math may be %s', (_, text) => {
  const policy = ruleWith(text);
  const searching = { policy, seed: 1, workers: 1 };

  it('in the commands that run one instance', async () => {
    const instance = {
      machines: 2,
      jobs: [
        [0, 10],
        [0, 10],
        [1, 15],
        [4, 16],
      ],
    };
    const [own, builtIn] = await Promise.all([{ policy }, {}].map((options) => sharpen(instance, options)));
    expect([own.algSchedule, own.limit]).toEqual([builtIn.algSchedule, builtIn.limit]);
    expect((await evaluate(instance, { policy })).algSchedule).toEqual((await evaluate(instance)).algSchedule);
    expect(JSON.stringify(await explain(own, { policy }))).toContain('alpha');
    expect(JSON.stringify(await formula(own, { policy }))).toContain('alpha');
    const adversary = join(ROOT, 'examples/adversary.json');
    expect((await duel(adversary, { policy })).ratio).toEqual((await duel(adversary)).ratio);
  });

  it('in a hunt, a proof and tuning', async () => {
    const { best } = await hunt({ ...searching, maxJobs: 4, stopAt: 2, candidates: 5e4, db: newDb() });
    const { suprema } = await prove({ policy, maxJobs: 4, workers: 1, db: newDb() });
    expect([best.limit.exact, suprema[3].limit.exact]).toEqual(['4/3', '4/3']);
    const tuned = await tune({ ...searching, range: ['alpha=0.1:0.4'], maxJobs: 4, candidates: 5e4, db: newDb() });
    expect(tuned.setAside).toEqual([]);
  });
});

it('lets a general policy pass on what it acts with', async () => {
  const policy = ruleWith(`act({ start, pending, machines, runningCount }) {
    new Set(pending().slice(0, machines - runningCount)).forEach(start);
  }`);
  const { best } = await hunt({ policy, maxJobs: 3, stopAt: 2, candidates: 2e4, seed: 1, workers: 1, db: newDb() });
  expect(best.limit.exact).toBe('3/2');
});

it.each([
  ['sizes.sort((a, b) => math.sub(a, b))', /write sizes\.sort\(math\.compare\)/],
  ['sizes.toSorted(math.sub)', /write sizes\.sort\(math\.compare\)/],
  ['sizes.sort()', /write sizes\.sort\(math\.compare\)/],
  ['sizes.sort((a, b) => a - b)', /math\.compare\(a, b\) to sort/],
  ['math.max(sizes)', /spread it/],
  ['sizes.map(math.mul)', /write list\.map\(\(a\) => math\.mul\(a, b\)\)/],
  ['Array.from([1, 2], math.of)', /write \(item\) => math\.of\(item\)/],
  ['Array.from(shop.running(), shop.size)', /write \(item\) => shop\.size\(item\)/],
])('shows what to write for %s', async (use, advice) => {
  const policy = ruleWith(`replace(shop) { const { math } = shop, sizes = shop.running().map(shop.size); ${use}; }`);
  await expect(evaluate(THREE_JOBS, { policy })).rejects.toThrow(advice);
});

it('has types that allow these uses', () => {
  const file = fileWith(
    'rule.mts',
    `import type { Num, Policy } from ${JSON.stringify(join(ROOT, 'dist/src/index.js'))};
    export default { replace({ math, size, running }, j) {
      const { add, max, of, compare } = { ...math }, sizes = running().map(size).sort(compare);
      const all: Num[] = [sizes.reduce(add), sizes.reduce(max, math.zero), sizes.reduce(math.sub), add(...['1/2', 3].map(of))];
      // @ts-expect-error: an index is no size
      sizes.map(add);
      return compare(add(), add(all[0], all[1], all[2], all[3])) < 0 ? j : undefined;
    } } satisfies Policy;`,
  );
  const flags = '--noEmit --strict --skipLibCheck --target es2022 --lib es2022 --module nodenext'.split(' ');
  const compiler = join(ROOT, 'node_modules/typescript/bin/tsc');
  expect(
    spawnSync(process.execPath, [compiler, ...flags, file], { cwd: join(file, '..'), encoding: 'utf8' }),
  ).toMatchObject({ status: 0, stdout: '' });
});
