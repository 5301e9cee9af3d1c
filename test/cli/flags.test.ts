import { expect, it } from 'vitest';
import { buildProgram } from '#src/cli/program.js';
import { cliHere, fileWith, newDb, THREE_JOBS } from '../helpers.js';

const REPEATABLE = /^(\w+ --(param|grid|range)|(compare|verify|merge|worker) --policy)$/;
const options = (await buildProgram()).commands.flatMap((command) =>
  command.options.filter((option) => option.required || option.optional).map((option) => [command.name(), option]),
);

it('takes no flag for the value of an option, in any command', async () => {
  for (const [command, { long }] of options.filter(([, option]) => option.required))
    for (const flag of ['--verbose', '-m2', '--jsno']) {
      const { code, stderr } = await cliHere([command, long, flag]);
      expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`${long} .*${flag}`))]);
    }
});

it('refuses a second value for an option that takes one, in any command', async () => {
  for (const [command, { long, short = long, argChoices }] of options) {
    if (REPEATABLE.test(`${command} ${long}`)) continue;
    const [first, second] = argChoices ?? ['2', '3'];
    const { code, stderr } = await cliHere([command, short, first, `${long}=${second}`]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(new RegExp(`${long} .*is given twice`))]);
  }
});

it('still takes a repeatable option twice', async () => {
  for (const [command, { long }] of options.filter(([name, option]) => REPEATABLE.test(`${name} ${option.long}`))) {
    const first = command === 'compare' ? ['--policy', 'lpt'] : [];
    const { stderr } = await cliHere([command, ...first, long, 'a=1', long, 'b=1', '--unknown']);
    expect(stderr).toMatch(/unknown option|required option/);
  }
});

it.each(['--seed -5', '--seed -', '--seed -sqrt(2)', '--seed=--json'])('takes %s as a value', async (seed) => {
  expect((await cliHere(`hunt --candidates 100 ${seed} --db ${newDb()}`)).code).toBe(0);
});

it('allows a flag without a value twice', async () => {
  expect((await cliHere(['opt', fileWith('a.json', JSON.stringify(THREE_JOBS)), '--json', '--json'])).code).toBe(0);
});
