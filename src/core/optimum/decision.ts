import { Dispatching } from './dispatching.js';
import type { Packing } from './packing.js';
import type { Problem } from './whole.js';

/** Packing needs nothing set up and settles most instances quickly, so it has this many steps to itself. */
const HEAD_START = 1_000_000;
const FIRST_TURN = 4096;

/**
 * Whether all jobs fit under the limit. If so, `packing.machineOf` is the schedule. False means "no" only if the budget
 * is not exhausted.
 */
export function fits<N extends number | bigint>(problem: Problem<N>, packing: Packing<N>, limit: N): boolean {
  const answer = problem.within(HEAD_START - problem.spent, () => packing.fits(limit, problem.count));
  return answer ?? (!problem.exhausted && fitsLatestFirst(problem, packing, limit));
}

/**
 * Adds jobs greedily, latest release first. When one does not fit, only the jobs so far are searched. If those cannot
 * fit, no time is lost on the many ways to place the earlier ones.
 */
export function fitsLatestFirst<N extends number | bigint>(
  problem: Problem<N>,
  packing: Packing<N>,
  limit: N,
): boolean {
  const { release, count, machines } = problem;
  const { machineOf } = packing;
  const dispatching = new Dispatching(problem, limit);
  for (let taken = 0; ; ) {
    taken = addGreedily(problem, machineOf, taken, limit);
    if (taken === count) return true;
    do taken++;
    while (taken < count && release[taken] === release[taken - 1]);
    // The searches take turns, and remember their failures. Dispatching suffers from many machines, and packing from
    // many jobs on each, so each gets more steps as the other's trouble grows.
    let answer: boolean | undefined;
    for (let steps = FIRST_TURN; answer === undefined && !problem.exhausted; steps *= 2) {
      if (dispatching.isExact)
        answer = problem.within((steps * taken) / machines, () => dispatching.fits(taken, machineOf));
      answer ??= problem.within(steps * machines, () => packing.fits(limit, taken));
    }
    if (!answer) return false;
  }
}

/** Gives each job after the first `placed` to the least loaded machine. Returns the first that does not fit. */
function addGreedily<N extends number | bigint>(
  problem: Problem<N>,
  machineOf: Int32Array,
  placed: number,
  limit: N,
): number {
  const { whole, release, size, count, machines } = problem;
  const load = whole.column(machines);
  for (let job = 0; job < count; job++) {
    if (job >= placed) {
      machineOf[job] = 0;
      for (let other = 1; other < machines; other++) if (load[other] < load[machineOf[job]]) machineOf[job] = other;
    }
    const machine = machineOf[job];
    load[machine] = whole.add(load[machine], size[job]);
    if (whole.add(load[machine], release[job]) > limit) return job;
  }
  return count;
}
