import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runs } from '#src/index.js';
import { describeWith, fileWith, launch, MAIN, newFolder, succeeds, until } from '../helpers.js';

/** Gives an interactive shell the line, in a real terminal, and closes that once the run has a result. */
async function closeTerminalOn(line) {
  const cwd = newFolder();
  const db = join(cwd, 'results/hunts.db');
  fileWith('adversary', `echo $$ > pid; exec "${process.execPath}" "${MAIN}" "$@" --workers 1`, cwd);
  fileWith('rule.js', 'export default { replace() {} };', cwd);
  const terminal = launch('script', ['-qc', 'exec bash --norc -i', '/dev/null'], {
    cwd,
    input: `${line}\nwait\n`,
    env: { ...process.env, HISTFILE: '' },
  });
  await until(async () => (await runs({ db }))[0]?.best);
  terminal.child.kill('SIGKILL');
  await terminal.ended;
  const stat = `/proc/${readFileSync(join(cwd, 'pid'), 'utf8').trim()}/stat`;
  const [{ status }] = await runs({ db });
  await until(() => !existsSync(stat) || /\) Z/.test(readFileSync(stat, 'utf8')));
  return { atFirst: status, atLast: (await runs({ db })).map((run) => run.status) };
}

describeWith("util-linux's script", succeeds('script', '--version'), 'when its terminal closes, a run', () => {
  it.each([
    'nohup sh adversary hunt --time 5s &',
    'nohup sh adversary hunt --time 5s > log 2>&1',
    'nohup sh adversary hunt --time 5s | cat &',
    `nohup "${process.execPath}" "${MAIN}" hunt --workers 1 --time 5s & echo $! > pid`,
    "nohup bash -c 'sh adversary hunt --time 5s; true' &",
  ])('goes on to its end: %s', async (line) => {
    expect(await closeTerminalOn(line)).toEqual({ atFirst: 'running', atLast: ['finished'] });
  });

  it('under nohup can still load a policy file', async () => {
    const { atLast } = await closeTerminalOn('nohup sh adversary compare ./rule.js lpt --time 8s &');
    expect(atLast).toEqual(Array(4).fill('finished'));
  });

  it.each(['sh adversary hunt --time 1m', 'sh adversary hunt --time 1m &', 'sh adversary hunt --time 1m > log 2>&1'])(
    'saves and stops: %s',
    async (line) => {
      expect((await closeTerminalOn(line)).atLast).toEqual(['interrupted']);
    },
  );
});
