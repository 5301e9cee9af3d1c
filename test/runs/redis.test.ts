import { readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { Worker } from 'bullmq';
import { Redis } from 'ioredis';
import { afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { list, runs } from '#src/index.js';
import { queueName } from '#src/runs/executors/redis/connection.js';
import {
  cli,
  cliHere,
  cliJson,
  describeWith,
  fileWith,
  launch,
  MAIN,
  newDb,
  newFolder,
  onPath,
  startCli,
  until,
} from '../helpers.js';

const PASSWORD = 'open-sesame';
const HUNT = 'hunt --policy candidate-1 -m 4 --cold --seed 5 --candidates 250k --json';

function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

describeWith('redis-server', onPath('redis-server'), 'hunting through Redis', () => {
  let port;
  let url;
  let server;
  let local;
  let workers;

  async function startRedis() {
    server = launch('redis-server', ['--port', port, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD], {
      cwd: newFolder(),
    });
    await until(() => server.output.stdout.includes('Ready to accept'));
  }
  async function stopRedis() {
    server.child.kill('SIGKILL');
    await server.ended;
  }
  async function startWorker(...flags) {
    const worker = startCli(['worker', '--workers', '1', ...flags], {
      env: { ...process.env, ADVERSARY_REDIS_URL: url },
    });
    workers.push(worker);
    await until(() => worker.output.stderr.includes('serving'));
    return worker;
  }
  async function expectLocalAnswer(disturb, workerCount = 1) {
    const db = newDb();
    await Promise.all(Array.from({ length: workerCount }, () => startWorker()));
    const { ended, output } = startCli(`${HUNT} --redis ${url} --db ${db}`);
    await until(async () => (await runs({ db }))[0]?.candidates > 0);
    await disturb(output);
    const { code, stdout, stderr } = await ended;
    expect(code, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ best: local.best, candidates: local.candidates });
    expect(stdout + stderr + readFileSync(db, 'latin1') + workers.map(({ output }) => output.stderr)).not.toContain(
      PASSWORD,
    );
    return stderr;
  }

  beforeAll(async () => {
    local = await cliJson(`${HUNT} --db ${newDb()}`);
  });
  beforeEach(async () => {
    port = await freePort();
    url = `redis://:${PASSWORD}@127.0.0.1:${port}`;
    workers = [];
    await startRedis();
  });
  afterEach(async () => {
    for (const { child } of workers) child.kill('SIGKILL');
    await stopRedis();
  });

  it('finds the bound that one machine finds', async () => {
    const search = 'bound -m 3 --cold --seed 2 --candidates 300 --islands 2';
    const here = await cliJson(`${search} --workers 1`);
    await startWorker();
    expect(here.best.ratio.value).toBeGreaterThan(1.1);
    expect(await cliJson(`${search} --workers 1 --redis ${url}`)).toMatchObject({ best: here.best, candidates: 300 });
  });

  it('tunes as one machine does', async () => {
    const search =
      'tune --policy sleepy --range alpha=0:1 --max-jobs 3 --seed 2 --candidates 700k --islands 4 --workers 1';
    const { params, best, effort } = await cliJson(search);
    await startWorker();
    expect(effort.attacked).toBeGreaterThan(1);
    expect(await cliJson(`${search} --redis ${url}`)).toMatchObject({ params, best });
  });

  it('gives the local answer, and leaves no job behind', async () => {
    await expectLocalAnswer(() => undefined);
    const client = new Redis(url);
    expect((await client.keys('*')).filter((key) => !/:(meta|id|marker|stalled-check|stalled)$/.test(key))).toEqual([]);
    client.disconnect();
    workers[0].child.kill('SIGTERM');
    expect(await workers[0].ended).toMatchObject({ code: 143, stdout: expect.stringMatching(/Ran [1-9]/) });
  });

  it.each(['SIGKILL', 'SIGTERM'])('gives it when a worker gets %s midway', (signal) =>
    expectLocalAnswer(() => workers[0].child.kill(signal), 2),
  );

  it('gives it when Redis restarts with nothing in it', async () => {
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
  ])('gives it when Redis answers %s for a while, which both sides report', async (code, harm, cure) => {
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

  it('gives it when Redis loses its lists but keeps the jobs', async () => {
    const client = new Redis(url);
    const lists = ['wait', 'active'].map((list) => `bull:${queueName(undefined)}:${list}`);
    const log = await expectLocalAnswer(() => until(async () => (await client.del(...lists)) === 2));
    client.disconnect();
    expect(log).toMatch(/lost \d+ queued tasks/);
  });

  it.each([
    [(good) => `${good}/abc`, /number of a database/],
    [(good) => `${good}?db=x`, /number of a database/],
    [(good) => `${good}/99`, /has no database 99/],
    [(good) => good.replace(PASSWORD, 'caf%e9'), /does not encode UTF-8/],
    [(good) => good.replace(PASSWORD, '100%'), /write % itself as %25/],
  ])('refuses a flawed URL (%#)', async (flawed, cause) => {
    for (const command of [`hunt --db ${newDb()}`, 'worker']) {
      const { code, stderr } = await cliHere(`${command} --redis ${flawed(url)}`);
      expect([code, stderr.trim().split('\n')]).toEqual([2, [expect.stringMatching(cause)]]);
    }
  });

  it('proves what is proved locally', async () => {
    await startWorker();
    const { suprema } = await cliJson(`prove --max-jobs 4 --redis ${url}`);
    expect(suprema).toEqual((await cliJson('prove --max-jobs 4')).suprema);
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

  it.each([
    ['malformed', { members: 'many' }, /malformed/],
    [
      'false',
      {
        members: [{ machines: 2, release: [0], size: [1], home: [0], ratio: 9, restarts: 0 }],
        stones: [],
        candidates: 1,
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
