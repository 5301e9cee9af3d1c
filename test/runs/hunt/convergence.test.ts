import { describe, expect, it } from 'vitest';
import { agreementText } from '#src/cli/hunt-text.js';
import { hasStood, settledSpace } from '#src/runs/hunt/convergence.js';
import { EpochScheduler } from '#src/runs/hunt/scheduler.js';
import { cliHere, newDb } from '../../helpers.js';

const plan = { kind: 'hunt', params: {}, machines: [8], grid: [], refine: 0, seed: '1', islands: 4, cold: true };

const resultWith = (machines, ratio, work) => ({
  state: { leaders: [{ machines, release: [0], size: [1], machineOf: [0], ratio }], cases: [], arms: {}, work: 1e12 },
  candidates: 1,
  work,
  seconds: 0,
});

/** Runs the scheduler on islands that find what `ratioOf` says, and keep what they are given. */
function agreementAfter(epochs, ratioOf) {
  const scheduler = new EpochScheduler({ ...plan, maxJobs: 10 }, new Map(), () => []);
  for (let epoch = 0; epoch < epochs; epoch++) {
    while (scheduler.dispatch(0));
    const [island] = scheduler.busy;
    const { state, visitors } = scheduler.epochOf(island);
    const given = [...(state?.leaders ?? []), ...visitors].map(({ ratio }) => ratio);
    scheduler.commit(resultWith(8, Math.max(ratioOf(island), ...given), 5e8));
  }
  return scheduler.cells[0].agreement;
}

describe('the signal of convergence', () => {
  it('counts islands that exchange instances as one, and each that works alone as another', () => {
    expect(agreementAfter(20, () => 1.4)).toEqual({ ratio: 1.4, reachedBy: 3, islands: 3 });
  });

  it('counts each fresh start once', () => {
    const { reachedBy, islands } = agreementAfter(400, () => 1.4);
    expect(islands).toBeGreaterThan(5);
    expect(reachedBy).toBe(islands);
  });

  it.each([0, 1])('counts one for a ratio that only life %i of one island found', (life) => {
    const lucky = (island) => (island.index === 0 && island.life === life ? 1.45 : 1.4);
    expect(agreementAfter(400, lucky)).toMatchObject({ ratio: 1.45, reachedBy: 1 });
  });

  it('lets a ratio stand only for as long as it took to find, and for longer with more jobs', () => {
    const stood = (before, since, maxJobs) => hasStood({ before, since }, maxJobs);
    expect([stood(1e9, 1e10, 8), stood(2e10, 1e10, 8), stood(1e9, 1e10, 20)]).toEqual([true, false, false]);
  });

  it('tells a short hunt to go on', async () => {
    const { stdout } = await cliHere(`hunt --candidates 5k --db ${newDb()}`);
    expect(stdout).toMatch(/^Worst found.* has not settled\..*\nNext, to go on: adversary resume 1 /s);
  });

  it('calls a hunt settled when a proof covers all the jobs that it may use', async () => {
    const { stdout } = await cliHere(`hunt --max-jobs 4 --candidates 1M --seed 1 --workers 1 --db ${newDb()}`);
    expect(stdout).toMatch(/^Worst found.* The search looks settled for up to 4 jobs on 2 machines\./);
  });

  it('says what it counts', () => {
    const convergence = { islands: 5, reachedBy: 3, lastImproved: 1, settled: true };
    expect(agreementText(convergence)).toMatch(
      /3 of 5 independent searches: the islands together, and 4 working alone/,
    );
  });
});

describe('a search that finds nothing new', () => {
  const findingWith = (jobs, machines) => ({
    ratio: { exact: '7/5', value: 1.4 },
    instance: { machines, jobs: new Array(jobs).fill({}) },
  });

  /** Gives its cell, and the limits on jobs that its epochs had. */
  function searched(epochs, options) {
    const scheduler = new EpochScheduler({ ...plan, islands: 8, ...options }, new Map(), () => []);
    const limits = new Set();
    for (let epoch = 0; epoch < epochs; epoch++) {
      while (scheduler.dispatch(0));
      const { maxJobs, work } = scheduler.epochOf(scheduler.busy[0]);
      limits.add(maxJobs);
      scheduler.commit(resultWith(2, 1.4, work));
    }
    return { cell: scheduler.cells[0], limits: [...limits] };
  }

  it('widens step by step, unless the user has set a limit', () => {
    expect(searched(2000, { machines: [2] }).limits.slice(0, 4)).toEqual([8, 10, 12, 14]);
    expect(searched(2000, { machines: [2], maxJobs: 8 }).limits).toEqual([8]);
  });

  it('is settled only up to a limit that its worst case does not fill', () => {
    const { cell } = searched(2000, { machines: [2] });
    const covered = (jobs) => settledSpace(cell, findingWith(jobs, 2), 0, {});
    expect(covered(3)).toEqual({ machines: 2, maxJobs: cell.stoodAt });
    expect([cell.stoodAt < cell.maxJobs, covered(cell.stoodAt)]).toEqual([true, undefined]);
  });

  it('is settled on any number of machines only far beyond those of its worst case', () => {
    const cell = { ...searched(8000, { machines: [128], anyMachines: true }).cell, reached: 16 };
    const covered = (machines) => settledSpace(cell, findingWith(2 * machines, machines), 0, {});
    expect([covered(4), covered(12)]).toEqual([{ machines: 16, maxJobs: 50 }, undefined]);
  });
});
