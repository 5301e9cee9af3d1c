import { type Easing, NO_EASING } from '../../core/numbers/floats.js';
import { type Archive, SAME_RATIO } from './archive.js';
import type { Space } from './counts.js';
import type { Genome, GenomeData, Migrant } from './genome.js';
import type { Leaders } from './leaders.js';
import { OPTIONS } from './options.js';
import type { Request } from './programme.js';
import { dropIdleJobs, dropIdleMachines } from './strip.js';
import type { SearchTools } from './tools.js';

/** The way into the archive. */
export class Filing {
  /** The news that has been filed, each counting less the further it lies below the best of its shelf. */
  yield = 0;
  private readonly spare: Genome;
  private readonly whole: Genome;
  private readonly guest: Genome;

  constructor(
    private readonly real: SearchTools,
    private readonly space: Space,
    private readonly archive: Archive,
    private readonly leaders: Leaders,
    public easing: Easing | undefined,
  ) {
    [this.spare, this.whole, this.guest] = [real.newGenome(), real.newGenome(), real.newGenome()];
  }

  toolsFor(isEased: boolean): SearchTools {
    return isEased ? this.real.easedBy(this.easing ?? NO_EASING) : this.real;
  }

  /** By how much the genome would improve its cell. This also scores it. */
  gainOf(genome: Genome, tools: SearchTools): number {
    const { cell } = tools.timeline.watch(genome);
    return this.archive.shelfOn(genome.machines, tools !== this.real)?.gainOf(cell, genome.ratio) ?? 1;
  }

  /** Takes the genome to a local optimum, and files that. */
  optimise(genome: Genome, tools: SearchTools, request: Request): number {
    tools.optimiser.beginBrood();
    if (!tools.optimiser.settle(genome, request)) return 0;
    if (this.gainOf(genome, tools) > -OPTIONS.climbGain) tools.optimiser.climb(genome);
    return this.file(genome, tools);
  }

  /** Strips the genome, and offers it to the leaders and the archive. Returns how new it is. An eased one is carried back. */
  file(genome: Genome, tools: SearchTools): number {
    const { spare, whole, leaders, archive } = this;
    const isEased = tools !== this.real;
    const isWanted = this.gainOf(genome, tools) > -SAME_RATIO;
    if (!isWanted && (isEased || genome.ratio < leaders.ratioOn(genome.machines) + SAME_RATIO)) return 0;
    dropIdleJobs(genome, spare, tools.scorer);
    if (!isEased && !leaders.offer(genome)) return 0;
    whole.copy(genome);
    if (OPTIONS.dropsMachines) dropIdleMachines(genome, spare, tools.scorer);
    // No cases are kept between two counts, so there it is better off with its few idle machines.
    if (archive.counts.find((count) => count >= genome.machines) === whole.machines) genome.copy(whole);
    else if (!isEased && !leaders.offer(genome)) return 0;
    const shelf = archive.shelfOn(genome.machines, isEased);
    if (!shelf || genome.count > this.space.maxJobs) return 0;
    const { cell, jobs, losses } = tools.timeline.watch(genome);
    const news = shelf.offer({ ...genome.toData(), isEased, cell, jobs, losses, broods: 0, growths: 0 });
    this.yield +=
      news * Math.exp(Math.min(0, genome.ratio - shelf.lead) / OPTIONS.yieldReach) * (isEased ? OPTIONS.easedYield : 1);
    if (isEased && news > 0) {
      const floor = archive.shelfOn(genome.machines, false)?.floor();
      this.guest.copy(genome);
      this.optimise(this.guest, this.real, { easing: this.easing, floor });
    }
    return news;
  }

  /** Files a case from elsewhere. Returns what is left of it if no shelf has its number of machines. */
  takeIn(migrant: Migrant): GenomeData | undefined {
    const { guest, real } = this;
    guest.load(migrant);
    guest.tidy();
    this.file(guest, real);
    let best = guest.toData();
    // It is traced before it is rounded to the grid, which could break the ties that it rests on. And a worst case sits
    // on the edge of a decision, which the least change of a parameter can tip the other way.
    for (const params of best.machines > 2 * this.space.machines ? [] : new Set([undefined, migrant.params])) {
      guest.load({ ...migrant, ratio: 0 });
      this.optimise(guest, real, { params });
      if (guest.ratio > best.ratio) best = guest.toData();
    }
    return this.archive.counts.includes(best.machines) ? undefined : best;
  }
}
