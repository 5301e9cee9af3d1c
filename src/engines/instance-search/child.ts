import { TICK } from '../../core/numbers/floats.js';
import type { Random } from '../../core/random.js';
import type { Genome, GenomeData } from './genome.js';
import type { SearchTools } from './tools.js';

/** A case leaves this many ticks to spare in each comparison. */
export const MARGIN = 32;
/** So a job moved by this much stays on its side of every comparison, and one put this near another is its neighbour. */
export const HAIR = 2 * TICK;
/** This is enough to cross a comparison that the case sits on. */
const NUDGE = 16 * MARGIN * TICK;

/** What an operator works on: a copy of the parent with OPT near 1, and ways to draw changes to it. */
export class Child {
  readonly random: Random;
  maxJobs = 0;
  /** The cases from which a second parent may come. */
  mates: readonly GenomeData[] = [];
  /** The most by which a mutation moves a time. Annealing lowers it as it cools. */
  reach = 0.2;

  constructor(
    public genome: Genome,
    /** For the policy that the child is bred against. */
    public tools: SearchTools,
  ) {
    this.random = tools.random;
  }

  /** Runs the policy, and gives the time at which each job last starts. */
  starts(): Float64Array {
    return this.tools.timeline.watch(this.genome).start;
  }

  chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  upTo(most: number): number {
    return most * this.random.uniform();
  }

  anyJob(): number {
    return this.random.below(this.genome.count);
  }

  anyMachine(): number {
    return this.random.below(this.genome.machines);
  }

  /** A number around 0, which is more often small than large. */
  step(reach: number = this.reach): number {
    return 2 * reach * (this.random.uniform() - 0.5) * this.random.uniform();
  }

  nearby(time: number): number {
    return Math.abs(time + this.step(this.chance(0.5) ? NUDGE : this.reach / 2));
  }

  alike(time: number): number {
    return time + (this.random.below(3) - 1) * HAIR;
  }

  smallSize(): number {
    return this.chance(0.5) ? 8 * HAIR : this.upTo(0.1);
  }

  randomise(machines: number): void {
    const { genome } = this;
    const jobs = Math.min(this.maxJobs, this.random.between(machines + 1, 3 * machines + 3));
    genome.machines = machines;
    for (genome.count = 0; genome.count < jobs; )
      genome.add(this.upTo(this.upTo(0.5)), this.upTo(0.5), genome.count % machines);
    genome.tidy();
  }

  /** Adds a job, at the cost of another if there is no room. */
  put(release: number, size: number, machine: number = this.anyMachine()): void {
    while (this.genome.count >= this.maxJobs) this.genome.remove(this.anyJob());
    this.genome.add(release, size, machine);
  }
}
