import { setTimeout as sleep } from 'node:timers/promises';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { evaluate, optimum, sharpen, verify } from '#src/index.js';
import { exact, fileWith, newDb, startCli, until } from '../../helpers.js';

const random = seedrandom('budget');
const whole = (most) => Math.ceil(random() * most);
const HARD = { machines: 4, jobs: Array.from({ length: 60 }, () => [0, `${whole(1e9)}${whole(1e9)}`]) };
const LARGE = { machines: 10, jobs: Array.from({ length: 100 }, () => [whole(400), whole(1000)]) };
const FOREVER = 3600;

describe('work that is told to stop', () => {
  it.each([optimum, evaluate])('gives the bounds so far (%#)', async (command) => {
    const { optProven, opt, lowerBound } = await command(HARD, { seconds: FOREVER, signal: AbortSignal.timeout(300) });
    expect([optProven, exact(lowerBound.exact).lt(exact(opt.exact))]).toEqual([false, true]);
  });

  it('gives the worst instance so far, certified', async () => {
    const controller = new AbortController();
    const onProgress = ({ jobs }) => jobs < 100 && controller.abort();
    const result = await sharpen(LARGE, { seconds: FOREVER, signal: controller.signal, onProgress, db: newDb() });
    expect(result.instance.jobs.length).toBeLessThan(100);
    expect(result.ratio.value).toBeGreaterThan((await evaluate(LARGE)).ratio.value);
    expect((await verify([result])).ok).toBe(true);
  });

  it('prints them on Ctrl-C, and exits 130', async () => {
    const policy = fileWith(
      'rule.js',
      "export default { replace: (_, j) => (j === 59 ? console.log('ran') : undefined) };",
    );
    const file = fileWith('hard.json', JSON.stringify(HARD));
    const { child, output, ended } = startCli(['eval', file, '--policy', policy, '--time', '1h']);
    await until(() => output.stderr.includes('ran'));
    await sleep(100);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ code: 130, stdout: expect.stringMatching(/not proven.*at least/) });
  });
});

it('charges the solver for the length of its numbers, so that its default budget ends', async () => {
  const size = () => `${[2, 3, 5, 7].map((root) => `${whole(99)}*sqrt(${root})`).join('+')}+1e-390`;
  const { opt, lowerBound } = await optimum({ machines: 7, jobs: Array.from({ length: 40 }, () => [0, size()]) });
  expect(lowerBound.value).toBeLessThanOrEqual(opt.value);
  expect(lowerBound.value).toBeGreaterThan(0.99 * opt.value);
});
