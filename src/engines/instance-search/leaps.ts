import { TICK } from '../../core/numbers/floats.js';
import type { Genome } from './genome.js';
import type { SearchTools } from './tools.js';

const LEAPS = ['mutate', 'prepend', 'split', 'insert', 'reassign'] as const;
const WEIGHTS = { mutate: 3, prepend: 2, split: 2, insert: 1, reassign: 2 };
const DRAWS = LEAPS.flatMap((leap) => new Array<typeof leap>(WEIGHTS[leap]).fill(leap));
const JITTER_CHANCE = 0.2;
const SOLVE_CHANCE = 0.7;

/**
 * Moves from one region to another. They are coarse, since the linear programme that follows sets every number:
 * all that counts is what the policy does on the result, and which offline schedule the result carries.
 */
export class Leaps {
  constructor(
    private readonly tools: SearchTools,
    private readonly genome: Genome,
    private readonly maxJobs: number,
  ) {}

  /** Leaves the genome scored. */
  leap(): void {
    const { genome } = this;
    const { random, scorer, annealer } = this.tools;
    Object.assign(annealer.moves, { minJobs: genome.count, maxJobs: this.maxJobs, fineness: 32 });
    const leap = DRAWS[random.below(DRAWS.length)];
    this[leap]();
    if (random.uniform() < JITTER_CHANCE) this.jitter();
    this.rescore();
    if (leap !== 'reassign' && random.uniform() < SOLVE_CHANCE) scorer.solve(genome);
  }

  private rescore(): void {
    this.genome.tidy();
    this.tools.scorer.score(this.genome);
  }

  private anyJob(): number {
    return this.tools.random.below(this.genome.count);
  }

  private makeRoom(): void {
    if (this.genome.count >= this.maxJobs) this.genome.remove(this.anyJob());
  }

  private mutate(times = 1 + this.tools.random.below(4)): void {
    for (let done = 0; done < times; done++) {
      this.rescore();
      this.tools.annealer.moves.mutate(this.genome);
    }
  }

  private jitter(): void {
    const { release, size, count } = this.genome;
    const { random } = this.tools;
    const reach = 0.1 * random.uniform() ** 2;
    for (let job = 0; job < count; job++) {
      release[job] += reach * (random.uniform() - 0.5);
      size[job] += reach * (random.uniform() - 0.5);
    }
  }

  /** Puts one or two smaller jobs in front and delays the rest, which is how a chain of restarts grows. */
  private prepend(): void {
    const { genome } = this;
    const { random } = this.tools;
    this.makeRoom();
    const largest = genome.size[random.below(Math.min(genome.machines, genome.count))];
    for (let left = genome.count + 1 < this.maxJobs && random.below(3) === 0 ? 2 : 1; left > 0; left--) {
      const size = largest * random.uniform();
      const delay = size * random.uniform();
      for (let job = random.below(genome.machines); job < genome.count; job++) genome.release[job] += delay;
      genome.add(0, size, random.below(genome.machines));
      genome.tidy();
    }
  }

  private split(): void {
    this.makeRoom();
    this.tools.annealer.moves.split(this.genome, this.anyJob());
    this.mutate(this.tools.random.below(3));
  }

  /** Adds a small job at or near another's release. */
  private insert(): void {
    const { genome } = this;
    const { random } = this.tools;
    this.makeRoom();
    const near = this.anyJob();
    const offset = random.below(2) ? (random.below(3) - 1) * TICK : (random.uniform() - 0.5) * genome.size[near];
    genome.add(genome.release[near] + offset, 0.2 * random.uniform() ** 2, random.below(genome.machines));
  }

  private reassign(): void {
    const { machineOf, machines } = this.genome;
    const { random } = this.tools;
    const [job, other] = [this.anyJob(), this.anyJob()];
    const machine = machineOf[job];
    if (machine !== machineOf[other] && random.below(2)) {
      machineOf[job] = machineOf[other];
      machineOf[other] = machine;
    } else machineOf[job] = (machine + 1 + random.below(machines - 1)) % machines;
  }
}
