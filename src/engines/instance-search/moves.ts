import { TICK } from '../../core/numbers/floats.js';
import type { Random } from '../../core/random.js';
import type { Genome } from './genome.js';

/** Step lengths from 1 downwards, eight to each halving. */
const LENGTHS = Float64Array.from({ length: 256 }, (_, index) => 2 ** (-index / 8));

/** The moves of the local search. Each leaves the genome for the caller to tidy. */
export class Moves {
  maxJobs = 0;
  minJobs = 2;
  /** Steps are drawn from this many of `LENGTHS`, so a colder search also takes finer steps. */
  fineness = 40;
  /** A field, because passing a double to a call that is not inlined would allocate. */
  private step = 0.5;

  constructor(private readonly random: Random) {}

  /** Returns false if it changed the offline schedule alone, so that the policy's run still stands. */
  mutate(genome: Genome): boolean {
    const { random } = this;
    const { release, size, machineOf, count } = genome;
    const draw = random.bits();
    const a = ((draw & 0x7fff) * count) >> 15;
    const b = ((draw >> 15) * count) >> 15;
    const choice = random.bits();
    const step = (random.uniform() - 0.5) * LENGTHS[((choice >> 14) * this.fineness) >> 16];
    this.step = step;
    switch (((choice & 0x3fff) * 20) >> 14) {
      case 0:
      case 1:
        release[a] += step;
        break;
      case 2:
      case 3:
        size[a] += step;
        break;
      case 4:
      case 5:
        release[a] += step;
        size[a] -= step;
        break;
      case 6:
        size[a] += step;
        size[b] -= step;
        break;
      case 7:
        this.snapRelease(genome, a, b);
        break;
      case 8:
        size[a] = size[b] + (random.below(3) - 1) * TICK;
        break;
      case 9:
        if (count >= this.maxJobs) return this.reassign(genome, a, b);
        this.addJob(genome, a);
        break;
      case 10:
        if (count <= this.minJobs) return this.reassign(genome, a, b);
        genome.remove(a);
        break;
      case 11:
        for (let job = a; job < count; job++) release[job] += step;
        break;
      case 12:
      case 13:
        return this.reassign(genome, a, b);
      case 14:
        this.fillMachine(genome, a);
        break;
      case 15:
        return this.cloneMachine(genome, machineOf[a], machineOf[b]) || this.reassign(genome, a, b);
      case 16:
        this.resizeAlike(genome, a);
        break;
      case 17:
        if (count >= this.maxJobs) return this.reassign(genome, a, b);
        this.split(genome, a);
        break;
      case 18:
        if (count <= this.minJobs) return this.reassign(genome, a, b);
        mergeWithNext(genome, a);
        break;
      default:
        this.releaseJustInTime(genome, a);
    }
    return true;
  }

  /** Ties the release to another job's release or earliest completion, or misses it by a tick. */
  private snapRelease({ release, size }: Genome, job: number, other: number): void {
    release[job] = release[other] + this.random.below(2) * size[other] + (this.random.below(3) - 1) * TICK;
  }

  private addJob(genome: Genome, near: number): void {
    const { random } = this;
    const { release, size, machineOf } = genome;
    const job = genome.count++;
    const isClone = random.below(2) === 0;
    release[job] = isClone ? release[near] : release[near] + random.uniform() * size[near];
    size[job] = isClone ? size[near] : random.uniform() * random.uniform();
    machineOf[job] = random.below(genome.machines);
  }

  reassignAny(genome: Genome): void {
    const { random } = this;
    this.step = 0.1 * (random.uniform() - 0.5);
    this.reassign(genome, random.below(genome.count), random.below(genome.count));
  }

  /** Swaps the offline machines of two jobs, or moves one. It also stands in for a move that has no room. */
  private reassign({ machineOf, machines, release }: Genome, job: number, other: number): boolean {
    const machine = machineOf[job];
    if (machines === 1) {
      release[job] += this.step;
      return true;
    }
    if (machineOf[other] !== machine && this.step < 0) {
      machineOf[job] = machineOf[other];
      machineOf[other] = machine;
    } else machineOf[job] = (machine + 1 + this.random.below(machines - 1)) % machines;
    return false;
  }

  /** Resizes the job so that its offline machine is busy throughout, or moves its release anywhere. */
  private fillMachine({ release, size, machineOf, count, offline }: Genome, job: number): void {
    if (this.step < 0) {
      release[job] = this.random.uniform() * offline;
      return;
    }
    let load = 0;
    for (let other = 0; other < count; other++) if (machineOf[other] === machineOf[job]) load += size[other];
    size[job] += offline - load;
  }

  /** Replaces the jobs of one offline machine with copies of another's, if there is room. */
  private cloneMachine(genome: Genome, from: number, to: number): boolean {
    const { release, size, machineOf } = genome;
    let count = genome.count;
    for (let job = 0; job < genome.count; job++) count += machineOf[job] === from ? 1 : machineOf[job] === to ? -1 : 0;
    if (from === to || count > this.maxJobs || count < this.minJobs) return false;
    for (let job = genome.count - 1; job >= 0; job--) if (machineOf[job] === to) genome.remove(job);
    for (let job = 0, kept = genome.count; job < kept; job++) {
      if (machineOf[job] !== from) continue;
      release[genome.count] = release[job];
      size[genome.count] = size[job];
      machineOf[genome.count++] = to;
    }
    return true;
  }

  private resizeAlike({ size, count }: Genome, job: number): void {
    const { step } = this;
    const model = size[job];
    for (let other = 0; other < count; other++)
      if (Math.abs(size[other] - model) <= 4 * Math.abs(step)) size[other] += step;
  }

  /** Cuts a job in two that its offline machine can still run back to back. */
  split(genome: Genome, job: number): void {
    const { release, size, machineOf } = genome;
    const second = genome.count++;
    const first = size[job] * this.random.uniform();
    release[second] = this.step < 0 ? release[job] : release[job] + first;
    size[second] = size[job] - first;
    machineOf[second] = machineOf[job];
    size[job] = first;
  }

  /** Releases a job as late as its offline machine allows. */
  private releaseJustInTime({ release, size, machineOf, count, offline }: Genome, job: number): void {
    let latest = offline;
    for (let later = job; later < count; later++) if (machineOf[later] === machineOf[job]) latest -= size[later];
    release[job] = latest;
  }
}

/** Joins a job with the next one on its offline machine, if there is one. */
export function mergeWithNext(genome: Genome, job: number): void {
  const { size, machineOf, count } = genome;
  let next = job + 1;
  while (next < count && machineOf[next] !== machineOf[job]) next++;
  if (next === count) return;
  size[job] += size[next];
  genome.remove(next);
}
