import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { flawInSchedule } from '#src/core/findings/check-schedule.js';
import { parseInstance } from '#src/core/model/instance.js';
import { runExactly } from '#src/core/policies/exact-run.js';
import { makeTarget } from '#src/core/policies/target.js';
import { evaluate } from '#src/index.js';
import { exact, instances, policies, THREE_JOBS, targetOf } from '../../helpers.js';

const cases = readFileSync(new URL('../../fixtures/eval.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));
const run = (policy, instance = THREE_JOBS) =>
  runExactly(makeTarget({ name: 'test', policy }), parseInstance(instance));

function fill(shop) {
  while (shop.pendingCount && shop.runningCount < shop.machines) shop.start(shop.largestPending());
}

describe('the simulator', () => {
  it('matches all 240 reference cases', async () => {
    expect(cases).toHaveLength(240);
    for (const { policy, params, instance, ...expected } of cases) {
      const { alg, opt, restarts } = await evaluate(instance, { policy, params });
      expect({ alg: alg.exact, opt: opt.exact, restarts }, JSON.stringify(instance)).toEqual(expected);
    }
  });

  it('makes feasible schedules, in which killed work overlaps nothing', () => {
    fc.assert(
      fc.property(instances(), policies, (input, { policy, params }) => {
        const instance = parseInstance(input);
        const { schedule, makespan, restarts } = runExactly(targetOf(policy, params), instance);
        const completed = schedule.filter((stint) => !stint.killed);
        expect(flawInSchedule(instance, completed, makespan)).toBeUndefined();
        expect(schedule.length - completed.length).toBe(restarts);
        for (const [index, stint] of schedule.entries()) {
          const previous = schedule.slice(0, index).findLast(({ machine }) => machine === stint.machine);
          expect(instance.jobs[stint.job].release.max(previous?.end ?? exact(0)).le(stint.start)).toBe(true);
        }
      }),
      { numRuns: 300 },
    );
  });

  it('gives the same ratio at any scale', async () => {
    await fc.assert(
      fc.asyncProperty(
        instances(),
        policies,
        fc.constantFrom('7/3', '1e-20', 'sqrt(3)'),
        async (input, options, factor) => {
          const jobs = input.jobs.map(({ release, size }) => ({
            release: `${release}*${factor}`,
            size: `${size}*${factor}`,
          }));
          expect((await evaluate({ ...input, jobs }, options)).ratio).toEqual((await evaluate(input, options)).ratio);
        },
      ),
    );
  });

  it.each([
    ['lpt', {}, undefined, '3/2'],
    ['sleepy', {}, 2, '(5-sqrt(5))/2'],
    ['sleepy', { alpha: '0.07066' }, 3, '1.482'],
    ['lpt-restart', {}, 2, '1.38'],
    ['lpt-restart', { alpha: '1/200', beta: 'sqrt(2)-1' }, undefined, '3/2-1/20000'],
  ])('keeps %s %j within its proven bound', async (policy, params, machines, bound) => {
    await fc.assert(
      fc.asyncProperty(instances(), async (input) => {
        const { ratio } = await evaluate(input, { policy, params, machines });
        expect(exact(ratio.exact).le(exact(bound))).toBe(true);
      }),
      { numRuns: 300 },
    );
  });

  it('runs a replacement rule as the same rule spelled out in full, with short queues and long', () => {
    const { policy } = targetOf('lpt-restart');
    const act = (shop, arrived) => {
      const victim =
        arrived !== undefined && shop.runningCount === shop.machines ? policy.replace(shop, arrived) : undefined;
      if (victim !== undefined) {
        shop.kill(victim);
        shop.start(arrived);
      }
      const sizes = shop.pending().map((job) => shop.size(job));
      const ends = shop.running().map((job) => shop.startedAt(job).add(shop.size(job)));
      expect(sizes.every((size, rank) => rank === 0 || size.le(sizes[rank - 1]))).toBe(true);
      expect(ends.every((end, rank) => rank === 0 || ends[rank - 1].le(end))).toBe(true);
      fill(shop);
    };
    const times = ({ schedule }) => schedule.map(({ job, start, end }) => `${job} ${start} ${end}`);
    fc.assert(
      fc.property(fc.oneof(instances(), instances({ maxJobs: 120, maxMachines: 50, most: 30 })), (input) => {
        expect(times(run({ params: policy.params, act }, input))).toEqual(times(run(policy, input)));
      }),
    );
  });

  it('shows a policy the same past whatever the future holds', () => {
    const seenBefore = (jobs, time) => {
      const seen = [];
      const act = (shop, arrived) => {
        if (shop.now.lt(time))
          seen.push([`${shop.now}`, arrived, shop.releasedCount, JSON.stringify(Object.keys(shop))]);
        fill(shop);
      };
      run({ act }, { machines: 2, jobs });
      return seen;
    };
    fc.assert(
      fc.property(instances(), ({ jobs }) => {
        expect(seenBefore([...jobs, { release: 1, size: 5 }], exact(1))).toEqual(seenBefore(jobs, exact(1)));
      }),
    );
  });

  it.each([
    [{ act: (shop) => shop.size(shop.releasedCount) }, /no such job has been released/],
    [{ act: (shop) => shop.release(-1) }, /no such job/],
    [{ act: (shop, job) => shop.start(job) }, /no machine was free/],
    [{ act: (shop) => shop.start(0) }, /not pending/],
    [{ act: (shop, job) => shop.kill(job) }, /not running/],
    [{ act: (shop) => shop.wakeAt(shop.now) }, /not in the future/],
    [{ act: (shop) => shop.pendingAt(5) }, /rank 5/],
    [{ act: () => undefined }, /never finishes/],
    [{ act: (shop) => shop.wakeAt(shop.math.add(shop.now, shop.math.one)) }, /never finishes/],
    [{ replace: (_, job) => job }, /not running/],
    [{ replace: () => true }, /no such job/],
    [{ replace: (shop) => shop.kill(0) }, /only `act`/],
  ])('refuses illegal action %#', (policy, cause) => expect(() => run(policy)).toThrow(cause));
});
