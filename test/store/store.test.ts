import { chmodSync, copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { evaluate, hunt, list, merge, report, resume, runs, sweep, verify } from '#src/index.js';
import { withDatabase } from '#src/store/database.js';
import { openSqlite } from '#src/store/driver.js';
import { pruneAround, saveFinding } from '#src/store/findings.js';
import { cliHere, fileWith, launch, MAIN, newDb, ROOT, THREE_JOBS } from '../helpers.js';

const originals = new Map();

/** A copy of the database that a short hunt leaves. */
async function hunted(options = {}) {
  const key = JSON.stringify(options);
  if (!originals.has(key)) {
    originals.set(key, newDb());
    await hunt({ candidates: 50_000, seed: 1, workers: 1, ...options, db: originals.get(key) });
  }
  const db = newDb();
  copyFileSync(originals.get(key), db);
  return db;
}

function edited(db, sql) {
  openSqlite(db).exec(sql).close();
  return db;
}

function dump(db) {
  const connection = openSqlite(db);
  const tables = ['findings', 'runs', 'cells', 'improvements'].map((table) =>
    connection.prepare(`SELECT * FROM ${table} ORDER BY 1, 2`).all(),
  );
  connection.close();
  return tables;
}

describe('the database', () => {
  it.each([
    ['not a database', () => fileWith('notes.db', 'my notes\n'.repeat(100)), /corrupt or not a database/],
    ["another program's", () => edited(newDb(), 'CREATE TABLE recipes (name)'), /another program's/],
    [
      'from a later release',
      async () => edited(await hunted(), 'PRAGMA user_version = 99'),
      /schema version 99.*Upgrade/,
    ],
    [
      'damaged inside',
      async () => {
        const db = await hunted();
        writeFileSync(db, readFileSync(db).fill(0xa5, 4096, 5 * 4096));
        return db;
      },
      /corrupt/,
    ],
  ])('is left unharmed when it is %s', async (_, make, cause) => {
    const db = await make();
    const before = readFileSync(db);
    for (const command of ['hunt --candidates 10', 'list']) {
      expect(await cliHere(`${command} --db ${db}`)).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) });
    }
    expect(readFileSync(db).equals(before)).toBe(true);
    expect(readdirSync(dirname(db))).toHaveLength(1);
  });

  it('can be read, and is not written, when it is read-only', async () => {
    const db = await hunted();
    chmodSync(db, 0o444);
    expect(await cliHere(`hunt --candidates 10 --db ${db}`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('read-only'),
    });
    expect((await list({ db })).length).toBeGreaterThan(0);
    expect(readdirSync(dirname(db))).toHaveLength(1);
  });

  it('survives running out of room in the middle of a run', async () => {
    const db = await hunted();
    const args = [
      process.execPath,
      MAIN,
      'sweep',
      '--grid',
      'alpha=0.1:0.4:0.05',
      '--candidates',
      '500k',
      '--workers',
      '1',
      '--db',
      db,
    ];
    const { code, stderr } = await launch('bash', [
      '-c',
      `ulimit -f ${statSync(db).size / 1024 + 8}; exec "$@"`,
      'bash',
      ...args,
    ]).ended;
    expect([code, /the disk is full/.test(stderr)], stderr).toEqual([3, true]);
    expect(openSqlite(db).pragma('integrity_check', { simple: true })).toBe('ok');
    expect((await resume({ workers: 1, db })).candidates).toBe(5e5);
    expect((await verify([], { db })).ok).toBe(true);
  });

  it('stays bounded, but keeps what a user saved', async () => {
    const db = newDb();
    const ofSize = (count, save) =>
      evaluate({ machines: 2, jobs: Array(count).fill({ release: 0, size: 1 }) }, { db, save });
    const saved = await ofSize(60, true);
    for (let count = 1; count < 50; count++) {
      const finding = await ofSize(count, false);
      await withDatabase(db, 'write', (connection) => [
        saveFinding(connection, finding, false),
        pruneAround(connection, finding),
      ]);
    }
    const ids = (await list({ db })).map(({ id }) => id);
    expect([ids.length, ids.includes(saved.id)]).toEqual([26, true]);
  });

  it("keeps a user's text as text", async () => {
    const db = newDb();
    const name = "x'); DROP TABLE findings; --";
    await evaluate(THREE_JOBS, {
      policy: fileWith('rule.js', `export default { name: "${name}", replace() {} };`),
      save: true,
      db,
    });
    expect((await list({ db, policy: name })).map(({ policy }) => policy.name)).toEqual([name]);
  });
});

