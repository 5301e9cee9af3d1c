import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { parseInstance } from '#src/core/model/instance.js';
import { countsUpTo } from '#src/engines/instance-search/counts.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { genomeOf, instanceOf } from '#src/engines/instance-search/genome.js';
import { policies, targetOf } from '../../helpers.js';

const epoch = {
  machines: 3,
  maxJobs: 8,
  seed: 'a',
  scoring: 'screened',
  visitors: [],
  work: 1e12,
  candidates: 6000,
};

describe('an epoch', () => {
  it('stays within its space and its budget, and gives leaders with their exact ratios', async () => {
    const scorings = fc.constantFrom('screened', 'exact');
    const property = fc.asyncProperty(policies, scorings, fc.nat(), async ({ policy, params }, scoring, seed) => {
      const target = targetOf(policy, params);
      const { state, candidates } = await runEpoch(target, { ...epoch, scoring, seed: String(seed) });
      expect([candidates, state.leaders.at(-1).machines]).toEqual([6000, 3]);
      for (const { machines, size } of [...state.leaders, ...state.cases])
        expect(machines <= 3 && size.length <= 8).toBe(true);
      for (const leader of state.leaders)
        expect(leader.ratio).toBeCloseTo(certify(target, instanceOf(leader), 'test').ratio.value, 12);
    });
    await fc.assert(property, { numRuns: 25 });
  });

  it('depends on its input alone, also after a trip through JSON', async () => {
    const target = targetOf('lpt-restart', { alpha: '0.3', beta: '0.3' });
    const large = { ...epoch, machines: 6, maxJobs: 20, work: 1.2e8, candidates: 1e6 };
    const { state } = await runEpoch(target, large);
    const input = { ...large, seed: 'b', state };
    const sent = JSON.stringify(input);
    const { seconds: _, ...next } = await runEpoch(target, input);
    await runEpoch(target, { ...large, seed: 'other work in between' });
    expect(await runEpoch(target, JSON.parse(sent))).toMatchObject(next);
    expect([JSON.stringify(input) === sent, next.state.cases.some(({ isEased }) => isEased)]).toEqual([true, true]);
  });

  it('eases two equal parameters apart, each towards more restarts', async () => {
    const target = targetOf('lpt-restart', { alpha: '0.3', beta: '0.3' });
    const { easing } = (await runEpoch(target, { ...epoch, work: 1.2e8, candidates: 1e6 })).state;
    expect(easing.map(({ param, to }) => [param, to > 0.3])).toEqual([
      ['alpha', true],
      ['beta', false],
    ]);
  });

  it.each([
    [1, 1],
    [1, 2],
    [5, 1],
    [5, 3],
    [12, 13],
  ])('works on %i machines with at most %i jobs', async (machines, maxJobs) => {
    for (const candidates of [0, 1, 5000]) {
      const { state } = await runEpoch(targetOf('sleepy'), { ...epoch, machines, maxJobs, candidates });
      expect(state.leaders.find((member) => member.machines === machines).size.length).toBeLessThanOrEqual(maxJobs);
    }
  });

  it.each([0.1, 0.15, 0.19])(
    'carries a migrant over from alpha = %d, where its decisive tie falls differently',
    async (alpha) => {
      const release = alpha / (1 + alpha);
      const migrant = {
        machines: 2,
        release: [0, 0, release],
        size: [0.5, 0.5, 1 - release],
        machineOf: [0, 0, 1],
        ratio: 0,
      };
      const visitors = [{ ...migrant, params: { alpha, beta: 0.2 } }];
      const { state } = await runEpoch(targetOf('lpt-restart'), { ...epoch, machines: 2, visitors, candidates: 0 });
      expect(state.leaders[0].ratio).toBeCloseTo(4 / 3, 5);
    },
  );

  it('lifts a migrant from fewer machines without losing its ratio', async () => {
    const jobs = [
      [0, '1/2'],
      [0, '1/2'],
      ['1/6', '5/6'],
    ].map(([release, size]) => ({ release, size }));
    const visitors = [genomeOf(parseInstance({ machines: 2, jobs }), [0, 0, 1], 1)];
    const { state } = await runEpoch(targetOf('lpt-restart'), { ...epoch, machines: 7, visitors, candidates: 0 });
    expect(state.leaders.find((member) => member.machines === 7).ratio).toBeCloseTo(4 / 3, 5);
  });
});

it('keeps cases on every count up to 8, on four for each doubling, and on the last', () => {
  expect([countsUpTo(1), countsUpTo(31)]).toEqual([[1], [2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 31]]);
});
