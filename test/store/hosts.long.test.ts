import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hunt, list, resume, runs, verify } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import { cli, cliHere, cliJson, describeWith, newDb, onPath, startCli, until } from '../helpers.js';
import { library, onAnotherHost, signallingAtPage } from './hosts.js';

const beside = (db) => readdirSync(dirname(db)).map((name) => join(dirname(db), name));
const claims = (db) => beside(db).filter((path) => path.includes('-writer-'));
const isStopped = ({ pid }) => /\) T/.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
const refusal = (text) => ({ code: 2, stderr: expect.stringMatching(text) });

function letAnHourPass(db) {
  const then = new Date(Date.now() - 3_600_000);
  for (const path of claims(db)) utimesSync(path, then, then);
}

async function liveHunt(db, options) {
  const started = startCli(`hunt -m 3 --time 1h --db ${db}`, options);
  await until(async () => (await runs({ db }))[0]?.best);
  return started;
}

async function expectSound(db) {
  const connection = openSqlite(db);
  expect(connection.pragma('integrity_check', { simple: true })).toBe('ok');
  connection.close();
  expect((await verify([], { db, workers: 1 })).ok).toBe(true);
}

describeWith('a C compiler', onPath('cc'), 'a database on a network file system', () => {
  it('can be read from a second host, and written only once the first has ended', async () => {
    const db = newDb();
    const there = onAnotherHost();
    const { child, ended } = await liveHunt(db);
    for (const command of ['hunt', 'resume 1', 'catalog lpt-tight', `merge ${db}`])
      expect(await cli(`${command} --db ${db}`, there)).toMatchObject(refusal(/in use on another host.*--db/));
    expect(await cliJson(`runs --db ${db}`, there)).toMatchObject([{ status: 'running' }]);
    child.kill('SIGTERM');
    await ended;
    expect((await cli(`resume --candidates 1000 --db ${db}`, there)).code).toBe(0);
    expect(beside(db)).toEqual([db]);
    await expectSound(db);
  });

  it.each(['SIGKILL', 'SIGSTOP'])('is taken over from a host that has been silent since %s', async (signal) => {
    const db = newDb();
    const { child, ended } = await liveHunt(db, onAnotherHost());
    await until(async () => {
      child.kill('SIGSTOP');
      await until(() => isStopped(child));
      return !existsSync(`${db}-journal`) || !child.kill('SIGCONT');
    });
    child.kill(signal);
    expect(await cliHere(`resume --db ${db}`)).toMatchObject(refusal('another host, node-17'));
    letAnHourPass(db);
    expect((await runs({ db }))[0].status).toBe('dead');
    await resume({ candidates: 1000, workers: 1, db });
    const after = readFileSync(db);
    child.kill('SIGCONT');
    if (signal === 'SIGSTOP')
      expect(await ended).toMatchObject({ code: 3, stderr: expect.stringContaining('lost its claim') });
    expect([readFileSync(db).equals(after), beside(db)]).toEqual([true, [db]]);
    await expectSound(db);
  });

  it('is read, but neither repaired nor taken over, while another host stands in the middle of a write', async () => {
    const db = newDb();
    await hunt({ candidates: 5000, workers: 1, db });
    const before = await list({ db });
    const { env } = onAnotherHost(signallingAtPage('SIGSTOP'));
    const { child, ended } = startCli(`hunt -m 3 --candidates 5000 --db ${db}`, { env: { ...env, AT_PAGE: '3' } });
    await until(() => isStopped(child));
    const halfWritten = readFileSync(db);
    expect(await list({ db })).toEqual(before);
    letAnHourPass(db);
    expect(await list({ db })).toEqual(before);
    expect(await cliHere(`hunt --db ${db}`)).toMatchObject(refusal(`node-17 fell silent.*delete ${claims(db)[0]}`));
    expect(readFileSync(db).equals(halfWritten)).toBe(true);
    child.kill('SIGCONT');
    expect((await ended).code).toBe(0);
    await expectSound(db);
  });
});

describeWith('a C compiler', onPath('cc'), 'a database that is killed in the middle of a write', () => {
  it.each([2, 9, 20])('is whole with its journal, at page %i', async (page) => {
    const db = newDb();
    await hunt({ candidates: 5000, workers: 1, db });
    const env = { ...process.env, LD_PRELOAD: library(signallingAtPage('SIGKILL')), AT_PAGE: String(page) };
    await cli(`hunt -m 3 --time 1h --db ${db}`, { env });
    expect(existsSync(`${db}-journal`)).toBe(true);
    const found = await list({ db });
    await resume({ run: 1, workers: 1, db });
    expect([found.length > 0, await list({ db }), beside(db)]).toEqual([true, found, [db]]);
    await expectSound(db);
  });
});

describe('the one file of a database', () => {
  it.each(['hunt -m 4 --cold', 'bound -m 3'])('holds what %s reported before SIGKILL', async (command) => {
    const [db, copy] = [newDb(), newDb()];
    const { child, output, ended } = startCli(`${command} --time 1h --verbose --db ${db}`);
    await until(() => /best 1\./.test(output.stderr));
    child.kill('SIGKILL');
    const reported = [...(await ended).stderr.matchAll(/best (1\.\d+)/g)].map(([, ratio]) => Number(ratio));
    copyFileSync(db, copy);
    rmSync(dirname(db), { recursive: true });
    const [{ status, best }] = await runs({ db: copy });
    expect([status, best.ratio >= Math.max(...reported) - 1e-6]).toEqual(['dead', true]);
    await resume({ candidates: 100, workers: 1, db: copy });
    await expectSound(copy);
  });

  it('gets the whole result of a run whose budget ends while a query is left open', async () => {
    const db = newDb();
    let reader;
    const onStart = () => {
      reader = openSqlite(db).exec('BEGIN; SELECT * FROM runs');
    };
    const onNotice = (message) => message.includes('waiting for it') && reader.close();
    const options = { candidates: 20_000, seed: 1, cold: true, workers: 1 };
    const { best } = await hunt({ ...options, db, onStart, onNotice });
    expect([reader.open, best.id]).toEqual([false, (await hunt({ ...options, db: newDb() })).best.id]);
  });

  it('is saved to later, and the search goes on, while a query is left open', async () => {
    const db = newDb();
    const { child, output, ended } = startCli(`hunt -m 3 --time 1h --verbose --db ${db}`);
    await until(async () => (await runs({ db }))[0]?.best);
    const reader = openSqlite(db).exec('BEGIN');
    const before = reader.prepare('SELECT candidates FROM runs').pluck().get();
    await until(() => output.stderr.includes('the run goes on'));
    expect((await runs({ db }))[0]).toMatchObject({ status: 'running', candidates: before });
    reader.close();
    await until(() => output.stderr.includes('all is saved'));
    expect((await runs({ db }))[0].candidates).toBeGreaterThan(before);
    child.kill('SIGTERM');
    expect((await ended).code).toBe(143);
  });
});
