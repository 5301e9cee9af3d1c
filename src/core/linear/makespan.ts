import type { Job } from '../model/instance.js';
import type { Arithmetic } from '../numbers/arithmetic.js';

/** The makespan of an offline assignment, for jobs in order of arrival, in any arithmetic. */
export function assignedMakespan<N>(
  math: Arithmetic<N>,
  count: number,
  release: { [job: number]: N },
  size: { [job: number]: N },
  machineOf: ArrayLike<number>,
): N {
  const free: N[] = [];
  for (let job = 0; job < count; job++) {
    const previous = free[machineOf[job]];
    free[machineOf[job]] = math.add(
      previous === undefined ? release[job] : math.max(previous, release[job]),
      size[job],
    );
  }
  return free.reduce((latest, end) => math.max(latest, end));
}

export function makespanOfJobs<N>(math: Arithmetic<N>, jobs: readonly Job<N>[], machineOf: ArrayLike<number>): N {
  const releases = jobs.map((job) => job.release);
  const sizes = jobs.map((job) => job.size);
  return assignedMakespan(math, jobs.length, releases, sizes, machineOf);
}
