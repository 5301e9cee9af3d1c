import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { faultyBuild } from '../faulty-build.js';
import { fileWith, launch, MAIN, newDb, newFolder, ROOT, startCli } from '../helpers.js';

const EXAMPLE = join(ROOT, 'examples/three-jobs.json');
const REFUTED = ['prove', '--max-jobs', 3, '--at-most', 1, '--workers', 1];
const oneMessage = (cause) => expect.stringMatching(new RegExp(`^(run 1: .*\\n)?error: .*${cause}.*\\n$`));
const inShell = (script, words) => launch('sh', ['-c', script, 'sh', process.execPath, MAIN, ...words]).ended;

/** Runs `fault` as the command prints its result, which is after its exit code has been set. */
function failingWith(fault) {
  const preload = `const { write } = process.stdout;
    process.stdout.write = () => { process.stdout.write = write; ${fault} };`;
  return launch(process.execPath, ['--require', fileWith('fault.cjs', preload), MAIN, ...REFUTED]).ended;
}

describe('a crash exits 3 with one message', () => {
  it.each([
    ["throw new Error('boom')", 'boom'],
    ["process.nextTick(() => { throw new Error('boom'); })", 'boom'],
    ["Promise.reject('boom')", 'boom'],
    ['process.exit(1)', 'ended before it had a result'],
  ])('after a refutation, with %s', async (fault, cause) => {
    expect(await failingWith(fault)).toMatchObject({ code: 3, stderr: oneMessage(cause) });
  });

  it('when a module cannot be loaded', async () => {
    const folder = newFolder();
    for (const name of ['dist/src/cli', 'package.json'])
      cpSync(join(ROOT, name), join(folder, name), { recursive: true });
    const { ended } = launch(process.execPath, [join(folder, 'dist/src/cli/main.js'), 'list']);
    expect(await ended).toMatchObject({ code: 3, stderr: oneMessage('Cannot find') });
  });

  it.runIf(existsSync('/dev/full'))('when the result cannot be written', async () => {
    expect(await inShell('"$@" > /dev/full', REFUTED)).toMatchObject({ code: 3, stderr: oneMessage('ENOSPC') });
  });

  it.each([
    ['hunt', '--time', '1h', '--workers', 2, '--db', newDb()],
    ['hunt', '--time', '1h'],
    ['eval', EXAMPLE],
  ])('in a deleted working directory: %s %s', async (...words) => {
    const result = await inShell('rmdir "$PWD" && exec "$@"', words);
    expect(result).toMatchObject({ code: 3, stderr: oneMessage('working directory has been deleted') });
  });
});

it.each([
  ['engines/instance-search/search.js', 'step() {', ['hunt', '--time', '1h', '--workers', 2]],
  ['engines/prover/log-writer.js', /export function writeLog.*\{/, ['prove', '--max-jobs=2', '--certificate=proof']],
])('shows where a thread failed in %s, if asked to', async (file, place, words) => {
  const fault = "$& if (!process.getBuiltinModule('worker_threads').isMainThread) throw new TypeError('boom');";
  const run = faultyBuild([[`src/${file}`, place, fault]]);
  expect(await run(...words)).toMatchObject({ code: 3, stderr: expect.not.stringContaining(file) });
  vi.stubEnv('ADVERSARY_DEBUG', '1');
  onTestFinished(vi.unstubAllEnvs);
  expect((await run(...words)).stderr).toContain(file);
});

it('fails at once when no thread can start', async () => {
  const fault = fileWith('fault.cjs', "if (!require('node:worker_threads').isMainThread) throw new Error('boom');");
  const env = { ...process.env, NODE_OPTIONS: `--require ${fault}` };
  expect(await startCli('hunt --time 1h --workers 2', { env }).ended).toMatchObject({
    code: 3,
    stderr: expect.stringMatching(/error: .*thread.*boom\n$/),
  });
});

it.each([
  [['policies'], 0],
  [REFUTED, 1],
])('keeps the answer of %j when its pipes are closed', async (words, code) => {
  const { child, ended } = startCli(words);
  for (const stream of [child.stdout, child.stderr]) stream.destroy();
  expect((await ended).code).toBe(code);
});
