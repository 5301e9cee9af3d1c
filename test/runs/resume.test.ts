import { appendFileSync, existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hunt, list, resume, runs } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import { cli, cliHere, cliJson, fileWith, newDb, newFolder, startCli, until } from '../helpers.js';

/** It is detached from the terminal of the tests, since with one that it does not use it would pass for being under nohup. */
async function liveHunt(db) {
  const started = startCli(`hunt -m 3 --time 1h --json --db ${db}`, { detached: true, env: { ...process.env, _: '' } });
  await until(async () => (await runs({ db }))[0]?.best);
  return started;
}

describe('a stopped run', () => {
  it.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 143],
  ])('saves on %s and says how to resume', async (signal, code) => {
    const db = newDb();
    const { child, ended } = await liveHunt(db);
    child.kill(signal);
    const result = await ended;
    expect(result.code).toBe(code);
    expect(result.stderr).toContain(`adversary resume 1 --db ${db}`);
    const { candidates, interrupted } = JSON.parse(result.stdout);
    expect([interrupted, (await runs({ db }))[0].status]).toEqual([true, 'interrupted']);
    expect((await cliJson(`resume --candidates 5000 --db ${db}`)).candidates).toBeGreaterThanOrEqual(candidates + 5000);
  });

  it('is told from a live one, which can be read but not resumed', async () => {
    const db = newDb();
    const { child, ended } = await liveHunt(db);
    expect((await runs({ db }))[0].status).toBe('running');
    expect(await cliHere(`resume --db ${db}`)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('live in another process'),
    });
    expect((await cliHere(`report -o ${db}.html --db ${db}`)).code).toBe(0);
    const [reported] = await list({ db });
    child.kill('SIGKILL');
    await ended;
    const [{ status, best }] = await runs({ db });
    expect([status, best.ratio >= reported.ratio.value - 1e-6]).toEqual(['dead', true]);
    const rivals = [0, 1].map(() => startCli(`resume --db ${db}`));
    expect((await Promise.race(rivals.map((rival) => rival.ended))).code).toBe(2);
    expect((await runs({ db }))[0].status).toBe('running');
    for (const rival of rivals) rival.child.kill('SIGKILL');
  });

  it('can be given more when it has finished', async () => {
    const db = newDb();
    await hunt({ candidates: 1000, workers: 1, db });
    await expect(resume({ workers: 1, db })).rejects.toThrow('no unfinished run');
    expect((await resume({ run: 1, workers: 1, db })).candidates).toBe(1000);
    expect((await resume({ run: 1, candidates: 500, workers: 1, db })).candidates).toBe(1500);
  });
});

it('hunts on when standard output and standard error are closed', async () => {
  const db = newDb();
  const { child, ended } = startCli(`hunt --candidates 500k --db ${db}`);
  child.stdout.destroy();
  child.stderr.destroy();
  expect((await ended).code).toBe(0);
  expect((await runs({ db }))[0]).toMatchObject({ status: 'finished', candidates: 5e5 });
});

it('resumes with a recorded policy file only for its own user, and only unedited', async () => {
  const db = newDb();
  const marker = join(newFolder(), 'ran');
  const policy = fileWith(
    'rule.js',
    `import { writeFileSync } from 'node:fs';\nwriteFileSync(${JSON.stringify(marker)}, '');\nexport default { replace() {} };`,
  );
  await cliJson(['hunt', '--policy', policy, '--candidates', '100', '--db', db]);
  const more = ['resume', '--candidates', '100', '--db', db];
  expect((await cliHere(more)).code).toBe(0);
  const stranger = { env: { ...process.env, XDG_STATE_HOME: newFolder() } };
  expect((await cli([...more, '--policy', policy], stranger)).code).toBe(0);

  rmSync(marker);
  expect(await cli(more, stranger)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('give it with --policy'),
  });
  appendFileSync(policy, '// edited');
  expect(await cliHere(more)).toMatchObject({ code: 2, stderr: expect.stringContaining('edited') });
  openSqlite(db).prepare("UPDATE runs SET config = json_set(config, '$.policy', json_object('name', ?))").run(policy);
  expect((await cliHere(more)).code).toBe(2);
  expect(existsSync(marker)).toBe(false);
});
