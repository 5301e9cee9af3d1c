import { type Instance, mapJobs } from '../model/instance.js';
import type { Arithmetic } from '../numbers/arithmetic.js';
import type { Exact } from '../numbers/exact.js';
import { solveOptimum } from '../optimum/optimum.js';
import { makespanOfJobs } from './makespan.js';
import { TOO_LONG } from './untraceable.js';

const MOST_PROOF_STEPS = 100_000;

/**
 * OPT in an arithmetic that records its comparisons. It records a whole proof that the optimal schedule is optimal,
 * so that it stays so wherever they come out alike.
 */
export function tracedOptimum<N extends { value: Exact }>(math: Arithmetic<N>, { machines, jobs }: Instance<N>): N {
  const { machineOf, proven } = solveOptimum({ machines, jobs: mapJobs(jobs, (number) => number.value) });
  if (!proven) throw TOO_LONG;
  const optimum = makespanOfJobs(math, jobs, machineOf);
  let steps = 0;
  const reaches = (bound: N): boolean => {
    if (++steps > MOST_PROOF_STEPS) throw TOO_LONG;
    return optimum.value.le(bound.value) && math.le(optimum, bound);
  };
  const refute = (job: number, loads: readonly N[]): void => {
    const choices = loads.length < machines ? [...loads, math.zero] : loads;
    choices.forEach((load, machine) => {
      const heavier = math.add(load, jobs[job].size);
      if (!reaches(math.add(heavier, jobs[job].release))) refute(job - 1, loads.toSpliced(machine, 1, heavier));
    });
  };
  if (!jobs.some((job) => reaches(math.add(job.release, job.size)))) refute(jobs.length - 1, []);
  return optimum;
}
