import { TICK } from '../../core/numbers/floats.js';
import type { Random } from '../../core/random.js';
import type { Genome } from './genome.js';
import { Moves } from './moves.js';
import { clearMachine, swapMachines } from './offline.js';
import type { LeapName, LeapWeights } from './styles.js';
import type { Timeline } from './timeline.js';

/** A stone leaves this many ticks to spare in each comparison. */
export const STONE_MARGIN = 32;
/** So a job moved by this much stays on its side of every comparison, and one put this near another is its neighbour. */
const HAIR = 2 * TICK;
/** This is enough to cross a comparison that the stone sits on. */
const STEP = 16 * STONE_MARGIN * TICK;
/** A new job that comes or ends later than this would raise OPT too far. */
const LATEST_RELEASE = 0.8;
const LATEST_END = 1.15;

/**
 * Moves from one region to another. They are coarse, since the linear programme that follows sets every number: all
 * that counts is what the policy does on the result. A tiny job changes little, and the programme lets it grow.
 */
export class Leaps {
  private maxJobs = 0;
  private readonly moves: Moves;
  private readonly draws: LeapName[];

  constructor(
    private readonly random: Random,
    private readonly genome: Genome,
    /** Runs the policy on the genome. */
    private readonly watch: () => Timeline,
    weights: LeapWeights,
  ) {
    this.draws = Object.entries(weights).flatMap(([leap, weight]) => new Array(weight).fill(leap));
    this.moves = Object.assign(new Moves(random), { fineness: 32 });
  }

  /** Leaves the genome tidy, but not scored. Returns false if it changed the offline schedule alone. */
  leap(maxJobs: number, againChance = 0): boolean {
    const { draws, random, genome } = this;
    this.maxJobs = this.moves.maxJobs = maxJobs;
    let isNewInstance = false;
    do {
      const leap = draws[random.below(draws.length)];
      this[leap]();
      genome.tidy();
      isNewInstance ||= leap !== 'reassign';
    } while (this.chance(againChance));
    return isNewInstance;
  }

  /** One more machine, with copies of the jobs on one that the policy or OPT has, or of any few. */
  addMachine(maxJobs: number): void {
    const { genome, random } = this;
    const { count, machines } = genome;
    const [way, model] = [random.below(4), random.below(machines)];
    const machineOf = way < 2 ? this.watch().machineOf : genome.machineOf;
    const jobs = Array.from({ length: count }, (_, job) => job);
    const copied =
      way < 3
        ? jobs.filter((job) => machineOf[job] === model)
        : Array.from({ length: 1 + random.below(3) }, () => this.anyJob());
    for (const job of copied.slice(0, Math.max(0, maxJobs - count)))
      genome.add(genome.release[job], this.alike(genome.size[job]), machines);
    genome.machines++;
    genome.tidy();
  }

  /** Takes one of the policy's machines away, with its jobs. */
  dropMachine(maxJobs: number): void {
    const { genome } = this;
    const { machineOf } = this.watch();
    const dropped = this.random.below(genome.machines--);
    for (let job = genome.count - 1; job >= 0 && genome.count > 2; job--)
      if (machineOf[job] === dropped) genome.remove(job);
    while (genome.count > maxJobs) genome.remove(this.anyJob());
    for (let job = 0; job < genome.count; job++) genome.machineOf[job] %= genome.machines;
  }

  /** One more offline machine, most often a copy of another. */
  addOffline(maxJobs: number): void {
    const { genome } = this;
    this.maxJobs = maxJobs;
    if (this.chance(0.2)) this.fillOffline(genome.machines);
    else this.copyOffline(this.random.below(genome.machines), genome.machines);
    genome.machines++;
    genome.tidy();
  }

  private copyOffline(from: number, to: number): void {
    const { genome, random } = this;
    const reach = this.chance(0.6) ? 8 * HAIR : 0.03 * random.uniform();
    const shaken = (time: number): number => time + reach * (random.uniform() - 0.5);
    for (let job = genome.count - 1; job >= 0 && genome.count < this.maxJobs; job--)
      if (genome.machineOf[job] === from) genome.add(shaken(genome.release[job]), shaken(genome.size[job]), to);
  }

  /** Two new jobs keep an offline machine busy to the end. */
  private fillOffline(machine: number): void {
    const { genome, random } = this;
    if (genome.count + 2 > this.maxJobs) return;
    const release = this.chance(0.5) ? 0 : 0.3 * random.uniform();
    const cut = release + (1 - release) * random.uniform();
    genome.add(release, cut - release, machine);
    genome.add(this.chance(0.6) ? cut : cut * random.uniform(), 1 - cut, machine);
  }

