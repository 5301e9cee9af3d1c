import { checkForLeftoverState, OptimumOutOfReach, runUnguarded } from '../../core/policies/exact-run.js';
import { beats, SAME_RATIO } from './archive.js';
import type { Space } from './counts.js';
import { type Genome, type GenomeData, instanceOf, lift } from './genome.js';
import type { SearchTools } from './tools.js';

const EXACT_WORK_PER_JOB = 15_000;

/** The search's answer: the worst instance on each number of machines. Each has been run exactly. */
export class Leaders {
  private readonly byMachines: Map<number, GenomeData>;
  private readonly entrant: Genome;

  constructor(
    private readonly tools: SearchTools,
    private readonly space: Space,
    leaders: readonly GenomeData[],
  ) {
    this.byMachines = new Map(leaders.map((leader) => [leader.machines, leader]));
    this.entrant = tools.newGenome();
  }

  get list(): GenomeData[] {
    return [...this.byMachines.values()].sort((a, b) => a.machines - b.machines);
  }

  ratioOn(machines: number): number {
    return this.byMachines.get(machines)?.ratio ?? 0;
  }

  /** Takes a scored genome if it leads. Returns false if the exact run disagrees, so that no phantom steers the search. */
  offer(genome: Genome): boolean {
    const { entrant, space, byMachines } = this;
    const { machines, count, ratio } = genome;
    if (machines > space.machines || count > space.maxJobs || ratio < this.ratioOn(machines) - SAME_RATIO) return true;
    if (!beats(genome.toData(), byMachines.get(machines))) return true;
    entrant.copy(genome);
    this.tools.scorer.solve(entrant);
    const data = { ...entrant.toData(), ratio: this.exactRatio(entrant) };
    if (data.ratio > 1 - SAME_RATIO && beats(data, byMachines.get(machines))) byMachines.set(machines, data);
    return data.ratio > ratio - SAME_RATIO;
  }

  /** Tries the leaders on fewer machines there, with long jobs or copies of themselves on the others. */
  liftTo(machines: number): void {
    const lifted = this.tools.newGenome();
    for (const leader of this.list.filter((leader) => leader.machines < machines).reverse()) {
      for (const copies of new Set([1, Math.floor(machines / leader.machines)])) {
        const mayLead = leader.ratio > this.ratioOn(machines) + SAME_RATIO;
        if (!mayLead || !lift(lifted, leader, machines, copies, this.space.maxJobs)) continue;
        this.tools.scorer.score(lifted);
        this.offer(lifted);
      }
    }
  }

  private exactRatio(genome: Genome): number {
    const { target, scorer } = this.tools;
    const instance = instanceOf(genome.toData());
    scorer.effort.work += EXACT_WORK_PER_JOB * genome.count;
    scorer.suspect = genome;
    try {
      const ratio = runUnguarded(target, instance).makespan.toNumber() / genome.offline;
      // A disagreement may also mean that the policy is not deterministic.
      if (!(Math.abs(ratio - genome.ratio) < 1e-9)) checkForLeftoverState(target, instance);
      return ratio;
    } catch (error) {
      if (error instanceof OptimumOutOfReach) return 0;
      throw error;
    }
  }
}
