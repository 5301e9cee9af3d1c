import { chmodSync, copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hunt, list, merge, runs } from '#src/index.js';
import { openSqlite } from '#src/store/driver.js';
import {
  cli,
  describeWith,
  fileWith,
  launch,
  MAIN,
  newDb,
  newFolder,
  onPath,
  ROOT,
  startCli,
  until,
} from '../helpers.js';
import { answeringLocks, library } from './hosts.js';
import { RELEASES } from './released.js';

describe('the database', () => {
  it.each([':memory:', 'sqlite:///x.db', 'file:x.db?mode=memory', 'postgres://me:secret@host/x', '~/x.db', ''])(
    'is not taken for a path when it is given as %j',
    async (db) => {
      for (const attempt of [hunt, list])
        await expect(attempt({ db })).rejects.toMatchObject({
          name: 'InputError',
          message: expect.stringMatching(/^(?!.*secret)--db takes/),
        });
    },
  );

  it.each([false, true])(
    'of an earlier release is read with its log in a read-only folder, through a link: %s',
    async (isLinked) => {
      const db = RELEASES['0.3.0'].copy('killed.db');
      const folder = newFolder();
      for (const suffix of ['', '-wal']) copyFileSync(db + suffix, join(folder, `copy.db${suffix}`));
      chmodSync(folder, 0o555);
      const path = isLinked ? newDb() : join(folder, 'copy.db');
      if (isLinked) symlinkSync(join(folder, 'copy.db'), path);
      expect(await list({ db: path })).toHaveLength(1);
      expect(readdirSync(folder)).toHaveLength(2);
      chmodSync(folder, 0o755);
    },
  );

  it('is waited for aloud while another program writes, and a signal ends the wait', async () => {
    const db = newDb();
    const during = startCli(`hunt --time 1h --workers 1 --db ${db}`);
    await until(async () => (await runs({ db }))[0]?.best);
    const other = openSqlite(db).exec('BEGIN IMMEDIATE');
    const [before, patient] = ['hunt --time 1h', 'catalog lpt-tight'].map((command) =>
      startCli(`${command} --db ${db}`),
    );
    for (const { output } of [during, before, patient]) await until(() => output.stderr.includes('holds the lock'));
    for (const { child } of [during, before]) child.kill('SIGINT');
    for (const { ended } of [during, before])
      expect(await ended).toMatchObject({
        code: 130,
        stderr: expect.stringMatching(/^(?!.*Saved\.).*when the signal came/s),
      });
    other.close();
    expect((await patient.ended).code).toBe(0);
  });
});

describeWith('a C compiler', onPath('cc'), 'a file system without locks', () => {
  it.each(['ENOSYS', 'ENOLCK'])('is named as the cause, when it answers %s', async (errno) => {
    const LD_PRELOAD = library(answeringLocks(`return errno = ${errno}, -1;`));
    expect(await cli(`hunt --db ${newDb()}`, { env: { ...process.env, LD_PRELOAD } })).toMatchObject({
      code: 3,
      stderr: expect.stringMatching(/does not support file locks.*--db/),
    });
  });
});

