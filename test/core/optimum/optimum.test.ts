import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flawInSchedule } from '#src/core/findings/check-schedule.js';
import { parseInstance } from '#src/core/model/instance.js';
import { solveOptimum } from '#src/core/optimum/optimum.js';
import { Packing } from '#src/core/optimum/packing.js';
import { doubles, Problem } from '#src/core/optimum/whole.js';
import { exact, instances } from '../../helpers.js';

/** Tries every assignment. */
function bruteForce({ machines, jobs }) {
  const sorted = jobs.toSorted((a, b) => a.release.compare(b.release));
  const best = (job, ends) => {
    if (job === sorted.length) return ends.reduce((a, b) => a.max(b));
    const choices = ends.length < machines ? [...ends, exact(0)] : ends;
    return choices
      .map((end, machine) =>
        best(job + 1, ends.toSpliced(machine, 1, end.max(sorted[job].release).add(sorted[job].size))),
      )
      .reduce((a, b) => (a.lt(b) ? a : b));
  };
  return best(0, []);
}

/** Dynamic programming over subsets, which reaches more jobs. The jobs are whole numbers, latest first. */
function bySubsets(machines, jobs) {
  const alone = Array.from({ length: 1 << jobs.length }, (_, set) => {
    let end = 0;
    for (let job = jobs.length - 1; job >= 0; job--)
      if ((set >> job) & 1) end = Math.max(end, jobs[job].release) + jobs[job].size;
    return end;
  });
  let best = alone;
  for (let machine = 1; machine < machines; machine++) {
    best = best.map((value, set, before) => {
      let least = value;
      for (let part = set; part > 0; part = (part - 1) & set)
        least = Math.min(least, Math.max(alone[part], before[set ^ part]));
      return least;
    });
  }
  return best.at(-1);
}

describe('the offline solver', () => {
  it.each([
    ['small fractions', (value) => `${value}/6`],
    ['near ties beyond a double', (value) => `${value >> 1}+${value}e-40`],
    ['square roots', (value) => `${value % 3}*sqrt(2)+${(value / 3) | 0}*sqrt(3)/2`],
    [
      'square roots next to their approximations',
      (value) => `${value}*${value % 2 ? 'sqrt(2)' : '886731088897/627013566048'}`,
    ],
  ])('agrees with brute force on %s', (_, spell) => {
    fc.assert(
      fc.property(instances({ spell }), (input) => {
        const instance = parseInstance(input);
        const { makespan, proven, schedule } = solveOptimum(instance);
        expect([String(makespan), proven]).toEqual([String(bruteForce(instance)), true]);
        expect(flawInSchedule(instance, schedule, makespan)).toBeUndefined();
      }),
      { numRuns: 150 },
    );
  });

  it('draws the line between fitting and not at the optimum, with no help from heuristics', () => {
    const crowded = fc
      .tuple(fc.constantFrom(0, 3, 20, 60), fc.constantFrom([1, 6], [1, 40], [20, 40]))
      .chain(([latest, [min, max]]) =>
        fc.array(fc.record({ release: fc.nat(latest), size: fc.integer({ min, max }) }), {
          minLength: 6,
          maxLength: 11,
          size: 'max',
        }),
      );
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 5 }), crowded, (machines, unsorted) => {
        const jobs = unsorted.toSorted((a, b) => b.release - a.release || b.size - a.size);
        const problem = Object.assign(new Problem(doubles, jobs.length), { machines, count: jobs.length });
        problem.release.set(jobs.map((job) => job.release));
        problem.size.set(jobs.map((job) => job.size));
        problem.bySize.set(jobs.map((_, job) => job).sort((a, b) => jobs[b].size - jobs[a].size));
        problem.grant({});
        const optimum = bySubsets(machines, jobs);
        const packing = new Packing(problem);
        expect(packing.fits(optimum)).toBe(true);
        if (jobs.every((job) => job.release + job.size < optimum)) expect(packing.fits(optimum - 1)).toBe(false);
        expect(solveOptimum(parseInstance({ machines, jobs: unsorted })).makespan.toNumber()).toBe(optimum);
      }),
      { numRuns: 1500 },
    );
  });

  it('gives true bounds when its budget runs out, and says so', () => {
    let unproven = 0;
    fc.assert(
      fc.property(
        instances({ maxJobs: 12, most: 999 }),
        fc.nat(60),
        fc.constantFrom('1', 'sqrt(2)'),
        (input, steps, factor) => {
          const instance = parseInstance({
            ...input,
            jobs: input.jobs.map((job) => ({ release: `${job.release}/9`, size: `${job.size}*${factor}` })),
          });
          const { makespan, lowerBound, proven, schedule } = solveOptimum(instance, { steps });
          const optimum = solveOptimum(instance).makespan;
          expect(lowerBound.le(optimum) && optimum.le(makespan)).toBe(true);
          expect(proven).toBe(lowerBound.eq(makespan));
          expect(flawInSchedule(instance, schedule, makespan)).toBeUndefined();
          unproven += Number(!proven);
        },
      ),
    );
    expect(unproven).toBeGreaterThan(10);
  });

  it('finds a planted perfect packing of more jobs than one word of bits holds', () => {
    const jobs = Array.from({ length: 22 }, (_, i) => [
      260 + 7 * i,
      300 + ((i * i) % 41),
      440 - 7 * i - ((i * i) % 41),
    ]).flat();
    const { makespan, proven } = solveOptimum(
      parseInstance({ machines: 22, jobs: jobs.map((size) => ({ release: 0, size })) }),
    );
    expect([String(makespan), proven]).toEqual(['1000', true]);
  });
});
