import { Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { list } from '#src/index.js';
import { queueName } from '#src/runs/executors/redis/connection.js';
import { cli, cliHere, cliJson, fileWith, launch, MAIN, newDb } from '../helpers.js';
import { describeWithRedis, expectLocalAnswer, PASSWORD, port, startWorker, stopRedis, url, workers } from './redis.js';

describeWithRedis('hunting through Redis', () => {
  it('finds the bound that one machine finds', async () => {
    const search = 'bound -m 3 --cold --seed 2 --candidates 300 --islands 2';
    const here = await cliJson(`${search} --workers 1`);
    await startWorker();
    expect(here.best.ratio.value).toBeGreaterThan(1.1);
    expect(await cliJson(`${search} --workers 1 --redis ${url}`)).toMatchObject({ best: here.best, candidates: 300 });
  });

  it('grows the cases that one machine grows, for any number of machines', async () => {
    const search = 'hunt -m any --cold --seed 2 --candidates 30k --islands 4';
    const { byMachines } = await cliJson(`${search} --workers 1`);
    await startWorker();
    expect((await cliJson(`${search} --workers 1 --redis ${url}`)).byMachines).toEqual(byMachines);
  });

  it('gives the local answer, and leaves no job behind', async () => {
    await expectLocalAnswer(() => undefined);
    const client = new Redis(url);
    expect((await client.keys('*')).filter((key) => !/:(meta|id|marker|stalled-check|stalled)$/.test(key))).toEqual([]);
    client.disconnect();
    workers[0].child.kill('SIGTERM');
    expect(await workers[0].ended).toMatchObject({ code: 143, stdout: expect.stringMatching(/Ran [1-9]/) });
  });

  it.each([
    [(good) => `${good}/abc`, /number of a database/],
    [(good) => `${good}?db=x`, /number of a database/],
    [(good) => `${good}/99`, /has no database 99/],
    [(good) => `${good}?ssl=true`, /For TLS begin it with rediss:/],
    [(good) => `${good}#${PASSWORD}@127.0.0.1:${port}`, /percent-encoded/],
    [(good) => `${good}?${PASSWORD}@127.0.0.1:${port}`, /write \? as %3F/],
    [(good) => `${good}/${PASSWORD}@127.0.0.1:${port}`, /number of a database/],
    [(good) => good.replace(PASSWORD, 'caf%e9'), /does not encode UTF-8/],
    [(good) => good.replace(PASSWORD, '100%'), /write % itself as %25/],
  ])('refuses a flawed URL (%#)', async (flawed, cause) => {
    for (const command of [`hunt --db ${newDb()}`, 'worker']) {
      const { code, stderr } = await cliHere(`${command} --redis ${flawed(url)}`);
      expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
      expect(stderr).not.toContain(PASSWORD);
    }
  });

  it('proves what is proved locally', async () => {
    await startWorker();
    const { suprema } = await cliJson(`prove --max-jobs 4 --redis ${url}`);
    expect(suprema).toEqual((await cliJson('prove --max-jobs 4')).suprema);
  });

  it.each([
    ['malformed', { state: 'many' }, /malformed/],
    [
      'false',
      {
        state: {
          leaders: [{ machines: 2, release: [0], size: [1], machineOf: [0], ratio: 9 }],
          cases: [],
          arms: {},
          work: 1,
        },
        candidates: 1,
        work: 1,
        seconds: 1,
      },
      /claimed the ratio 9/,
    ],
  ])('believes no %s result', async (_, result, cause) => {
    const db = newDb();
    const liar = new Worker(queueName(undefined), async () => ({ kind: 'result', result }), { connection: { url } });
    const { code, stderr } = await cliHere(`hunt --candidates 1M --redis ${url} --db ${db}`);
    await liar.close();
    expect([code, await list({ db })]).toEqual([3, []]);
    expect(stderr).toMatch(cause);
  });

  it('reports a wrong password and a Redis that is down, without showing the password', async () => {
    const refused = await cliHere(`hunt --redis ${url.replace(PASSWORD, 'wrong-guess')} --db ${newDb()}`);
    await stopRedis();
    for (const { code, stderr } of [
      refused,
      ...(await Promise.all([cli(`hunt --redis ${url} --db ${newDb()}`), cli(`worker --redis ${url}`)])),
    ]) {
      expect([code, stderr.includes(`cannot reach Redis at 127.0.0.1:${port}`)]).toEqual([3, true]);
      expect(stderr).not.toMatch(/wrong-guess|open-sesame/);
    }
    expect((await cliHere(`hunt --reds=${url}`)).stderr).not.toContain(PASSWORD);
  });
});

it('loads no Redis client for local use', async () => {
  const spy = fileWith('spy.cjs', "process.on('exit', () => console.error(Object.keys(require.cache).join()));");
  const { code, stderr } = await launch(process.execPath, [
    '--require',
    spy,
    MAIN,
    'hunt',
    '--candidates',
    100,
    '--db',
    newDb(),
  ]).ended;
  expect([code, stderr.includes('better-sqlite3'), /bullmq|ioredis/.test(stderr)]).toEqual([0, true, false]);
});
