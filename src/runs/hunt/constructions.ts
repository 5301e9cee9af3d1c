import { solveOptimum } from '../../core/optimum/optimum.js';
import type { Target } from '../../core/policies/target.js';
import { catalogSeeds } from '../../engines/catalog/build.js';
import type { Space } from '../../engines/instance-search/counts.js';
import { type GenomeData, genomeOf } from '../../engines/instance-search/genome.js';

const SOLVER_STEPS = 100_000;
/** A search on any number of machines begins with the constructions for so many. */
export const MACHINES_FOR_ANY = 8;

/** The catalogue's instances that fit the space, each with a good offline schedule. */
export function constructionsFor(
  target: Target,
  { machines, maxJobs, isAny, reached = 0 }: Space & { isAny?: boolean; reached?: number },
): GenomeData[] {
  return catalogSeeds(target, isAny ? Math.max(MACHINES_FOR_ANY, reached) : machines, maxJobs).map((instance) => {
    const { machineOf, makespan } = solveOptimum(instance, { steps: SOLVER_STEPS, hint: instance.hint });
    return genomeOf(instance, machineOf, makespan.toNumber());
  });
}
