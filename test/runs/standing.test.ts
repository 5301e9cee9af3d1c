import { describe, expect, it } from 'vitest';
import { hunt, prove, resume, runs, showRun, sweep, tune } from '#src/index.js';
import { cli, cliHere, cliJson, newDb, startCli, until } from '../helpers.js';

describe('one run, when asked', () => {
  it.each([
    'hunt -m 3 --candidates 50k --seed 1',
    'check --threshold 1.2 --candidates 50k --seed 1',
    'sweep --grid alpha=0.1,0.3 --candidates 50k --seed 1',
    'prove --max-jobs 4',
    'bound --candidates 300 --seed 1',
  ])('gives what "%s" printed, and exits 0 whatever the verdict', async (command) => {
    const db = newDb();
    const ran = await cli(`${command} --workers 1 --db ${db}`);
    const asked = await cli(`runs 1 --db ${db}`);
    expect([asked.code, asked.stdout]).toEqual([0, ran.stdout]);
    expect(asked.stderr).toMatch(/^Run 1 .* is\s+finished/s);
    const { stdout } = await cli(`resume 1 --json --db ${db}`);
    expect(await showRun(1, { db })).toEqual({ ...JSON.parse(stdout), status: 'finished', secondsLeft: 0 });
  });

  it('says how a live hunt on any number of machines stands, and what a killed one had', async () => {
    const db = newDb();
    const { child, ended } = startCli(`hunt -m any --time 1h --workers 1 --db ${db}`);
    await until(async () => (await runs({ db })).length > 0 && (await showRun(1, { db })).byMachines?.length > 1);
    const live = await cliJson(`runs 1 --db ${db}`);
    expect(live).toMatchObject({ run: 1, status: 'running', best: { origin: 'hunt' }, interrupted: false });
    expect(live.seconds + live.secondsLeft).toBeCloseTo(3600);
    const { stdout } = await cli(`runs 1 --db ${db}`);
    expect(stdout.replace(/\s+/g, ' ')).toMatch(
      /is running after .* left\. A ratio last rose .* room for .* Worst found/,
    );
    expect(stdout).not.toContain('resume');
    child.kill('SIGKILL');
    expect((await ended).stderr).not.toContain('lock');
    expect((await cliHere(`runs 1 --db ${db}`)).stdout.replace(/\s+/g, ' ')).toMatch(/is dead .* adversary resume 1/);
  });

  it('fits a screen while a hunt with many jobs is live', async () => {
    const db = newDb();
    const { child, ended } = startCli(
      `hunt -m 16 --param alpha=0.38 --param beta=0.25 --time 1h --workers 1 --db ${db}`,
    );
    await until(async () => (await runs({ db })).length > 0 && (await showRun(1, { db })).best?.ratio.value > 1.5);
    const { stdout } = await cli(`runs 1 --db ${db}`);
    child.kill('SIGKILL');
    await ended;
    expect(stdout.split('\n').length, stdout).toBeLessThanOrEqual(32);
    expect(stdout).toMatch(/For its jobs: adversary show \w+ --db/);
  });

  it('says of a live tuning that it has no result yet', async () => {
    const db = newDb();
    const { child, ended } = startCli(`tune --range alpha=0.1:0.4 --time 1h --workers 1 --db ${db}`);
    await until(async () => (await runs({ db })).length > 0);
    expect(await showRun(1, { db })).toEqual({ run: 1, status: 'running', secondsLeft: expect.any(Number) });
    expect((await cliHere(`runs 1 --db ${db}`)).stdout).toContain('once it ends');
    child.kill('SIGKILL');
    await ended;
  });

  it('is also shown by its number, unless that starts an id', async () => {
    const db = newDb();
    await hunt({ maxJobs: 2, candidates: 2000, seed: 1, workers: 1, db });
    expect((await cliHere(`show 1 --db ${db}`)).stderr).toMatch(/^Run 1|adversary runs 1/);
    expect(await cliHere(`runs 2 --db ${db}`)).toMatchObject({ code: 2, stderr: expect.stringContaining('no run 2') });
  });
});

describe('a higher limit on jobs', () => {
  const small = { maxJobs: 3, seed: 1, workers: 1, cold: true };
  const params = { alpha: 0.23, beta: 0.2 };

  it.each([
    ['hunt', (db) => hunt({ ...small, params, candidates: 5e4, db }), ({ best }) => best],
    ['sweep', (db) => sweep({ ...small, grid: ['alpha=0.23'], candidates: 5e4, db }), ({ best }) => best.best],
    ['tune', (db) => tune({ ...small, range: ['alpha=0.2:0.3'], candidates: 1e5, db }), ({ best }) => best],
    ['prove', (db) => prove({ maxJobs: 3, params, workers: 1, db }), ({ best }) => best],
  ])('lets a finished %s find a worse case with more jobs', async (_, start, worstOf) => {
    const db = newDb();
    const before = worstOf(await start(db));
    const after = worstOf(await resume({ maxJobs: 5, workers: 1, db }));
    expect(after.instance.jobs.length).toBeGreaterThan(3);
    expect(after.ratio.value).toBeGreaterThan(before.ratio.value);
  });

  it('is refused where it is lower, too high, or there is none', async () => {
    const db = newDb();
    await hunt({ ...small, candidates: 2000, db });
    await hunt({ candidates: 2000, workers: 1, db });
    await cli(`bound --candidates 100 --workers 1 --db ${db}`);
    await expect(resume({ run: 1, maxJobs: 2, db })).rejects.toThrow(/from 3 to 400, not 2/);
    await expect(resume({ run: 2, maxJobs: 20, db })).rejects.toThrow(/widens by itself/);
    await expect(resume({ run: 3, maxJobs: 400, db })).rejects.toThrow(/from 14 to/);
  });
});
