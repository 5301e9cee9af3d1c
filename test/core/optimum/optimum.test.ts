import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { flawInSchedule } from '#src/core/findings/check-schedule.js';
import { mapJobs, parseInstance } from '#src/core/model/instance.js';
import { fitsLatestFirst } from '#src/core/optimum/decision.js';
import { Dispatching } from '#src/core/optimum/dispatching.js';
import { makespanOf, scheduleOf, solveOptimum } from '#src/core/optimum/optimum.js';
import { Packing } from '#src/core/optimum/packing.js';
import { doubles, Problem } from '#src/core/optimum/whole.js';
import { plainOptimum } from '../../../dist/scripts/bench/plain-programme.js';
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

/** Whole numbers in the solver's order, with many ties and some sizes of zero. */
const crowded = fc
  .tuple(fc.constantFrom(0, 3, 20, 60), fc.constantFrom([0, 3], [1, 6], [1, 40], [20, 40]), fc.constantFrom(1, 1, 3))
  .chain(([latest, [min, max], unit]) => {
    const job = fc.record({ release: fc.nat(latest), size: fc.integer({ min, max }).map((size) => size * unit) });
    return fc.record({
      machines: fc.integer({ min: 2, max: 5 }),
      jobs: fc
        .array(job, { minLength: 6, maxLength: 11, size: 'max' })
        .map((jobs) => jobs.toSorted((a, b) => b.release - a.release || b.size - a.size)),
    });
  })
  .filter(({ jobs }) => jobs.some(({ size }) => size > 0));

/** Releases span most of the average load, where simple bounds fall just short. */
function smallJobs(seed, machines, count, largest) {
  const random = seedrandom(seed);
  const sizes = Array.from({ length: count }, () => Math.ceil(random() * largest));
  const latest = (0.8 * sizes.reduce((a, b) => a + b)) / machines;
  return { machines, jobs: sizes.map((size) => ({ release: Math.round(random() * latest), size })) };
}

/** Repeats a search in turns so short that most are cut off. */
function inTurns(problem, search) {
  for (let steps = 8; ; steps *= 2) {
    const answer = problem.within(steps, search);
    if (answer !== undefined) return answer;
  }
}

/** Each gives a schedule within the limit, or false. */
const SEARCHES = {
  packing(problem, limit) {
    const packing = new Packing(problem);
    return inTurns(problem, () => packing.fits(limit, problem.count)) && packing.machineOf;
  },
  dispatching(problem, limit) {
    const [dispatching, machineOf] = [new Dispatching(problem, limit), new Int32Array(problem.count)];
    return inTurns(problem, () => dispatching.fits(problem.count, machineOf)) && machineOf;
  },
  'latest first'(problem, limit) {
    const packing = new Packing(problem);
    return fitsLatestFirst(problem, packing, limit) && packing.machineOf;
  },
};

describe('a search with no help from heuristics', () => {
  it.each([
    ['packing', 1, 1500],
    ['dispatching', 1, 500],
    // These times are too long for the table of work.
    ['dispatching', 2 ** 24 + 1, 200],
    ['latest first', 1, 300],
  ])('draws the line between fitting and not at the optimum: %s, times %d', (name, factor, numRuns) => {
    fc.assert(
      fc.property(crowded, ({ machines, jobs: small }) => {
        const jobs = small.map(({ release, size }) => ({
          release: release * factor,
          size: factor === 1 ? size : size * factor + (size % 2),
        }));
        const problem = Object.assign(new Problem(doubles, jobs.length), { machines, count: jobs.length });
        problem.release.set(jobs.map((job) => job.release));
        problem.size.set(jobs.map((job) => job.size));
        problem.bySize.set(jobs.map((_, job) => job).sort((a, b) => jobs[b].size - jobs[a].size));
        problem.grant({});
        const optimum = bySubsets(machines, jobs);
        const machineOf = SEARCHES[name](problem, optimum);
        const schedule = scheduleOf({ machines, jobs: mapJobs(jobs, exact) }, machineOf);
        expect(makespanOf(schedule).toNumber()).toBe(optimum);
        expect(machineOf.every((machine) => machine >= 0 && machine < machines)).toBe(true);
        if (jobs.every((job) => job.release + job.size < optimum)) {
          expect(SEARCHES[name](problem, optimum - 1)).toBe(false);
        }
      }),
      { numRuns },
    );
  });
});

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

  it('agrees with dynamic programming over subsets', () => {
    fc.assert(
      fc.property(crowded, ({ machines, jobs }) => {
        const { makespan } = solveOptimum({ machines, jobs: mapJobs(jobs.toReversed(), exact) });
        expect(makespan.toNumber()).toBe(bySubsets(machines, jobs));
      }),
      { numRuns: 300 },
    );
  });

  it.each([
    ['whole numbers', (value) => `${value}`],
    ['sevenths', (value) => `${value}/7`],
    ['multiples of 60,000', (value) => `${60_000 * value}`],
    ['multiples of a root', (value) => `${value}*sqrt(2)`],
  ])('proves dozens of small jobs with releases, in %s', (name, spell) => {
    for (let round = 0; round < 6; round++) {
      const { machines, jobs } = smallJobs(`${name} ${round}`, 2 + (round % 3), 40, 14);
      const spelled = jobs.map(({ release, size }) => ({ release: spell(release), size: spell(size) }));
      const instance = parseInstance({ machines, jobs: spelled });
      const { makespan, proven, schedule } = solveOptimum(instance);
      expect([String(makespan), proven]).toEqual([String(exact(spell(plainOptimum(machines, jobs)))), true]);
      expect(flawInSchedule(instance, schedule, makespan)).toBeUndefined();
    }
  });

  it('proves whole sizes whose releases are long decimals', () => {
    for (let round = 0; round < 6; round++) {
      const { machines, jobs } = smallJobs(`decimals ${round}`, 4, 40, 14);
      const later = jobs.map(({ release, size }, job) => ({ release: `${release}+${job + 1}e-20`, size }));
      const { makespan, proven } = solveOptimum(parseInstance({ machines, jobs: later }));
      expect([makespan.toNumber(), proven]).toEqual([expect.closeTo(plainOptimum(machines, jobs), 9), true]);
    }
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
