// An instance as a list of numbers, which are also the variables of every linear programme about it.

export function releaseVariable(job: number): number {
  return 2 * job;
}

export function sizeVariable(job: number): number {
  return 2 * job + 1;
}

export function isSizeVariable(variable: number): boolean {
  return variable % 2 === 1;
}

export function variableCount(jobs: number): number {
  return 2 * jobs;
}

export function jobCount(variables: number): number {
  return variables / 2;
}

export function numbersOf<N>(jobs: readonly { release: N; size: N }[]): N[] {
  return jobs.flatMap((job) => [job.release, job.size]);
}

export function jobsOf<N>(numbers: readonly N[]): { release: N; size: N }[] {
  return Array.from({ length: jobCount(numbers.length) }, (_, job) => ({
    release: numbers[releaseVariable(job)],
    size: numbers[sizeVariable(job)],
  }));
}

/**
 * The offline row of a job: its release, its size, and the sizes of the later arrivals on its machine. The schedule's
 * makespan is the largest sum of any job's row.
 */
export function offlineRow(machineOf: ArrayLike<number>, job: number, jobs: number = machineOf.length): number[] {
  const row = [releaseVariable(job)];
  for (let later = job; later < jobs; later++) if (machineOf[later] === machineOf[job]) row.push(sizeVariable(later));
  return row;
}