describe('merge', () => {
  it('brings findings and runs, and changes nothing the second time', async () => {
    const sources = [await hunted(), await hunted({ machines: 3 }), await hunted({ machines: 3, seed: 2 })];
    await sweep({ grid: ['alpha=0.1,0.3'], candidates: 20_000, workers: 1, db: sources[0] });
    const db = newDb();
    expect(await merge(sources, { db })).toMatchObject({ runs: 4, rejected: [] });
    const once = dump(db);
    expect(await merge([...sources, db], { db })).toEqual({ findings: 0, proofs: 0, bounds: 0, runs: 0, rejected: [] });
    expect(dump(db)).toEqual(once);
    const ids = (await list({ db })).map(({ id }) => id);
    for (const source of sources) expect(ids).toContain((await runs({ db: source }))[0].best.id);
    expect(await report({ db })).toContain('sweep of lpt-restart');
  });

  it.each([
    "certificate = json_set(certificate, '$.ratio.exact', '7/5', '$.ratio.value', 1.4)",
    "certificate = 'garbage'",
    "ratio = '7/5'",
    'strength = 1.4',
    "params = json_set(params, '$.alpha', '1/4')",
    "policy_hash = 'abc'",
    "policy = 'lpt'",
    'jobs = jobs + 1',
    'machines = 3',
    'restarts = 9',
    'opt_proven = 0',
    'ratio_limit = NULL',
  ])('leaves out a finding with %s, which verify also fails', async (change) => {
    const source = await hunted();
    const [{ id }] = await list({ db: source });
    edited(source, `UPDATE findings SET ${change} WHERE id = '${id}'`);
    const db = newDb();
    expect(await cliHere(`merge ${source} --db ${db}`)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining(`FAILED ${id}`),
    });
    expect((await list({ db })).map((finding) => finding.id)).not.toContain(id);
    expect((await cliHere(`verify --db ${source}`)).code).toBe(1);
  });
});

describe('verify --db', () => {
  it.each([
    "cells SET params = json_set(params, '$.alpha', '1/4')",
    'cells SET machines = 3',
    "runs SET config = json_set(config, '$.policy.name', 'lpt')",
  ])('fails a result that is filed wrongly, with %s', async (change) => {
    const { results } = await verify([], { db: edited(await hunted(), `UPDATE ${change}`) });
    expect(results.filter(({ ok }) => !ok)).toMatchObject([{ reason: expect.stringContaining('run 1 files it') }]);
  });

  it('tells a finding that it had to skip from one that failed', async () => {
    const db = newDb();
    await evaluate(THREE_JOBS, { policy: fileWith('rule.js', 'export default { replace() {} };'), save: true, db });
    const { code, stdout } = await cliHere(`verify --db ${db}`);
    expect([code, /FAILED|failed/.test(stdout)]).toEqual([4, false]);
    expect(stdout).toMatch(/^0 of 1 verified, 1 skipped\.\n\n.*skipped: its policy file was not given/);
    edited(db, 'UPDATE findings SET jobs = 9');
    expect((await verify([], { db })).results).toMatchObject([{ ok: false, skipped: false }]);
  });
});

describe('files of format version 1', () => {
  it('the certificate verifies', async () => {
    expect((await verify([join(ROOT, 'test/fixtures/v1-certificate.json')])).ok).toBe(true);
  });

  it('the database opens whole: it lists, verifies and reports', async () => {
    const db = newDb();
    copyFileSync(join(ROOT, 'test/fixtures/v1.db'), db);
    expect((await list({ db })).map(({ id }) => id).sort()).toEqual(
      JSON.parse(readFileSync(join(ROOT, 'test/fixtures/v1-ids.json'), 'utf8')),
    );
    expect((await runs({ db })).map(({ kind, status }) => `${kind} ${status}`)).toEqual([
      'hunt interrupted',
      'check finished',
      'sweep finished',
    ]);
    expect((await verify([], { db })).ok).toBe(true);
    expect(await report({ db })).toContain('data-place');
  });
});
