import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { PolicyView } from '#src/core/model/policy-view.js';
import { Simulator } from '#src/core/model/simulator.js';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { fileWith, launch, MAIN, newFolder, ROOT } from '../helpers.js';

const HUNT = 'hunt -m 3 --cold --seed 1 --candidates 3000 --workers 1'.split(' ');

it.each([
  [HUNT, ['better-sqlite3', 'commander', 'piscina']],
  [['eval', join(ROOT, 'examples/three-jobs.json')], ['commander']],
])('%j loads no compiler, queue or plotter', async (words, needed) => {
  const log = join(newFolder(), 'loaded');
  const preload = `if (require('node:worker_threads').isMainThread)
    process.on('exit', () => require('node:fs').writeFileSync(${JSON.stringify(log)}, Object.keys(require.cache).join()));`;
  await launch(process.execPath, ['--require', fileWith('log.cjs', preload), MAIN, ...words]).ended;
  const loaded = readFileSync(log, 'utf8');
  for (const name of needed) expect(loaded).toContain(`node_modules/${name}`);
  expect(loaded).not.toMatch(/node_modules\/(ajv\/dist\/core|esbuild|acorn|bullmq|ioredis|linkedom|@observablehq)/);
});

it.each(['lpt-restart', join(ROOT, 'examples/sleepy-restart.ts')])(
  '%s has a private copy per label',
  async (policy) => {
    const { program } = await targetFor({ policy });
    const copies = [{ Simulator, PolicyView, policy: program.policy }, ...Object.values(await hotCopiesOf(program))];
    for (const partOf of [(c) => c.Simulator, (c) => c.PolicyView, (c) => c.policy.replace ?? c.policy.act])
      expect(new Set(copies.map(partOf)).size).toBe(3);
    expect((await hotCopiesOf(program)).traced).toBe(copies[2]);
  },
);
