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
    if (jobs[job] === undefined) return `it has a job J${job + 1}, which the instance does not`;
    if (placed.has(job)) return `it runs J${job + 1} twice`;
    if (killed) return `it kills J${job + 1}`;
    if (!Number.isInteger(machine) || machine < 0 || machine >= machines) return `there is no machine ${machine}`;
    if (start.lt(jobs[job].release)) return `J${job + 1} starts before its release`;
    if (!end.sub(start).eq(jobs[job].size)) return `J${job + 1} does not run for exactly its size`;
    if (busyUntil.get(machine)?.compare(start) === 1) return `J${job + 1} overlaps another on machine ${machine}`;
    if (makespan.lt(end)) return `J${job + 1} ends after ${makespan}`;
    placed.add(job);
    busyUntil.set(machine, end);
  }
  if (placed.size < jobs.length) return `it leaves out J${jobs.findIndex((_, job) => !placed.has(job)) + 1}`;
  return schedule.some(({ end }) => end.eq(makespan)) ? undefined : `it ends before ${makespan}`;
}
