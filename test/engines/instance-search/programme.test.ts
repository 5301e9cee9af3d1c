import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { Child } from '#src/engines/instance-search/child.js';
import { addMachine, OPERATORS } from '#src/engines/instance-search/operators.js';
import { SearchTools } from '#src/engines/instance-search/tools.js';
import { WarmStart } from '#src/engines/instance-search/warm-start.js';
import { policies, targetOf } from '../../helpers.js';

const [MOST_MACHINES, MOST_JOBS] = [8, 24];

/** A random scored genome, and the tools for it. */
async function drawn({ policy, params }, seed) {
  const target = targetOf(policy, params);
  const tools = new SearchTools(target, await hotCopiesOf(target.program), MOST_MACHINES, MOST_JOBS);
  const random = tools.random.reseed(String(seed));
  tools.programme.margin = 32;
  const genome = tools.newGenome();
  genome.machines = random.between(2, MOST_MACHINES - 2);
  for (let job = 2 * genome.machines + 2; job > 0; job--)
    genome.add(0.4 * random.uniform(), 0.5 * random.uniform(), job % genome.machines);
  genome.tidy();
  tools.scorer.score(genome);
  return { tools, genome };
}

const valueOn = ({ programme }, genome, request = {}) =>
  programme.solve(genome, { floor: 0, ...request }) ? programme.simplex.value : undefined;

describe('the programme of a child', () => {
  it("has the same optimum from its parent's basis as from nothing", async () => {
    let compared = 0;
    const property = fc.asyncProperty(policies, fc.nat(), async (policy, seed) => {
      const { tools, genome } = await drawn(policy, seed);
      if (valueOn(tools, genome) === undefined) return;
      const warm = new WarmStart(MOST_JOBS);
      tools.programme.saveBasis(warm);
      genome.copy(tools.programme.vertex);
      const child = Object.assign(new Child(genome, tools), { maxJobs: MOST_JOBS });
      for (let more = seed % 3; more > 0; more--) addMachine(child);
      genome.tidy();
      const operators = Object.values(OPERATORS);
      operators[seed % operators.length](child);
      genome.tidy();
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
      expect(tools.programme.vertex.online).toBeGreaterThan(loose - 1e-5);
    });
    await fc.assert(property, { numRuns: 300 });
    expect(gains).toBeGreaterThan(20);
  });
});

it('takes a rough instance to the vertex of its region', async () => {
  const target = targetOf('lpt-restart');
  const tools = new SearchTools(target, await hotCopiesOf(target.program), 2, 3);
  const genome = tools.newGenome();
  genome.load({ machines: 2, release: [0, 0.01, 0.3], size: [0.4, 0.45, 0.6], machineOf: [0, 0, 1], ratio: 0 });
  expect(tools.optimiser.settle(genome, {})).toBe(true);
  expect(genome.ratio).toBeCloseTo(4 / 3, 7);
});

it('climbs only upwards, and keeps sizes above a floor if asked to', async () => {
  let rises = 0;
  const property = fc.asyncProperty(policies, fc.nat(), async (policy, seed) => {
    const { tools, genome } = await drawn(policy, seed);
    tools.optimiser.beginBrood();
    if (!tools.optimiser.settle(genome, { smallest: 0.02 })) return;
    const { ratio } = genome;
    tools.optimiser.climb(genome);
    rises += Number(genome.ratio > ratio + 1e-3);
    expect(genome.ratio).toBeGreaterThanOrEqual(ratio);
    expect(Math.min(...genome.toData().size)).toBeGreaterThan(0.0199);
  });
  await fc.assert(property, { seed: 1 });
  expect(rises).toBeGreaterThan(20);
});
