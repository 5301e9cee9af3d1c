import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { targetFor } from '#src/api/policy.js';
import { instanceFromJson } from '#src/core/model/instance.js';
import { observed, runUnguarded } from '#src/core/policies/exact-run.js';
import { evaluate, hunt, verify } from '#src/index.js';
import { cli, fileWith, newDb, newFolder, ROOT, THREE_JOBS } from '../../helpers.js';
import { expectHuntToFail, REAL_PROCESS, replacing } from './misbehaving.js';

describe("a user's policy", () => {
  it('finds, as a copy of lpt-restart, just what the built-in one does', async () => {
    const policy = fileWith('copy.ts', readFileSync(join(ROOT, 'src/core/policies/built-in/lpt-restart.ts')));
    const [own, builtIn] = await Promise.all(
      [policy, 'lpt-restart'].map((name) =>
        hunt({ policy: name, machines: 3, seed: 4, candidates: 1e5, workers: 1, db: newDb() }),
      ),
    );
    expect([own.best.instance, own.best.limit]).toEqual([builtIn.best.instance, builtIn.best.limit]);
    expect(own.best.id).not.toBe(builtIn.best.id);
  });

  it('can wait, keep state and restart, as the example does', async () => {
    const policy = join(ROOT, 'examples/sleepy-restart.ts');
    const { best } = await hunt({ policy, seed: 1, candidates: 2e5, workers: 1, db: newDb() });
    expect((await verify([best], { policies: [policy] })).ok).toBe(true);
    const asSleepy = await evaluate(best.instance, { policy, params: { alpha: 0 } });
    expect(asSleepy.algSchedule).toEqual(
      (await evaluate(best.instance, { policy: 'sleepy', params: { alpha: 0.1 } })).algSchedule,
    );
    expect((await evaluate(THREE_JOBS, { policy, params: { alpha: 1 } })).restarts).toBe(1);
  });
});

describe('a misbehaving policy', () => {
  it('that loops forever ends a hunt with one message and the instance', () =>
    expectHuntToFail('while (j === 4);', /loop forever/));

  it('that starts to loop just before the time is up is still named', async () => {
    const policy = fileWith('rule.js', `const real = ${REAL_PROCESS};\n${replacing('while (real.uptime() > 2.5);')}`);
    expect(await cli(['hunt', '--policy', policy, '--time', '3s', '--db', newDb()])).toMatchObject({
      code: 3,
      stderr: expect.stringContaining('loop forever'),
    });
  });

  it('that crashes its thread once costs nothing', async () => {
    const marker = JSON.stringify(join(newFolder(), 'crashed'));
    const crash = `if (!isMainThread && ++calls === 5000 && !existsSync(${marker})) { writeFileSync(${marker}, ''); real.exit(1); }`;
    const policy = fileWith(
      'rule.js',
      `const real = ${REAL_PROCESS}, { existsSync, writeFileSync } = real.getBuiltinModule('fs');
      const { isMainThread } = real.getBuiltinModule('worker_threads');\n${replacing(crash)}`,
    );
    const notices = [];
    const options = { policy, seed: 1, candidates: 2e5, cold: true, onNotice: (message) => notices.push(message) };
    const crashed = await hunt({ ...options, db: newDb() });
    expect(notices.join()).toContain('crashed');
    const smooth = await hunt({ ...options, db: newDb() });
    expect([crashed.best, crashed.candidates]).toEqual([smooth.best, smooth.candidates]);
  });
});

describe('a run that records what the policy does', () => {
  const instance = instanceFromJson(THREE_JOBS);
  const targetOf = (body) => targetFor({ policy: fileWith('rule.js', replacing(body)) });
  const slowly = (fresh) => {
    for (const end = Date.now() + 2200; Date.now() < end; );
    return runUnguarded(fresh, instance);
  };

  it('may be slow, without the policy being blamed', async () => {
    expect(String(observed(await targetOf(''), instance, slowly).makespan)).toBe('4/3');
  });

  it('still names a policy that loops', async () => {
    const target = await targetOf('for (;;);');
    expect(() => observed(target, instance, slowly)).toThrow(/loop forever/);
  });
});
