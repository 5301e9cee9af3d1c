import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { afterEach, beforeEach, expect } from 'vitest';
import { runs } from '#src/index.js';
import { cliJson, describeWith, launch, newDb, newFolder, onPath, startCli, until } from '../helpers.js';

export const PASSWORD = 'open-sesame';
const HUNT = 'hunt --policy candidate-1 -m 4 --cold --seed 5 --candidates 250k --json';

// Each test has a server and workers of its own.
export let port;
export let url;
export let workers;
export let server;
let local;

export function freePort() {
  return new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port } = probe.address();
      probe.close(() => resolve(port));
    });
  });
}

export async function startRedis(...flags) {
  server = launch(
    'redis-server',
    ['--port', port, '--bind', '127.0.0.1', '--save', '', '--requirepass', PASSWORD, ...flags],
    {
      cwd: newFolder(),
    },
  );
  await until(() => server.output.stdout.includes('Ready to accept'));
}

export async function stopRedis() {
  server.child.kill('SIGKILL');
  await server.ended;
}

export async function startWorker(...flags) {
  const worker = startCli(['worker', '--workers', '1', ...flags], {
    env: { ...process.env, ADVERSARY_REDIS_URL: url },
  });
  workers.push(worker);
  await until(() => worker.output.stderr.includes('serving'));
  return worker;
}

export async function expectLocalAnswer(disturb, workerCount = 1) {
  local ??= await cliJson(`${HUNT} --db ${newDb()}`);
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

export const describeWithRedis = (name, body) =>
  describeWith('redis-server', onPath('redis-server'), name, () => {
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

    body();
  });
