import { TICK } from '../../core/numbers/floats.js';
import type { Genome } from './genome.js';
import { Moves } from './moves.js';
import type { Random } from './random.js';
import type { LeapName, LeapWeights } from './styles.js';

/** A stone leaves this many ticks to spare in each comparison. */
export const STONE_MARGIN = 32;
/** So a job moved by this much stays on its side of every comparison, and one put this near another is its neighbour. */
const HAIR = 2 * TICK;
/** This is enough to cross a comparison that the stone sits on. */
const STEP = 16 * STONE_MARGIN * TICK;

/**
 * Moves from one region to another. They are coarse, since the linear programme that follows sets every number: all
 * that counts is what the policy does on the result. A tiny job changes little, and the programme lets it grow.
 */
export class Leaps {
  /** The job that ends last in the parent's run. */
  private late = 0;
  private readonly moves: Moves;
  private readonly draws: LeapName[];

  constructor(
    private readonly random: Random,
    private readonly genome: Genome,
    private readonly maxJobs: number,
    weights: LeapWeights,
  ) {
    this.draws = Object.entries(weights).flatMap(([leap, weight]) => new Array(weight).fill(leap));
    this.moves = Object.assign(new Moves(random), { maxJobs, fineness: 32 });
  }

  /** Leaves the genome tidy, but not scored. Returns false if it changed the offline schedule alone. */
  leap(late: number, againChance = 0): boolean {
    const { draws, random, genome } = this;
    this.late = late;
    let isNewInstance = false;
    do {
      const leap = draws[random.below(draws.length)];
      this[leap]();
      genome.tidy();
      isNewInstance ||= leap !== 'reassign';
    } while (this.chance(againChance));
    return isNewInstance;
  }

  private chance(probability: number): boolean {
    return this.random.uniform() < probability;
  }

  private anyJob(): number {
    return this.random.below(this.genome.count);
  }

  /** A number around 0, which is more often small than large. */
  private upTo(reach: number): number {
    return 2 * reach * (this.random.uniform() - 0.5) * this.random.uniform();
  }

  private nearby(time: number): number {
    return Math.abs(time + this.upTo(this.chance(0.5) ? STEP : 0.1));
  }

  /** Adds equal jobs, at the cost of others if there is no room. */
  private put(release: number, size: number, copies = 1): void {
    const { genome, random, maxJobs } = this;
    while (genome.count > Math.max(0, maxJobs - copies)) genome.remove(this.anyJob());
    for (let left = Math.min(copies, maxJobs); left > 0; left--)
      genome.add(release, copies > 1 ? size * (0.6 + 0.4 * random.uniform()) : size, random.below(genome.machines));
  }

  private add(): void {
    const size = 0.05 + 0.6 * this.random.uniform();
    this.put(this.random.uniform() * (1 - size), size);
  }

  private addAlike(): void {
    const { release, size } = this.genome;
    this.put(this.nearby(release[this.anyJob()]), this.nearby(size[this.anyJob()]));
  }

  private append(): void {
    const { genome, random } = this;
    const last = genome.release[genome.count - 1];
    const size = this.chance(0.5) ? this.nearby(genome.size[this.anyJob()]) : (1 - last) * random.uniform();
    this.put(last + random.uniform() * random.uniform() * Math.max(0, 1 - size - last), size);
  }

  /** A job a little larger than the late one goes ahead of it. */
  private overtake(): void {
    const { genome, random } = this;
    const late = Math.min(this.late, genome.count - 1);
    const from = genome.release[this.chance(0.6) ? genome.count - 1 : late];
    const size = genome.size[late] + (this.chance(0.7) ? HAIR : 0.1 * random.uniform());
    this.put(from + (this.chance(0.5) ? HAIR : random.uniform() * Math.max(0, 1 - size - from)), size);
  }

  private clone(): void {
    const { release, size } = this.genome;
    const job = this.anyJob();
    this.put(release[job] - (this.chance(0.5) ? HAIR : 0), size[job] + (this.random.below(3) - 1) * HAIR);
  }

  /** A small job takes a machine around the time that another arrives. */
  private fill(): void {
    const release = this.genome.release[this.anyJob()] + (this.random.below(4) - 2) * HAIR;
    this.put(release, this.chance(0.5) ? 8 * HAIR : 0.1 * this.random.uniform());
  }

