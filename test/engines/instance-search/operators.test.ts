import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { Child } from '#src/engines/instance-search/child.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { OPERATORS } from '#src/engines/instance-search/operators.js';
import { SearchTools } from '#src/engines/instance-search/tools.js';
import { targetOf } from '../../helpers.js';

const MOST_JOBS = 8;
const target = targetOf('lpt-restart');
const tools = new SearchTools(target, await hotCopiesOf(target.program), 4, MOST_JOBS);

function genomeWith(machines, jobs) {
  const genome = tools.newGenome();
  const [release, size] = [0, 1].map((column) => jobs.map((job) => job[column]));
  genome.load({ machines, release, size, machineOf: jobs.map((_, job) => job % machines), ratio: 0 });
  genome.tidy();
  return genome;
}

describe('a timeline', () => {
  it.each([
    [0.05, 1],
    [1e-7, 0],
  ])('takes a restart after %f for %i losses', (release, losses) => {
    const genome = genomeWith(1, [
      [0, 0.5],
      [release, 1],
    ]);
    expect([tools.timeline.watch(genome).losses, genome.restarts]).toEqual([losses, 1]);
  });

  it('gives one pattern to runs that lose the same jobs at the same arrivals', () => {
    const patternOf = (...jobs) => tools.timeline.watch(genomeWith(1, jobs)).pattern;
    const pattern = patternOf([0, 0.5], [0.05, 1]);
    expect(patternOf([0, 0.4], [0.02, 0.9], [0.8, 0.1])).toBe(pattern);
    expect(patternOf([0, 1e-7], [0.01, 0.5], [0.05, 1])).toBe(pattern);
    expect(patternOf([0, 0.5], [0.02, 0.1], [0.05, 1])).not.toBe(pattern);
    expect(patternOf([0, 0.5], [0.4, 1])).not.toBe(pattern);
  });
});

describe.each(Object.keys(OPERATORS))('the operator %s', (name) => {
  const job = fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 20 })).map((pair) => pair.map((value) => value / 32));
  const jobLists = fc.array(job, { minLength: 1, maxLength: MOST_JOBS });

  it('changes its parent, and leaves an instance within the room whose ratio is sound', () => {
    let changed = 0;
    const property = fc.property(
      jobLists,
      jobLists,
      fc.integer({ min: 1, max: 4 }),
      fc.nat(),
      (jobs, others, machines, seed) => {
        const genome = genomeWith(machines, jobs);
        const mates = [genomeWith(machines, others).toData()];
        tools.random.reseed(String(seed));
        tools.scorer.score(genome);
        const before = JSON.stringify(genome.toData());
        OPERATORS[name](Object.assign(new Child(genome, tools), { maxJobs: MOST_JOBS, mates }));
        genome.tidy();
        tools.scorer.score(genome);
        const after = genome.toData();
        changed += Number(JSON.stringify(after) !== before);
        expect(after.size.length >= 1 && after.size.length <= MOST_JOBS).toBe(true);
        expect(Math.max(...after.machineOf)).toBeLessThan(machines);
        expect(after.ratio).toBeLessThan(certify(target, instanceOf(after), 'test').ratio.value + 1e-9);
      },
    );
    fc.assert(property, { numRuns: 60, seed: 1 });
    expect(changed).toBeGreaterThan(15);
  });
});
