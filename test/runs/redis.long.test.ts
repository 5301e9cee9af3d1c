import { rmSync } from 'node:fs';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { queueName } from '#src/runs/executors/redis/connection.js';
import { cli, cliJson, fileWith, newDb, startCli, until } from '../helpers.js';
import { describeWithRedis, expectLocalAnswer, startRedis, startWorker, stopRedis, url, workers } from './redis.js';

describeWithRedis('hunting through Redis', () => {
  it('tunes as one machine does', async () => {
    const search =
      'tune --policy sleepy --range alpha=0:1 --max-jobs 3 --seed 2 --candidates 700k --islands 4 --workers 1';
    const { params, best, effort } = await cliJson(search);
    await startWorker();
    expect(effort.attacked).toBeGreaterThan(1);
    expect(await cliJson(`${search} --redis ${url}`)).toMatchObject({ params, best });
  });

  it.each(['SIGKILL', 'SIGTERM'])('gives the local answer when a worker gets %s midway', (signal) =>
    expectLocalAnswer(() => workers[0].child.kill(signal), 2),
  );

  it('gives the local answer when Redis restarts with nothing in it', async () => {
    const log = await expectLocalAnswer(async () => {
      await stopRedis();
      await startRedis();
    });
    expect(log).toContain('lost the connection');
  });

  it.each([
    ['OOM', ['maxmemory', '1'], ['maxmemory', '0']],
    ['NOREPLICAS', ['min-replicas-to-write', '1'], ['min-replicas-to-write', '0']],
    ['MISCONF', ['save', '1 1'], ['stop-writes-on-bgsave-error', 'no']],
  ])('gives the local answer when Redis answers %s for a while, which both sides report', async (code, harm, cure) => {
    const client = new Redis(url);
    const log = await expectLocalAnswer(async (output) => {
      // A snapshot fails once its folder has gone.
      rmSync((await client.config('GET', 'dir'))[1], { recursive: true });
      await client.config('SET', ...harm);
      for (const side of [output, workers[0].output]) await until(() => side.stderr.includes(code));
      await client.config('SET', ...cure);
    });
    client.disconnect();
    expect(log).not.toContain('no worker is answering');
  });

  it('does not call a slow worker absent', async () => {
    const policy = fileWith(
      'slow.js',
      `import { isMainThread } from 'node:worker_threads';
      if (!isMainThread && !process.slept) process.slept = Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3000);
      export default { replace() {} };`,
    );
    await startWorker('--policy', policy);
    const { code, stderr } = await cli(`hunt --policy ${policy} --candidates 1000 --redis ${url} --db ${newDb()}`);
    expect([code, stderr]).toEqual([0, expect.not.stringContaining('no worker is answering')]);
  });

  it('gives the local answer when Redis loses its lists but keeps the jobs', async () => {
    const client = new Redis(url);
    const lists = ['wait', 'active'].map((list) => `bull:${queueName(undefined)}:${list}`);
    const log = await expectLocalAnswer(() => until(async () => (await client.del(...lists)) === 2));
    client.disconnect();
    expect(log).toMatch(/lost \d+ queued tasks/);
  });

  it('waits aloud for a worker with the same policy file, and sends no code', async () => {
    const source = 'export default { replace() {} }; // the secret rule';
    await startWorker('--policy', fileWith('rule.js', `${source}, edited`));
    const { output, ended } = startCli([
      'sweep',
      '--grid',
      'a=1,2',
      '--policy',
      fileWith('rule.js', source.replace('{ r', '{ params: { a: { default: 1 } }, r')),
      '--candidates',
      '100k',
      '--redis',
      url,
      '--db',
      newDb(),
    ]);
    await until(() => output.stderr.includes('no worker is answering'));
    const client = new Redis(url);
    const jobs = await Promise.all((await client.keys('*-[0-9]')).map((key) => client.hget(key, 'data')));
    client.disconnect();
    expect(jobs.join()).toContain('"hash"');
    expect(jobs.join()).not.toContain('replace');
    await startWorker('--policy', fileWith('other.js', source.replace('{ r', '{ params: { a: { default: 1 } }, r')));
    expect(await ended).toMatchObject({ code: 0, stdout: expect.stringContaining('1.5000') });
  });
});
