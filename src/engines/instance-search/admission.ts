import { checkForLeftoverState, OptimumOutOfReach, runUnguarded } from '../../core/policies/exact-run.js';
import { lift } from './breeding.js';
import { SAME_RATIO } from './climb.js';
import { type Genome, type GenomeData, instanceOf } from './genome.js';
import { type Population, scoreOf } from './population.js';
import type { Scorer } from './scorer.js';
import type { SearchTools } from './tools.js';

export interface Space {
  machines: number;
  maxJobs: number;
}

const EXACT_WORK_PER_JOB = 15_000;

/** The way into a population: the exact solver, the removal of idle jobs, and the policy's exact run. */
export class Admission {
  private readonly entrant: Genome;
  private readonly leaner: Genome;

  constructor(
    private readonly tools: SearchTools,
    private readonly space: Space,
    private readonly population: Population,
  ) {
    this.entrant = tools.newGenome();
    this.leaner = tools.newGenome();
  }

  /** Offers a scored genome. One on fewer machines that would lead on the full number is also lifted there. */
  offer(genome: Genome): void {
    const { entrant, population, space } = this;
    entrant.copy(genome);
    const data = this.examineEntrant();
    if (!data || data.machines >= space.machines) return;
    if (data.ratio < (population.best(space.machines)?.ratio ?? 0) - SAME_RATIO) return;
    for (const copies of new Set([1, Math.floor(space.machines / data.machines)])) {
      if (!lift(entrant, data, space.machines, copies, space.maxJobs)) continue;
      this.tools.scorer.score(entrant);
      this.examineEntrant();
    }
  }

  /** Whether the population would take the scored genome if its ratio were higher by `gain`. */
  wants({ machines, ratio, count, restarts }: Genome, gain = 0): boolean {
    return this.population.wants(machines, { ratio: ratio + gain, jobs: count }, restarts);
  }

  private examineEntrant(): GenomeData | undefined {
    const { entrant, population } = this;
    this.tools.scorer.solve(entrant);
    if (!this.wants(entrant)) return undefined;
    if (dropIdleJobs(entrant, this.leaner, this.tools.scorer, SAME_RATIO / 2)) this.tools.scorer.solve(entrant);
    if (!this.wants(entrant)) return undefined;
    const data = entrant.toData();
    data.ratio = this.exactRatio(data);
    if (data.ratio < 1 - SAME_RATIO || !population.wants(data.machines, scoreOf(data), data.restarts)) return undefined;
    population.admit(data);
    return data;
  }

  /** Where the exact run disagrees with the float run, the exact one wins, so a phantom never leads the search. */
  private exactRatio(data: GenomeData): number {
    const { target, scorer } = this.tools;
    const instance = instanceOf(data);
    scorer.effort.work += EXACT_WORK_PER_JOB * instance.jobs.length;
    scorer.suspect = this.entrant;
    try {
      const ratio = runUnguarded(target, instance).makespan.toNumber() / this.entrant.offline;
      // A disagreement may also mean that the policy is not deterministic.
      if (!(Math.abs(ratio - data.ratio) < 1e-9)) checkForLeftoverState(target, instance);
      return ratio;
    } catch (error) {
      if (error instanceof OptimumOutOfReach) return 0;
      throw error;
    }
  }
}

/** Takes from a scored genome the jobs without which its ratio falls by less than `loss`. Returns whether any went. */
export function dropIdleJobs(genome: Genome, leaner: Genome, scorer: Scorer, loss: number): boolean {
  const floor = genome.ratio - loss;
  const before = genome.count;
  for (let job = before - 1; job >= 0 && genome.count > 2; job--) {
    leaner.copy(genome);
    leaner.remove(job);
    scorer.score(leaner);
    if (leaner.ratio >= floor) genome.copy(leaner);
  }
  return genome.count < before;
}
