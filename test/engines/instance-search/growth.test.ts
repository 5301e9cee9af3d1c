import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { Archive } from '#src/engines/instance-search/archive.js';
import { countsUpTo, SEEDLING } from '#src/engines/instance-search/counts.js';
import { runEpoch } from '#src/engines/instance-search/epoch.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { Leaps } from '#src/engines/instance-search/leaps.js';
import { rebalance } from '#src/engines/instance-search/offline.js';
import { OPTIONS } from '#src/engines/instance-search/options.js';
import { EVERY_LEAP } from '#src/engines/instance-search/styles.js';
import { SearchTools } from '#src/engines/instance-search/tools.js';
import { WarmStart } from '#src/engines/instance-search/warm-start.js';
import { policies, targetOf } from '../../helpers.js';

const [MOST_MACHINES, MOST_JOBS] = [8, 24];

/** A random scored genome, and the tools for it. */
async function drawn({ policy, params }, seed) {
  const target = targetOf(policy, params);
  const tools = new SearchTools(target, await hotCopiesOf(target.program), MOST_MACHINES, MOST_JOBS);
  const random = tools.random.reseed(String(seed));
  const genome = tools.newGenome();
  genome.machines = random.between(2, MOST_MACHINES - 2);
  for (let job = 2 * genome.machines + 2; job > 0; job--)
    genome.add(0.4 * random.uniform(), 0.5 * random.uniform(), job % genome.machines);
  genome.tidy();
  tools.scorer.score(genome);
  return { tools, genome };
}

const valueOn = ({ climber }, genome, limits = {}) =>
  climber.within({ smallest: 0, margin: 32, floor: 0, ...limits }, () => climber.findVertex(genome))
    ? climber.simplex.value
    : undefined;

describe('the programme of a child', () => {
  it("has the same optimum from its parent's basis as from nothing", async () => {
    let compared = 0;
    const property = fc.asyncProperty(policies, fc.nat(), async (policy, seed) => {
      const { tools, genome } = await drawn(policy, seed);
      if (valueOn(tools, genome) === undefined) return;
      const warm = new WarmStart(MOST_JOBS);
      tools.climber.saveBasis(warm);
      genome.copy(tools.climber.vertex);
      const leaps = new Leaps(tools.random, genome, () => tools.timeline.watch(genome), EVERY_LEAP);
      for (let more = seed % 3; more > 0; more--) leaps.addOffline(MOST_JOBS);
      leaps.leap(MOST_JOBS, 0.3);
      const cold = valueOn(tools, genome);
      if (cold === undefined) return;
      compared++;
      expect(valueOn(tools, genome, { warm })).toBeCloseTo(cold, 5);
    });
    await fc.assert(property, { numRuns: 300 });
    expect(compared).toBeGreaterThan(200);
  });

  it('gains from leaving out the order of completions, and still ends where the policy does as traced', async () => {
    let gains = 0;
    const blind = policies.filter(({ policy }) => ['lpt', 'lpt-restart', 'sleepy'].includes(policy));
    const property = fc.asyncProperty(blind, fc.nat(), async (policy, seed) => {
      const { tools, genome } = await drawn(policy, seed);
      const [strict, loose] = [false, true].map((isLoose) => valueOn(tools, genome, { isLoose }));
      if (strict === undefined) return;
      gains += Number(loose > strict + 1e-3);
      expect(loose).toBeGreaterThan(strict - 1e-5);
      expect(tools.climber.vertex.online).toBeGreaterThan(loose - 1e-5);
    });
    await fc.assert(property, { numRuns: 300 });
    expect(gains).toBeGreaterThan(20);
  });
});

it('rebalances an offline schedule without making it longer', async () => {
  let gains = 0;
  const property = fc.asyncProperty(fc.nat(), async (seed) => {
    const { tools, genome } = await drawn({ policy: 'lpt' }, seed);
    const before = genome.offline;
    rebalance(genome);
    tools.scorer.reschedule(genome);
    gains += Number(genome.offline < before);
    expect(genome.offline).toBeLessThanOrEqual(before);
  });
  await fc.assert(property);
  expect(gains).toBeGreaterThan(50);
});

it('keeps the best case on each count in an archive of bounded size', () => {
  const entry = fc.record({
    machines: fc.constantFrom(8, 64),
    cell: fc.nat(30),
    ratio: fc.integer({ min: 14_000, max: 15_000 }),
  });
  const property = fc.property(fc.array(entry, { minLength: 200 }), (entries) => {
    const archive = new Archive();
    for (const { machines, cell, ratio } of entries)
      archive.offer({ machines, cell, ratio: ratio / 1e4, size: new Array(3 * machines).fill(1), broods: 0 });
    for (const count of [8, 64]) {
      const on = (some) => some.filter(({ machines }) => machines === count);
      expect(archive.best(count).ratio).toBe(Math.max(...on(entries).map(({ ratio }) => ratio)) / 1e4);
      expect(on(archive.cases).length * 3 * count).toBeLessThanOrEqual(OPTIONS.shelfJobs);
    }
    expect(new Archive(archive.cases).cases).toEqual(archive.cases);
  });
  fc.assert(property, { numRuns: 20 });
});

it('keeps cases on every count up to 8, on four for each doubling, and on the last', () => {
  expect(countsUpTo(31)).toEqual([2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 16, 20, 24, 28, 31]);
});

describe('an epoch that grows cases', () => {
  const start = { machines: 6, maxJobs: 14, seed: 'a', scoring: 'screened', members: [], visitors: [] };
  const epoch = { ...start, grown: SEEDLING, growthShare: 0.97, work: 1e8, candidates: 1e6 };

  it('stays within its space and its budget, and admits only exact ratios', async () => {
    const property = fc.asyncProperty(
      policies,
      fc.nat(),
      fc.nat(3000),
      async ({ policy, params }, seed, candidates) => {
        const target = targetOf(policy, params);
        const result = await runEpoch(target, { ...epoch, seed: String(seed), candidates });
        expect(result.candidates).toBeLessThanOrEqual(candidates);
        for (const { machines, size } of [...result.members, ...result.grown.cases])
          expect(machines <= 6 && size.length <= 14).toBe(true);
        for (const member of result.members)
          expect(member.ratio).toBeLessThan(certify(target, instanceOf(member), 'test').ratio.value + 1e-12);
      },
    );
    await fc.assert(property, { numRuns: 15 });
  });

  it('does not count as reached a number of machines on which it has no case', async () => {
    const grown = { ...SEEDLING, turn: 4, spent: 1e12 };
    const result = await runEpoch(targetOf('lpt'), { ...epoch, grown, candidates: 1 });
    expect([result.grown.pass, result.grown.cases, result.grown.reached]).toEqual([1, [], 0]);
  });

  it('depends on its input alone, and eases one of two equal parameters towards more restarts', async () => {
    const target = targetOf('lpt-restart', { alpha: '0.3', beta: '0.3' });
    const { members, grown } = await runEpoch(target, epoch);
    expect(grown.easing).toMatchObject({ param: 'alpha', from: 0.3, to: 0.3 * OPTIONS.easing });
    const input = { ...epoch, seed: 'b', members, grown };
    const { seconds: _, ...next } = await runEpoch(target, input);
    await runEpoch(target, { ...epoch, seed: 'other work in between' });
    expect(await runEpoch(target, JSON.parse(JSON.stringify(input)))).toMatchObject(next);
    expect(next.grown.easedCases.length).toBeGreaterThan(0);
  });
});
