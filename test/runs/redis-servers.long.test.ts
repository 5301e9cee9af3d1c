// Redis as administrators set it up, and as it fails.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { createServer } from 'node:tls';
import { Redis } from 'ioredis';
import { expect, it } from 'vitest';
import { cli, newDb, newFolder, startCli, until } from '../helpers.js';
import {
  describeWithRedis,
  expectLocalAnswer,
  freePort,
  PASSWORD,
  port,
  server,
  startRedis,
  startWorker,
  stopRedis,
  url,
  workers,
} from './redis.js';

const bothSides = (address, options) =>
  Promise.all([
    cli(['worker', '--workers', 1, '--redis', address], options),
    cli(['hunt', '--time', '1h', '--redis', address], options),
  ]);

async function restartWith(...flags) {
  await stopRedis();
  await startRedis(...flags);
}

function certificate() {
  const [key, cert] = ['key.pem', 'cert.pem'].map((name) => join(newFolder(), name));
  const request = 'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost';
  execFileSync('openssl', [...request.split(' '), '-keyout', key, '-out', cert], { stdio: 'ignore' });
  return { key, cert, trusting: { env: { ...process.env, NODE_EXTRA_CA_CERTS: cert } } };
}

async function expectToWork(address, options) {
  const worker = startCli(['worker', '--workers', 1, '--redis', address], options);
  workers.push(worker);
  const db = newDb();
  const { code, stdout, stderr } = await cli(['hunt', '--candidates', 1000, '--redis', address, '--db', db], options);
  expect(code, stderr).toBe(0);
  const processList = execFileSync('ps', ['-ww', '-o', 'args=', '-p', String(worker.child.pid)], { encoding: 'utf8' });
  expect(processList).toContain('worker');
  expect(stdout + stderr + worker.output.stderr + processList).not.toContain('sesame');
  expect(readFileSync(db).includes('sesame')).toBe(false);
  worker.child.kill('SIGKILL');
}

describeWithRedis('the password for Redis', () => {
  it('goes through TLS however rediss:// is spelled, and only to a server that proves its name', async () => {
    const { key, cert, trusting } = certificate();
    const secure = await freePort();
    await restartWith('--tls-port', secure, '--tls-cert-file', cert, '--tls-key-file', key, '--tls-auth-clients', 'no');
    for (const scheme of ['rediss', 'REDISS', ' \tRedis\nS'])
      await expectToWork(`${scheme}://:${PASSWORD}@localhost:${secure}\r`, trusting);
    const strangers = [
      ...(await bothSides(`REDISS://:${PASSWORD}@localhost:${secure}`)),
      ...(await bothSides(`REDISS://:${PASSWORD}@127.0.0.1:${secure}`, trusting)),
    ];
    for (const result of strangers)
      expect(result).toMatchObject({ code: 3, stderr: expect.stringMatching(/cannot reach.*certificate/) });
  });

  it("is sent with the server's name, by which a proxy finds its Redis", async () => {
    const { key, cert, trusting } = certificate();
    const proxy = createServer({ key: readFileSync(key), cert: readFileSync(cert) }).listen(0, '127.0.0.1');
    await once(proxy, 'listening');
    const { child } = startCli(`worker --redis rediss://:${PASSWORD}@localhost:${proxy.address().port}`, trusting);
    const [socket] = await once(proxy, 'secureConnection');
    socket.destroy();
    child.kill('SIGKILL');
    proxy.close();
    expect(socket.servername).toBe('localhost');
  });

  it('may hold any character, and may come after a ?', async () => {
    const password = 'sesame @:/?#%&+=é';
    await restartWith('--user', 'ada', 'on', '>sesame', '~*', '&*', '+@all', '--requirepass', password);
    await expectToWork(`redis://:${encodeURIComponent(password)}@127.0.0.1:${port}/2`);
    await expectToWork(`redis://127.0.0.1:${port}?username=ada&password=sesame&db=3`);
  });

  it('is not shown when Redis repeats it', async () => {
    await restartWith('--rename-command', 'AUTH', '');
    for (const { code, stderr } of await bothSides(url.replace(PASSWORD, PASSWORD.repeat(20))))
      expect([code, stderr]).toEqual([3, expect.stringMatching(/^(?!.*sesame).*unknown command/s)]);
  });
});

describeWithRedis('a Redis that cannot serve', () => {
  const user = (...rules) => ['--user', 'ada', 'on', `>${PASSWORD}`, '&*', '+@all', ...rules];

  it.each([
    ['forbids INFO', () => user('~*', '-info'), /NOPERM.*info/],
    ['forbids scripts', () => user('~*', '-@scripting'), /NOPERM.*eval/],
    ['forbids writes', () => user('~*', '-@write'), /NOPERM|can't run this command/],
    ['forbids our keys', () => user('~other:*'), /NOPERM/],
    [
      'is in cluster mode',
      async () => [...user('~*'), '--cluster-enabled', 'yes', '--cluster-port', await freePort()],
      /cluster mode/,
    ],
  ])('ends both sides with its error, when it %s', async (_, flags, cause) => {
    await restartWith(...(await flags()));
    for (const { code, stderr } of await bothSides(url.replace('//:', '//ada:'))) {
      const lines = stderr.split('\n').filter((line) => !/^(note: serving|run 1:|$)/.test(line));
      expect([code, lines]).toEqual([3, [expect.stringMatching(cause)]]);
    }
  });

  it('ends a worker whose user loses a right later', async () => {
    const { ended } = await startWorker();
    const client = new Redis(url);
    await client.acl('SETUSER', 'default', '-bzpopmin');
    client.disconnect();
    expect(await ended).toMatchObject({ code: 3, stderr: expect.stringMatching(/NOPERM.*bzpopmin/) });
  });

  it.each([
    ['min-replicas-to-write', 'NOREPLICAS'],
    ['maxmemory', 'OOM'],
  ])('is asked only now and then while %s keeps it from writing', async (setting, code) => {
    await restartWith(`--${setting}`, 1);
    const client = new Redis(url);
    const worker = await startWorker();
    const hunt = startCli(`hunt --candidates 1000 --redis ${url}`);
    for (const { output } of [worker, hunt]) await until(() => output.stderr.includes(code));
    await client.config('RESETSTAT');
    const began = performance.now();
    await sleep(2000);
    const refusals = Number(/total_error_replies:(\d+)/.exec(await client.info('stats'))[1]);
    expect(refusals / ((performance.now() - began) / 1000)).toBeLessThan(50);
    await client.config('SET', setting, 0);
    client.disconnect();
    expect((await hunt.ended).code).toBe(0);
  });

  it('is named by both sides while it is frozen, and the answer is the local one', async () => {
    const log = await expectLocalAnswer(async (output) => {
      server.child.kill('SIGSTOP');
      for (const side of [output, workers[0].output]) await until(() => side.stderr.includes('is not answering'));
      await sleep(8000);
      server.child.kill('SIGCONT');
    });
    expect(log).not.toContain('no worker is answering');
  });

  it('is named when it is frozen from the start', async () => {
    server.child.kill('SIGSTOP');
    for (const result of await bothSides(url))
      expect(result).toMatchObject({ code: 3, stderr: expect.stringContaining('is not answering') });
  });
});
