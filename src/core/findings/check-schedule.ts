// This checker shares no code with the solver or the simulator, so that one bug cannot both make and pass a schedule.
import type { Instance, Stint } from '../model/instance.js';
import type { Exact } from '../numbers/exact.js';

/** Why this is not a non-preemptive schedule of the instance with that makespan, or undefined if it is one. */
export function flawInSchedule(
  { machines, jobs }: Instance,
  schedule: readonly Stint[],
  makespan: Exact,
): string | undefined {
  const placed = new Set<number>();
  const busyUntil = new Map<number, Exact>();
  for (const { job, machine, start, end, killed } of schedule.toSorted((a, b) => a.start.compare(b.start))) {
    if (jobs[job] === undefined) return `it has a job ${job}, which the instance does not`;
    if (placed.has(job)) return `it runs job ${job} twice`;
    if (killed) return `it kills job ${job}`;
    if (!Number.isInteger(machine) || machine < 0 || machine >= machines) return `there is no machine ${machine}`;
    if (start.lt(jobs[job].release)) return `job ${job} starts before its release`;
    if (!end.sub(start).eq(jobs[job].size)) return `job ${job} does not run for exactly its size`;
    if (busyUntil.get(machine)?.compare(start) === 1) return `job ${job} overlaps another on machine ${machine}`;
    if (makespan.lt(end)) return `job ${job} ends after ${makespan}`;
    placed.add(job);
    busyUntil.set(machine, end);
  }
  if (placed.size < jobs.length) return `it leaves out job ${jobs.findIndex((_, job) => !placed.has(job))}`;
  return schedule.some(({ end }) => end.eq(makespan)) ? undefined : `it ends before ${makespan}`;
}