  private insert(): void {
    const { release, size } = this.genome;
    const { random } = this;
    const near = this.anyJob();
    const offset = this.chance(0.5) ? (random.below(3) - 1) * HAIR : (random.uniform() - 0.5) * size[near];
    this.put(release[near] + offset, 0.2 * random.uniform() ** 2);
  }

  private reassign(): void {
    this.moves.reassignAny(this.genome);
  }

  /** Small jobs in front hold up the machines, most often all of them. */
  private block(): void {
    const { genome, random } = this;
    const { machines, release, count } = genome;
    const delay = this.chance(0.5) ? 8 * HAIR : 0.2 * random.uniform();
    for (let job = 0, first = random.below(machines + 2); job < count; job++)
      release[job] += job < first ? HAIR : delay;
    this.put(0, delay, this.chance(0.6) ? machines : 1 + random.below(machines));
  }

  /** Puts a smaller job in front and delays the rest, which is how a chain of restarts grows backwards. */
  private prepend(): void {
    const { genome, random } = this;
    const model = random.below(Math.min(genome.count, genome.machines + 1));
    const size = genome.size[model] * (1 - random.uniform() * (this.chance(0.5) ? 1 : 0.1));
    const delay = 0.5 * size * random.uniform();
    for (let job = this.chance(0.5) ? model : 0; job < genome.count; job++) genome.release[job] += delay;
    this.put(0, size);
  }

  /** One or two smaller jobs in front still run when the next ones arrive. */
  private holdUp(): void {
    const { genome, random } = this;
    const largest = genome.size[random.below(Math.min(genome.machines, genome.count))];
    for (let left = this.chance(1 / 3) ? 2 : 1; left > 0; left--) {
      const size = largest * random.uniform();
      const delay = size * random.uniform();
      for (let job = random.below(genome.machines); job < genome.count; job++) genome.release[job] += delay;
      this.put(0, size);
      genome.tidy();
    }
  }

  private splitAndMutate(): void {
    this.split();
    this.mutate(this.random.below(3));
  }

  private mutate(times = 1 + this.random.below(4)): void {
    const { genome, moves } = this;
    genome.offline = 1;
    moves.minJobs = genome.count;
    for (let left = times; left > 0; left--) {
      genome.tidy();
      moves.mutate(genome);
    }
  }

  private split(): void {
    const { release, size } = this.genome;
    const job = this.anyJob();
    const part = size[job] * this.random.uniform();
    size[job] -= part;
    const machine = this.genome.machineOf[job];
    this.put(release[job] + (this.chance(0.5) ? 0 : size[job]), part);
    this.genome.machineOf[this.genome.count - 1] = machine;
  }

  private remove(): void {
    if (this.genome.count > 2) this.genome.remove(this.anyJob());
  }

  private dropLast(): void {
    if (this.genome.count > 2) this.genome.count--;
  }

  private replace(): void {
    this.remove();
    if (this.chance(0.5)) this.add();
    else this.addAlike();
  }

  private replaceLast(): void {
    this.dropLast();
    if (this.chance(0.5)) this.append();
    else this.overtake();
  }

  private moveRelease(): void {
    this.move(this.genome.release);
  }

  private moveSize(): void {
    this.move(this.genome.size);
  }

  private move(numbers: Float64Array): void {
    const job = this.anyJob();
    numbers[job] = this.chance(0.5) ? this.nearby(numbers[this.anyJob()]) : Math.abs(numbers[job] + this.upTo(0.2));
  }

  private swapSizes(): void {
    const { size, count } = this.genome;
    const job = this.anyJob();
    const other = this.chance(0.5) ? this.anyJob() : Math.min(job + 1, count - 1);
    [size[job], size[other]] = [size[other], size[job]];
  }

  jitter(): void {
    const { release, size, count } = this.genome;
    const { random } = this;
    const reach = 0.15 * random.uniform() ** 2;
    for (let job = 0; job < count; job++) {
      release[job] += reach * (random.uniform() - 0.5);
      size[job] += reach * (random.uniform() - 0.5);
    }
  }
}
