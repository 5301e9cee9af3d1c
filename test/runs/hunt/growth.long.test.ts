import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hunt } from '#src/index.js';
import { launch, newDb, ROOT } from '../../helpers.js';

const params = { alpha: '0.38', beta: '0.25' };

it('finds a family on eight machines that is worse than every small trap', async () => {
  // With idle machines added, the worst small trap has 1.4495.
  const { best } = await hunt({
    params,
    machines: 8,
    cold: true,
    seed: 1,
    candidates: 2e7,
    stopAt: 1.475,
    db: newDb(),
  });
  expect(best.ratio.value).toBeGreaterThan(1.474);
  expect(best.instance.jobs.length).toBeGreaterThan(16);
});

it('gives the same result for any number of machines on one worker and on two', async () => {
  const options = { params, machines: 'any', cold: true, seed: 2, candidates: 4e5 };
  const ids = async (workers) =>
    (await hunt({ ...options, workers, db: newDb() })).byMachines.map(({ best }) => best.id);
  expect(await ids(1)).toEqual(await ids(2));
});

it('gives the same result for any number of machines after SIGKILLs', async () => {
  const command = 'hunt -m any --param alpha=0.38 --cold --seed 3 --candidates 1M'.split(' ');
  const script = join(ROOT, 'dist/scripts/kill-and-resume.js');
  const { code, stdout } = await launch(process.execPath, [script, 4, '--', ...command]).ended;
  expect([code, JSON.parse(stdout).verified]).toEqual([0, true]);
});