  private cloneOffline(): void {
    const { genome } = this;
    const [from, to] = [genome.machineOf[this.anyJob()], this.random.below(genome.machines)];
    if (from === to) return;
    clearMachine(genome, to);
    this.copyOffline(from, to);
  }

  private refillOffline(): void {
    const machine = this.random.below(this.genome.machines);
    clearMachine(this.genome, machine);
    this.fillOffline(machine);
  }

  private swapOffline(): void {
    swapMachines(this.genome, this.anyJob(), this.anyJob());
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

  private alike(size: number): number {
    return size + (this.random.below(3) - 1) * HAIR;
  }

  private smallSize(): number {
    return this.chance(0.5) ? 8 * HAIR : 0.1 * this.random.uniform();
  }

  /** Adds a job, or several of up to that size, at the cost of others if there is no room. */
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
    const { start } = this.watch();
    let late = 0;
    for (let job = 1; job < genome.count; job++)
      if (start[job] + genome.size[job] >= start[late] + genome.size[late]) late = job;
    const from = genome.release[this.chance(0.6) ? genome.count - 1 : late];
    const size = genome.size[late] + (this.chance(0.7) ? HAIR : 0.1 * random.uniform());
    this.put(from + (this.chance(0.5) ? HAIR : random.uniform() * Math.max(0, 1 - size - from)), size);
  }

  /** Takes the step between two of the last jobs once more, which is how a chain of restarts grows. */
  private repeatLast(): void {
    const { random } = this;
    const { release, size, count } = this.genome;
    const job = Math.max(0, count - 1 - random.below(2));
    const before = Math.max(0, job - 1 - random.below(2));
    const growth = Math.min(1.6, Math.max(0.8, size[job] / size[before]));
    const gap = (release[job] - release[before]) * growth * (0.5 + random.uniform());
    this.put(release[count - 1] + gap, size[job] * growth + HAIR);
  }

  /** A larger job arrives soon after another has started. */
  private threaten(): void {
    const { genome, random } = this;
    const { start } = this.watch();
    for (let tries = 4; tries > 0; tries--) {
      const job = this.anyJob();
      const size = genome.size[job] + (this.chance(0.4) ? HAIR : 0.2 * random.uniform() * random.uniform());
      const release = start[job] + 0.5 * size * random.uniform();
      if (release + size > LATEST_END && tries > 1) continue;
      this.put(release, size);
      return;
    }
  }

  /** A job arrives just as another starts or ends. */
  private addAtEvent(): void {
    const { release, size } = this.genome;
    const { start } = this.watch();
    const job = this.anyJob();
    const event = start[job] + (this.chance(0.5) ? size[job] : 0) + (this.chance(0.5) ? HAIR : -HAIR);
    const time = [event, start[this.anyJob()]].find((time) => time < LATEST_RELEASE) ?? release[job];
    this.put(time, this.chance(0.5) ? this.nearby(size[this.anyJob()]) : (1 - time) * this.random.uniform());
  }

  /** A small job takes the idle machine that a later one would have had. */
  private takeIdle(): void {
    const { genome } = this;
    const { start } = this.watch();
    const isAtOnce = (job: number): boolean => genome.release[job] > 0.01 && start[job] < genome.release[job] + HAIR;
    let job = this.anyJob();
    for (let tries = 5; tries > 0 && !isAtOnce(job); tries--) job = this.anyJob();
    const [release, size] = [genome.release[job], genome.size[job]];
    this.put(release - HAIR, this.smallSize());
    if (this.chance(0.5)) this.put(release, this.alike(size));
  }

  private clone(): void {
    const { release, size } = this.genome;
    const job = this.anyJob();
    this.put(release[job] - (this.chance(0.5) ? HAIR : 0), this.alike(size[job]));
  }

  /** A small job takes a machine around the time that another arrives. */
  private fill(): void {
    const release = this.genome.release[this.anyJob()] + (this.random.below(4) - 2) * HAIR;
    this.put(release, this.smallSize());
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

  private delayRest(): void {
    const { release, count } = this.genome;
    const delay = this.upTo(0.2);
    for (let job = 1 + this.random.below(count - 1); job < count; job++) release[job] += delay;
  }

  /** Stretches or shrinks the first jobs. The rest keep their distance from them. */
  private scaleFront(): void {
    const { release, size, count } = this.genome;
    const rest = Math.min(count - 1, 1 + this.random.below(count - 1));
    const factor = Math.exp(this.upTo(0.6));
    const delay = release[rest] * (factor - 1);
    for (let job = 0; job < count; job++) {
      release[job] = job < rest ? release[job] * factor : release[job] + delay;
      if (job < rest) size[job] *= factor;
    }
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
