import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { parseInstance } from '#src/core/model/instance.js';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { genomeOf, instanceOf } from '#src/engines/instance-search/genome.js';
import { SearchTools } from '#src/engines/instance-search/tools.js';
import { policies, targetOf } from '../../helpers.js';

const epoch = {
  machines: 3,
  maxJobs: 8,
  seed: 'a',
  scoring: 'screened',
  members: [],
  visitors: [],
  work: 1e12,
  candidates: 6000,
};

describe('an epoch', () => {
  it('admits only instances within its space, each with its exact ratio', async () => {
    await fc.assert(
      fc.asyncProperty(
        policies,
        fc.constantFrom('screened', 'exact'),
        fc.nat(),
        async ({ policy, params }, scoring, seed) => {
          const target = targetOf(policy, params);
          const { members, candidates } = await runEpoch(target, { ...epoch, scoring, seed: String(seed) });
          expect(candidates).toBe(6000);
          expect(members.some((member) => member.machines === 3)).toBe(true);
          for (const member of members) {
            expect(member.size.length).toBeLessThanOrEqual(8);
            expect(member.ratio).toBeCloseTo(certify(target, instanceOf(member), 'test').ratio.value, 12);
          }
        },
      ),
      { numRuns: 25 },
    );
  });

  it('depends on its input alone, also after a trip through JSON', async () => {
    const target = targetOf('lpt-restart');
    const { members } = await runEpoch(target, epoch);
    const next = await runEpoch(target, { ...epoch, seed: 'b', members });
    await runEpoch(target, { ...epoch, seed: 'other work in between' });
    const again = await runEpoch(target, JSON.parse(JSON.stringify({ ...epoch, seed: 'b', members })));
    expect(again.members).toEqual(next.members);
  });

  it.each([
    [1, 1],
    [1, 2],
    [5, 1],
    [5, 3],
    [12, 13],
  ])('works on %i machines with at most %i jobs', async (machines, maxJobs) => {
    for (const candidates of [0, 1, 5000]) {
      const { members } = await runEpoch(targetOf('sleepy'), { ...epoch, machines, maxJobs, candidates });
      expect(members.find((member) => member.machines === machines).size.length).toBeLessThanOrEqual(maxJobs);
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
        home: [0, 0, 1],
        ratio: 0,
        restarts: 0,
      };
      const visitors = [{ ...migrant, params: { alpha, beta: 0.2 } }];
      const { members } = await runEpoch(targetOf('lpt-restart'), { ...epoch, machines: 2, visitors, candidates: 0 });
      expect(members[0].ratio).toBeCloseTo(4 / 3, 6);
    },
  );

  it('lifts a migrant from fewer machines without losing its ratio', async () => {
    const jobs = [
      [0, '1/2'],
      [0, '1/2'],
      ['1/6', '5/6'],
    ].map(([release, size]) => ({ release, size }));
    const visitors = [genomeOf(parseInstance({ machines: 2, jobs }), [0, 0, 1], 1)];
    const { members } = await runEpoch(targetOf('lpt-restart'), { ...epoch, machines: 7, visitors, candidates: 0 });
    expect(members.find((member) => member.machines === 7).ratio).toBeCloseTo(4 / 3, 6);
  });
});

it('climbs from a rough instance to the vertex of its region', async () => {
  const target = targetOf('lpt-restart');
  const tools = new SearchTools(target, await hotCopiesOf(target.program), 2, 3);
  const genome = tools.newGenome();
  genome.load({ machines: 2, release: [0, 0.01, 0.3], size: [0.4, 0.45, 0.6], home: [0, 0, 1], ratio: 0 });
  tools.scorer.score(genome);
  tools.climber.climb(genome, 1);
  expect(genome.ratio).toBeCloseTo(4 / 3, 7);
});
