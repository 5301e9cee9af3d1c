import { checkForLeftoverState, OptimumOutOfReach, runUnguarded } from '../policies/exact-run.js';
import { lift } from './breeding.js';
import { SAME_RATIO } from './climb.js';
import { type Genome, instanceOf, type Specimen } from './genome.js';
import { type Population, scoreOf } from './population.js';
import type { Workshop } from './workshop.js';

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
    private readonly workshop: Workshop,
    private readonly space: Space,
    private readonly population: Population,
  ) {
    this.entrant = workshop.newGenome();
    this.leaner = workshop.newGenome();
  }

  /** Offers a scored genome. One on fewer machines that would lead on the full number is also lifted there. */
  offer(genome: Genome): void {
    const { entrant, population, space } = this;
    entrant.copy(genome);
    const specimen = this.examineEntrant();
    if (!specimen || specimen.machines === space.machines) return;
    if (specimen.ratio < (population.best(space.machines)?.ratio ?? 0) - SAME_RATIO) return;
    for (const copies of new Set([1, Math.floor(space.machines / specimen.machines)])) {
      if (!lift(entrant, specimen, space.machines, copies, space.maxJobs)) continue;
      this.workshop.screen.score(entrant);
      this.examineEntrant();
    }
  }

  private examineEntrant(): Specimen | undefined {
    const { entrant, population } = this;
    const isWanted = (): boolean =>
      population.wants(entrant.machines, { ratio: entrant.ratio, jobs: entrant.count }, entrant.restarts);
    this.workshop.screen.solve(entrant);
    if (!isWanted()) return undefined;
    this.dropIdleJobs();
    if (!isWanted()) return undefined;
    const specimen = entrant.toSpecimen();
    specimen.ratio = this.exactRatio(specimen);
    if (specimen.ratio < 1 - SAME_RATIO || !population.wants(specimen.machines, scoreOf(specimen), specimen.restarts))
      return undefined;
    population.admit(specimen);
    return specimen;
  }

  private dropIdleJobs(): void {
    const { entrant, leaner } = this;
    const { screen } = this.workshop;
    const floor = entrant.ratio - SAME_RATIO / 2;
    const before = entrant.count;
    for (let job = before - 1; job >= 0 && entrant.count > 2; job--) {
      leaner.copy(entrant);
      leaner.remove(job);
      screen.score(leaner);
      if (leaner.ratio >= floor) entrant.copy(leaner);
    }
    if (entrant.count < before) screen.solve(entrant);
  }

  /** Where the exact run disagrees with the float run, the exact one wins, so a phantom never leads the search. */
  private exactRatio(specimen: Specimen): number {
    const { target, screen } = this.workshop;
    const instance = instanceOf(specimen);
    screen.effort.work += EXACT_WORK_PER_JOB * instance.jobs.length;
    screen.suspect = this.entrant;
    try {
      const ratio = runUnguarded(target, instance).makespan.toNumber() / this.entrant.offline;
      // A disagreement may also mean that the policy is not deterministic.
      if (!(Math.abs(ratio - specimen.ratio) < 1e-9)) checkForLeftoverState(target, instance);
      return ratio;
    } catch (error) {
      if (error instanceof OptimumOutOfReach) return 0;
      throw error;
    }
  }
}