describe('without a working driver, the message names the cause and the remedy', () => {
  const folder = newFolder();
  for (const name of ['dist', 'package.json']) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const modules = join(folder, 'node_modules');
  const drivers = ['better-sqlite3', 'better-sqlite3-13'];
  const install = (name, text) => {
    mkdirSync(join(modules, name));
    fileWith('index.js', text, join(modules, name));
  };

  it.each([
    ['--omit=optional', '22.14.0', 10, () => {}, /^(?!.*switched).*left out.*--include=optional/],
    ['a failed build', '20.19.0', 9, () => {}, /its build fails.*C\+\+20/],
    ['Node 21', '21.7.3', 9, () => {}, /21.7.3: no release of it supports this Node/],
    ['a switch of Node', '22.14.0', 10, () => install(drivers[0], ''), /Node is switched.*npm install/],
    [
      'blocked scripts',
      '20.19.0',
      9,
      () => install(drivers[0], "require('bindings')('better_sqlite3.node');"),
      /never built.*pnpm approve-builds/,
    ],
    [
      'an install on a system with an old glibc',
      '22.14.0',
      10,
      () => {
        install(drivers[1], `throw new Error("/lib64/libm.so.6: version 'GLIBC_2.29' not found");`);
        fileWith('package.json', '{}', join(modules, drivers[1]));
      },
      /newer glibc.*npm run build-release --prefix ".*node_modules.better-sqlite3-13"$/,
    ],
    [
      'a damaged file',
      '22.14.0',
      10,
      () => install(drivers[1], "throw new Error('invalid ELF header');"),
      /ELF header/,
    ],
  ])('after %s', async (_, node, napi, prepare, advice) => {
    rmSync(modules, { recursive: true, force: true });
    mkdirSync(modules);
    for (const name of readdirSync(join(ROOT, 'node_modules')).filter((name) => !drivers.includes(name)))
      symlinkSync(join(ROOT, 'node_modules', name), join(modules, name));
    prepare();
    const versions = JSON.stringify({ ...process.versions, node, napi: String(napi) });
    const preload = fileWith('node.cjs', `Object.defineProperty(process, 'versions', { value: ${versions} });`);
    const words = ['--require', preload, join(folder, 'dist/src/cli/main.js'), 'list'];
    const { code, stderr } = await launch(process.execPath, words, { env: { ...process.env, NODE_PATH: '' } }).ended;
    expect([code, stderr.split('\n')]).toEqual([3, [expect.stringMatching(advice), '']]);
  });
});

it('prints a resume command that works where no key can be kept', async () => {
  const db = newDb();
  const env = { ...process.env, XDG_STATE_HOME: fileWith('not a folder', '') };
  const policy = fileWith('rule.js', 'export default { replace() {} };');
  const { child, ended } = startCli(`hunt --policy ${policy} --time 1h --workers 1 --db ${db}`, { env });
  await until(async () => (await runs({ db }))[0]?.best);
  child.kill('SIGINT');
  const [, command] = /Continue with: adversary (.*)/.exec((await ended).stderr);
  expect((await cli(`${command} --candidates 100`, { env })).code).toBe(0);
});

it.each(['the whole group', 'the script alone'])(
  'loses nothing when SIGTERM reaches %s of the Slurm job in the manual',
  async (reach) => {
    const [script] = /#!\/bin\/bash.*?(?=```)/s.exec(readFileSync(join(ROOT, 'docs/guides/long-runs.md'), 'utf8'));
    const [bin, cwd] = [newFolder(), newFolder()];
    chmodSync(fileWith('adversary', `#!/bin/sh\nexec "${process.execPath}" "${MAIN}" "$@"`, bin), 0o755);
    const env = { ...process.env, PATH: `${bin}:${process.env.PATH}`, SLURM_ARRAY_TASK_ID: '7' };
    const { child, output, ended } = launch('bash', [fileWith('job.sh', script)], { env, cwd, detached: true });
    await until(() => /best 1\./.test(output.stderr));
    process.kill(reach === 'the whole group' ? -child.pid : child.pid, 'SIGTERM');
    await ended;
    expect(readdirSync(cwd)).toEqual(['task-7.db']);
    const db = join(cwd, 'task-7.db');
    expect((await runs({ db }))[0].status).toBe('interrupted');
    expect((await merge([db], { db: newDb() })).findings).toBeGreaterThan(0);
  },
);

it('ends with its one message when a run fails while its threads are still starting', async () => {
  const failures = await Promise.all(Array.from({ length: 6 }, () => cli(`hunt -m 0 --db ${newDb()}`)));
  for (const { code, stderr } of failures) expect([code, stderr.trim().split('\n').length]).toEqual([2, 1]);
});
