import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check, evaluate, hunt, runs, sharpen, sweep, tune, verify } from '#src/index.js';
import { cliHere, fileWith, newDb, ROOT } from '../../helpers.js';

const params = { alpha: '0.3', beta: '0.3' };
const quick = { params, candidates: 40_000, seed: 1, workers: 1, cold: true };
/** LPT's worst case on two machines, with a job that fills each further one. */
const padded = (machines) => ({
  machines,
  jobs: [...Array.from({ length: machines - 2 }, () => [0, 1001]), [0, 500], [0, 500], [1, 1000]],
});

describe('a search on any number of machines', () => {
  it.each([
    ['hunt', hunt, {}],
    ['check', check, { threshold: '3/2' }],
    ['sweep', sweep, { params: { beta: '0.3' }, grid: ['alpha=0.25,0.3'] }],
    ['tune', tune, { params: { beta: '0.3' }, range: ['alpha=0.2:0.3'] }],
  ])('gives %s the worst case by count, and all of it verifies', async (_, command, options) => {
    const db = newDb();
    const result = await command({ ...quick, ...options, machines: 'any', db });
    const counts = result.byMachines.map(({ machines }) => machines);
    expect(counts.length).toBeGreaterThan(1);
    expect(counts).toEqual(counts.toSorted((a, b) => a - b));
    expect(result.anyMachines.reached).toBeGreaterThanOrEqual(counts.at(-1));
    expect([(await verify([result])).ok, (await verify([], { db })).ok]).toEqual([true, true]);
    expect((await runs({ db }))[0].machines).toBe('any');
  });

  it('claims no proof, and is not settled while its worst case needs most of the machines reached', async () => {
    const { provedUpTo, anyMachines, convergence, best } = await hunt({ ...quick, machines: 'any', db: newDb() });
    expect(2 * best.instance.machines).toBeGreaterThan(anyMachines.reached);
    expect([provedUpTo, anyMachines.rising, convergence.settled]).toEqual([0, true, false]);
  });

  it('does not state as a fact that the ratio is rising, since the last counts may show less', async () => {
    const { stdout } = await cliHere(`hunt -m any --cold --candidates 40k --seed 1 --db ${newDb()}`);
    expect(stdout).toContain('the worst case needs over half of them, so the ratio may be STILL RISING.');
  });

  it('keeps to a limit on jobs', async () => {
    const { byMachines } = await hunt({ ...quick, machines: 'any', maxJobs: 5, db: newDb() });
    expect(Math.max(...byMachines.map(({ best }) => best.instance.jobs.length))).toBe(5);
  });

  it('is refuted by a stored finding on any count', async () => {
    const db = newDb();
    const { id } = await evaluate(padded(200), { policy: 'lpt', save: true, db });
    const { verdict, best } = await check({
      policy: 'lpt',
      threshold: '1.49',
      machines: 'any',
      candidates: 1,
      seed: 1,
      db,
    });
    expect([verdict, best.id]).toEqual(['refuted', id]);
  });

  it("reports a policy's failure on some count, which a hunt on another excuses", async () => {
    const rule = 'export default { replace(shop) { if (shop.machines === 3) throw new Error("three"); } };';
    const options = { ...quick, params: {}, policy: fileWith('rule.mjs', rule) };
    await expect(hunt({ ...options, machines: 'any', db: newDb() })).rejects.toThrow('three');
    expect((await hunt({ ...options, machines: 5, db: newDb() })).best.ratio.value).toBeGreaterThan(1.4);
  });
});

describe('a verdict', () => {
  const claim = (flags) => cliHere(`check --threshold 1.6 --candidates 20k --seed 1 ${flags}--db ${newDb()}`);

  it.each([
    ['', '2 machines'],
    ['-m 2..4 ', '2..4 machines'],
    ['-m any ', 'any number of machines'],
  ])('with "%s" is about %s', async (flags, scope) => {
    expect((await claim(flags)).stdout.split('\n')[0]).toMatch(new RegExp(`^NOT REFUTED: .* on ${scope}\\.$`));
  });

  it('about a few counts offers a command for any', async () => {
    const [, command] = /Next, for any number of machines: adversary (.*)/.exec(
      (await claim('--param beta=0.3 ')).stdout,
    );
    const { stdout } = await cliHere(`${command.replace('--time 2m', '--candidates 20k')} --json`);
    expect(JSON.parse(stdout)).toMatchObject({ machines: 'any', best: { policy: { params: { beta: '3/10' } } } });
  });
});

describe('machines that a finding does not need', () => {
  it.each([
    [3, 'lpt-restart-m3.json'],
    [6, 'lpt-restart-0.3-0.3-m4.json'],
  ])('do not keep it from a check on %i', async (machines, file) => {
    const db = newDb();
    const { policy, instance, opt, ratio } = JSON.parse(readFileSync(join(ROOT, 'results', file), 'utf8'));
    const fillers = new Array(12 - instance.machines).fill({ release: '0', size: opt.exact });
    await evaluate({ machines: 12, jobs: [...fillers, ...instance.jobs] }, { params: policy.params, save: true, db });
    const threshold = (ratio.value - 1e-4).toFixed(6);
    const options = { params: policy.params, machines, threshold, candidates: 1, seed: 1, workers: 1 };
    expect((await check({ ...options, db: newDb() })).verdict).toBe('not-refuted');
    expect((await check({ ...options, db })).verdict).toBe('refuted');
  });

  it('go when it is sharpened for any number, and only then', async () => {
    const sharpened = (machines) => sharpen(padded(6), { policy: 'lpt', machines, db: newDb() });
    const [any, own] = [await sharpened('any'), await sharpened(undefined)];
    expect([any.instance.machines, any.limit.exact, own.instance.machines]).toEqual([2, '3/2', 6]);
  });
});
