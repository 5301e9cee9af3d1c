// A small real run of each command that is otherwise tested through the library, or in long searches.
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { cliHere, cliJson, exact, ROOT } from '../helpers.js';

const SMALL = '--max-jobs 3 --seed 1';
const TRAP = join(ROOT, 'results/lpt-restart-m2.json');

it('hunts the same on one thread and on two', async () => {
  const hunted = (workers) => cliJson(`hunt --policy lpt --cold ${SMALL} --candidates 20k --workers ${workers}`);
  const { best } = await hunted(1);
  expect(best.limit.exact).toBe('3/2');
  expect((await hunted(2)).best).toEqual(best);
});

it.each([
  ['4/3', 1, /^REFUTED/m],
  ['1.382', 0, /^NOT REFUTED/m],
])('checks the threshold %s, and exits %i', async (threshold, code, verdict) => {
  const ended = await cliHere(`check --threshold ${threshold} ${SMALL} --candidates 20k`);
  expect(ended).toMatchObject({ code, stdout: expect.stringMatching(verdict) });
});

it('sweeps a grid', async () => {
  const { cells } = await cliJson(`sweep --grid alpha=0.1,0.2 ${SMALL} --candidates 40k`);
  expect(cells.map(({ best }) => best.limit.exact)).toEqual(['31/22', '4/3']);
});

it('tunes SLEEPY close to its published ratio', async () => {
  const { params, best } = await cliJson(`tune --policy sleepy --range alpha=0:1 ${SMALL} --candidates 200k`);
  expect(exact(params.alpha).toNumber()).toBeCloseTo((3 - Math.sqrt(5)) / 2, 1);
  expect(best.limit.value).toBeCloseTo((5 - Math.sqrt(5)) / 2, 1);
});

it('compares policies', async () => {
  const { rows } = await cliJson(`compare lpt lpt-restart ${SMALL} --candidates 20k`);
  expect(rows.map(({ policy, best }) => `${policy.name} ${best.limit.exact}`)).toEqual(['lpt-restart 4/3', 'lpt 3/2']);
});

it.each([
  ['explain', /done\(J1\) = 1\/6 ≥ α·p₃/],
  ['formula', /at least \(3 \+ alpha\)\/\(2 \+ 2\*alpha\)/],
  ['simplify', /ALG = 8 and OPT = 6,/],
])('runs %s on a finding in a file', async (command, text) => {
  expect(await cliHere([command, TRAP])).toMatchObject({ code: 0, stdout: expect.stringMatching(text) });
});
