import { expect, it } from 'vitest';
import { exportFinding, proofs, report } from '#src/index.js';
import { cliHere, newDb } from '../helpers.js';

const SMALL = '-m 6 --max-jobs 5 --candidates 5k --seed 1';

it.each([`hunt ${SMALL}`, `check --threshold 1.5 ${SMALL}`, `tune --range alpha=0.1:0.3 ${SMALL}`])(
  'leaves out a proof for no more jobs than machines: %s',
  async (command) => {
    const db = newDb();
    await cliHere(`prove -m 6 --max-jobs 4 --db ${db}`);
    const { code, stdout } = await cliHere(`${command} --db ${db}`);
    expect([code, /Proved:/.test(stdout)]).toEqual([0, false]);
  },
);

it('calls such a proof trivial wherever it is listed', async () => {
  const db = newDb();
  const commands = [
    'prove -m 6 --max-jobs 4',
    `compare lpt lpt-restart ${SMALL}`,
    `check --threshold 1.5 ${SMALL} --verbose`,
  ];
  for (const command of commands) expect((await cliHere(`${command} --db ${db}`)).stdout, command).toContain('trivial');
  expect(await report({ db })).toContain('(trivial)');
  expect(await exportFinding((await proofs({ db }))[0].id, { db, format: 'markdown' })).toContain('trivial');
  expect((await cliHere('prove -m 2 --max-jobs 3')).stdout).not.toContain('trivial');
});

it('names the numbers of machines that a check did not get to', async () => {
  const { stdout } = await cliHere('check --threshold 2 -m 2..4 --max-jobs 5 --candidates 30');
  expect(stdout).toMatch(/Not searched: m = 2\D+4\./);
});
