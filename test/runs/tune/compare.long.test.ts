import { expect, it } from 'vitest';
import { evaluate, list } from '#src/index.js';
import { cliHere, exact, newDb } from '../../helpers.js';

it('ranks policies and parameters, and none looks better than on the instance of another', async () => {
  const db = newDb();
  const words = 'compare lpt sleepy --policy lpt-restart --policy lpt-restart --param alpha=0.1 --max-jobs 4';
  const { stdout } = await cliHere([...words.split(' '), '--candidates', '200k', '--seed', '1', '--db', db, '--json']);
  const { rows } = JSON.parse(stdout);
  expect(rows.map(({ policy, best }) => [policy.name, best.limit.exact])).toEqual([
    ['lpt-restart', '4/3'],
    ['sleepy', '(5-sqrt(5))/2'],
    ['lpt-restart', '31/22'],
    ['lpt', '3/2'],
  ]);
  for (const { policy, best, ratios } of rows) {
    for (const [place, other] of rows.entries()) {
      const { ratio } = await evaluate(other.best.instance, { policy: policy.name, params: policy.params });
      expect([ratios[place], exact(ratio.exact).le(exact(best.limit.exact))]).toEqual([ratio, true]);
    }
  }
  const worst = await list({ db, worst: true });
  expect(worst.map(({ limit }) => limit.exact)).toEqual(rows.map(({ best }) => best.limit.exact).reverse());
});

it.each([
  ['lpt', /takes 2 to 50 policies/],
  ['lpt lpt', /lpt is given twice/],
  ['--param alpha=1 lpt sleepy', /after the --policy/],
  ['lpt --policy sleepy --param beta=1', /no parameter "beta"/],
])('refuses compare %s', async (words, message) => {
  const { code, stderr } = await cliHere(['compare', ...words.split(' ')]);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});
