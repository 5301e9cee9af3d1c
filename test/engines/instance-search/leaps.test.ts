import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { certify } from '#src/core/findings/certify.js';
import { hotCopiesOf } from '#src/core/policies/hot-copy.js';
import { instanceOf } from '#src/engines/instance-search/genome.js';
import { Leaps } from '#src/engines/instance-search/leaps.js';
import { plateauStyle } from '#src/engines/instance-search/styles.js';
import { SearchTools } from '#src/engines/instance-search/tools.js';
import { targetOf } from '../../helpers.js';

const MOST_JOBS = 8;
const target = targetOf('lpt-restart');
const tools = new SearchTools(target, await hotCopiesOf(target.program), 4, MOST_JOBS);

function genomeWith(machines, jobs) {
  const genome = tools.newGenome();
  const [release, size] = [0, 1].map((column) => jobs.map((job) => job[column]));
  genome.load({ machines, release, size, home: jobs.map((_, job) => job % machines), ratio: 0 });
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

describe('a crossing', () => {
  it('gives up no restart', () => {
    const job = fc.tuple(fc.nat(40), fc.integer({ min: 20, max: 200 })).map((pair) => pair.map((value) => value / 512));
    let withRestarts = 0;
    fc.assert(
      fc.property(fc.array(job, { minLength: 4, maxLength: MOST_JOBS }), (jobs) => {
        const genome = genomeWith(2, jobs);
        tools.random.reseed('crossing');
        tools.scorer.score(genome);
        if (!tools.climber.climbInPlace(genome)) return;
        const { restarts } = genome;
        if (!tools.climber.crossAnyRow(genome)) return;
        withRestarts += Math.sign(restarts);
        expect(genome.restarts).toBeGreaterThanOrEqual(restarts);
      }),
      { numRuns: 200, seed: 1 },
    );
    expect(withRestarts).toBeGreaterThan(10);
  });
});

describe('leaps', () => {
  const job = fc.tuple(fc.nat(20), fc.integer({ min: 1, max: 20 })).map((pair) => pair.map((value) => value / 32));
  const steps = fc.array(fc.constantFrom('leap', 'addMachine', 'dropMachine'), { minLength: 10 });

  it('leave an instance within the room, a sound ratio, and a timeline with one job at a time on a machine', () => {
    fc.assert(
      fc.property(fc.array(job, { minLength: 2, maxLength: MOST_JOBS }), steps, fc.nat(), (jobs, names, seed) => {
        const genome = genomeWith(3, jobs);
        const watch = () => tools.timeline.watch(genome);
        const leaps = new Leaps(tools.random.reseed(String(seed)), genome, watch, plateauStyle(2 + (seed % 2)).leaps);
        for (const name of names) {
          if (genome.machines !== { addMachine: 4, dropMachine: 2 }[name]) leaps[name](MOST_JOBS);
          const { start, machineOf } = watch();
          const { size, home, machines, ratio } = genome.toData();
          expect(size.length).toBeLessThanOrEqual(MOST_JOBS);
          expect(Math.max(...home, ...machineOf.slice(0, size.length))).toBeLessThan(machines);
          expect(ratio).toBeLessThan(certify(target, instanceOf(genome.toData()), 'test').ratio.value + 1e-9);
          const overlaps = (a, b) => a !== b && start[a] <= start[b] && start[b] < start[a] + size[a];
          expect(size.some((_, a) => size.some((_, b) => machineOf[a] === machineOf[b] && overlaps(a, b)))).toBe(false);
        }
      }),
      { numRuns: 40 },
    );
  });
});
